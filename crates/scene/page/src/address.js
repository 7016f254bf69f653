/**
 * The page's address, as `#node=ID&view=X,Y,ZOOM` or with `region=NUMBER`. The view is in the terms of
 * `graphmaps render --center X,Y --zoom ZOOM`.
 */

/** @import { Camera } from "./types.js" */
import { allowedScale, cameraAt, goal, unitScale } from "./camera.js";
import { ceil, clamp } from "./geometry.js";
import { state } from "./state.js";
import { map } from "./store.js";

/** A view at which the reader has stayed for so long keeps its entry in the history. */
const STAY_MILLISECONDS = 900;

/** Whether the present entry of the history is one that mere moving has made, which the next move then replaces. */
let isFromMoving = false;
/** @type {Camera | undefined} */
let recorded;
let lastMoveAt = 0;
/** Whether the reader or the address has chosen a view. */
export let hasChosenView = false;

/** @returns {{node?: string, region?: string, camera?: Camera}} */
export function readAddress() {
  isFromMoving = false;
  /** @type {Record<string, string>} */
  const fields = {};
  // `URLSearchParams` would read a plus as a space.
  for (const [name, value] of new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"))) fields[name] = value;
  const [x, y, zoom] = (fields.view ?? "").split(",").map(Number);
  const [left, top, pixel] = map.units;
  const isSound = Number.isFinite(x + y + zoom) && zoom > 0;
  const camera = isSound && cameraAt([(x - left) / pixel, (top - y) / pixel], allowedScale(zoom * unitScale()));
  hasChosenView = isSound;
  return { ...fields, camera: camera || undefined };
}

export function noteMove() {
  if (performance.now() - lastMoveAt > STAY_MILLISECONDS) isFromMoving = false;
  lastMoveAt = performance.now();
}

/** Takes the present view as the one that the address stands for. */
export function acceptView() {
  recorded = goal;
}

/**
 * Puts the view and the selection into the address. A `visit` always makes an entry in the history.
 * @type {(isVisit: boolean) => void}
 */
export function record(isVisit) {
  if (!isVisit && recorded === goal) return;
  const [left, top, pixel] = map.units;
  const digits = clamp(ceil(Math.log10(goal.scale / pixel)) + 1, 0, 20);
  const place = [left + goal.center[0] * pixel, top - goal.center[1] * pixel].map(value => +value.toFixed(digits));
  const id = state.selection?.chosen?.id;
  const chosen =
    id === undefined ? (state.region ? `region=${state.region.number - 1}&` : "") : `node=${encodeURIComponent(id)}&`;
  const hash = `#${chosen}view=${place},${+goal.zoom.toPrecision(6)}`;
  try {
    if (hash !== location.hash) history[isFromMoving && !isVisit ? "replaceState" : "pushState"](null, "", hash);
  } catch {
    // A sandboxed frame has no history of its own.
  }
  isFromMoving = !isVisit;
  hasChosenView = true;
  acceptView();
}
