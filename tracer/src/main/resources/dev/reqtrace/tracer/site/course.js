// The course's pages: judges guesses by the key that each question carries, and keeps progress.
"use strict";

/**
 * @typedef {{said: string, verdict: string, mark: "right" | "wrong" | "shown"}} Answer
 * @typedef {{answers: Record<string, Answer>, done: boolean, score: string}} Progress first answers, by question
 * @typedef {{exact: string[], rules: {pattern: string, to: string}[]}} Rewriting
 * @typedef {{noGuess: Rewriting, reading: Rewriting, matching: Rewriting, truth: string, right: string,
 *   wrongChoices: Record<string, string>, wrong: string, shown: string, unreadable: string}} Key see Quiz.java
 */

const PAGE = document.body.dataset.page ?? "";
const FOLDER_KEY = `reqtrace-course/1 ${new URL(".", location.href).pathname}`;
// Two sites may be served at one address, one after the other.
const STORAGE_KEY = `${FOLDER_KEY} ${document.body.dataset.site}`;
const progress = readProgress();
const own = progress.get(PAGE) ?? { answers: {}, done: false, score: "" };
const questions = [...document.querySelectorAll("form")];

/** @returns {Map<string, Progress>} */
function readProgress() {
  /** @type {Map<string, Progress>} */
  const pages = new Map();
  // The pages of version 0.2 kept progress by folder alone. That is read, and never written.
  for (const key of [FOLDER_KEY, STORAGE_KEY]) {
    try {
      for (const [page, kept] of JSON.parse(localStorage.getItem(key) ?? "[]")) if (kept.answers) pages.set(page, kept);
    } catch {
      // Without storage the lessons still work, and are forgotten.
    }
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
 * The twin of Rewriting.apply in Java.
 * @param {Rewriting} rewriting
 * @param {string} guess
 */
function rewrite({ exact, rules }, guess) {
  return exact.includes(guess) ? guess : rules.reduce((text, { pattern, to }) => text.replace(new RegExp(pattern, "giu"), () => to), guess);
}

/**
 * @param {Key} key
 * @param {string} guess
 * @returns {Answer | undefined} none if the guess cannot be read
 */
function judge(key, guess) {
  if (!rewrite(key.noGuess, guess)) return { said: "", verdict: key.shown, mark: "shown" };
  const said = rewrite(key.reading, guess);
  if (!said) return undefined;
  if (rewrite(key.matching, said) === key.truth) return { said: guess, verdict: key.right, mark: "right" };
  const verdict = Object.hasOwn(key.wrongChoices, said) ? key.wrongChoices[said] : key.wrong.replace("{}", () => said);
  return { said: guess, verdict, mark: "wrong" };
}

/**
 * @param {HTMLFormElement} form
 * @param {Answer | undefined} answer none opens the question
 */
function showAnswer(form, answer) {
  for (const fieldset of form.querySelectorAll("fieldset")) fieldset.disabled = Boolean(answer);
  for (const input of form.querySelectorAll("input")) input.value = answer?.said ?? "";
  for (const choice of form.querySelectorAll(".choice")) choice.classList.toggle("chosen", choice.textContent === answer?.said);
  for (const verdict of form.querySelectorAll("p")) {
    verdict.className = `verdict ${answer?.mark ?? ""}`;
    const [headline, ...reasons] = (answer?.verdict ?? "").split(/(?=\n)/);
    verdict.replaceChildren(...(answer ? [Object.assign(document.createElement("b"), { textContent: headline }), ...reasons] : []));
  }
}

/** What follows an open question would give its answer away. */
function revealUpToTheOpenQuestion() {
  const open = questions.find((form) => !own.answers[keyOf(form)]);
  let isHidden = false;
  for (const block of document.querySelectorAll("main > *")) {
    block.toggleAttribute("hidden", isHidden);
    isHidden ||= block.contains(open ?? null);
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
  /** @type {Key} */
  const key = JSON.parse(form.querySelector("script")?.textContent ?? "");
  const input = form.querySelector("input");
  showAnswer(form, own.answers[keyOf(form)]);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const guess = event.submitter?.matches(".skip") ? "" : (input?.value ?? event.submitter?.textContent ?? "");
    const answer = judge(key, guess.trim());
    if (!answer) {
      form.querySelector("p")?.replaceChildren(key.unreadable);
      input?.select();
      return;
    }
    own.answers[keyOf(form)] ??= answer;
    showAnswer(form, answer);
    revealUpToTheOpenQuestion();
    saveProgress();
    form.querySelector("p")?.focus();
  });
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
  const items = [...document.querySelectorAll("li")].filter((item) => item.dataset.page);
  for (const item of items) {
    const kept = progress.get(item.dataset.page ?? "");
    const words = kept?.done ? `✓ ${kept.score}` : Object.keys(kept?.answers ?? {}).length > 0 ? "started" : "";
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
