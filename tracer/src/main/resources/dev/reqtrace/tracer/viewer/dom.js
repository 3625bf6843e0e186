// Small helpers. Text from a trace reaches the page only through el(), so it is never parsed as HTML.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @typedef {Node | string | false | null | undefined} Child left out if it is empty
 * @param {string} tag
 * @param {string} [className]
 * @param {...(Child | Child[])} children
 */
export function el(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

/**
 * A sentence of reqtrace's, with what it has in backticks as code. A value in quotes is left as it is.
 * @param {string} sentence
 */
export function prose(sentence) {
  const parts = sentence.split(/("\*\*\*"?|"(?:[^"\\]|\\.)*"|(?<!\w)'[^']*'|`[^`]+`)/);
  return parts.map((part) => (/^`[^`]+`$/.test(part) ? el("code", "", part.slice(1, -1)) : part));
}

/** @param {number} status */
export function statusBadge(status, text = String(status)) {
  const tone = status >= 500 ? "bad" : status >= 400 ? "warn" : status >= 300 ? "moved" : "good";
  return el("span", `badge ${tone}`, text);
}

/** @param {number} nanos */
export function duration(nanos) {
  if (nanos < 1e6) return `${Math.max(1, Math.floor(nanos / 1e3))} µs`;
  if (nanos < 1e10) return `${(nanos / 1e6).toFixed(nanos < 1e7 ? 1 : 0)} ms`;
  return `${Math.floor(nanos / 1e9)} s`;
}

/** @param {string} section */
export function showOnly(section) {
  for (const id of ["empty", "trace", "comparison"]) byId(id).hidden = id !== section;
}
