// Two traces side by side, as the server has aligned them.
import { byId, el, showOnly } from "./dom.js";

export function showComparison({ a, b, first, rows }, onClose) {
  const body = el("tbody");
  let unpaired = [];
  rows.forEach(([side, text], index) => {
    if (index === first) {
      const cell = el("td", "", "▶ first difference");
      cell.colSpan = 2;
      body.append(el("tr", "divergence", cell));
    }
    if (side === " ") {
      unpaired = [];
      body.append(el("tr", "same", el("td", "", text), el("td", "", text)));
    } else if (side === "-") {
      unpaired.push(body.appendChild(el("tr", "", el("td", "only-a", text), el("td"))));
    } else {
      // What the second trace has in its place goes beside what the first had.
      const row = unpaired.shift() ?? body.appendChild(el("tr", "", el("td"), el("td")));
      row.lastChild.replaceWith(el("td", "only-b", text));
    }
  });
  const close = el("button", "", "Close (Esc)");
  close.onclick = onClose;
  byId("comparison").replaceChildren(
    el("header", "", el("h1", "", first < 0 ? "The same steps, changes and response" : "Two requests compared"), close),
    el("table", "", el("thead", "", el("tr", "", el("th", "", a), el("th", "", b))), body),
  );
  showOnly("comparison");
  byId("comparison").focus();
  body.querySelector(".divergence")?.scrollIntoView({ block: "center" });
}
