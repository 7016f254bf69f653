/**
 * Finding nodes and regions by a part of a name, without regard to case or accents.
 *
 * The chunks of *names* list all of them, the most important first. A large site reads only the first of those
 * unasked. It also has chunks of *words*, which list the same entries by each word that their names have.
 */

/** @import { Entry } from "./types.js" */
import { max } from "./geometry.js";
import { load, map } from "./store.js";

/** These have no decomposition, though people type them as plain letters. @type {Record<string, string>} */
const PLAIN = { ß: "ss", ø: "o", ł: "l", đ: "d", ı: "i", æ: "ae", œ: "oe", ς: "σ" };

/** As `fold` in `src/scene/fold.rs`. @type {(text: string) => string} */
const fold = text =>
  text
    .trim()
    .replace(/\s+/g, " ")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[ßøłđıæœς]/g, letter => PLAIN[letter]);

/**
 * 0 for a whole name, 1 at its start, 2 at the start of a word, 3 anywhere, and else 4.
 * @type {(entry: Entry, needle: string) => number}
 */
function grade(entry, needle) {
  entry.folded ??= `\n${entry.names.map(fold).join("\n")}\n`;
  const { folded } = entry;
  let best = 4;
  for (let at = folded.indexOf(needle); at > 0; at = folded.indexOf(needle, at + 1)) {
    const before = folded[at - 1];
    const isWhole = folded[at + needle.length] === "\n";
    best = Math.min(best, before === "\n" ? +!isWhole : /[^a-z\d\x80-\uffff]/.test(before) ? 2 : 3);
  }
  return best;
}

/**
 * Those that may match `needle`. Only a search that `isThorough` is sure to have them all.
 * @type {(needle: string, isThorough: boolean) => Promise<Entry[]>}
 */
async function candidates(needle, isThorough) {
  const { wordStarts, nameChunks } = map;
  const names = Array.from({ length: nameChunks }, (_, index) => `names-${index}`);
  if (wordStarts.length && !isThorough) {
    const first = max(
      wordStarts.findLastIndex(start => start < needle),
      0
    );
    names.splice(1, nameChunks, `words-${first}`);
    if (wordStarts[first + 1]?.startsWith(needle)) names.push(`words-${first + 1}`);
  }
  return (await Promise.all(names.map(load))).flatMap(chunk => chunk?.entries ?? []);
}

/** The hits, best first. @type {(query: string, isThorough: boolean) => Promise<Entry[]>} */
export async function find(query, isThorough) {
  const needle = fold(query);
  /** @type {Map<number, {entry: Entry, grade: number}>} */
  const hits = new Map();
  for (const entry of await candidates(needle, isThorough)) {
    const found = grade(entry, needle);
    if (found < 4) hits.set(entry.rank, { entry, grade: found });
  }
  /** Of two that match as well, a node goes before a region. @type {(entry: Entry) => number} */
  const turn = ({ rank }) => (rank < 0 ? map.nodeCount - rank : rank);
  const sorted = [...hits.values()].sort((a, b) => a.grade - b.grade || turn(a.entry) - turn(b.entry));
  // The best regions follow the first hit, as a long list of nodes would bury them.
  const regions = sorted.filter((hit, at) => at && hit.entry.rank < 0 && hit.grade < 3).slice(0, 3);
  return [...new Set([...sorted.slice(0, 1), ...regions, ...sorted])].map(hit => hit.entry);
}

/** A node's id is the last of its names. @type {(id: string) => Promise<Entry | undefined>} */
export async function findId(id) {
  /** @type {(entry: Entry) => boolean} */
  const isIt = entry => entry.rank >= 0 && entry.names.at(-1) === id;
  return (await candidates(fold(id), false)).find(isIt) ?? (await candidates("", true)).find(isIt);
}
