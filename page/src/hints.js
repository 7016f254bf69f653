/**
 * The specks and the texture. They are too many to draw in each frame, so they are painted on a *sheet*, a little in
 * each frame, and the last sheet is stretched until the next is ready.
 */

/** @import { Parts, Rect } from "./types.js" */
import { goal, toScreen, view } from "./camera.js";
import { abs, beyond, encloses, inflated, log2, min, PI, sizeOf } from "./geometry.js";
import { HINT_MARGIN } from "./parts.js";
import { css, pen, shadeOf } from "./pen.js";
import { fade, scene } from "./scene.js";
import { redraw, state } from "./state.js";

/** Of each frame. */
const PAINTING_MILLISECONDS = 1.5;
const BATCH = 200;
/** However many hints lie on each other, they are no more opaque than this. */
const STRONGEST = 0.6;
/** A sheet that is stretched more often than this to twice its size would show its specks as blots. */
const MOST_DOUBLINGS = 2.3;

/** @typedef {{id: number, image: HTMLCanvasElement, rect: Rect, detail: number, look: string}} Sheet */
/** The newest first. @type {Sheet[]} */
let sheets = [];
/** @type {Generator | undefined} */
let painting;
let sheetCount = 0;

/** @type {(parts: Parts["hints"], look: string) => Generator} */
function* paintSheet(parts, look) {
  const { detail } = goal;
  const rect = inflated(goal.viewport, HINT_MARGIN / detail);
  const ratio = min(devicePixelRatio, 2);
  const scale = detail * ratio;
  const [width, height] = parts.length ? sizeOf(rect).map(side => Math.round(side * scale)) : [1, 1];
  const image = Object.assign(document.createElement("canvas"), { width, height });
  const paper = /** @type {CanvasRenderingContext2D} */ (image.getContext("2d", { willReadFrequently: true }));
  // From afar they shrink with the map.
  const thickness = ratio * min(detail, 1);
  paper.lineWidth = thickness;
  let count = 0;
  for (const { points, groups } of parts.map(part => part.chunk)) {
    let at = 0;
    for (const group of groups) {
      paper.fillStyle = paper.strokeStyle = css(shadeOf(group.color));
      paper.globalAlpha = group.opacity;
      for (let turn = 0; turn < group.count; turn++) {
        const from = points[at++];
        const to = group.areLines ? points[at++] : from;
        if (beyond(rect, from) & beyond(rect, to)) continue;
        const [x, y] = [(from[0] - rect[0]) * scale, (from[1] - rect[1]) * scale];
        paper.beginPath();
        if (group.areLines) {
          paper.moveTo(x, y);
          paper.lineTo((to[0] - rect[0]) * scale, (to[1] - rect[1]) * scale);
          paper.stroke();
        } else {
          paper.arc(x, y, group.radius ? group.radius * scale : 1.2 * thickness, 0, 2 * PI);
          paper.fill();
        }
        // Reading a pixel makes the browser paint now, and not all at once at the end.
        if (++count % BATCH === 0) yield paper.getImageData(0, 0, 1, 1);
      }
    }
  }
  sheets.unshift({ id: sheetCount++, image, rect, detail, look });
}

/** `ahead` are the parts for where any flight ends. @type {(ahead: Parts, strength: number) => void} */
export function drawHints(ahead, strength) {
  const parts = ahead.hints.filter(part => part.isDue);
  const look = `${goal.step} ${state.theme} ${devicePixelRatio}`;
  const [newest] = sheets;
  const isSharp = newest?.look === look && newest.detail === goal.detail && encloses(newest.rect, goal.viewport);
  if (!isSharp && (ahead.isWhole || !state.loading)) painting ??= paintSheet(parts, look);
  for (const end = performance.now() + PAINTING_MILLISECONDS; painting && performance.now() < end; ) {
    if (painting.next().done) painting = undefined;
    redraw();
  }
  sheets = sheets.filter(({ id, image, rect, detail }, turn) => {
    const opacity = fade(`sheet ${id}`, !turn);
    if (strength && image.width > 1 && abs(log2(view.detail / detail)) < MOST_DOUBLINGS) {
      const [x, y] = toScreen(rect);
      const [width, height] = sizeOf(rect);
      pen.globalAlpha = STRONGEST * opacity * strength * scene.strength;
      pen.drawImage(image, x, y, width * view.detail, height * view.detail);
    }
    return opacity || !turn;
  });
}
