/** What the page says of itself: that it is loading, what has not loaded, and what an address did not find. */

import { button, byId, closer, element, fill } from "./dom.js";

const messageBox = byId("message");
/** By chunk, why it has not come. @type {Map<string, string>} */
const troubles = new Map();
/** Called when that changes. @type {(() => void)[]} */
export const troubleListeners = [];
/** The trouble that the box has told last, even if the reader has closed it since. */
let toldTrouble = "";

export const isInTrouble = () => troubles.size > 0;

/** @type {(text: string, action?: HTMLElement) => void} */
export function tell(text, action) {
  const close = closer("Close", () => fill(messageBox));
  fill(messageBox, close, element("p", text), action);
}

/** The markup says that the map is loading. Any other message has a button, and stays. */
export function dropFirstMessage() {
  if (!messageBox.firstElementChild) fill(messageBox);
}

/** @type {(isLoading: boolean) => void} */
export function showLoading(isLoading) {
  byId("loading").hidden = !isLoading;
}

/**
 * Without a `text`, the trouble with this `chunk` is over. `retry` is missing if that would be of no use.
 * @type {(chunk: string, text?: string, retry?: () => void) => void}
 */
export function reportTrouble(chunk, text, retry) {
  if (text) troubles.set(chunk, text);
  else if (!troubles.delete(chunk)) return;
  const [first = ""] = troubles.values();
  if (first === toldTrouble) return;
  if (first) tell(first, retry && button("link", retry, "Try now"));
  else if (messageBox.textContent?.includes(toldTrouble)) fill(messageBox);
  toldTrouble = first;
  for (const listener of troubleListeners) listener();
}
