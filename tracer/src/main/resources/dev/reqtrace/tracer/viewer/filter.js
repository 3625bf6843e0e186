// Which requests of the list fit what was typed.

/** @typedef {{method: string, target: string, status: number, words: string}} Listed */

/**
 * @param {Listed} request
 * @param {string} word
 */
function hasWord({ method, target, status, words }, word) {
  if (/^[1-5][\dx]{2}$/i.test(word)) return new RegExp(word.replace(/x/gi, ".")).test(String(status));
  if (/^(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/.test(word)) return method === word;
  return `${method} ${target} ${status} ${words}`.toLowerCase().includes(word.toLowerCase());
}

/**
 * @param {Listed} request
 * @param {string[]} words all must fit; one that starts with - must not
 */
export function fits(request, words) {
  return words.every((word) => (word.startsWith("-") ? word === "-" || !hasWord(request, word.slice(1)) : hasWord(request, word)));
}
