// The source at a step: its lines as they ran, and the variables of that moment.
import { el, prose } from "./dom.js";
import { lineOf, valuesOf } from "./steps.js";

/**
 * @typedef {import("./steps.js").Step} Step
 * @typedef {import("./steps.js").Line} Line
 * @typedef {import("./steps.js").Value} Value
 * @typedef {{source: string, lines: [number, string][]}} Excerpt
 * @typedef {{stops: import("./steps.js").Stop[], trace: {excerpts: Excerpt[]}, excerptAt(stop: number): Excerpt | undefined}} Sources
 */

/**
 * @param {Sources} timeline
 * @param {Step} step
 * @returns {import("./dom.js").Child[]} nothing for a row of the framework
 */
export function sourceAt(timeline, step) {
  const { stops, trace } = timeline;
  if (!stops[step.stop]) return [];
  const { span } = stops[step.stop];
  const thrown = trace.excerpts.find(({ source }) => source === span.attributes.origin);
  const frame = step.frame === undefined ? undefined : stops[step.frame];
  if (frame?.words.lines && (frame.span === span || !thrown)) {
    const values = valuesOf(frame);
    const done = values.slice(0, step.done);
    const end = frame.span.outcome === "threw" ? values.at(-1)?.line : undefined;
    const later = new Set(values.map(({ line }) => line));
    done.forEach(({ line }) => later.delete(line));
    const now = step.calls === undefined ? done.at(-1) : values[done.length];
    const title = step.calls === undefined ? frame.span.name : `${frame.span.name} calls ${stops[step.calls].span.name.split(/\s/)[0]}`;
    return [
      sourceHeading(title, frame.span.source),
      listing(frame.words.lines, step.line, end, later),
      now && now.count > 1 && el("p", "quiet", `${now.kind === "loop" ? "This loop had" : "This line ran in"} ${now.count} turns. Only the first and last values are kept. You step through the last turn.`),
      variablesAt(values, done.length),
    ].filter(Boolean);
  }
  const own = timeline.excerptAt(step.stop);
  const holds = (/** @type {Excerpt | undefined} */ one) => one?.lines.some(([number]) => number === step.line);
  const isAskedFor = !frame && holds(own) && !holds(thrown);
  const excerpt = isAskedFor ? own : (thrown ?? own);
  if (!excerpt) return [];
  const lines = excerpt.lines.map(([number, text]) => ({ number, text, isReached: true, notes: [] }));
  const threwAt = excerpt === thrown ? lineOf(span.attributes.origin) : undefined;
  return [
    sourceHeading(threwAt ? "The line that threw" : "Source", excerpt.source),
    listing(lines, !frame && holds(excerpt) ? step.line : threwAt, threwAt, new Set()),
  ];
}

/**
 * @param {string} title
 * @param {string | null} source
 */
function sourceHeading(title, source) {
  return el("h2", "", title, el("span", "", source?.replace(/^site-packages\/|^.*\//, "")));
}

/**
 * @param {Line[]} lines
 * @param {number | undefined} current
 * @param {number | undefined} threwAt
 * @param {Set<number>} later the lines whose values are still to come
 */
function listing(lines, current, threwAt, later) {
  const margin = Math.min(...lines.filter(({ text }) => text.trim()).map(({ text }) => text.search(/\S/)));
  const rows = lines.map(({ number, text, isReached, notes }) => {
    const isMissed = !isReached && text.trim() !== "";
    const values = notes.map((note) => el("span", note.startsWith("! ") ? "value odd" : "value", prose(note)));
    const row = el("div", "", el("span", "number", `${isMissed ? "⊘" : ""}${number}`), el("span", "text", el("code", "", text.slice(margin)), values));
    // What wraps stays inside the line's indentation, which has a meaning in Python.
    row.style.setProperty("--indent", `${Math.min(20, Math.max(0, text.search(/\S/) - margin))}ch`);
    if (isMissed) row.title = "This line did not run.";
    if (number === current) row.ariaCurrent = "step";
    row.classList.toggle("missed", isMissed);
    row.classList.toggle("thrown", number === threwAt);
    row.classList.toggle("later", later.has(number));
    row.dataset.line = String(number);
    return row;
  });
  return Object.assign(el("div", "", rows), { id: "lines", tabIndex: 0, role: "group", ariaLabel: "Lines" });
}

/**
 * @param {Value[]} values
 * @param {number} done
 */
function variablesAt(values, done) {
  const isInALoop = values.slice(0, done).some(({ count }) => count > 1);
  /** @type {Map<string, string>} */
  const variables = new Map();
  values.forEach(({ kind, code, value, count }, index) => {
    if (kind !== "argument" && kind !== "assignment") return;
    if (index < done) variables.set(code, value);
    // An earlier turn has set it too, and that value is gone.
    else if (isInALoop && count > 1 && variables.has(code) && values[done - 1].count > 1) variables.set(code, "(not kept for this turn)");
  });
  const cells = [...variables].flatMap(([name, value]) => [el("dt", "", name), el("dd", "", value)]);
  return cells.length > 0 && Object.assign(el("section", "", el("h2", "", "Variables", el("span", "", "as last assigned")), el("dl", "", cells)), { id: "variables" });
}
