/** The regions' tints, their borders and the coast. A region's parts are drawn over it. */

/** @import { Parts, Point, Region } from "./types.js" */
import { toScreen, view } from "./camera.js";
import { beyond, clamp, distance, inflated, meets } from "./geometry.js";
import { colors, dimmed, ink, pen, shadeOf } from "./pen.js";
import { fade, scene } from "./scene.js";
import { state } from "./state.js";

/** A canvas cannot hold a point that is further off the screen. */
const FARTHEST = 1e7;
/** A corner nearer than so many pixels to the last one is left out. */
const SHORTEST_SIDE = 2.5;

/** Adds `points` to the path, without the corners that would change nothing on the screen. @type {(points: Point[]) => void} */
function traceLand(points) {
  const near = inflated(view.viewport, 4 / view.detail);
  let last = points[0];
  points.forEach((point, at) => {
    const next = points[at + 1];
    if (at && next) {
      const isHidden = beyond(near, last) & beyond(near, point) & beyond(near, next);
      if (isHidden || distance(last, point) * view.detail < SHORTEST_SIDE) return;
    }
    const [x, y] = toScreen(point);
    pen[at ? "lineTo" : "moveTo"](clamp(x, -FARTHEST, FARTHEST), clamp(y, -FARTHEST, FARTHEST));
    last = point;
  });
}

/** The land of the selected region is not dimmed. @type {(region: Region) => number} */
export const strengthOf = region => (region.lineage.includes(state.region?.number ?? -1) ? 1 : scene.strength);

/** Returns the regions near the view. @type {(parts: Parts["land"]) => Region[]} */
export function drawLand(parts) {
  const near = [];
  const lines = [];
  for (const { name, isDue, chunk } of parts) {
    const opacity = fade(name, isDue) * (1 - scene.diagram);
    if (!opacity) continue;
    for (const region of chunk.regions) {
      near.push(region);
      if (!meets(region.bounds, view.viewport)) continue;
      ink(dimmed(region.tint, 0.3 + 0.7 * strengthOf(region)), opacity);
      region.rings.forEach(traceLand);
      pen.fill();
    }
    for (const border of chunk.borders) if (meets(border.bounds, view.viewport)) lines.push({ border, opacity });
  }
  // The weightier lines lie on top.
  lines.sort((a, b) => +a.border.isCoast - +b.border.isCoast || a.border.width - b.border.width);
  for (const { border, opacity } of lines) {
    ink(shadeOf(border.isCoast ? colors.coast : colors.border), opacity, border.width);
    traceLand(border.points);
    pen.stroke();
  }
  return near;
}

/** Round the selected one of `regions`. @type {(regions: Region[]) => void} */
export function drawOutline(regions) {
  const region = regions.find(({ number }) => number === state.region?.number);
  if (!region) return;
  ink(shadeOf(region.ink), 1, 2.2);
  region.rings.forEach(traceLand);
  pen.stroke();
}
