/** The regions' tints, their borders and the coast. A region's parts are drawn over it. */

/** @import { Parts, Region } from "./types.js" */
import { view } from "./camera.js";
import { LAND } from "./constants.js";
import { inflated, meets } from "./geometry.js";
import { withinNameReach } from "./parts.js";
import { colors, dimmed, ink, pen, shadeOf } from "./pen.js";
import { fade, scene, strengthIn } from "./scene.js";
import { state } from "./state.js";

/** A canvas cannot hold a point that is further off the screen. */
const FARTHEST = 1e7;
/** A corner nearer than so many pixels to the last one is left out. */
const SHORTEST_SIDE = 3;

/**
 * Adds a line to the path, without the corners that would change nothing on the screen. It runs for tens of thousands
 * of corners in each frame, so it calls nothing that would turn their numbers into garbage.
 * @type {(places: Float64Array) => void}
 */
function traceLand(places) {
  const { viewport, scale } = view;
  const shortest = SHORTEST_SIDE / scale;
  const [left, top, right, bottom] = inflated(viewport, shortest);
  let last = 0;
  for (let at = 0; at < places.length; at += 2) {
    const x = places[at];
    const y = places[at + 1];
    if (at && at + 2 < places.length) {
      const lastX = places[last];
      const lastY = places[last + 1];
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < shortest) continue;
      // With the corners before and after it, it lies beyond one side of the screen.
      if (Math.max(lastX, x, places[at + 2]) < left || Math.min(lastX, x, places[at + 2]) > right) continue;
      if (Math.max(lastY, y, places[at + 3]) < top || Math.min(lastY, y, places[at + 3]) > bottom) continue;
    }
    const across = Math.min(Math.max((x - viewport[0]) * scale, -FARTHEST), FARTHEST);
    const down = Math.min(Math.max((y - viewport[1]) * scale, -FARTHEST), FARTHEST);
    if (at) pen.lineTo(across, down);
    else pen.moveTo(across, down);
    last = at;
  }
}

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
      ink(dimmed(region.tint, LAND.UNDIMMED_SHARE + (1 - LAND.UNDIMMED_SHARE) * strengthIn(region.number)), opacity);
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
  ink(shadeOf(region.ink), 1, LAND.OUTLINE_WIDTH);
  region.rings.forEach(traceLand);
  pen.stroke();
}
