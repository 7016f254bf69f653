/**
 * The messages between a *live* page and its *host*, the program round its frame. `src/publish/live.rs` makes what the
 * host hands over, and `docs/publishing.md` lists the messages.
 */

export const hasHost = !!document.documentElement.dataset.host;

/** By the number of a request, what takes its answer. @type {Map<number, (answer: any) => void>} */
const unanswered = new Map();
let requests = 0;
/** What the page does when the host selects something. */
export const hostListener = { select: (/** @type {any} */ _) => {} };

/** @type {(message: object) => void} */
export function tellHost(message) {
  if (hasHost) parent.postMessage(message, "*");
}

/** It waits for as long as the host is busy. @type {(question: object) => Promise<{answer?: any, error?: string}>} */
export function askHost(question) {
  const request = ++requests;
  tellHost({ ...question, request });
  return new Promise(answered => unanswered.set(request, answered));
}

window.addEventListener("message", ({ source, data }) => {
  if (!hasHost || source !== parent) return;
  if (data.select) hostListener.select(data.select);
  unanswered.get(data.request)?.(data);
  unanswered.delete(data.request);
});
