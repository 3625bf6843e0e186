// Shows the pictures that came with a trace. Java has laid them out and worded them.

/**
 * @typedef {{tag: string, attributes: Record<string, string>, text: string, from: number, until: number}} Shape
 * @typedef {{title: string, viewBox: string, shapes: Shape[]}} Picture
 */

const SVG = "http://www.w3.org/2000/svg";

/** The choice lasts from one trace to the next. A link can make it, as in ?picture=Browser. */
let chosenPicture = new URLSearchParams(location.search).get("picture");

export class Pictures {
  #pictures;
  #buttons;
  #figure = document.createElement("figure");
  #stop = 1;
  #usual;

  /**
   * @param {HTMLElement} holder
   * @param {Picture[]} pictures
   * @param {string} usual the one that is shown until the user chooses
   */
  constructor(holder, pictures, usual) {
    this.#usual = usual;
    this.#pictures = pictures;
    this.#buttons = pictures.map(({ title }) => {
      const button = document.createElement("button");
      button.textContent = title;
      button.onclick = () => {
        chosenPicture = (chosenPicture ?? usual) === title ? "" : title;
        this.show(this.#stop);
      };
      return button;
    });
    const bar = document.createElement("div");
    bar.append(...this.#buttons);
    holder.replaceChildren(bar, this.#figure);
  }

  /** @param {number} stop */
  show(stop) {
    this.#stop = stop;
    const chosen = chosenPicture ?? this.#usual;
    for (const button of this.#buttons) button.ariaPressed = String(button.textContent === chosen);
    const picture = this.#pictures.find(({ title }) => title === chosen);
    this.#figure.hidden = !picture;
    if (!picture) return;
    const seen = picture.shapes.filter(({ from, until }) => from <= stop && stop < until);
    const caption = document.createElement("figcaption");
    caption.textContent = seen.find(({ tag }) => tag === "caption")?.text ?? "";
    const drawing = svgElement({ tag: "svg", attributes: { viewBox: picture.viewBox, role: "img", "aria-label": picture.title }, text: "" });
    drawing.append(...seen.filter(({ tag }) => tag !== "caption").map(svgElement));
    this.#figure.replaceChildren(drawing, caption);
  }
}

/** @param {Pick<Shape, "tag" | "attributes" | "text">} shape */
function svgElement({ tag, attributes, text }) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}
