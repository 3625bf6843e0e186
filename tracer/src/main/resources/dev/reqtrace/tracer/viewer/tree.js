// The call tree, as one flat row for each span, with a bar that shows when it ran.
// A trace can have 50,000 spans. Of a long tree, only the rows near the visible ones are in the page,
// and these have one height, except for the selected row.
import { byId, duration, el } from "./dom.js";

const MARKS = { ok: "", threw: "✗ ", skipped: "⊘ " };
const ROW_REM = 1.85;
const SPARE_ROWS = 40;
const MAX_WHOLE_ROWS = 150;

export class Tree {
  #element = byId("tree");
  #sheet = el("div");
  #folded = new Set();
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
      if (event.target.matches(".fold")) this.toggle(number);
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

  get #rowPixels() {
    return ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);
  }

  refold() {
    const { stops, end } = this.#timeline;
    this.#unfolded = [];
    // A negative number stands for a span's closing row, which is no stop.
    const closing = [];
    for (let at = 1; at < end; ) {
      const isShown = !this.isLeftOut(at) || at === this.#selected;
      if (isShown) this.#unfolded.push(at);
      if (isShown && stops[at].words.closing) closing.push(at);
      at = isShown && this.#folded.has(at) ? stops[at].after : at + 1;
      while (closing.length > 0 && stops[closing.at(-1)].after <= at) this.#unfolded.push(-closing.pop());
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
    this.#sheet.replaceChildren(
      ...near.map((number) => (number < 0 ? this.#closingRow(-number) : this.#row(this.#timeline.stops[number], number))),
    );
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

  #row({ span, depth, words }, number) {
    const total = this.#timeline.trace.root.durationNanos || 1;
    const bar = el("span", "bar");
    bar.style.marginLeft = `${Math.min(98, (100 * span.startNanos) / total)}%`;
    bar.style.width = `${(100 * span.durationNanos) / total}%`;
    const name = MARKS[span.outcome] + (span.kind === "log" ? "log: " : "") + span.name;
    const flagged = span.attributes.trap || span.attributes.missing || span.attributes.intervention;
    const row = el(
      "div",
      `row ${span.kind} ${span.outcome}`,
      el("span", "label", el("span", "fold"), el("span", "name", name)),
      el("span", "outcome", flagged && el("span", "trap", "! "), words.opening, " ", el("span", "changed", words.changes), " ", el("span", "quiet", words.realName && `(${words.realName})`)),
      el("span", "track", bar),
      el("span", "time", span.outcome !== "skipped" && duration(span.durationNanos)),
    );
    Object.assign(row, { id: `step-${number}`, role: "treeitem", ariaLevel: depth, title: `${name} ${words.outcome}` });
    if (span.children.length > 0) row.ariaExpanded = String(!this.#folded.has(number));
    row.classList.toggle("wide", name.length > 30 || `${words.opening}${words.changes}`.length > 70);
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
    if (!this.#timeline.stops[number]?.span.children.length) return;
    if (!this.#folded.delete(number)) this.#folded.add(number);
    this.refold();
  }

  // The nearest stop in a direction that is not folded away.
  visibleFrom(number, direction) {
    if (direction > 0) return this.#unfolded.find((at) => at > number) ?? this.#timeline.end;
    return this.#unfolded.findLast((at) => at > 0 && at < number) ?? number;
  }

  select(number) {
    const { stops, end } = this.#timeline;
    this.#selected = number;
    this.#element.removeAttribute("aria-activedescendant");
    if (number < end) {
      for (let at = stops[number].parent; at > 0; at = stops[at].parent) this.#folded.delete(at);
      this.#element.setAttribute("aria-activedescendant", `step-${number}`);
    }
    this.refold();
    if (number === end) return;
    const row = byId(`step-${number}`);
    const top = row ? row.offsetTop : this.#unfolded.indexOf(number) * this.#rowPixels;
    const lowest = top + (row?.offsetHeight ?? 0) + 2 * this.#rowPixels - this.#element.clientHeight;
    this.#element.scrollTop = Math.min(top, Math.max(lowest, this.#element.scrollTop));
    if (this.#isLong) this.#draw();
  }
}
