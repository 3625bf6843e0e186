// The live list of requests, newest first.
import { byId, duration, el, statusBadge } from "./dom.js";

export class RequestList {
  #items = new Map();
  #onPick;
  #onCompare;
  newestNumber = 0;

  constructor(onPick, onCompare) {
    this.#onPick = onPick;
    this.#onCompare = onCompare;
    byId("filter").oninput = () => this.#filter();
  }

  // Drops what the server no longer keeps and adds what is new. Returns whether anything was added.
  update({ ids, added }) {
    const kept = new Set(ids);
    for (const [id, item] of this.#items) {
      if (!kept.has(id)) {
        item.remove();
        this.#items.delete(id);
      }
    }
    const fresh = added.filter(({ id }) => !this.#items.has(id));
    fresh.forEach((entry) => this.#add(entry));
    // An id that we lack means that the server has restarted, and counts from 1 again.
    this.newestNumber = this.#items.size < kept.size ? 0 : (added.at(-1)?.number ?? this.newestNumber);
    this.#filter();
    return fresh.length > 0;
  }

  #add({ id, method, target, status, durationNanos }) {
    const request = `${method} ${target}`;
    const pick = el("button", "pick", statusBadge(status), el("span", "target", request));
    Object.assign(pick, { title: `${request} · ${duration(durationNanos)}`, onclick: () => this.#onPick(id) });
    const versus = el("button", "versus", "diff");
    Object.assign(versus, { ariaLabel: `Compare ${request} with the open request`, onclick: () => this.#onCompare(id) });
    versus.title = versus.ariaLabel;
    const item = el("li", "", pick, versus);
    Object.assign(item.dataset, { id, words: `${request} ${status}`.toLowerCase() });
    this.#items.set(id, item);
    byId("list").prepend(item);
  }

  #filter() {
    const wanted = byId("filter").value.toLowerCase().split(/\s+/);
    for (const item of this.#items.values()) item.hidden = !wanted.every((word) => item.dataset.words.includes(word));
    byId("no-match").hidden = this.#items.size === 0 || this.shownIds.length > 0;
  }

  get shownIds() {
    return [...byId("list").children].filter((item) => !item.hidden).map((item) => item.dataset.id);
  }

  mark(selected) {
    for (const [id, item] of this.#items) {
      item.classList.toggle("selected", id === selected);
      item.firstChild.ariaCurrent = id === selected ? "true" : null;
    }
    this.#items.get(selected)?.scrollIntoView({ block: "nearest" });
  }
}
