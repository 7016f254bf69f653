/** Which card shows: that of the selected node or region or, in a diff, that of the changes. */

/** @import { Child } from "./dom.js" */
import { showCard } from "./card.js";
import { aboutChanges } from "./changes_card.js";
import { byId, canvas, closer, remark } from "./dom.js";
import { aboutNode } from "./node_card.js";
import { aboutRegion } from "./region_card.js";
import { state } from "./state.js";

/**
 * What a click in the card does.
 * @typedef {{node: (number: number) => void, region: (number: number) => void, clear: () => void}} Visits
 */

let areChangesOpen = true;

/** @type {(visits: Visits) => Child[]} */
const clearer = visits => [closer("Clear the selection", visits.clear)];

/** In place of a card whose chunk is slow to come. @type {(visits: Visits) => void} */
export const showWaiting = visits => showCard("waiting", () => [...clearer(visits), remark("Loading…")], false);

/** A card to which the reader `isReturning` is as it was left. @type {(visits: Visits, isReturning: boolean) => void} */
export function showDetails(visits, isReturning) {
  const { selection, region, changes } = state;
  const listsChanges = changes && areChangesOpen && !selection && !region;
  Object.assign(byId("changes"), { hidden: !changes || !!listsChanges, onclick: () => openChanges(true, visits) });
  if (selection) {
    showCard(
      `node ${selection.chosen?.number}`,
      () => [...clearer(visits), ...aboutNode(selection, visits)],
      isReturning
    );
  } else if (region) {
    showCard(`region ${region.number}`, () => [...clearer(visits), ...aboutRegion(region, visits)], isReturning);
  } else if (listsChanges) {
    const close = closer("Close the changes", () => openChanges(false, visits));
    showCard("changes", () => [close, ...aboutChanges(changes, visits)], true);
  } else showCard("none", () => [], false);
}

/** @type {(areOpen: boolean, visits: Visits) => void} */
function openChanges(areOpen, visits) {
  areChangesOpen = areOpen;
  // The button is about to go.
  if (areOpen) canvas.focus();
  if (state.selection || state.region) visits.clear();
  else showDetails(visits, true);
}
