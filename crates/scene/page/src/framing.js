/** The views that show the whole map or the selection, beside the cards. */

/** @import { Highlight, MapNode, Point, Rect } from "./types.js" */
import { fly, framing, goal, home, onScreen, pinned, screenRect, size, unitScale } from "./camera.js";
import { byId } from "./dom.js";
import {
  abs,
  boundsOf,
  contains,
  distance,
  encloses,
  floor,
  max,
  middle,
  min,
  minus,
  sharedArea,
  sizeOf
} from "./geometry.js";
import { state } from "./state.js";
import { map } from "./store.js";

export const FLIGHT_MILLISECONDS = 600;
/** A node is shown with this share of its neighbours. The farthest would pull the view out to the whole map. */
const NEAR_SHARE = 0.7;
/** The map moves if the card leaves less of what showed of a clicked region. */
const LEAST_UNCOVERED = 0.8;

/** @type {{node: MapNode, point: Point} | undefined} */
let arrival;

/** The part of the screen that the card of details and an open legend leave. @returns {Rect} */
export function freeArea() {
  const [details, legend, controls] = ["details", "legend", "controls"].map(id => byId(id).getBoundingClientRect());
  // On a phone the card is at the bottom, with the controls on top of it.
  if (details.right > size[0] - 20)
    return [0, byId("query").getBoundingClientRect().bottom + 20, size[0], controls.top];
  const leavesRoom = byId("legend").hasAttribute("open") && legend.left - details.right > size[0] / 3;
  return [details.right, 0, leavesRoom ? legend.left : size[0], size[1]];
}

/** The view of the whole map, beside any card. */
export const wholeMap = () =>
  encloses(freeArea(), screenRect) ? home() : framing(map.extent, freeArea(), home().scale);

/** On a phone, all of a large map would be too small for its names, so it opens on its middle. */
export function firstView() {
  const whole = wholeMap();
  return map.fitsOneView || whole.scale > 0.8 ? whole : pinned(middle(map.extent), middle(freeArea()), 1);
}

/** @type {(layer: number) => number} */
const scaleToShow = layer => (map.lastLayer ? 1.6 * 2 ** layer * unitScale() : goal.scale);

/**
 * The view of the chosen node among its neighbours or, in a small graph, near enough to read it. Without one, that of all
 * the nodes.
 * @type {(selection: Highlight) => import("./types.js").Camera}
 */
function viewOf({ chosen, nodes }) {
  const area = freeArea();
  if (!nodes.length) return goal;
  if (!chosen?.facts) {
    const deepest = nodes.reduce((layer, node) => max(layer, node.layer), 0);
    return framing(boundsOf(nodes.map(node => node.at)), area, scaleToShow(deepest));
  }
  const [width, height] = sizeOf(area);
  const fitting = nodes.map(({ at }) => {
    const [x, y] = minus(at, chosen.at);
    return 0.4 * min(width / abs(x), height / abs(y));
  });
  const withNeighbours = fitting.sort((a, b) => a - b)[floor(nodes.length * (1 - NEAR_SHARE))] ?? Infinity;
  const scale = min(scaleToShow(chosen.layer), max(withNeighbours, home().scale));
  return pinned(chosen.at, middle(area), max(scale, chosen.facts.readableFrom ?? 0));
}

/** The view of what is selected. */
const selectionView = () =>
  state.selection ? viewOf(state.selection) : state.region ? framing(state.region.bounds, freeArea(), Infinity) : goal;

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
export function uncover() {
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
