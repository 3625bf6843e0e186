// The live list of requests, newest first.
import { byId, duration, el, statusBadge } from "./dom.js";
import { fits } from "./filter.js";

export class RequestList {
  #items = new Map();
  #entries = new Map();
  #openPages = new Set();
  #selected;
  #onPick;
  #onCompare;
  newestNumber = 0;

  constructor(onPick, onCompare) {
    this.#onPick = onPick;
    this.#onCompare = onCompare;
    byId("filter").oninput = () => this.#filter();
  }

  // Drops what the server no longer keeps and adds what is new. Returns the ids of what was added.
  update({ ids, added }) {
    const kept = new Set(ids);
    for (const [id, item] of this.#items) {
      if (!kept.has(id)) {
        item.remove();
        this.#items.delete(id);
        this.#entries.delete(id);
        this.#openPages.delete(id);
      }
    }
    const fresh = added.filter(({ id }) => !this.#items.has(id));
    fresh.forEach((entry) => this.#add(entry));
    // An id that we lack means that the server has restarted, and counts from 1 again.
    this.newestNumber = this.#items.size < kept.size ? 0 : (added.at(-1)?.number ?? this.newestNumber);
    this.#filter();
    return fresh.map(({ id }) => id);
  }

  #add(entry) {
    const { id, method, target, status, durationNanos, page, error } = entry;
    const request = `${method} ${target}`;
    const pick = el("button", "pick", statusBadge(status), el("span", "target", request, error && el("small", "", error)));
    Object.assign(pick, { title: `${request} · ${duration(durationNanos)}`, onclick: () => this.#onPick(id) });
    const versus = el("button", "versus", "diff");
    Object.assign(versus, { ariaLabel: `diff: compare ${request} with the open request`, onclick: () => this.#onCompare(id) });
    versus.title = versus.ariaLabel;
    const files = el("button", "files");
    files.onclick = () => {
      if (!this.#openPages.delete(id)) this.#openPages.add(id);
      this.#filter();
    };
    const item = el("li", "", pick, versus, files);
    item.dataset.id = id;
    this.#items.set(id, item);
    this.#entries.set(id, entry);
    if (this.#items.has(page)) this.#items.get(page).after(item);
    else byId("list").prepend(item);
  }

  // A page's file is shown if its group is open, or if it is asked for.
  #filter() {
    const wanted = byId("filter").value.split(/\s+/).filter(Boolean);
    const isSearch = wanted.some((word) => !word.startsWith("-"));
    const counts = new Map();
    for (const [id, item] of this.#items) {
      const entry = this.#entries.get(id);
      const isGrouped = !isSearch && this.#items.has(entry.page);
      const isWanted = fits(entry, wanted);
      if (isGrouped && isWanted) counts.set(entry.page, (counts.get(entry.page) ?? 0) + 1);
      item.hidden = !isWanted || (isGrouped && !this.#openPages.has(entry.page) && id !== this.#selected);
      item.classList.toggle("file", isGrouped);
    }
    for (const [id, { lastChild }] of this.#items) {
      const count = counts.get(id) ?? 0;
      const label = `${count} ${count === 1 ? "file" : "files"}`;
      if (lastChild.textContent !== label) lastChild.textContent = label;
      Object.assign(lastChild, { hidden: count === 0, ariaExpanded: String(this.#openPages.has(id)) });
    }
    byId("no-match").hidden = this.#items.size === 0 || this.shownIds.length > 0;
  }

  has(id) {
    return this.#items.has(id);
  }

  // The newest of these that fits the filter and is not a page's file, even one that failed.
  toFollow(ids) {
    return ids.findLast((id) => !this.#entries.get(id).isFile && !this.#items.get(id).hidden);
  }

  get shownIds() {
    return [...byId("list").children].filter((item) => !item.hidden).map((item) => item.dataset.id);
  }

  mark(selected) {
    this.#selected = selected;
    this.#filter();
    for (const [id, item] of this.#items) {
      item.classList.toggle("selected", id === selected);
      item.firstChild.ariaCurrent = id === selected ? "true" : null;
    }
    this.#items.get(selected)?.scrollIntoView({ block: "nearest" });
  }
}
