/** The card of details. It remembers how the last few were scrolled and unfolded, and where their focus was. */

/** @import { Child } from "./dom.js" */
import { byId, canvas, fill } from "./dom.js";

const MOST_REMEMBERED = 20;

const card = byId("details");
/** By key, the latest last. @type {Map<string, {children: Child[], scrollTop: number, focused?: HTMLElement}>} */
const leftCards = new Map();
let shownKey = "";

/**
 * Shows what `make` gives or, if it `restores`, the card that had this `key` as it was left.
 * @type {(key: string, make: () => Child[], restores: boolean) => void}
 */
export function showCard(key, make, restores) {
  const focused = card.contains(document.activeElement)
    ? /** @type {HTMLElement} */ (document.activeElement)
    : undefined;
  leftCards.delete(shownKey);
  leftCards.set(shownKey, { children: [...card.childNodes], scrollTop: card.scrollTop, focused });
  const [oldest] = [...leftCards.keys()].filter(key => key !== "changes");
  if (leftCards.size > MOST_REMEMBERED) leftCards.delete(oldest);

  const left = restores ? leftCards.get(key) : undefined;
  shownKey = key;
  fill(card, ...(left?.children ?? make())).scrollTop = left?.scrollTop ?? 0;
  // The keys must not be left without a place.
  if (focused) (card.hidden ? canvas : (left?.focused ?? card)).focus({ preventScroll: true });
}
