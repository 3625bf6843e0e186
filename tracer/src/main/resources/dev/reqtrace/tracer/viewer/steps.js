// The order in which the arrow keys go through a trace: every row, and every line of a Python function.

/**
 * @typedef {object} Value One thing that a line did, the last time that it did it.
 * @property {string} kind
 * @property {number} line
 * @property {string} code
 * @property {string} value
 * @property {number} count
 * @property {number} [rowsBefore] the last stop that had begun when it first happened
 *
 * @typedef {{number: number, text: string, isReached: boolean, notes: string[]}} Line
 * @typedef {{name: string, kind: string, outcome: string, source: string | null, attributes: Record<string, string>, evidence?: {values?: Value[]}}} Span
 * @typedef {{span: Span, parent: number, after: number, words: {lines?: Line[]}}} Stop
 *
 * @typedef {object} Step
 * @property {number} stop the row of the tree
 * @property {number} [frame] the stop of the function whose lines are shown
 * @property {number} [line]
 * @property {number} [done] how many of that function's values have happened
 * @property {number} [calls] the stop of the row that the line is about to start, or has started
 */

/** @param {Stop} stop */
export function valuesOf({ span, words }) {
  return words.lines ? (span.evidence?.values ?? []) : [];
}

/**
 * For each of a function's values, the rows that began on the way to it.
 * @param {Stop[]} stops
 * @param {number} frame
 */
function rowsByValue(stops, frame) {
  const values = valuesOf(stops[frame]);
  /** @type {number[][]} */
  const rows = values.map(() => []);
  /** @type {Map<string, number>} */
  const earlier = new Map();
  const ends = values.map(({ rowsBefore }) => rowsBefore ?? Infinity);
  for (let child = frame + 1; child < stops[frame].after; child = stops[child].after) {
    const { kind, name } = stops[child].span;
    const key = kind === "log" ? "" : name;
    // Only a loop's first turn says where its rows are. A row of a later turn goes with its like.
    let index = earlier.get(key);
    if (index === undefined || rows[index].length >= values[index].count) {
      const nearest = Math.min(...ends.filter((end) => end >= child));
      index = ends.includes(nearest) ? ends.indexOf(nearest) : values.length - 1;
    }
    earlier.set(key, index);
    rows[index].push(child);
  }
  return rows;
}

/**
 * @param {Stop[]} stops
 * @returns {Step[]} without the root, and with one for the end
 */
export function stepsOf(stops) {
  /** @type {Step[]} */
  const steps = [];
  /**
   * @param {number} stop
   * @param {Omit<Step, "stop">} caller stays in sight beside a row that has no lines of its own
   */
  const walk = (stop, caller) => {
    const { span, words, after } = stops[stop];
    const values = valuesOf(stops[stop]);
    if (!words.lines || values.length === 0) {
      if (stop > 0) steps.push({ stop, ...caller });
      for (let child = stop + 1; child < after; child = stops[child].after) walk(child, caller);
      return;
    }
    /** @param {Step} step One that is on the same line as the last takes its place. */
    const add = (step) => {
      const last = steps.at(-1);
      if (last?.stop === stop && last.line === step.line && last.calls === undefined) steps.pop();
      steps.push(step);
    };
    const head = words.lines.find(({ text }) => /^\s*(async\s+)?def\s/.test(text))?.number ?? lineOf(span.source);
    steps.push({ stop, frame: stop, line: head, done: 0 });
    rowsByValue(stops, stop).forEach((rows, done) => {
      const { line, kind } = values[done];
      for (const calls of rows) {
        if (calls === rows[0] && stops[calls].words.lines) add({ stop, frame: stop, line, done, calls });
        walk(calls, { frame: stop, line, done, calls });
      }
      add({ stop, frame: stop, line: kind === "argument" ? head : line, done: done + 1 });
    });
  };
  walk(0, {});
  return [...steps, { stop: stops.length }];
}

/** @param {string | null | undefined} source as in app.py:12 */
export const lineOf = (source) => Number(/:(\d+)$/.exec(source ?? "")?.[1]);
