/**
 * The *chunks* of the map: pieces of JSON, compressed with a checksum and written in Base64.
 *
 * Loading never fails. A chunk that has not come is asked for again and again, and whatever needs it waits. So no
 * answer is ever given from missing data.
 */

/** @import { MapIndex } from "./types.js" */
import { decode } from "./decode.js";
import { hasHost } from "./host.js";
import { reportTrouble, showLoading } from "./notices.js";
import { redraw, state } from "./state.js";
import { folder, ServerError, textOf } from "./transport.js";

/** Of JSON. Beyond this, the chunks that were used longest ago are dropped. */
const MOST_CHARACTERS = 80e6;
/** Once it is decoded, a chunk of columns takes as much memory as another with so many times its characters. */
const GROWTH_OF_COLUMNS = 6;
/** The pause before another try starts with the first, and doubles up to the second. */
const PAUSES_MILLISECONDS = [1000, 30_000];

/** @typedef {{ready: Promise<any>, value?: any, length: number, usedAt: number}} Stored */
/** @type {Map<string, Stored>} */
const chunks = new Map();
let characters = 0;
let uses = 0;
/** By chunk, what ends its pause. @type {Map<string, () => void>} */
const pausing = new Map();

function retryNow() {
  for (const end of pausing.values()) end();
}
// The reader may well know that the network is back.
for (const type of ["online", "focus", "pointerup", "popstate"]) window.addEventListener(type, retryNow);

/** @type {(length: number) => void} */
function makeRoom(length) {
  characters += length;
  if (characters < MOST_CHARACTERS) return;
  for (const [name, { length }] of [...chunks].sort((a, b) => a[1].usedAt - b[1].usedAt)) {
    if (characters < MOST_CHARACTERS * 0.75) break;
    if (length) chunks.delete(name);
    characters -= length;
  }
}

/** @type {(text: string) => Promise<string>} */
function inflate(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate"))).text();
}

/** @type {(name: string, text: string) => Promise<{value: any, length: number}>} */
export async function unpackChunk(name, text) {
  const json = await inflate(text);
  const value = decode(name, json);
  return { value, length: json.length * (value.nodes || value.entries || value.places ? GROWTH_OF_COLUMNS : 1) };
}

/** @type {(name: string, error: unknown, mayRetry: boolean) => string} */
function describeFailure(name, error, mayRetry) {
  if (!window.DecompressionStream) return "This page needs a newer browser.";
  if (error instanceof ServerError) return `${error.message}, so the map is not whole. The page keeps trying.`;
  if (hasHost) return `The part “${name}” has not come, so the map is not whole.`;
  const part = mayRetry ? `The file ${folder}/${name}.js` : `The part “${name}” of this page`;
  const advice = mayRetry ? "If it was published again, reload the page." : "Get a new copy of the page.";
  return `${part} is missing or damaged, so the map is not whole. ${advice}`;
}

/** @type {(change: number) => void} */
function countLoading(change) {
  state.loading += change;
  if (folder || hasHost) showLoading(state.loading > 0);
  redraw();
}

/** @type {(name: string) => Promise<{value: any, length: number}>} */
async function read(name) {
  const mayRetry = (!!folder || hasHost) && name !== "map";
  for (let failures = 0; ; failures++) {
    countLoading(1);
    try {
      // The frame that has asked for it goes first.
      await new Promise(later => setTimeout(later));
      const found = await unpackChunk(name, await textOf(name, failures));
      reportTrouble(name, undefined, retryNow);
      if (failures) retryNow();
      return found;
    } catch (error) {
      reportTrouble(name, describeFailure(name, error, mayRetry), mayRetry ? retryNow : undefined);
    } finally {
      countLoading(-1);
    }
    await new Promise(end => {
      if (!mayRetry) return;
      pausing.set(name, () => end(undefined));
      setTimeout(end, Math.min(PAUSES_MILLISECONDS[0] * 2 ** failures, PAUSES_MILLISECONDS[1]));
    });
    pausing.delete(name);
  }
}

/** @type {(name: string) => Stored} */
function entryFor(name) {
  /** @type {Stored} */
  const stored = chunks.get(name) ?? {
    length: 0,
    usedAt: 0,
    ready: read(name).then(found => {
      makeRoom(found.length);
      return Object.assign(stored, found).value;
    })
  };
  chunks.set(name, stored);
  stored.usedAt = ++uses;
  return stored;
}

/** The chunk, for something that the reader waits for. @type {(name: string) => Promise<any>} */
export function load(name) {
  pausing.get(name)?.();
  return entryFor(name).ready;
}

/** The chunk if it has come. One that `isWanted` is sent for. @type {(name: string, isWanted: boolean) => any} */
export const peek = (name, isWanted) => (isWanted || chunks.has(name) ? entryFor(name).value : undefined);

/** @type {MapIndex} */
export const map = await load("map");
