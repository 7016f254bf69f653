/** How well a name matches what was typed. `src/scene/query.rs` grades in the same way, and explains how. */

/** The best comes first. */
export const GRADES = ["Exact", "Whole", "SameWords", "Start", "StartOfAWord", "AllWords", "InsideAWord", "None"];
export const [EXACT, WHOLE_NAME, SAME_WORDS, START, START_OF_A_WORD, ALL_WORDS, INSIDE_A_WORD, NO_MATCH] =
  GRADES.keys();

/** These have no decomposition, though people type them as what follows. */
const PLAIN = Object.entries({
  ß: "ss",
  ø: "o",
  ł: "l",
  đ: "d",
  ı: "i",
  æ: "ae",
  œ: "oe",
  ς: "σ",
  "‘’‚′ʻʼ": "'",
  "“”„": '"',
  "‐‒–—−": "-"
});

/** As in `src/scene/fold.rs`. @type {(text: string) => string} */
export const fold = text =>
  text
    .trim()
    .replace(/\s+/g, " ")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^ -~]/g, letter => PLAIN.find(([special]) => special.includes(letter))?.[1] ?? letter);

/** @type {(text: string) => string[]} */
const wordsOf = text => text.match(/[\p{Alphabetic}\p{N}]+/gu) ?? [];

/** @type {(text: string) => string} */
export const lettersOf = text => wordsOf(text).join("");

/** @typedef {{folded: string, letters: string, readings: string[][]}} Query */

/** @type {(text: string) => Query} */
export function queryOf(text) {
  const folded = fold(text);
  const atSpaces = folded.split(" ").map(lettersOf);
  const readings = [atSpaces.filter(Boolean), wordsOf(folded)].filter(terms => terms.length > 1);
  for (const terms of readings) terms.sort((a, b) => [...b].length - [...a].length);
  return { folded, letters: atSpaces.join(""), readings };
}

/**
 * How many of `words`, from the `first` on, it takes to spell `term`, or 0 if they do not.
 * @type {(term: string, words: string[], first: number) => number}
 */
function wordsSpelling(term, words, first) {
  for (let at = first; at < words.length; at++) {
    if (words[at].startsWith(term)) return at + 1 - first;
    if (!term.startsWith(words[at])) break;
    term = term.slice(words[at].length);
  }
  return 0;
}

/** No word serves two terms. @type {(terms: string[], words: string[]) => boolean} */
function eachStartsAWord(terms, words) {
  const free = [...words];
  return terms.every(term => {
    const first = free.findIndex((_, at) => wordsSpelling(term, free, at));
    // No term has a space, so that stands for a word that is taken.
    return first >= 0 && free.fill(" ", first, first + wordsSpelling(term, free, first));
  });
}

/** `name` is folded. @type {(query: Query, name: string) => number} */
export function gradeOf({ folded, letters, readings }, name) {
  if (name === folded) return WHOLE_NAME;
  const words = wordsOf(name);
  const phrase = letters ? words.findIndex((_, first) => wordsSpelling(letters, words, first)) : -1;
  if (phrase < 0 && !readings.some(terms => eachStartsAWord(terms, words))) {
    return name.includes(folded) ? INSIDE_A_WORD : NO_MATCH;
  }
  if (words.join("").length === letters.length) return SAME_WORDS;
  return phrase < 0 ? ALL_WORDS : phrase ? START_OF_A_WORD : START;
}
