/** Selecting a node, a region or what was published as selected. */

/** @import { Highlight, RegionFacts } from "./types.js" */
import { record } from "./address.js";
import { CHUNKS } from "./constants.js";
import { showDetails, showWaiting } from "./details.js";
import { ifSlow } from "./dom.js";
import { FLIGHT_MILLISECONDS, flyToSelection, uncover } from "./framing.js";
import { floor } from "./geometry.js";
import { highlightAt } from "./highlight.js";
import { tellHost } from "./host.js";
import { redraw, state } from "./state.js";
import { load } from "./store.js";

/** @typedef {{selection?: Highlight, region?: RegionFacts}} Choice */

/** Counts the choices, so that one whose chunk comes late does not undo a later one. */
let choices = 0;
let isChoosing = false;

/** Whether anything is selected, or about to be. */
export const hasChoice = () => isChoosing || !!(state.selection ?? state.region);

/** @type {import("./details.js").Visits} */
const VISITS = {
  node: number => visit(number, undefined, true),
  region: number => visit(undefined, number, true),
  clear: () => visit()
};

/** @type {(number: number) => Promise<RegionFacts>} */
export async function regionAt(number) {
  const { facts, others } = await load(`regions-${floor(number / CHUNKS.FACTS_PER_CHUNK)}`);
  return { ...facts[number % CHUNKS.FACTS_PER_CHUNK], number, others };
}

/**
 * Selects what is `loading`, and returns whether no later choice has come first.
 * @type {(loading: Promise<Choice>, isReturning: boolean) => Promise<boolean>}
 */
export async function choose(loading, isReturning) {
  const choice = ++choices;
  isChoosing = true;
  ifSlow(loading, () => {
    if (choice !== choices) return;
    // What was selected must not pass for what is being loaded.
    Object.assign(state, { selection: undefined, region: undefined });
    showWaiting(VISITS);
    redraw();
  });
  const { selection, region } = await loading;
  if (choice !== choices) return false;
  isChoosing = false;
  Object.assign(state, { selection, region, preview: undefined });
  showDetails(VISITS, isReturning);
  redraw();
  return true;
}

/**
 * Selects a node, a region or nothing, as a new entry in the history.
 * @type {(node?: number, region?: number, flies?: boolean) => Promise<void>}
 */
export async function visit(node, region, flies) {
  record(false);
  tellHost({ picked: { node, region } });
  const loadChoice = async () => ({
    selection: node === undefined ? undefined : await highlightAt(node),
    region: region ? await regionAt(region) : undefined
  });
  if (!(await choose(loadChoice(), false))) return;
  if (flies) flyToSelection(FLIGHT_MILLISECONDS);
  else uncover();
  record(true);
}
