// The call tree, as one flat row for each span, with a bar that shows when it ran.
import { byId, duration, el } from "./dom.js";

const MARKS = { ok: "", threw: "✗ ", skipped: "⊘ " };

export class Tree {
  #element = byId("tree");
  #folded = new Set();
  #rows;
  #timeline;

  constructor(timeline, onPick) {
    this.#timeline = timeline;
    this.#rows = timeline.stops.map((stop, number) => number > 0 && this.#row(stop, number));
    this.#element.replaceChildren(el("div", "", this.#rows));
    this.#element.onclick = (event) => {
      const number = Number(event.target.closest(".row")?.dataset.number);
      if (!number) return;
      onPick(number);
      if (event.target.matches(".fold")) this.toggle(number);
    };
  }

  #row({ span, depth, words }, number) {
    const total = this.#timeline.trace.root.durationNanos || 1;
    const bar = el("span", "bar");
    bar.style.marginLeft = `${Math.min(98, (100 * span.startNanos) / total)}%`;
    bar.style.width = `${(100 * span.durationNanos) / total}%`;
    const name = MARKS[span.outcome] + (span.kind === "log" ? "log: " : "") + span.name;
    const flagged = span.attributes.trap || span.attributes.intervention;
    const row = el(
      "div",
      `row ${span.kind} ${span.outcome}`,
      el("span", "label", el("span", "fold"), el("span", "name", name)),
      el("span", "outcome", flagged && el("span", "trap", "! "), words.outcome, " ", el("span", "changed", words.changes)),
      el("span", "track", bar),
      el("span", "time", span.outcome !== "skipped" && duration(span.durationNanos)),
    );
    Object.assign(row, { id: `step-${number}`, role: "treeitem", ariaLevel: depth, title: `${name} ${words.outcome}` });
    if (span.children.length > 0) row.ariaExpanded = "true";
    row.dataset.number = number;
    row.style.setProperty("--depth", depth - 1);
    return row;
  }

  toggle(number) {
    if (!this.#rows[number]?.ariaExpanded) return;
    if (!this.#folded.delete(number)) this.#folded.add(number);
    this.#rows[number].ariaExpanded = String(!this.#folded.has(number));
    let hiddenUntil = 0;
    for (let at = 1; at < this.#rows.length; at++) {
      this.#rows[at].hidden = at < hiddenUntil;
      if (this.#folded.has(at)) hiddenUntil = Math.max(hiddenUntil, this.#timeline.stops[at].after);
    }
  }

  // The nearest stop in a direction that is not folded away.
  visibleFrom(number, direction) {
    do number += direction;
    while (this.#rows[number]?.hidden);
    return number;
  }

  select(number) {
    this.#element.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    this.#element.removeAttribute("aria-activedescendant");
    const row = this.#rows[number];
    if (!row) return;
    for (let at = this.#timeline.stops[number].parent; at > 0; at = this.#timeline.stops[at].parent) {
      if (this.#folded.has(at)) this.toggle(at);
    }
    row.ariaSelected = "true";
    this.#element.setAttribute("aria-activedescendant", row.id);
    row.scrollIntoView({ block: "nearest" });
  }
}
