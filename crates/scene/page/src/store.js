/**
 * The *chunks* of the map: pieces of JSON, compressed with a checksum and written in Base64. One file holds them in
 * elements. A site has a script for each, since a page that is opened from a disk may read no other kind of file.
 */

/** @import { MapIndex } from "./types.js" */
import { decode } from "./decode.js";
import { byId, tell } from "./dom.js";
import { redraw, state } from "./state.js";

/** Of JSON. Beyond this, the chunks that were used longest ago are dropped. */
const MOST_CHARACTERS = 80e6;

/**
 * One that cannot be read has no value.
 * @typedef {{ready?: Promise<any>, value?: any, length: number, usedAt: number}} Stored
 */
/** @type {Map<string, Stored>} */
const chunks = new Map();
let characters = 0;
let uses = 0;
/** @type {Record<string, string>} */
const delivered = {};
export const { folder } = document.documentElement.dataset;

/** What a site's scripts call. @type {(name: string, text: string) => void} */
function graphmapsChunk(name, text) {
  delivered[name] = text;
}
Object.assign(window, { graphmapsChunk });

/** @type {(name: string) => Promise<string>} */
async function textOf(name) {
  const inline = byId(`chunk-${name}`);
  if (inline || !folder) return inline?.textContent ?? "";
  const script = document.createElement("script");
  await new Promise(end => {
    document.head.append(Object.assign(script, { src: `${folder}/${name}.js`, onload: end, onerror: end }));
  });
  script.remove();
  const text = delivered[name];
  delete delivered[name];
  return text ?? "";
}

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

/** @type {(name: string, stored: Stored) => Promise<any>} */
async function read(name, stored) {
  state.loading++;
  try {
    // The frame that has asked for it goes first.
    await new Promise(later => setTimeout(later));
    const binary = atob(await textOf(name));
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    const json = await new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate"))).text();
    stored.value = decode(name, json);
    makeRoom(json.length);
    stored.length = json.length;
    return stored.value;
  } catch {
    const part = folder && name !== "map" ? `The file ${folder}/${name}.js` : `The part “${name}” of this page`;
    const cause = window.DecompressionStream ? "is missing or damaged" : "needs a newer browser";
    tell(`${part} ${cause}, so the map is not whole. Reload the page, or get a new copy of it.`);
  } finally {
    state.loading--;
    redraw();
  }
}

/** The chunk, or nothing if it cannot be read. @type {(name: string) => Promise<any>} */
export function load(name) {
  const stored = chunks.get(name) ?? { length: 0, usedAt: 0 };
  chunks.set(name, stored);
  stored.usedAt = ++uses;
  stored.ready ??= read(name, stored);
  return stored.ready;
}

/** The chunk if it has come. One that `isWanted` is sent for. @type {(name: string, isWanted: boolean) => any} */
export function peek(name, isWanted) {
  if (isWanted || chunks.has(name)) load(name);
  return chunks.get(name)?.value;
}

/** Without it nothing more can be done, so the page then stops at its message. @type {MapIndex} */
export const map = (await load("map")) ?? (await new Promise(() => {}));
