/** What part of the map the screen shows, and the flights from one view to the next. */

/** @import { Camera, Point, Rect } from "./types.js" */
import { MAP } from "./constants.js";
import { canvas } from "./dom.js";
import {
  abs,
  around,
  between,
  clamp,
  distance,
  floor,
  log2,
  max,
  middle,
  min,
  minus,
  PI,
  plus,
  sizeOf
} from "./geometry.js";
import { redraw } from "./state.js";
import { map } from "./store.js";

/** The one tile of layer 0. */
const TILE = [MAP.TILE_WIDTH, MAP.TILE_HEIGHT];
const prefersStill = matchMedia("(prefers-reduced-motion)");

/** The screen's size and box. */
export let size = TILE;
export let screenRect = [0, 0, ...TILE];

/** The scale at zoom 1. A small screen counts as one tile. */
export const unitScale = () => max(size[0] / TILE[0], size[1] / TILE[1], 1);

/** Between a little less than all of the map and well past its last label. @type {(scale: number) => number} */
export const allowedScale = scale =>
  max(min(scale, map.fullScale * unitScale() * 8, 2 ** 40), min(size[0] / TILE[0], size[1] / TILE[1]) / 2);

/** @type {(wanted: Point, scale: number) => Camera} */
export function cameraAt(wanted, scale) {
  const center = [clamp(wanted[0], 0, TILE[0]), clamp(wanted[1], -TILE[1], 0)];
  const zoom = scale / unitScale();
  const step = max(floor(log2(zoom)), 0);
  const viewport = around(center, size[0] / scale / 2, size[1] / scale / 2);
  return { center, scale, zoom, step, layer: min(step, map.lastLayer), viewport };
}

/** What shows now, and where any flight will end. */
export let view = cameraAt(TILE, 1);
export let goal = view;
/** @type {{from: Camera, start: number, duration: number} | undefined} */
let flight;

/** @type {(point: Point) => number} */
export const screenX = point => (point[0] - view.center[0]) * view.scale + size[0] / 2;
/** @type {(point: Point) => number} */
export const screenY = point => (point[1] - view.center[1]) * view.scale + size[1] / 2;
/** @type {(point: Point) => Point} */
export const toScreen = point => [screenX(point), screenY(point)];

/** Where `place` is in another view than the present one. @type {(camera: Camera, place: Point) => Point} */
export const onScreen = (camera, place) => plus(middle(screenRect), minus(place, camera.center), camera.scale);

/** The place on the map at a `point` of the screen. @type {(camera: Camera, point: Point) => Point} */
export const toMap = (camera, point) => plus(camera.center, plus(point, size, -0.5), 1 / camera.scale);

/**
 * The view that has this `place` at that `point` of the screen.
 * @type {(place: Point, point: Point, scale: number) => Camera}
 */
export function pinned(place, point, scale) {
  const allowed = allowedScale(scale);
  return cameraAt(plus(place, plus(point, size, -0.5), -1 / allowed), allowed);
}

/**
 * The view that has all of `bounds` in an `area` on the screen.
 * @type {(bounds: Rect, area: Rect, most: number) => Camera}
 */
export function framing(bounds, area, most) {
  const [free, needed] = [sizeOf(area), sizeOf(bounds)];
  return pinned(middle(bounds), middle(area), min((0.8 * free[0]) / needed[0], (0.8 * free[1]) / needed[1], most));
}

/** The opening view for the nearest size that the map has one for, grown or shrunk to the screen. */
export function home() {
  /** @type {(opening: number[]) => number} */
  const misfit = ([width, height]) =>
    distance([width, height], size) + 1e4 * (Number(width > size[0]) + Number(height > size[1]));
  const [width, height, x, y, scale] = map.openings.reduce((a, b) => (misfit(b) < misfit(a) ? b : a));
  return cameraAt([x, y], scale * min(size[0] / width, size[1] / height));
}

/** Without a `duration` in milliseconds, it jumps. @type {(to: Camera, duration?: number) => void} */
export function fly(to, duration = 0) {
  flight = duration && !prefersStill.matches ? { from: view, start: performance.now(), duration } : undefined;
  goal = to;
  if (!flight) view = to;
  redraw();
}

/** Moves any flight on. A long one rises on its way, so that one sees where it goes. */
export function advance() {
  if (!flight) return;
  const { from, start, duration } = flight;
  const left = max(1 - (performance.now() - start) / duration, 0);
  if (!left) return fly(goal);
  const share = 1 - left ** 3;
  const [first, last] = [1 / from.scale, 1 / goal.scale];
  const pixel = first * (last / first) ** share;
  const rise = max(distance(from.center, goal.center) / max(...size) - max(first, last), 0);
  // While it zooms, the same place stays under the pointer.
  const way = rise || abs(first / last - 1) < 1e-3 ? share : (pixel - first) / (last - first);
  view = cameraAt(between(from.center, goal.center, way), 1 / (pixel + rise * Math.sin(PI * share)));
  redraw();
}

/** Follows the size of the canvas. */
export function measure() {
  size = [max(canvas.clientWidth, 1), max(canvas.clientHeight, 1)];
  screenRect = [0, 0, ...size];
  fly(cameraAt(goal.center, goal.scale));
}
