// Small helpers. Text from a trace reaches the page only through el(), so it is never parsed as HTML.

export const byId = (id) => document.getElementById(id);

export function el(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  for (const child of children.flat()) if (child) element.append(child);
  return element;
}

export function statusBadge(status, text = String(status)) {
  const tone = status >= 500 ? "bad" : status >= 400 ? "warn" : status >= 300 ? "moved" : "good";
  return el("span", `badge ${tone}`, text);
}

export function duration(nanos) {
  if (nanos < 1e6) return `${Math.max(1, Math.floor(nanos / 1e3))} µs`;
  if (nanos < 1e10) return `${(nanos / 1e6).toFixed(nanos < 1e7 ? 1 : 0)} ms`;
  return `${Math.floor(nanos / 1e9)} s`;
}

export function showOnly(section) {
  for (const id of ["empty", "trace", "comparison"]) byId(id).hidden = id !== section;
}
