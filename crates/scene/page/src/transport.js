/**
 * Getting the text of a chunk. One file holds its chunks in elements. A site has a script for each, since a page that
 * is opened from a disk may read no other kind of file. From a server they are fetched, which tells what went wrong
 * and can be called off. A live page asks its host.
 */

import { byId } from "./dom.js";
import { askHost, hasHost } from "./host.js";

/** A request has stalled once no byte of any chunk has come for so long. Each try waits longer, up to four times. */
const STALL_MILLISECONDS = 6000;

export const { folder } = document.documentElement.dataset;

/** Its message says in a sentence, without the full stop, why a chunk has not come. */
export class ServerError extends Error {}

let usesScripts = !location.protocol.startsWith("http") || window.origin === "null";
// A host's own policy may allow scripts, and nothing else.
document.addEventListener("securitypolicyviolation", event => {
  usesScripts ||= event.effectiveDirective === "connect-src" && event.blockedURI.startsWith(location.origin);
});
let lastByteAt = 0;
/** @type {Map<string, string>} */
const delivered = new Map();
Object.assign(window, {
  /** What a site's scripts call. @type {(name: string, text: string) => void} */
  graphmapsChunk: (name, text) => void delivered.set(name, text)
});

/** @type {(name: string, src: string, signal: AbortSignal) => Promise<string>} */
async function runScript(name, src, signal) {
  const script = document.createElement("script");
  await new Promise((end, fail) => {
    signal.onabort = fail;
    document.head.append(Object.assign(script, { src, onload: end, onerror: end }));
  }).finally(() => script.remove());
  lastByteAt = performance.now();
  const text = delivered.get(name) ?? "";
  delivered.delete(name);
  return text;
}

/** @type {(address: string, options: RequestInit) => Promise<string>} */
async function fetchScript(address, options) {
  const response = await fetch(address, options);
  if (response.status === 404) return "";
  if (!response.ok) throw new ServerError(`The server answers with error ${response.status} for ${address}`);
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let script = "";
  for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
    script += piece.value;
    lastByteAt = performance.now();
  }
  return script.match(/^graphmapsChunk\("[^"]*","([^"]*)"\)/)?.[1] ?? "";
}

/**
 * Nothing if the chunk is missing. `failures` counts the earlier tries.
 * @type {(name: string, failures: number) => Promise<string>}
 */
export async function textOf(name, failures) {
  const inline = byId(`chunk-${name}`);
  if (hasHost && !inline) {
    const { answer, error } = await askHost({ chunk: name });
    if (error) throw new ServerError(error);
    return answer ?? "";
  }
  if (inline || !folder) return inline?.textContent ?? "";
  const address = `${folder}/${name}.js`;
  const controller = new AbortController();
  const { signal } = controller;
  const start = performance.now();
  const patience = STALL_MILLISECONDS * Math.min(1 + failures, 4);
  const watch = setInterval(
    () => performance.now() - Math.max(start, lastByteAt) > patience && controller.abort(),
    250
  );
  try {
    // A cache may hold what has failed.
    if (usesScripts) return await runScript(name, failures ? `${address}?try=${failures}` : address, signal);
    return await fetchScript(address, { signal, cache: failures ? "reload" : "default" });
  } catch (error) {
    if (error instanceof ServerError) throw error;
    throw new ServerError(signal.aborted ? "The server does not answer" : "The server cannot be reached");
  } finally {
    clearInterval(watch);
  }
}
