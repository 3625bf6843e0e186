// What stands above the tree: the answer of why, and the buttons that take the request elsewhere.
import { byId, el } from "./dom.js";

/** @param {string} id */
const part = (id) => /** @type {HTMLElement} */ (byId(id));

/**
 * @param {{trace: {id: string}, answer: {text: string, link: string | null}[], isSure: boolean}} data
 * @param {(link: string) => void} goTo for a link into this trace
 */
export function showAnswer({ trace, answer, isSure }, goTo) {
  const paragraphs = answer.map(({ text, link }) => {
    const isHere = link?.split("/")[0] === trace.id;
    // An export holds no other trace.
    if (!link || (!isHere && byId("embedded"))) return el("p", "", text);
    const anchor = el("a", "", text, " ", el("span", "go", isHere ? "Show" : "Open that request"));
    anchor.href = `#${link}`;
    anchor.onclick = (/** @type {Event} */ event) => {
      if (!isHere) return history.replaceState(null, "", `#${trace.id}`); // So that Back returns here.
      event.preventDefault();
      goTo(link);
    };
    return el("p", "", anchor);
  });
  part("paragraphs").replaceChildren(...paragraphs);
  part("answer").classList.toggle("sure", isSure);
}

/** @param {{trace: {id: string}, curl: {command: string, notes: string[]}}} data */
export function offerCopies({ trace, curl }) {
  part("curl").onclick = async () => {
    part("command").textContent = curl.command;
    part("caveats").replaceChildren(...curl.notes.map((note) => el("p", "note", note)));
    /** @type {HTMLDialogElement} */ (part("copy")).showModal();
    try {
      await navigator.clipboard.writeText(curl.command);
      part("copied").textContent = "Copied. Paste it into a shell or into the REPL.";
    } catch {
      getSelection()?.selectAllChildren(part("command"));
      part("copied").textContent = "Copy this, and paste it into a shell or into the REPL.";
    }
  };
  part("download").onclick = () => {
    const href = URL.createObjectURL(new Blob([`${JSON.stringify(trace)}\n`], { type: "application/json" }));
    Object.assign(el("a"), { href, download: `trace-${trace.id}.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
}
