/**
 * Finding nodes and regions by a part of a name.
 *
 * The chunks of *names* list all of them, the most important first. A large site reads only the first of those
 * unasked. It also has chunks of *words*, which list the same entries by each word that their names have.
 */

/** @import { Query } from "./query.js" */
/** @import { Entry } from "./types.js" */
import { SEARCH } from "./constants.js";
import { max, min } from "./geometry.js";
import { EXACT, fold, gradeOf, INSIDE_A_WORD, lettersOf, NO_MATCH, queryOf } from "./query.js";
import { load, map } from "./store.js";

/** Of those that may have a term, a search reads so many. */
const CHUNKS_FOR_A_TERM = 2;

/** A live page makes it only for the first search. @type {() => Promise<import("./types.js").SearchIndex>} */
async function searchIndex() {
  const index = map.search ?? (await load("search"));
  map.search = index;
  return index;
}

/** It is known once a search has ended. */
export const hasChunksOfWords = () => !!map.search?.wordStarts.length;

/** The chunks of words that may have `term`. @type {(term: string, wordStarts: string[]) => string[]} */
function chunksWith(term, wordStarts) {
  const key = term.replace(/[\ud800-\u{10ffff}]/gu, "\ud7ff");
  const first = max(
    wordStarts.findLastIndex(start => start < key),
    0
  );
  return wordStarts.flatMap((start, at) => (at === first || start.startsWith(key) ? [`words-${at}`] : []));
}

/**
 * Those that may match. Only a search that `isThorough` is sure to have them all.
 * @type {(query: Query, isThorough: boolean) => Promise<Entry[]>}
 */
async function candidates({ letters, readings }, isThorough) {
  const { nameChunks, wordStarts } = await searchIndex();
  let names = Array.from({ length: nameChunks }, (_, index) => `names-${index}`);
  if (wordStarts.length && !isThorough) {
    // A match has all terms, so the rarest finds it.
    const lists = [[letters], ...readings].map(
      terms => terms.map(term => chunksWith(term, wordStarts)).sort((a, b) => a.length - b.length)[0]
    );
    names = [names[0], ...new Set(lists.flatMap(list => list.slice(0, CHUNKS_FOR_A_TERM)))];
  }
  return (await Promise.all(names.map(load))).flatMap(chunk => chunk.entries);
}

/** The hits, best first. @type {(text: string, isThorough: boolean) => Promise<Entry[]>} */
export async function find(text, isThorough) {
  const query = queryOf(text);
  const longestWord = query.readings.at(-1)?.[0] ?? query.letters;
  /** @type {Map<number, {entry: Entry, grade: number}>} */
  const hits = new Map();
  for (const entry of await candidates(query, isThorough)) {
    entry.folded ??= entry.names.map(fold);
    entry.letters ??= entry.folded.map(lettersOf).join();
    // Grading takes far longer.
    if (!entry.letters.includes(longestWord)) continue;
    let grade = entry.rank >= 0 && entry.names.includes(text.trim()) ? EXACT : NO_MATCH;
    for (const name of entry.folded) grade = min(grade, gradeOf(query, name));
    if (grade < NO_MATCH) hits.set(entry.rank, { entry, grade });
  }
  /** Of two that match as well, a node goes before a region. @type {(entry: Entry) => number} */
  const turn = ({ rank }) => (rank < 0 ? map.nodeCount - rank : rank);
  const sorted = [...hits.values()].sort((a, b) => a.grade - b.grade || turn(a.entry) - turn(b.entry));
  // The best regions follow the first hit, as a long list of nodes would bury them.
  const regions = sorted
    .filter(hit => hit.entry.rank < 0 && hit.grade < INSIDE_A_WORD)
    .slice(0, SEARCH.REGIONS_AT_THE_TOP);
  return [...new Set([...sorted.slice(0, 1), ...regions, ...sorted])].map(hit => hit.entry);
}

/** A node's id is the last of its names. @type {(id: string) => Promise<Entry | undefined>} */
export async function findId(id) {
  /** @type {(entry: Entry) => boolean} */
  const isIt = entry => entry.rank >= 0 && entry.names.at(-1) === id;
  const query = { ...queryOf(id), readings: [] };
  return (await candidates(query, false)).find(isIt) ?? (await candidates(query, true)).find(isIt);
}

/** The regions come first in the chunks of names. @type {(name: string) => Promise<Entry[]>} */
export async function regionsNamed(name) {
  const found = [];
  const { nameChunks } = await searchIndex();
  for (let index = 0; index < nameChunks; index++) {
    /** @type {{entries: Entry[]}} */
    const { entries } = await load(`names-${index}`);
    found.push(...entries.filter(entry => entry.rank < 0 && entry.names[0] === name));
    if (entries.some(entry => entry.rank >= 0)) break;
  }
  return found;
}
