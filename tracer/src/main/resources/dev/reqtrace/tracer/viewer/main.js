// Starts the page: either on the one trace embedded in it, or live against the server.
import { showComparison } from "./compare.js";
import { byId, showOnly } from "./dom.js";
import { RequestList } from "./list.js";
import { Stepper } from "./stepper.js";

const POLL_MILLIS = 500;
const page = document.documentElement;
let stepper;
let list;
let openId;

async function fetchJson(path) {
  const response = await fetch(path);
  if (!response.ok) throw new Error(response.status === 404 ? "That trace is no longer kept." : "The server failed.");
  return response.json();
}

function tell(error) {
  byId("connection").textContent = error instanceof TypeError ? "The server has stopped." : error.message;
}

async function openTrace(link) {
  const [id] = link.split("/");
  openId = id;
  list.mark(id);
  try {
    const data = await fetchJson(`api/traces/${encodeURIComponent(id)}`);
    if (id !== openId) return;
    stepper = new Stepper(data, link);
    byId("connection").textContent = "";
  } catch (error) {
    if (id === openId) openId = undefined;
    tell(error);
  }
}

function pick(id) {
  if (!id) return;
  byId("follow").checked = false;
  history.replaceState(null, "", `#${id}`);
  openTrace(id);
}

function compareWith(id) {
  fetchJson(`api/diff/${openId}/${id}`).then((diff) => showComparison(diff, () => showOnly("trace")), tell);
}

async function poll() {
  try {
    const fresh = list.update(await fetchJson(`api/traces?after=${list.newestNumber}`));
    const followed = list.toFollow(fresh);
    const linked = location.hash.slice(1);
    // A new request does not take the screen from someone who is stepping or comparing.
    const isIdle = (stepper?.isIdle ?? true) && byId("comparison").hidden;
    if (followed && byId("follow").checked && isIdle) await openTrace(followed);
    else if (!openId && list.has(linked.split("/")[0])) await openTrace(linked);
    else if (fresh.length > 0) list.mark(openId);
  } catch (error) {
    tell(error);
  }
  setTimeout(poll, POLL_MILLIS);
}

function onKey(event) {
  const { key, target } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || byId("copy").open) return;
  if (target.type === "search") {
    if (key === "Escape") target.blur();
    if (key === "Enter") pick(list.shownIds[0]);
    return;
  }
  if (list && key === "/") byId("filter").focus();
  else if (list && "jk".includes(key)) pick(list.shownIds[list.shownIds.indexOf(openId) + (key === "j" ? 1 : -1)]);
  else if (key === "Escape" && stepper) showOnly("trace");
  else if (byId("trace").hidden || (key === "Enter" && target.matches("button, a"))) return;
  else if (target.closest("#side, #answer") && /Up|Down/.test(key)) return;
  else if (!stepper.press(key)) return;
  event.preventDefault();
}

document.addEventListener("keydown", onKey);
byId("large").onclick = () => (byId("large").ariaPressed = String(page.classList.toggle("large")));
byId("theme").onclick = () => {
  const isDark = page.dataset.theme ? page.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  page.dataset.theme = isDark ? "light" : "dark";
};

if (byId("embedded")) {
  page.classList.add("exported");
  page.classList.toggle("framed", parent !== window);
  stepper = new Stepper(JSON.parse(byId("embedded").textContent), location.hash.slice(1));
  addEventListener("hashchange", () => stepper.open(location.hash.slice(1)));
} else {
  list = new RequestList(pick, compareWith);
  addEventListener("hashchange", () => pick(location.hash.slice(1)));
  pick(location.hash.slice(1));
  poll();
  fetchJson("api/app").then(({ url }) => Object.assign(byId("app-link"), { href: url, textContent: url }), tell);
}
