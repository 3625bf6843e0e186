/** @typedef {{text: string, href: string, code: string}} Link */

/**
 * Draws the bar where the page's own styles and scripts do not reach it, and it changes neither.
 * @param {{summary: Link[], warnings: Link[], hasFailed: boolean}} shown
 */
// eslint-disable-next-line no-unused-vars -- The server adds the call.
const showToolbar = ({ summary, warnings, hasFailed }) => {
  document.currentScript?.remove();

  /**
   * @param {string} tag
   * @param {Record<string, string>} attributes
   * @param {(Node | string)[]} children
   */
  const make = (tag, attributes, ...children) => {
    const element = document.createElement(tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.append(...children);
    return element;
  };
  /** @type {(to: Link) => HTMLElement} */
  const link = (to) => {
    // As in the viewer, what is in backticks is code, unless it is part of a value in quotes.
    const parts = to.text.split(/("\*\*\*"?|"(?:[^"\\]|\\.)*"|(?<!\w)'[^']*'|`[^`]+`)/);
    const words = parts.map((part) => (/^`[^`]+`$/.test(part) ? make("samp", {}, part.slice(1, -1)) : part));
    const code = to.code && warnings[0] === to ? [make("code", {}, to.code)] : [];
    return make("a", { href: to.href, target: "reqtrace" }, make("span", {}, ...words), ...code);
  };

  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const isCached = visit !== undefined && visit.transferSize < visit.encodedBodySize;
  const hide = make("button", { "aria-label": "Hide or show the reqtrace bar", "aria-expanded": "true" }, "reqtrace");
  const bar = make(
    "aside",
    { "aria-label": "reqtrace", lang: "en", class: hasFailed ? "failed" : warnings.length > 0 ? "warned" : "" },
    ...warnings.map((one) => make("p", {}, link(one))),
    make("div", {}, ...summary.map(link), ...(isCached ? [make("i", {}, "from the browser's cache")] : []), hide),
  );
  hide.onclick = () => hide.setAttribute("aria-expanded", String(!bar.classList.toggle("small")));

  // A sheet that is made in this way needs no permission from the page's policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`
    :host { all: initial !important; display: contents !important; }
    @media print { aside { display: none; } }
    aside { --back: #fff; --text: #1b1f24; --line: #c4cad2; --mark: #1a7f37; --link: #0550ae;
      position: fixed; z-index: 2147483647; right: 8px; bottom: 8px; box-sizing: border-box; direction: ltr;
      max-width: min(640px, 100vw - 16px); max-height: 45vh; overflow: auto; overflow-wrap: anywhere;
      font: 13px/1.4 system-ui, sans-serif; color: var(--text); background: var(--back);
      border: 1px solid var(--line); border-left: 4px solid var(--mark); border-radius: 6px; box-shadow: 0 1px 6px #0003; }
    .warned { --mark: #9a6700; } .failed { --mark: #cf222e; }
    @media (prefers-color-scheme: dark) {
      aside { --back: #161b22; --text: #e6edf3; --line: #444c56; --mark: #56d364; --link: #79c0ff; }
      .warned { --mark: #e3b341; } .failed { --mark: #ff7b72; } }
    p { margin: 0; border-bottom: 1px solid var(--line); }
    p a { display: block; color: inherit; padding: 6px 10px; }
    p span { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 1; overflow: hidden; }
    p:first-child span { -webkit-line-clamp: 3; } .failed p:first-child span { -webkit-line-clamp: 6; }
    .small p, .small a, .small i { display: none; }
    samp { font: 12px ui-monospace, monospace; }
    code { display: block; margin-top: 4px; font: 12px/1.4 ui-monospace, monospace; color: var(--link); }
    div { display: flex; flex-wrap: wrap; position: sticky; bottom: 0; background: var(--back); }
    a, i, button { padding: 4px 8px; color: var(--link); text-decoration: none; }
    a:hover, button:hover { text-decoration: underline; }
    div a:first-child { color: var(--mark); font-weight: 600; }
    i, button { color: inherit; } button { margin-left: auto; font: inherit; border: 0; background: none; cursor: pointer; }
    button::after { content: " ×" / ""; } .small button::after { content: none; }`);

  // Beside the body, so that no selector for the body's children matches differently.
  const host = document.createElement("reqtrace-bar");
  const root = host.attachShadow({ mode: "closed" });
  root.adoptedStyleSheets = [sheet];
  root.append(bar);
  for (const kind of ["click", "keydown"]) bar.addEventListener(kind, (event) => event.stopPropagation());
  document.documentElement.append(host);
};
