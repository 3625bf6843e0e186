// The course's pages: judges guesses by the verdicts that each question carries, and keeps progress.
"use strict";

/**
 * @typedef {{said: string, verdict: string, mark: "right" | "wrong" | "shown"}} Answer
 * @typedef {{answers: Record<string, Answer>, done: boolean, score: string}} Progress first answers, by question
 */

const PAGE = document.body.dataset.page ?? "";
const STORAGE_KEY = `reqtrace-course/1 ${new URL(".", location.href).pathname}`;
const progress = readProgress();
const own = progress.get(PAGE) ?? { answers: {}, done: false, score: "" };
const questions = [...document.querySelectorAll("form")];

/** @returns {Map<string, Progress>} */
function readProgress() {
  /** @type {Map<string, Progress>} */
  const pages = new Map();
  try {
    for (const [page, kept] of JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "[]")) if (kept.answers) pages.set(page, kept);
  } catch {
    // Without storage the lessons still work, and are forgotten.
  }
  for (const [page, score] of new URLSearchParams(location.protocol === "file:" ? location.hash.slice(1) : "")) {
    if (!pages.has(page)) pages.set(page, { answers: {}, done: true, score });
  }
  return pages;
}

function saveProgress() {
  for (const [page, kept] of readProgress()) progress.set(page, kept); // Another tab may have moved on.
  if (PAGE !== "index") progress.set(PAGE, own);
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify([...progress]));
  } catch {
    // As when reading.
  }
  if (location.protocol !== "file:") return;
  // Some browsers give each file a storage of its own, so the links carry what is finished.
  const finished = new URLSearchParams([...progress].filter(([, { done }]) => done).map(([page, { score }]) => [page, score]));
  for (const link of document.links) if (link.closest("header, nav, #lessons")) link.hash = String(finished);
}

/**
 * A question that its author has changed counts as a new one.
 * @param {HTMLFormElement} form
 */
function keyOf(form) {
  return `${questions.indexOf(form)} ${form.querySelector("legend")?.textContent}`;
}

/**
 * Case, quotes and punctuation do not count.
 * @param {string} text
 */
function essence(text) {
  return text.toLowerCase().replace(/['’]/g, "").match(/[\p{L}\p{N}_]+/gu)?.join(" ") ?? text.trim();
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement | null} button
 * @returns {Answer}
 */
function judge(form, button) {
  const { right = "", wrong = "", shown = "" } = form.dataset;
  if (button?.matches(".skip")) return { said: "", verdict: shown, mark: "shown" };
  const said = form.querySelector("input")?.value.trim() ?? "";
  const isAccepted = [...form.querySelectorAll("data")].some(({ value }) => essence(value) === essence(said));
  const verdict = button?.dataset.verdict ?? (isAccepted ? right : wrong.replace("{}", () => said));
  return { said, verdict, mark: verdict === right ? "right" : "wrong" };
}

/**
 * @param {HTMLFormElement} form
 * @param {Answer | undefined} answer none opens the question
 */
function showAnswer(form, answer) {
  for (const fieldset of form.querySelectorAll("fieldset")) fieldset.disabled = Boolean(answer);
  for (const input of form.querySelectorAll("input")) input.value = answer?.said ?? "";
  for (const verdict of form.querySelectorAll("p")) {
    verdict.className = `verdict ${answer?.mark ?? ""}`;
    verdict.textContent = answer?.verdict ?? "";
  }
}

/** What follows an open question would give its answer away. */
function revealUpToTheOpenQuestion() {
  const open = questions.find((form) => !own.answers[keyOf(form)]);
  let isHidden = false;
  for (const block of document.querySelectorAll("main > *")) {
    block.toggleAttribute("hidden", isHidden);
    isHidden ||= block === open;
  }
  if (open) return;
  const marks = questions.map((form) => own.answers[keyOf(form)].mark).filter((mark) => mark !== "shown");
  own.done = true;
  own.score = marks.length > 0 ? `${marks.filter((mark) => mark === "right").length} of ${marks.length}` : own.score;
  for (const line of document.querySelectorAll("#end p")) line.textContent = `✓ Finished. ${own.score && `Your score: ${own.score}`}`;
  document.getElementById("missed")?.toggleAttribute("hidden", !marks.includes("wrong"));
}

/** @param {HTMLFormElement} form */
function ask(form) {
  showAnswer(form, own.answers[keyOf(form)]);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const answer = judge(form, event.submitter);
    own.answers[keyOf(form)] ??= answer;
    showAnswer(form, answer);
    revealUpToTheOpenQuestion();
    saveProgress();
    form.querySelector("p")?.focus();
  });
  const input = form.querySelector("input");
  for (const part of form.querySelectorAll(".part")) {
    part.addEventListener("click", () => {
      const name = part.textContent ?? "";
      const names = input?.value.split(" → ").filter(Boolean) ?? [];
      if (input) input.value = (names.includes(name) ? names.filter((other) => other !== name) : [...names, name]).join(" → ");
    });
  }
}

/** @param {HTMLFormElement[]} forms */
function reopen(forms) {
  forms.forEach((form) => showAnswer(form, undefined));
  forms[0]?.querySelector("button")?.focus();
}

function startLesson() {
  questions.forEach(ask);
  revealUpToTheOpenQuestion();
  document.getElementById("missed")?.addEventListener("click", () => {
    reopen(questions.filter((form) => own.answers[keyOf(form)].mark === "wrong"));
  });
  document.getElementById("restart")?.addEventListener("click", () => {
    own.answers = {};
    reopen(questions);
    revealUpToTheOpenQuestion();
    saveProgress();
  });
}

/** @param {HTMLInputElement} box */
function startExercise(box) {
  box.checked = own.done;
  box.addEventListener("change", () => {
    own.done = box.checked;
    saveProgress();
  });
}

function markTheIndex() {
  const items = [...document.querySelectorAll("li")];
  for (const item of items) {
    const kept = progress.get(item.dataset.page ?? "");
    const words = kept?.done ? `✓ ${kept.score}` : Object.keys(kept?.answers ?? {}).length > 0 ? "begun" : "";
    item.querySelector("span")?.replaceChildren(words);
  }
  items.find((item) => !progress.get(item.dataset.page ?? "")?.done)?.classList.add("next");
}

const solved = document.getElementById("solved");
if (PAGE === "index") markTheIndex();
else if (solved instanceof HTMLInputElement) startExercise(solved);
else startLesson();
saveProgress();
// A page that the Back button brings out of memory would show the progress of before.
addEventListener("pageshow", (event) => event.persisted && location.reload());
