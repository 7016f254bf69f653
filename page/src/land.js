/** The regions' tints, their borders and the coast. A region's parts are drawn over it. */

/** @import { Parts, Region } from "./types.js" */
import { size, view } from "./camera.js";
import { abs, clamp, meets } from "./geometry.js";
import { withinNameReach } from "./parts.js";
import { colors, dimmed, ink, pen, shadeOf } from "./pen.js";
import { fade, scene } from "./scene.js";
import { state } from "./state.js";

/** A canvas cannot hold a point that is further off the screen. @type {(pixels: number) => number} */
const held = pixels => clamp(pixels, -1e7, 1e7);
/** A corner nearer than so many pixels to the last one is left out. */
const SHORTEST_SIDE = 3;

/** Adds a line to the path, without the corners that would change nothing on the screen. @type {(places: Float64Array) => void} */
function traceLand(places) {
  const { viewport, detail } = view;
  const [left, top, width, height] = [viewport[0], viewport[1], size[0] + 4, size[1] + 4];
  let [lastX, lastY, lastSides] = [0, 0, 0];
  /** A bit for each side of the screen that a corner is beyond. @type {(x: number, y: number) => number} */
  const sidesOf = (x, y) => +(x < -4) | (+(y < -4) << 1) | (+(x > width) << 2) | (+(y > height) << 3);
  for (let at = 0; at < places.length; at += 2) {
    const x = (places[at] - left) * detail;
    const y = (places[at + 1] - top) * detail;
    const sides = sidesOf(x, y);
    if (at && at + 2 < places.length) {
      if (abs(x - lastX) + abs(y - lastY) < SHORTEST_SIDE) continue;
      if (
        lastSides & sides &&
        lastSides & sides & sidesOf((places[at + 2] - left) * detail, (places[at + 3] - top) * detail)
      )
        continue;
    }
    if (at) pen.lineTo(held(x), held(y));
    else pen.moveTo(held(x), held(y));
    lastX = x;
    lastY = y;
    lastSides = sides;
  }
}

/** The land of the selected region is not dimmed. @type {(region: Region) => number} */
export const strengthOf = region => (region.lineage.includes(state.region?.number ?? -1) ? 1 : scene.strength);

/** Returns the regions near the view. @type {(parts: Parts["land"]) => Region[]} */
export function drawLand(parts) {
  const near = [];
  const lines = [];
  const reach = withinNameReach(view);
  for (const { name, isDue, chunk } of parts) {
    const opacity = fade(name, isDue) * (1 - scene.diagram);
    if (!opacity) continue;
    for (const region of chunk.regions) {
      if (meets(region.bounds, reach)) near.push(region);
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
