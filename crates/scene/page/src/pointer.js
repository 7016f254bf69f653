/** The mouse and the fingers on the map. */

/** @import { Point } from "./types.js" */
import { fly, goal, onScreen, pinned, toMap, view } from "./camera.js";
import { canvas } from "./dom.js";
import { closeHits } from "./finder.js";
import { between, clamp, distance, minus, plus } from "./geometry.js";
import { hover, MOUSE_SLACK } from "./hover.js";
import { beginLasso, endLasso, extendLasso } from "./lasso.js";
import { pick } from "./pick.js";
import { hasChoice, visit } from "./select.js";

/** A press that moves further is a drag. */
const CLICK_SLACK = 6;
/** How many pixels a finger may miss a dot by. */
const FINGER_SLACK = 14;
/** A press that follows a click so soon, and at the same point, makes it a double one. */
const DOUBLE_MILLISECONDS = 400;
/** After a quick drag, the map glides on as far as it would go in this time. */
const GLIDE_MILLISECONDS = 160;

/** Those that are down, by id. @type {Map<number, Point>} */
const pointers = new Map();
let isDrag = false;
/** Of a drag: pixels a millisecond, and when it last moved. */
let speed = [0, 0];
let movedAt = 0;
/** The last click on the map, with its point on the screen and its place. @type {{time: number, point: Point, place: Point} | undefined} */
let lastClick;
/** Until then, the last press was the map's. A card that opens under the pointer must not get the rest of it. */
let ofTheMapUntil = 0;

/** @type {(event: MouseEvent) => Point} */
const pointOf = event => [event.clientX, event.clientY];

/** Zooms with `point` staying where it is. @type {(factor: number, point: Point, duration?: number) => void} */
export function zoomBy(factor, point, duration = 200) {
  fly(pinned(toMap(goal, point), point, goal.scale * factor), duration);
}

/** @type {(event: PointerEvent) => void} */
function press(event) {
  const slack = event.pointerType === "touch" ? 2 * FINGER_SLACK : CLICK_SLACK;
  const isSecond =
    lastClick &&
    event.timeStamp - lastClick.time < DOUBLE_MILLISECONDS &&
    distance(lastClick.point, pointOf(event)) < slack;
  if (!isSecond) lastClick = undefined;
  const isOfTheMap = event.target === canvas || isSecond;
  ofTheMapUntil = isOfTheMap && !event.button ? Infinity : 0;
  if (event.button || !isOfTheMap) return;
  canvas.setPointerCapture(event.pointerId);
  // A second finger makes it no tap.
  isDrag = pointers.size > 0;
  if (isDrag) endLasso(false);
  else beginLasso(event, pointOf(event));
  pointers.set(event.pointerId, pointOf(event));
  speed = [0, 0];
  closeHits();
}

/** @type {(event: PointerEvent) => void} */
function click(event) {
  if (lastClick) {
    // The first click may have moved the map, to make room for the card.
    zoomBy(event.shiftKey ? 0.5 : 2, onScreen(goal, lastClick.place));
    lastClick = undefined;
    return;
  }
  const point = pointOf(event);
  const { node, region } = pick(point, event.pointerType === "touch" ? FINGER_SLACK : MOUSE_SLACK);
  lastClick = { time: event.timeStamp, point, place: toMap(view, point) };
  hover();
  if (hasChoice() || (node ?? region) !== undefined) visit(node, region);
}

/** A browser sends these after a finger has lifted, to whatever is under it by then. @type {(event: MouseEvent) => void} */
function keepFromCards(event) {
  // One that comes from a key counts no clicks.
  if (event.timeStamp > ofTheMapUntil || event.target === canvas || !event.detail) return;
  event.preventDefault();
  event.stopPropagation();
}

window.addEventListener("pointerdown", press, true);
window.addEventListener("mousedown", keepFromCards, true);
window.addEventListener("click", keepFromCards, true);

canvas.onpointermove = event => {
  const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
  if (!from) return hover(to);
  if (!isDrag && distance(from, to) < CLICK_SLACK) return;
  isDrag = true;
  pointers.set(event.pointerId, to);
  if (extendLasso(to)) return hover();
  const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
  const [before, after] = [from, to].map(point => between(point, other ?? point, 0.5));
  const factor = other ? (distance(to, other) + 1) / (distance(from, other) + 1) : 1;
  speed = other ? [0, 0] : plus([0, 0], minus(to, from), 1 / Math.max(event.timeStamp - movedAt, 8));
  movedAt = event.timeStamp;
  fly(pinned(toMap(view, before), after, view.scale * factor));
};

canvas.onpointerup = canvas.onpointercancel = event => {
  if (!pointers.delete(event.pointerId)) return;
  // A screen reader clicks without any press.
  ofTheMapUntil = event.timeStamp + DOUBLE_MILLISECONDS;
  const isFinished = event.type === "pointerup";
  const wasLasso = endLasso(isDrag && isFinished);
  if (!isFinished) return;
  if (!isDrag) return click(event);
  lastClick = undefined;
  if (wasLasso) return;
  const point = pointOf(event);
  if (event.pointerType === "touch" && event.timeStamp - movedAt < 60 && distance(speed, [0, 0]) > 0.3) {
    fly(pinned(toMap(view, point), plus(point, speed, GLIDE_MILLISECONDS), view.scale), 3 * GLIDE_MILLISECONDS);
  }
};

canvas.onpointerleave = () => hover();
canvas.onwheel = event => {
  event.preventDefault();
  // A pinch on a touchpad comes as the wheel with Ctrl, in small steps. Some wheels count in lines.
  const pixels = event.deltaY * (event.deltaMode ? 33 : event.ctrlKey ? 5 : 1);
  zoomBy(2 ** clamp(-pixels / 240, -2, 2), pointOf(event), 150);
};
