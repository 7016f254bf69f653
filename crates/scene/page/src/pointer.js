/** The mouse and the fingers on the map. */

/** @import { Point } from "./types.js" */
import { fly, goal, pinned, size, toMap, view } from "./camera.js";
import { standingOf } from "./details.js";
import { byId, canvas, element, fill, remark } from "./dom.js";
import { closeHits } from "./finder.js";
import { between, clamp, contains, distance, min, minus, plus } from "./geometry.js";
import { highlightAt } from "./highlight.js";
import { scene } from "./scene.js";
import { visit } from "./select.js";
import { redraw, state } from "./state.js";

/** A press that moves further is a drag. */
const CLICK_SLACK = 6;
/** A node's chunk is loaded only once the pointer has rested on it. */
const HOVER_MILLISECONDS = 90;
/** After a quick drag, the map glides on as far as it would go in this time. */
const GLIDE_MILLISECONDS = 160;

/** Those that are down, by id. @type {Map<number, Point>} */
const pointers = new Map();
const tip = byId("tip");
let isDrag = false;
/** Of a drag: pixels a millisecond, and when it last moved. */
let speed = [0, 0];
let movedAt = 0;
/** @type {number | undefined} */
let hovered;

/** @type {(event: MouseEvent) => Point} */
const pointOf = event => [event.clientX, event.clientY];

/** Zooms with `point` staying where it is. @type {(factor: number, point: Point, duration?: number) => void} */
export function zoomBy(factor, point, duration = 200) {
  hover();
  fly(pinned(toMap(goal, point), point, goal.scale * factor), duration);
}

/**
 * The node or region at `point`, which may miss a dot by `slack` pixels.
 * @type {(point: Point, slack: number) => {node?: number, region?: number}}
 */
export function pick(point, slack) {
  let [node, least] = [/** @type {number | undefined} */ (undefined), Infinity];
  for (const { number, center, radius, figure } of scene.nodes) {
    // A dot wins over a figure, and a figure over a wider one round it.
    const miss = figure ? slack + radius : distance(center, point) - radius;
    if (miss < least && (figure ? contains(figure, point) : miss <= slack)) [node, least] = [number, miss];
  }
  const [label, name] = [scene.labels, scene.names].map(all => all.find(({ rect }) => contains(rect, point))?.number);
  return (node ?? label) === undefined ? { region: name } : { node: node ?? label };
}

/** Without a `point`, nothing is hovered. @type {(point?: Point) => void} */
function hover(point) {
  const { node, region } = point ? pick(point, 4) : {};
  canvas.style.cursor = (node ?? region) === undefined ? "" : "pointer";
  if (node === hovered) return;
  hovered = node;
  state.preview = undefined;
  fill(tip);
  redraw();
  if (!point || node === undefined) return;
  setTimeout(async () => {
    const preview = hovered === node ? await highlightAt(node) : undefined;
    if (!preview?.chosen?.facts || hovered !== node) return;
    if (node !== state.selection?.chosen?.number) state.preview = preview;
    const { text = preview.chosen.name, tooltip } = preview.chosen.facts;
    fill(
      tip,
      element("p", element("b", text.slice(0, 400))),
      element("p", tooltip),
      remark(standingOf(preview.chosen))
    );
    tip.style.inset = "0 auto auto 0";
    tip.style.translate = `${min(point[0] + 14, size[0] - tip.offsetWidth)}px ${min(point[1] + 16, size[1] - tip.offsetHeight)}px`;
    redraw();
  }, HOVER_MILLISECONDS);
}

canvas.onpointerdown = event => {
  if (event.button) return;
  canvas.setPointerCapture(event.pointerId);
  // A second finger makes it no tap.
  isDrag = pointers.size > 0;
  pointers.set(event.pointerId, pointOf(event));
  speed = [0, 0];
  closeHits();
};

canvas.onpointermove = event => {
  const [from, to] = [pointers.get(event.pointerId), pointOf(event)];
  if (!from) return hover(to);
  if (!isDrag && distance(from, to) < CLICK_SLACK) return;
  isDrag = true;
  pointers.set(event.pointerId, to);
  const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
  const [before, after] = [from, to].map(point => between(point, other ?? point, 0.5));
  const factor = other ? (distance(to, other) + 1) / (distance(from, other) + 1) : 1;
  speed = other ? [0, 0] : plus([0, 0], minus(to, from), 1 / Math.max(event.timeStamp - movedAt, 8));
  movedAt = event.timeStamp;
  hover();
  fly(pinned(toMap(view, before), after, view.scale * factor));
};

canvas.onpointerup = canvas.onpointercancel = event => {
  if (!pointers.delete(event.pointerId) || event.type !== "pointerup") return;
  const [point, isTouch] = [pointOf(event), event.pointerType === "touch"];
  if (!isDrag) {
    const { node, region } = pick(point, isTouch ? 14 : 4);
    hover();
    if (state.selection || state.region || (node ?? region) !== undefined) visit(node, region);
  } else if (isTouch && event.timeStamp - movedAt < 60 && distance(speed, [0, 0]) > 0.3) {
    fly(pinned(toMap(view, point), plus(point, speed, GLIDE_MILLISECONDS), view.scale), 3 * GLIDE_MILLISECONDS);
  }
};

canvas.onpointerleave = () => hover();
canvas.ondblclick = event => zoomBy(event.shiftKey ? 0.5 : 2, pointOf(event));
canvas.onwheel = event => {
  event.preventDefault();
  // A pinch on a touchpad comes as the wheel with Ctrl, in small steps. Some wheels count in lines.
  const pixels = event.deltaY * (event.deltaMode ? 33 : event.ctrlKey ? 5 : 1);
  zoomBy(2 ** clamp(-pixels / 240, -2, 2), pointOf(event), 150);
};
