// One trace on the screen, and the position in it.
import { byId, duration, showOnly, statusBadge } from "./dom.js";
import { offerCopies, showAnswer } from "./heading.js";
import { panelsFor, postedBody } from "./panels.js";
import { Pictures } from "./pictures.js";
import { sourceAt } from "./source.js";
import { stepsOf } from "./steps.js";
import { Timeline } from "./timeline.js";
import { Tree } from "./tree.js";

export class Stepper {
  #timeline;
  #tree;
  #pictures;
  #steps;
  #index;
  #position;
  #isUntouched;

  constructor(data, link) {
    const { request, response, app, dialect, runtime, root } = data.trace;
    this.#timeline = new Timeline(data);
    this.#steps = stepsOf(this.#timeline.stops);
    this.#tree = new Tree(this.#timeline, (number) => this.#goTo(number));
    this.#pictures = new Pictures(byId("pictures"), data.pictures, runtime && parent === window ? "" : "Onion");
    byId("title").textContent = `${request.method} ${request.target}`;
    document.title = `${request.method} ${request.target} · reqtrace`;
    byId("status").replaceChildren(statusBadge(response.status, data.statusLine));
    byId("facts").textContent = `${app} · ${runtime ?? dialect} · ${duration(root.durationNanos)}`;
    byId("slider").max = this.#timeline.end;
    byId("slider").oninput = (event) => this.#goTo(event.target.valueAsNumber);
    const buttons = { first: "Home", back: "ArrowLeft", forward: "ArrowRight", last: "End" };
    for (const [id, key] of Object.entries(buttons)) byId(id).onclick = () => this.press(key);
    byId("mine").onclick = () => {
      byId("mine").ariaPressed = String(byId("mine").ariaPressed !== "true");
      this.#tree.refold();
      if (this.#tree.isLeftOut(this.#position)) this.press("ArrowDown");
    };
    byId("source").onclick = ({ target }) => {
      const line = Number(target.closest("[data-line]")?.dataset.line);
      if (line && getSelection().isCollapsed) this.#goTo(this.#steps[this.#index].frame ?? this.#position, line);
    };
    showAnswer(data, (link) => this.open(link));
    offerCopies(data);
    byId("sent").replaceChildren(...postedBody(data.trace));
    showOnly("trace");
    const isToAStop = Number(link.split("/")[1]) > 0;
    if (isToAStop) this.open(link);
    else this.#follow(data.opensAt);
    this.#isUntouched = !isToAStop;
  }

  // On a narrow screen the line may be below the answer. A page that frames the viewer stays where it is.
  open(link) {
    this.#follow(link);
    if (parent === window) document.querySelector("#lines [aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  // A link is ID, ID/STOP or ID/STOP/LINE. Without a line, a function that threw opens where it threw.
  #follow(link) {
    const [, stop, line] = link.split("/").map((part) => Math.trunc(Number(part)));
    const { span, words } = this.#timeline.stops[stop] ?? {};
    const threwAt = span?.outcome === "threw" && words.lines && span.evidence.values.at(-1).line;
    this.#goTo(stop || this.#timeline.end, line || threwAt);
    if (this.#tree.isRepeat(this.#position)) this.#tree.toggle(this.#position);
  }

  get isIdle() {
    return this.isAtEnd || this.#isUntouched;
  }

  get isAtEnd() {
    return this.#position === this.#timeline.end;
  }

  // Returns whether the key meant something.
  press(key) {
    const here = this.#position;
    const actions = {
      ArrowRight: () => this.#step(1),
      ArrowLeft: () => this.#step(-1),
      ArrowDown: () => this.#goTo(this.#tree.visibleFrom(here, 1)),
      ArrowUp: () => this.#goTo(this.#tree.visibleFrom(here, -1)),
      Home: () => this.#goTo(this.#tree.visibleFrom(0, 1)),
      End: () => this.#goTo(this.#timeline.end),
      Enter: () => this.#tree.toggle(here),
    };
    actions[key]?.();
    return key in actions;
  }

  #step(direction) {
    let index = this.isAtEnd && direction > 0 ? 0 : this.#index + direction;
    const isPassed = ({ stop, calls }) => this.#tree.isLeftOut(stop) || this.#tree.isRepeat(calls ?? stop) || this.#tree.isRepeat(stop);
    while (this.#steps[index] && isPassed(this.#steps[index])) index += direction;
    if (this.#steps[index]) this.#show(index);
  }

  // A line without a step of its own is shown with the values of the nearest one above it.
  #goTo(number, line) {
    const stop = Math.max(1, Math.min(number, this.#timeline.end));
    let best = this.#steps.findIndex((step) => step.stop === stop);
    this.#steps.forEach((step, index) => {
      if (step.stop === stop && step.line <= line && step.line >= this.#steps[best].line) best = index;
    });
    this.#show(best, line);
  }

  #show(index, line) {
    const { end, stops } = this.#timeline;
    const step = this.#steps[index];
    this.#isUntouched = false;
    this.#index = index;
    this.#position = step.stop;
    const label = this.isAtEnd ? "the end" : `step ${this.#position} of ${end - 1}`;
    byId("position").value = label;
    byId("slider").value = this.#position;
    byId("slider").ariaValueText = this.isAtEnd ? label : `${label}: ${stops[this.#position].span.name}`;
    byId("source").replaceChildren(...sourceAt(this.#timeline, { ...step, line: line || step.line }));
    byId("panels").replaceChildren(...panelsFor(this.#timeline, this.#position));
    this.#pictures.show(this.#position);
    this.#tree.select(this.#position);
    // Only the box scrolls, so that a page that frames the viewer stays where it is.
    const current = document.querySelector("#lines [aria-current]");
    if (current) byId("lines").scrollTop = current.offsetTop - (byId("lines").clientHeight - current.offsetHeight) / 2;
    if (line) byId("side").scrollTop = 0;
  }
}
