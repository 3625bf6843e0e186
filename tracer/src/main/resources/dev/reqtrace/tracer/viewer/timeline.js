// A trace as a row of stops, numbered as in the REPL: one before each span, and one at the end.

export class Timeline {
  stops = [];
  changes = [];

  constructor({ trace, words, came, why, answer }) {
    Object.assign(this, { trace, words, answer, came: Object.entries(came) });
    this.why = new Map(why.map(({ name, answer }) => [name, answer.split("\n")]));
    this.#walk(trace.root, 0, 0);
    this.end = this.stops.length;
  }

  // A stop's repeat is the run of folded rows that it is one of, if any.
  #walk(span, depth, parent, repeat) {
    const number = this.stops.length;
    const stop = { span, depth, parent, repeat, changesBefore: this.changes.length, words: this.words[number] };
    const folds = new Map(stop.words.folds.map((fold) => [fold.from, fold]));
    let run;
    this.stops.push(stop);
    let next = 0;
    const takeChanges = (children) => {
      while (span.changes[next]?.afterChildren <= children) this.changes.push(span.changes[next++]);
    };
    span.children.forEach((child, index) => {
      takeChanges(index);
      if (index === run?.until) run = undefined;
      if (folds.has(index)) run = { ...folds.get(index), start: this.stops.length };
      this.#walk(child, depth + 1, number, run);
      if (run) run.after = this.stops.length;
    });
    takeChanges(Infinity);
    stop.after = this.stops.length;
  }

  #count(number) {
    return this.stops[number]?.changesBefore ?? this.changes.length;
  }

  stateAt(number) {
    const state = new Map();
    for (const { key, after } of this.changes.slice(0, this.#count(number))) {
      if (after === null) state.delete(key);
      else state.set(key, after);
    }
    return state;
  }

  changedJustBefore(number) {
    return this.changes.slice(this.#count(number - 1), this.#count(number));
  }

  // A log line has no place of its own, so it shows the function around it.
  excerptAt(number) {
    const { span, parent } = this.stops[number];
    if (span.kind === "log") return this.excerptAt(parent);
    return this.trace.excerpts.find((excerpt) => excerpt.source === span.source);
  }
}
