/** Selecting a node or a region, and going to it. */

import { acceptView, readAddress, record } from "./address.js";
import { fly, framing, goal, home, onScreen, pinned, screenRect, size, unitScale } from "./camera.js";
/** @import { Highlight, MapNode, Point, Rect } from "./types.js" */
import { CHUNKS } from "./constants.js";
import { showDetails, showWaiting } from "./details.js";
import { byId, ifSlow } from "./dom.js";
import { abs, contains, distance, floor, max, middle, min, minus, sharedArea, sizeOf } from "./geometry.js";
import { highlightAt } from "./highlight.js";
import { tell } from "./notices.js";
import { findId } from "./search.js";
import { redraw, state } from "./state.js";
import { load, map } from "./store.js";

export const FLIGHT_MILLISECONDS = 600;
/** A node is shown with this share of its neighbours. The farthest would pull the view out to the whole map. */
const NEAR_SHARE = 0.7;
/** The map moves if the card leaves less of what showed of a clicked region. */
const LEAST_UNCOVERED = 0.8;

/** Counts the choices, so that one whose chunk comes late does not undo a later one. */
let choices = 0;
/** @type {{node: MapNode, point: Point} | undefined} */
let arrival;

/** The part of the screen that the card of details leaves. @returns {Rect} */
export function freeArea() {
  const { right, width } = byId("details").getBoundingClientRect();
  if (width <= size[0] / 2 || right < size[0] - 20) return [right, 0, ...size];
  // On a phone the card is at the bottom, with the controls on top of it.
  return [0, byId("query").getBoundingClientRect().bottom + 20, size[0], byId("controls").getBoundingClientRect().top];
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

/** Returns whether no later choice has come first. @type {(node?: number, region?: number, isReturning?: boolean) => Promise<boolean>} */
async function choose(node, region, isReturning = false) {
  const choice = ++choices;
  const loading = Promise.all([
    node === undefined ? undefined : highlightAt(node),
    region ? regionAt(region) : undefined
  ]);
  ifSlow(loading, () => choice === choices && keepWaiting());
  const [selection, facts] = await loading;
  if (choice !== choices) return false;
  Object.assign(state, { selection, preview: undefined, region: facts });
  showDetails(VISITS, isReturning);
  redraw();
  return true;
}

/** @type {(duration: number) => void} */
export function flyToSelection(duration) {
  fly(selectionView(), duration);
  const { chosen } = state.selection ?? {};
  arrival = chosen && { node: chosen, point: onScreen(goal, chosen.at) };
}

/** The node that was flown to, until the map moves it from there. */
export const arrivedAt = () =>
  arrival && distance(onScreen(goal, arrival.node.at), arrival.point) < 2 ? arrival : undefined;

/** Moves what was clicked out from under the card that the click has opened. */
function uncover() {
  const area = freeArea();
  const { selection, region } = state;
  if (selection?.chosen) {
    const { at } = selection.chosen;
    const point = onScreen(goal, at);
    if (contains(screenRect, point) && !contains(area, point))
      fly(pinned(at, middle(area), goal.scale), FLIGHT_MILLISECONDS);
  } else if (region) {
    const outline = [...onScreen(goal, region.bounds), ...onScreen(goal, region.bounds.slice(2))];
    const isCovered = sharedArea(outline, area) < LEAST_UNCOVERED * sharedArea(outline, screenRect);
    const name = region.regionLabel && onScreen(goal, region.regionLabel.at);
    if (isCovered || (name && !contains(area, name)))
      fly(framing(region.bounds, area, goal.scale), FLIGHT_MILLISECONDS);
  }
}

/**
 * Selects a node, a region or nothing, as a new entry in the history.
 * @type {(node?: number, region?: number, flies?: boolean) => Promise<void>}
 */
export async function visit(node, region, flies) {
  record(false);
  if (!(await choose(node, region))) return;
  if (flies) flyToSelection(FLIGHT_MILLISECONDS);
  else uncover();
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
  if (!(await choose(entry?.number, isRegion ? number : undefined, true))) return;
  if (!camera && (state.selection || state.region)) flyToSelection(duration);
  else if (!camera) fly(firstView(), duration);
  acceptView();
}
