/** What is under the pointer. */

/** @import { Point } from "./types.js" */
import { contains, distance, distanceToLine } from "./geometry.js";
import { changesAlone, scene } from "./scene.js";
import { state } from "./state.js";

/** @typedef {{node?: number, region?: number}} Picked */

/**
 * Of the nodes that `count`, the one whose dot is nearest to `point`, if that misses it by at most `slack` pixels.
 * @type {(point: Point, slack: number, counts?: (number: number) => boolean) => number | undefined}
 */
export function nearestDot(point, slack, counts = () => true) {
  let nearest;
  let least = slack;
  for (const { number, center, radius, figure } of scene.nodes) {
    const miss = distance(center, point) - (figure ? 0 : radius);
    if (miss <= least && (!figure || slack === Infinity) && counts(number)) [nearest, least] = [number, miss];
  }
  return nearest;
}

/**
 * What lies on top at `point`, or else a dot that it misses by at most `slack` pixels.
 * @type {(point: Point, slack: number) => Picked}
 */
export function pick(point, slack) {
  const highlight = state.selection ?? changesAlone();
  /** @type {(number: number) => boolean} */
  const isHighlighted = number => highlight?.numbers.has(number) ?? false;
  const labelled = scene.labels.filter(({ rect }) => contains(rect, point)).map(({ number }) => number);
  const onTop = labelled.find(isHighlighted) ?? nearestDot(point, 1, isHighlighted) ?? nearestDot(point, 1);
  if (onTop !== undefined) return { node: onTop };
  const name = scene.names.find(({ rect }) => contains(rect, point));
  if (name) return { region: name.number };
  // Of a figure and a wider one round it, the inner is meant.
  const [inner] = scene.nodes
    .filter(({ figure }) => figure && contains(figure, point))
    .sort((a, b) => a.radius - b.radius);
  const node = labelled[0] ?? inner?.number;
  const arrow = scene.arrows.findLast(({ points, width }) => distanceToLine(point, points) < width / 2 + slack / 2);
  return node === undefined && arrow ? { region: arrow.region } : { node: node ?? nearestDot(point, slack) };
}
