// What stands beside the tree: the step's purpose, its changes and the state.
import { el, prose } from "./dom.js";

export function panelsFor(timeline, number) {
  const panels = number === timeline.end ? endPanels(timeline) : stepPanels(timeline, number);
  return [...panels, statePanel(timeline, number), number < timeline.end && panel("Request data", "", pairs(timeline.came))].filter(Boolean);
}

// What was posted stands below the source at every step, since it is so often the cause.
export function postedBody({ request }) {
  return request.bodySize > 0 ? [panel("Request body", sizeOf(request), request.body && bodyOf(request))] : [];
}

function panel(title, aside, ...content) {
  return el("section", "", el("h2", "", title, aside && el("span", "", aside)), ...content);
}

function pairs(entries, isFresh = () => false) {
  const cells = entries.flatMap(([key, value]) => {
    const mark = isFresh(key) ? "fresh" : "";
    return [el("dt", mark, key), el("dd", mark, value)];
  });
  return cells.length > 0 ? el("dl", "", cells) : el("p", "quiet", "Nothing.");
}

function stepPanels(timeline, number) {
  const { span, words } = timeline.stops[number];
  const { trap, intervention, error, missing } = span.attributes;
  const ofTheFramework = { "open session": "session", "save session": "session", send: "status" };
  const subject = span.kind === "call" ? span.name : span.kind === "step" && ofTheFramework[span.name];
  const changes = span.changes.map(({ key, before, after }) => [
    key,
    after === null ? "removed" : before === null ? after : `${before} → ${after}`,
  ]);
  return [
    panel(
      words.because ? "Skipped" : "This step",
      span.role ?? words.realName,
      el("p", "step-name", span.name),
      el("p", "", words.purpose),
      words.because && el("p", "note", `It did not run: ${words.because}.`),
      !words.because && words.outcome && el("p", error ? "note bad" : "quiet", words.outcome),
      missing && el("p", "note", prose(`It ${missing}.`)),
      trap && el("p", "note", prose(`Warning: ${trap}.`)),
      intervention && el("p", "note", `Changed from the debugger: ${intervention}.`),
    ),
    !words.because && whyPanel("Why", timeline.why.get(subject)),
    span.candidates && candidatesPanel(span),
    ...framePanels(span.attributes),
    changes.length > 0 && panel("What it changes", "", pairs(changes)),
  ];
}

/**
 * The app's frames when it threw, innermost first. Each is its place, then a line for each local.
 * @param {Record<string, string>} attributes
 * @returns {HTMLElement[]}
 */
function framePanels(attributes) {
  const frames = Object.entries(attributes).filter(([key]) => key.startsWith("frame."));
  return frames.map(([, text], index) => {
    const [place, ...locals] = text.split("\n");
    const table = pairs(locals.map((local) => local.split(/ = (.*)/s, 2)));
    if (place.startsWith("caused by ")) return panel("Caused by", "", el("p", "", place.slice("caused by ".length)));
    return panel(index === 0 ? "Thrown in" : "Called from", place, locals.length > 0 && table);
  });
}

function candidatesPanel({ name, candidates }) {
  const rank = ({ won, near }) => (won ? 0 : near ? 1 : 2);
  const items = candidates
    .toSorted((a, b) => rank(a) - rank(b))
    .map(({ won, label, name, reason }) =>
      el("li", won ? "won" : "", el("code", "", `${won ? "✓" : "✗"} ${label} → ${name}`), el("span", "quiet", reason)),
    );
  return panel(name === "match" ? "Routes considered" : "Handlers considered", "", el("ol", "", items));
}

function statePanel(timeline, number) {
  const fresh = new Set(timeline.changedJustBefore(number).map((change) => change.key));
  const title = number === timeline.end ? "State at the end" : "State before it";
  const table = pairs([...timeline.stateAt(number)], (key) => fresh.has(key));
  const section = panel(title, table.querySelector(".fresh") && "green: just changed", table);
  section.id = "state";
  return section;
}

/**
 * @param {string} title
 * @param {string[] | undefined} answer the paragraphs that the REPL's why would print
 */
function whyPanel(title, answer) {
  return answer?.length > 0 && panel(title, "", answer.map((text) => el("p", "", prose(text))));
}

function endPanels({ trace: { request, response, root }, why, answer }) {
  const isAnswered = why.get("status").every((text) => answer.some((said) => said.text === text));
  const idle = [...why.values()].flat().filter((text) => /^\S+( \S+)? did not run: /.test(text));
  return [
    root.attributes.cut && panel("The whole request", "", el("p", "note", `${root.attributes.cut}.`)),
    !isAnswered && whyPanel(`Why ${response.status}`, why.get("status")),
    panel("Request", "", pairs(request.headers)),
    panel("Response", sizeOf(response), response.body && bodyOf(response), pairs(response.headers)),
    whyPanel("What did not run", idle),
  ];
}

function bodyOf({ body }) {
  return Object.assign(el("pre", "", body), { tabIndex: 0 });
}

function sizeOf({ bodySize, bodyBinary, bodyCut }) {
  return bodySize > 0 && `${bodySize} bytes${bodyBinary ? ", not text" : bodyCut ? ", shortened" : ""}`;
}
