/** Starts the page. `build_script/page.rs` joins the modules into one script, so no two may declare the same name. */

import { acceptView, completeAddress, hasChosenView, noteMove, record } from "./address.js";
import { fly, goal, measure, size, view } from "./camera.js";
import { compose } from "./compose.js";
import { installControls } from "./controls.js";
import { canvas, ifSlow } from "./dom.js";
import { followAddress } from "./follow.js";
import { FLIGHT_MILLISECONDS, firstView } from "./framing.js";
import { clamp } from "./geometry.js";
import { highlightOf } from "./highlight.js";
import { hasHost, tellHost } from "./host.js";
import { hover } from "./hover.js";
import { fitLegend, showLegend } from "./legend.js";
import { startLive, tellView } from "./live.js";
import { dropFirstMessage } from "./notices.js";
import { scene } from "./scene.js";
import { redraw, state } from "./state.js";
import { load, map } from "./store.js";

/** The address follows the view once that has rested for so long. */
const REST_MILLISECONDS = 150;
let lastFrame = 0;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let resting;
let restingAt = goal;
let isOpen = false;
let isDrawn = false;

/** @type {(time: number) => void} */
function drawFrame(time) {
  // The first frame after a rest must not skip its fades.
  compose(canvas.ariaBusy === "true" ? clamp(time - lastFrame, 1, 100) : 16);
  lastFrame = time;
  if (scene.isMoving) hover();
  canvas.ariaBusy = `${state.isFrameDue || state.isPainting || state.loading > 0}`;
  if (canvas.ariaBusy === "false") {
    completeAddress();
    if (!isDrawn) tellHost({ drawn: true });
    tellView();
    isDrawn = true;
  }
  fitLegend();
  // The tests read here what is on the screen.
  Object.assign(canvas, { scene, view });
  if (restingAt === goal) return;
  restingAt = goal;
  if (isDrawn) tellView();
  noteMove();
  clearTimeout(resting);
  resting = setTimeout(() => record(false), REST_MILLISECONDS);
}

/** A frame can have no size at first, and while it is hidden. No view could be fitted to that. */
function followSize() {
  if (!canvas.clientWidth || !canvas.clientHeight) return;
  if (!isOpen) return openMap();
  record(false);
  measure();
  // A view that nobody has chosen is fitted to the new size.
  if (hasChosenView) acceptView();
  else if (hasHost) showFirstView();
  else followAddress(0);
}

function showFirstView() {
  fly(firstView());
  acceptView();
}

function startDrawing() {
  dropFirstMessage();
  state.drawFrame = drawFrame;
  redraw();
}

async function start() {
  if (map.isDiff) state.changes = highlightOf(await load("changes"));
  if (hasHost) await startLive();
  else await followAddress(0);
}

function openMap() {
  isOpen = true;
  measure();
  showLegend();
  showFirstView();
  window.onpopstate = () => followAddress(FLIGHT_MILLISECONDS);
  // The first frame waits a moment for what the address names, so that it seldom shows another place.
  ifSlow(start().then(startDrawing), startDrawing);
}

installControls();
followSize();
window.onresize = followSize;
// A frame that gets its size while it loads may get no event for that. This does see it, but a frame later.
new ResizeObserver(() => {
  if (!isOpen || canvas.clientWidth !== size[0] || canvas.clientHeight !== size[1]) followSize();
}).observe(canvas);
