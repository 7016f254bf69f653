/**
 * The page's address. After `#` it has these parts, joined by `&`:
 *
 * - `node=ID`, `region=NUMBER` or `selection=published`: what is selected.
 * - `view=X,Y,ZOOM`, in the terms of `graphmaps render --center X,Y --zoom ZOOM`.
 * - `map=EDITION`: the build of the map that the view and the region's number belong to.
 * - `near=ID`: a node in that view or region, by which another build finds it.
 * - `name=TEXT` and `size=NODES` of the region, likewise.
 */

/** @import { Camera } from "./types.js" */
import { allowedScale, cameraAt, goal, unitScale } from "./camera.js";
import { ceil, clamp, contains, distance } from "./geometry.js";
import { hasHost } from "./host.js";
import { scene } from "./scene.js";
import { state } from "./state.js";
import { map } from "./store.js";

/** A view at which the reader has stayed for so long keeps its entry in the history. */
const STAY_MILLISECONDS = 900;
/** A view is found again by one of so many of its most important nodes, as those are likeliest to stay. */
const LANDMARKS = 5;

/** Whether the present entry of the history is one that mere moving has made, which the next move then replaces. */
let isFromMoving = false;
/** @type {Camera | undefined} */
let recorded;
/** Whether the page has written the address itself. */
let isWritten = false;
let lastMoveAt = 0;
/** Whether the reader or the address has chosen a view. */
export let hasChosenView = false;

/** Without any parts, it has those that were published. @returns {{parts: Record<string, string>, camera?: Camera}} */
export function readAddress() {
  isFromMoving = false;
  isWritten = false;
  // `URLSearchParams` would read a plus as a space.
  const given = new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B"));
  const parts = location.hash ? Object.fromEntries([...given]) : map.start;
  const [x, y, zoom] = (parts.view ?? "").split(",").map(Number);
  const [left, top, pixel] = map.units;
  hasChosenView = Number.isFinite(x + y + zoom) && zoom > 0;
  if (!hasChosenView) return { parts };
  return { parts, camera: cameraAt([(x - left) / pixel, (top - y) / pixel], allowedScale(zoom * unitScale())) };
}

export function noteMove() {
  if (performance.now() - lastMoveAt > STAY_MILLISECONDS) isFromMoving = false;
  lastMoveAt = performance.now();
}

/** Takes the present view as the one that the address stands for. */
export function acceptView() {
  recorded = goal;
}

/** The id of an important node near the middle of the view. A view of the whole map needs none. */
function landmark() {
  if (!goal.step) return;
  const near = [...scene.visible.values()].map(({ node }) => node);
  const inView = near.filter(node => contains(goal.viewport, node.at)).slice(0, LANDMARKS);
  const choices = inView.length ? inView : near;
  return choices.sort((a, b) => distance(a.at, goal.center) - distance(b.at, goal.center))[0]?.id;
}

function presentHash() {
  const [left, top, pixel] = map.units;
  const digits = clamp(ceil(Math.log10(goal.scale / pixel)) + 1, 0, 20);
  const place = [left + goal.center[0] * pixel, top - goal.center[1] * pixel].map(value => +value.toFixed(digits));
  const { selection, region } = state;
  const parts = {
    node: selection?.chosen?.id,
    region: region && region.number - 1,
    selection: selection && !selection.chosen ? "published" : undefined,
    view: [...place, +goal.zoom.toPrecision(6)],
    name: region?.name,
    size: region?.size,
    near: region ? region.top[0]?.names.at(-1) : selection ? undefined : landmark(),
    map: map.edition
  };
  const given = Object.entries(parts).filter(([, value]) => value !== undefined);
  return `#${given.map(([name, value]) => `${name}=${name === "view" ? value : encodeURIComponent(`${value}`)}`).join("&")}`;
}

/** @type {(isNewEntry: boolean) => void} */
function writeAddress(isNewEntry) {
  // Its entries would be among those of the host's window.
  if (hasHost) return;
  const hash = presentHash();
  try {
    if (hash !== location.hash) history[isNewEntry ? "pushState" : "replaceState"](null, "", hash);
  } catch {
    // A sandboxed frame has no history of its own.
  }
}

/** Gives the address a landmark that has loaded since it was written. */
export function completeAddress() {
  if (isWritten && recorded === goal && !state.selection && !state.region) writeAddress(false);
}

/**
 * Puts the view and the selection into the address. A `visit` always makes an entry in the history.
 * @type {(isVisit: boolean) => void}
 */
export function record(isVisit) {
  if (!isVisit && recorded === goal) return;
  writeAddress(isVisit || !isFromMoving);
  isWritten = true;
  isFromMoving = !isVisit;
  hasChosenView = true;
  acceptView();
}
