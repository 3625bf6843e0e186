// What stands above the tree: the answer of why, and the buttons that take the request elsewhere.
import { byId, el, prose } from "./dom.js";

/**
 * @param {{trace: {id: string}, answer: {text: string, link: string | null}[], isSure: boolean}} data
 * @param {(link: string) => void} goTo for a link into this trace
 */
export function showAnswer({ trace, answer, isSure }, goTo) {
  const paragraphs = answer.map(({ text, link }) => {
    const isHere = link?.split("/")[0] === trace.id;
    // An export holds no other trace.
    if (!link || (!isHere && byId("embedded"))) return el("p", "", prose(text));
    const anchor = el("a", "", prose(text), " ", el("span", "go", isHere ? "Show" : "Open that request"));
    anchor.setAttribute("href", `#${link}`);
    anchor.onclick = (event) => {
      if (!isHere) return history.replaceState(null, "", `#${trace.id}`); // So that Back returns here.
      event.preventDefault();
      goTo(link);
    };
    return el("p", "", anchor);
  });
  byId("paragraphs").replaceChildren(...paragraphs);
  byId("answer").classList.toggle("sure", isSure);
}

/** @param {{trace: {id: string}, curl: {command: string, notes: string[]}}} data */
export function offerCopies({ trace, curl }) {
  byId("curl").onclick = async () => {
    byId("command").textContent = curl.command;
    byId("caveats").replaceChildren(...curl.notes.map((note) => el("p", "note", note)));
    /** @type {HTMLDialogElement} */ (byId("copy")).showModal();
    try {
      await navigator.clipboard.writeText(curl.command);
      byId("copied").textContent = "Copied. Paste it into a shell or into the REPL.";
    } catch {
      getSelection()?.selectAllChildren(byId("command"));
      byId("copied").textContent = "Copy this, and paste it into a shell or into the REPL.";
    }
  };
  byId("download").onclick = () => {
    const href = URL.createObjectURL(new Blob([`${JSON.stringify(trace)}\n`], { type: "application/json" }));
    Object.assign(el("a"), { href, download: `trace-${trace.id}.json` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };
}
