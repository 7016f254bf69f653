/** Free places for the labels of edges and clusters, which no build has placed. */

/** @import { Point, Rect } from "./types.js" */
import { screenRect } from "./camera.js";
import {
  abs,
  across,
  around,
  distance,
  encloses,
  inflated,
  isClear,
  min,
  plus,
  shortened,
  toward
} from "./geometry.js";
import { fade, scene, wasShown } from "./scene.js";

/**
 * The centres, best first, for a label of this `size` at the start, the middle or the end of a line: `which` is 0, 1
 * or 2. The middle of a long line may be out of sight, so its last places are near the ends.
 * @type {(corners: Point[], which: number, size: Point) => Point[]}
 */
export function labelPlaces(corners, which, [width, height]) {
  const length = corners.reduce((sum, corner, at) => sum + distance(corner, corners[at - 1] ?? corner), 0);
  /** @type {(steps: number) => number[]} */
  const fromEnds = steps => [min(steps, length / 2), length - min(steps, length / 2)];
  const distances =
    which === 1
      ? [...[0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map(share => share * length), ...[70, 120, 180].flatMap(fromEnds)]
      : [10, 18, 28, 42, 60].map(steps => fromEnds(steps)[which / 2]);
  return distances.flatMap(along => {
    const [point, next] = shortened(corners, along);
    const [x, y] = across(toward(point, next));
    const away = (3 + (width * abs(x) + height * abs(y)) / 2) * (y > x ? -1 : 1);
    return [plus(point, [x, y], away), plus(point, [x, y], -away)];
  });
}

/** The boxes of all dots, figures and text so far. */
export const takenBoxes = () => [
  ...scene.nodes.map(({ figure, center, radius }) => figure ?? around(center, radius)),
  ...[...scene.labels, ...scene.names].map(({ rect }) => rect)
];

/**
 * Takes the first of `places` that is free, or the one that `key` had in the last frame. Returns it with its opacity.
 * @type {(key: string, places: Rect[], taken: Rect[]) => [Rect, number] | undefined}
 */
export function takePlace(key, places, taken) {
  const had = places.findIndex((_, place) => wasShown(`${key} ${place}`));
  /** @type {(rect: Rect) => boolean} */
  const isFree = rect => encloses(screenRect, rect) && isClear(rect, taken);
  const place = had >= 0 && isFree(places[had]) ? had : places.findIndex(isFree);
  if (place < 0) return;
  taken.push(inflated(places[place], 1));
  return [places[place], fade(`${key} ${place}`, true)];
}
