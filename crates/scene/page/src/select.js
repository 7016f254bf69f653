/** Selecting a node or a region, and going to it. */

import { acceptView, readAddress, record } from "./address.js";
import { fly, framing, goal, home, pinned, size, toScreen, unitScale } from "./camera.js";
/** @import { Highlight, Rect } from "./types.js" */
import { CHUNKS } from "./constants.js";
import { showDetails, showWaiting } from "./details.js";
import { byId, ifSlow } from "./dom.js";
import { abs, contains, floor, max, middle, min, minus, sizeOf } from "./geometry.js";
import { highlightAt } from "./highlight.js";
import { tell } from "./notices.js";
import { findId } from "./search.js";
import { redraw, state } from "./state.js";
import { load, map } from "./store.js";

export const FLIGHT_MILLISECONDS = 600;
/** A node is shown with this share of its neighbours. The farthest would pull the view out to the whole map. */
const NEAR_SHARE = 0.7;

/** Counts the choices, so that one whose chunk comes late does not undo a later one. */
let choices = 0;

/** The part of the screen that the card of details leaves. @returns {Rect} */
function freeArea() {
  const { right, top, width } = byId("details").getBoundingClientRect();
  return width > size[0] / 2 ? [0, 60, size[0], top] : [right, 0, ...size];
}

/** The view of the whole map, beside any card. */
export const wholeMap = () => (byId("details").hidden ? home() : framing(map.extent, freeArea(), home().scale));

/** On a phone, all of a large map would be too small for its names, so it opens on its middle. */
export function firstView() {
  const whole = wholeMap();
  return map.fitsOneView || whole.scale > 0.8 ? whole : pinned(middle(map.extent), middle(freeArea()), 1);
}

/**
 * The view of the chosen node among its neighbours or, in a small graph, near enough to read it.
 * @type {(selection: Highlight) => import("./types.js").Camera}
 */
function viewOf({ chosen, nodes }) {
  if (!chosen?.facts) return goal;
  const area = freeArea();
  const [width, height] = sizeOf(area);
  const fitting = nodes.map(({ at }) => {
    const [x, y] = minus(at, chosen.at);
    return 0.4 * min(width / abs(x), height / abs(y));
  });
  const withNeighbours = fitting.sort((a, b) => a - b)[floor(nodes.length * (1 - NEAR_SHARE))] ?? Infinity;
  const closest = map.lastLayer ? 1.6 * 2 ** chosen.layer * unitScale() : goal.scale;
  const scale = min(closest, max(withNeighbours, home().scale));
  return pinned(chosen.at, middle(area), max(scale, chosen.facts.readableFrom ?? 0));
}

/** The view of what is selected. */
export const selectionView = () =>
  state.selection ? viewOf(state.selection) : state.region ? framing(state.region.bounds, freeArea(), Infinity) : goal;

/** @type {import("./details.js").Visits} */
const VISITS = {
  node: number => visit(number, undefined, true),
  region: number => visit(undefined, number, true),
  clear: () => visit()
};

/** @type {(number: number) => Promise<import("./types.js").RegionFacts>} */
async function regionAt(number) {
  const { facts } = await load(`regions-${floor(number / CHUNKS.FACTS_PER_CHUNK)}`);
  return { ...facts[number % CHUNKS.FACTS_PER_CHUNK], number };
}

/** What was selected must not pass for what is being loaded. */
function keepWaiting() {
  Object.assign(state, { selection: undefined, region: undefined });
  showWaiting(VISITS);
  redraw();
}

/** Returns whether no later choice has come first. @type {(node?: number, region?: number) => Promise<boolean>} */
async function choose(node, region) {
  const choice = ++choices;
  const loading = Promise.all([
    node === undefined ? undefined : highlightAt(node),
    region ? regionAt(region) : undefined
  ]);
  ifSlow(loading, () => choice === choices && keepWaiting());
  const [selection, facts] = await loading;
  if (choice !== choices) return false;
  Object.assign(state, { selection, preview: undefined, region: facts });
  showDetails(VISITS);
  redraw();
  return true;
}

/**
 * Selects a node, a region or nothing, as a new entry in the history.
 * @type {(node?: number, region?: number, flies?: boolean) => Promise<void>}
 */
export async function visit(node, region, flies) {
  record(false);
  if (!(await choose(node, region))) return;
  const place = state.selection?.chosen?.at;
  if (flies) {
    fly(selectionView(), FLIGHT_MILLISECONDS);
  } else if (place && !contains(freeArea(), toScreen(place))) {
    // The card has covered what was clicked.
    fly(pinned(place, middle(freeArea()), goal.scale), FLIGHT_MILLISECONDS);
  }
  record(true);
}

/** Shows what the address says. @type {(duration: number) => Promise<void>} */
export async function followAddress(duration) {
  const { node, region, camera } = readAddress();
  if (camera) fly(camera, duration);
  acceptView();
  const choice = ++choices;
  const finding = Promise.resolve(node === undefined ? undefined : findId(node));
  ifSlow(finding, () => choice === choices && keepWaiting());
  const entry = await finding;
  if (choice !== choices) return;
  if (node !== undefined && !entry) tell(`This map has no node with the id “${node}”.`);
  const number = Number(region) + 1;
  const isRegion = Number.isInteger(number) && number > 0 && number < map.regionCount;
  if (!(await choose(entry?.number, isRegion ? number : undefined))) return;
  if (!camera) fly(state.selection || state.region ? selectionView() : firstView(), duration);
  acceptView();
}
