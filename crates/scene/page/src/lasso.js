/** A lasso or a box that is dragged over a live page. Its host knows all nodes inside, also those of deeper layers. */

/** @import { Point } from "./types.js" */
import { toMap, toScreen, view } from "./camera.js";
import { byId, canvas } from "./dom.js";
import { distance } from "./geometry.js";
import { hasHost, tellHost } from "./host.js";
import { colors, ink, pen, shadeOf, trace } from "./pen.js";
import { redraw } from "./state.js";

/** In pixels, between two corners of a lasso. */
const LEAST_LASSO_STEP = 3;

/** Whether the button has made the next drag a lasso. */
let isLassoArmed = false;
/** Its places are on the map, so the wheel can zoom meanwhile. @type {{isBox: boolean, places: Point[]} | undefined} */
let lasso;

/** @type {(isArmed: boolean) => void} */
function armLasso(isArmed) {
  isLassoArmed = isArmed;
  byId("lasso").ariaPressed = `${isArmed}`;
  canvas.classList.toggle("lasso", isArmed);
}

export function installLasso() {
  Object.assign(byId("lasso"), { hidden: false, onclick: () => armLasso(!isLassoArmed) });
}

/** @returns {Point[]} */
function lassoRing() {
  const { isBox, places = [] } = lasso ?? {};
  const [first, last] = [places[0], places[places.length - 1]];
  return isBox ? [first, [last[0], first[1]], last, [first[0], last[1]]] : places;
}

/** Starts one at `point`, if the button or a key asks for that. @type {(event: PointerEvent, point: Point) => void} */
export function beginLasso({ ctrlKey, metaKey, shiftKey }, point) {
  const isFree = isLassoArmed || ctrlKey || metaKey;
  lasso = hasHost && (isFree || shiftKey) ? { isBox: !isFree, places: [toMap(view, point)] } : undefined;
}

/** Returns whether it has the drag, which then does not move the map. @type {(point: Point) => boolean} */
export function extendLasso(point) {
  if (!lasso) return false;
  const { places } = lasso;
  if (distance(toScreen(places[places.length - 1]), point) >= LEAST_LASSO_STEP) places.push(toMap(view, point));
  redraw();
  return true;
}

/** Returns whether there was one. @type {(selects: boolean) => boolean} */
export function endLasso(selects) {
  if (!lasso && !isLassoArmed) return false;
  if (selects && lasso) tellHost({ picked: { ring: lassoRing() } });
  lasso = undefined;
  armLasso(false);
  redraw();
  return true;
}

export function drawLasso() {
  if (!lasso) return;
  for (const { color, width } of [
    { color: colors.paper, width: 4 },
    { color: colors.incoming, width: 2 }
  ]) {
    ink(shadeOf(color), 1, width);
    trace(lassoRing().map(toScreen));
    pen.closePath();
    pen.stroke();
  }
}
