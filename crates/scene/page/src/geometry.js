/** @import { Point, Rect } from "./types.js" */

export const { abs, ceil, floor, log2, max, min, sqrt, PI } = Math;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => min(max(value, low), high);

/** @type {(a: Point, b: Point, times?: number) => Point} */
export const plus = (a, b, times = 1) => [a[0] + b[0] * times, a[1] + b[1] * times];

/** @type {(a: Point, b: Point) => Point} */
export const minus = (a, b) => plus(a, b, -1);

/** @type {(a: Point, b: Point, share: number) => Point} */
export const between = (a, b, share) => plus(a, minus(b, a), share);

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** Of length one. @type {(from: Point, to: Point) => Point} */
export function toward(from, to) {
  const length = distance(from, to);
  return length ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0];
}

/** @type {(direction: Point) => Point} */
export const across = ([x, y]) => [-y, x];

/** A number by which a map finds `point`. @type {(point: Point) => number} */
export const keyOf = point => point[0] * 1009 * PI + point[1];

/** @type {(rect: Rect, x: number, y?: number) => Rect} */
export const inflated = (rect, x, y = x) => [rect[0] - x, rect[1] - y, rect[2] + x, rect[3] + y];

/** @type {(center: Point, x: number, y?: number) => Rect} */
export const around = (center, x, y = x) => [center[0] - x, center[1] - y, center[0] + x, center[1] + y];

/** Scaled, then moved to `origin`. @type {(rect: Rect, origin: Point, scale?: number) => Rect} */
export const placed = (rect, origin, scale = 1) => rect.map((side, turn) => side * scale + origin[turn % 2]);

/** @type {(points: Point[]) => Rect} */
export const boundsOf = points =>
  points.reduce(
    (rect, [x, y]) => [min(rect[0], x), min(rect[1], y), max(rect[2], x), max(rect[3], y)],
    [Infinity, Infinity, -Infinity, -Infinity]
  );

/** @type {(rect: Rect) => Point} */
export const middle = rect => [(rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2];

/** @type {(rect: Rect) => Point} */
export const sizeOf = rect => [rect[2] - rect[0], rect[3] - rect[1]];

/** @type {(rect: Rect, point: Point) => boolean} */
export const contains = (rect, point) =>
  point[0] >= rect[0] && point[0] <= rect[2] && point[1] >= rect[1] && point[1] <= rect[3];

/** @type {(outer: Rect, inner: Rect) => boolean} */
export const encloses = (outer, inner) => contains(outer, inner) && inner[2] <= outer[2] && inner[3] <= outer[3];

/** @type {(a: Rect, b: Rect) => boolean} */
export const meets = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** @type {(a: Rect, b: Rect) => number} */
export const sharedArea = (a, b) =>
  max(min(a[2], b[2]) - max(a[0], b[0]), 0) * max(min(a[3], b[3]) - max(a[1], b[1]), 0);

/** @type {(rect: Rect, others: Rect[]) => Rect[]} */
export function meeting(rect, others) {
  const found = [];
  for (const other of others) if (meets(rect, other)) found.push(other);
  return found;
}

/** @type {(rect: Rect, others: Rect[]) => boolean} */
export const isClear = (rect, others) => !meeting(rect, others).length;

/** A bit for each side of `rect` that `point` is beyond. @type {(rect: Rect, point: Point) => number} */
export const beyond = (rect, point) =>
  +(point[0] < rect[0]) | (+(point[1] < rect[1]) << 1) | (+(point[0] > rect[2]) << 2) | (+(point[1] > rect[3]) << 3);

/** The part of a line that lies in `rect`. @type {(from: Point, to: Point, rect: Rect) => Point[]} */
export function clipped(from, to, rect) {
  if (contains(rect, from) && contains(rect, to)) return [from, to];
  const [first, last] = overlap(minus(rect, from), minus(rect.slice(2), from), minus(to, from), 1);
  return first < last ? [between(from, to, first), between(from, to, last)] : [];
}

/**
 * The first and the last multiple of `step`, up to `most`, that lie between two corners.
 * @type {(low: Point, high: Point, step: Point, most: number) => number[]}
 */
export function overlap(low, high, step, most) {
  const [left, top, right, bottom] = [low[0] / step[0], low[1] / step[1], high[0] / step[0], high[1] / step[1]];
  return [max(0, min(left, right), min(top, bottom)), min(most, max(left, right), max(top, bottom))];
}

/** The line through `corners`, without its first `length`. @type {(corners: Point[], length: number) => Point[]} */
export function shortened(corners, length) {
  const [first, second] = corners;
  const piece = distance(first, second);
  if (length > piece && corners.length > 2) return shortened(corners.slice(1), length - piece);
  return [plus(first, toward(first, second), min(length, piece * 0.99)), ...corners.slice(1)];
}

/** From `point` to the line through `corners`. @type {(point: Point, corners: Point[]) => number} */
export function distanceToLine(point, corners) {
  const misses = corners.slice(1).map((to, at) => {
    const from = corners[at];
    const [x, y] = toward(from, to);
    const along = clamp((point[0] - from[0]) * x + (point[1] - from[1]) * y, 0, distance(from, to));
    return distance(point, plus(from, [x, y], along));
  });
  return min(...misses);
}
