// The call tree, as one flat row for each span, with a bar that shows when it ran.
// A trace can have 50,000 spans. Of a long tree, only the rows near the visible ones are in the page,
// and these have one height, except for the selected row.
import { byId, duration, el, prose } from "./dom.js";

const MARKS = { ok: "", threw: "✗ ", skipped: "⊘ " };
const ROW_REM = 1.85;
const SPARE_ROWS = 40;
const MAX_WHOLE_ROWS = 150;

export class Tree {
  #element = byId("tree");
  #sheet = el("div");
  #folded = new Set();
  #openRepeats = new Set();
  #unfolded;
  #selected;
  #timeline;

  constructor(timeline, onPick) {
    this.#timeline = timeline;
    this.#selected = timeline.end;
    this.#element.replaceChildren(this.#sheet);
    this.#element.style.setProperty("--row", `${ROW_REM}rem`);
    this.#element.scrollTop = 0;
    this.#element.onscroll = () => this.#isLong && this.#draw();
    this.#element.onclick = (event) => {
      const number = Number(event.target.closest(".row")?.dataset.number);
      if (!number) return;
      onPick(number);
      if (event.target.closest(".repeat")) this.toggle(number);
      else if (event.target.matches(".fold")) this.#flip(this.#folded, number);
    };
    this.refold();
  }

  get #isLong() {
    return this.#unfolded.length > MAX_WHOLE_ROWS;
  }

  // Whether "Only my code" takes this row away.
  isLeftOut(number) {
    return byId("mine").ariaPressed === "true" && this.#timeline.stops[number]?.words.isMine === false;
  }

  // Whether this row, or one around it, is a later turn of a repeat that has not been opened.
  isRepeat(number) {
    const { stops, end } = this.#timeline;
    for (let at = number; at > 0 && at < end; at = stops[at].parent) if (this.#isClosed(stops[at].repeat)) return true;
    return false;
  }

  #isClosed(repeat) {
    return repeat !== undefined && !this.#openRepeats.has(repeat);
  }

  get #rowPixels() {
    return ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);
  }

  refold() {
    const { stops, end } = this.#timeline;
    this.#unfolded = [];
    // Each row has the number of a stop, and a way to be drawn.
    const add = (number, draw) => this.#unfolded.push({ number, draw });
    const closing = [];
    for (let at = 1; at < end; ) {
      const isShown = !this.isLeftOut(at) || at === this.#selected;
      const { repeat, words, after } = stops[at];
      if (repeat?.start === at) add(at, this.#repeatRow);
      if (this.#isClosed(repeat)) at = repeat.after;
      else {
        if (isShown) add(at, this.#row);
        if (isShown && words.closing) closing.push(at);
        at = isShown && this.#folded.has(at) ? after : at + 1;
      }
      while (closing.length > 0 && stops[closing.at(-1)].after <= at) add(closing.pop(), this.#closingRow);
    }
    this.#sheet.style.minHeight = `${this.#unfolded.length * ROW_REM}rem`;
    this.#element.classList.toggle("long", this.#isLong);
    this.#draw();
  }

  #draw() {
    const top = Math.floor(this.#element.scrollTop / this.#rowPixels);
    const first = this.#isLong ? Math.max(0, top - SPARE_ROWS) : 0;
    const near = this.#unfolded.slice(first, first + Math.max(MAX_WHOLE_ROWS, innerHeight / this.#rowPixels + 2 * SPARE_ROWS));
    this.#sheet.style.paddingTop = `${first * ROW_REM}rem`;
    this.#sheet.replaceChildren(...near.map(({ number, draw }) => draw.call(this, number)));
  }

  /** @param {number} number the first of the rows that it stands for, whose place it takes while it is closed */
  #repeatRow(number) {
    const { repeat, depth } = this.#timeline.stops[number];
    const label = el("span", "label", el("span", "fold"), el("span", "name", repeat.name));
    const row = el("div", "row repeat", label, el("span", "outcome", repeat.outcome), el("span", "time", duration(repeat.nanos)));
    Object.assign(row, { role: "treeitem", ariaLevel: depth, ariaExpanded: String(!this.#isClosed(repeat)) });
    if (this.#isClosed(repeat)) Object.assign(row, { id: `step-${number}`, ariaSelected: number === this.#selected ? "true" : null });
    row.dataset.number = number;
    row.style.setProperty("--depth", this.#indent(number));
    return row;
  }

  /** @param {number} number */
  #closingRow(number) {
    const { span, depth, words, after } = this.#timeline.stops[number];
    const label = el("span", "label", el("span", "fold"), el("span", "name", `back in ${span.name}`));
    const row = el("div", `row closing ${span.kind}`, label, el("span", "outcome", words.closing));
    Object.assign(row, { role: "treeitem", ariaLevel: depth + 1, title: words.closing });
    row.classList.toggle("later", after > this.#selected);
    row.dataset.number = number;
    row.style.setProperty("--depth", this.#indent(number) + 1);
    return row;
  }

  #row(number) {
    const { span, depth, words } = this.#timeline.stops[number];
    const total = this.#timeline.trace.root.durationNanos || 1;
    const bar = el("span", "bar");
    bar.style.marginLeft = `${Math.min(98, (100 * span.startNanos) / total)}%`;
    bar.style.width = `${(100 * span.durationNanos) / total}%`;
    const name = MARKS[span.outcome] + (span.kind === "log" ? "log: " : "") + span.name;
    const { missing, trap, intervention } = span.attributes;
    const warnings = [missing, trap, intervention].filter(Boolean).map((text) => el("span", "trap", " ! ", prose(text)));
    const outcome = el("span", "outcome", words.opening, " ", el("span", "changed", words.changes), " ", el("span", "quiet", words.realName && `(${words.realName})`), warnings);
    const row = el(
      "div",
      `row ${span.kind} ${span.outcome}`,
      el("span", "label", el("span", "fold"), el("span", "name", name)),
      outcome,
      el("span", "track", bar),
      el("span", "time", span.outcome !== "skipped" && duration(span.durationNanos)),
    );
    Object.assign(row, { id: `step-${number}`, role: "treeitem", ariaLevel: depth, title: `${name} ${words.outcome}` });
    if (span.children.length > 0) row.ariaExpanded = String(!this.#folded.has(number));
    row.classList.toggle("wide", name.length > 30 || outcome.textContent.length > 70);
    if (number === this.#selected) row.ariaSelected = "true";
    row.classList.toggle("later", number > this.#selected);
    row.dataset.number = number;
    row.style.setProperty("--depth", this.#indent(number));
    return row;
  }

  #indent(number) {
    const { stops } = this.#timeline;
    let indent = 0;
    for (let at = stops[number].parent; at > 0; at = stops[at].parent) if (!this.isLeftOut(at)) indent++;
    return indent;
  }

  toggle(number) {
    const { repeat, span } = this.#timeline.stops[number] ?? {};
    if (repeat?.start === number) this.#flip(this.#openRepeats, repeat);
    else if (span?.children.length > 0) this.#flip(this.#folded, number);
  }

  #flip(set, member) {
    if (!set.delete(member)) set.add(member);
    this.refold();
  }

  // The nearest stop in a direction that is not folded away.
  visibleFrom(number, direction) {
    const stops = this.#unfolded.filter(({ draw }) => draw !== this.#closingRow).map((row) => row.number);
    return direction > 0 ? (stops.find((at) => at > number) ?? this.#timeline.end) : (stops.findLast((at) => at < number) ?? number);
  }

  select(number) {
    const { stops, end } = this.#timeline;
    this.#selected = number;
    this.#element.removeAttribute("aria-activedescendant");
    if (number < end) {
      for (let at = number; at > 0; at = stops[at].parent) {
        this.#folded.delete(stops[at].parent);
        if (stops[at].repeat && stops[at].repeat.start !== number) this.#openRepeats.add(stops[at].repeat);
      }
      this.#element.setAttribute("aria-activedescendant", `step-${number}`);
    }
    this.refold();
    if (number === end) return;
    const row = byId(`step-${number}`);
    const top = row ? row.offsetTop : this.#unfolded.findIndex((one) => one.number === number) * this.#rowPixels;
    const lowest = top + (row?.offsetHeight ?? 0) + 4 * this.#rowPixels - this.#element.clientHeight;
    this.#element.scrollTop = Math.min(top, Math.max(lowest, this.#element.scrollTop));
    if (this.#isLong) this.#draw();
  }
}
