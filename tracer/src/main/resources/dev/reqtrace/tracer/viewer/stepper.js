// One trace on the screen, and the position in it.
import { byId, duration, showOnly, statusBadge } from "./dom.js";
import { panelsFor } from "./panels.js";
import { Pictures } from "./pictures.js";
import { Timeline } from "./timeline.js";
import { Tree } from "./tree.js";

export class Stepper {
  #timeline;
  #tree;
  #pictures;
  #position;
  #isUntouched;

  constructor(data, stop) {
    const { request, response, app, dialect, runtime, root } = data.trace;
    this.#timeline = new Timeline(data);
    this.#tree = new Tree(this.#timeline, (number) => this.#goTo(number));
    this.#pictures = new Pictures(byId("pictures"), data.pictures);
    byId("title").textContent = `${request.method} ${request.target}`;
    document.title = `${request.method} ${request.target} · reqtrace`;
    byId("status").replaceChildren(statusBadge(response.status, data.statusLine));
    byId("facts").textContent = `${app} · ${runtime ?? dialect} · ${duration(root.durationNanos)}`;
    byId("slider").max = this.#timeline.end;
    byId("slider").oninput = (event) => this.#goTo(event.target.valueAsNumber);
    const buttons = { first: "Home", back: "ArrowLeft", forward: "ArrowRight", last: "End" };
    for (const [id, key] of Object.entries(buttons)) byId(id).onclick = () => this.press(key);
    showOnly("trace");
    this.#goTo(stop || data.opensAt || this.#timeline.end);
    this.#isUntouched = !stop;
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
      ArrowRight: () => this.#goTo(this.isAtEnd ? 1 : here + 1),
      ArrowLeft: () => this.#goTo(here - 1),
      ArrowDown: () => this.#goTo(this.#tree.visibleFrom(here, 1)),
      ArrowUp: () => this.#goTo(this.#tree.visibleFrom(here, -1)),
      Home: () => this.#goTo(1),
      End: () => this.#goTo(this.#timeline.end),
      Enter: () => this.#tree.toggle(here),
    };
    actions[key]?.();
    return key in actions;
  }

  #goTo(number) {
    const { end, stops } = this.#timeline;
    this.#isUntouched = false;
    this.#position = Math.max(1, Math.min(number, end));
    const label = this.isAtEnd ? "the end" : `step ${this.#position} of ${end - 1}`;
    byId("position").value = label;
    byId("slider").value = this.#position;
    byId("slider").ariaValueText = this.isAtEnd ? label : `${label}: ${stops[this.#position].span.name}`;
    byId("panels").replaceChildren(...panelsFor(this.#timeline, this.#position));
    this.#pictures.show(this.#position);
    this.#tree.select(this.#position);
  }
}
