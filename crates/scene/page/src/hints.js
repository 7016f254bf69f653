/** The specks and the texture. The last sheet of them is stretched until the next has been painted. */

/** @import { Camera, Parts, Rect } from "./types.js" */
import { goal, toScreen, view } from "./camera.js";
import { HINTS } from "./constants.js";
import { abs, encloses, inflated, log2, min, sizeOf } from "./geometry.js";
import { HINT_MARGIN } from "./parts.js";
import { pen } from "./pen.js";
import { fade, scene } from "./scene.js";
import { SHEET_CODE } from "./sheet.js";
import { redraw, state } from "./state.js";

/**
 * In doublings. While the view moves, a sheet serves until it is stretched so far. Beyond the second, it is not drawn.
 */
const USUAL_STRETCH = 0.6;
const MOST_STRETCH = 2.3;
/** Between sheets during a flight, which would else keep a second core busy. */
const PAUSE_MILLISECONDS = 350;

/** @typedef {{id: number, image?: ImageBitmap, rect: Rect, scale: number, look: string}} Sheet */
/** The newest first. @type {Sheet[]} */
let sheets = [];
let sheetCount = 0;
let orderedAt = 0;
/** @type {Worker | undefined} */
let painter;

/** @type {(sheet: Sheet, camera: Camera) => number} */
const stretchOf = (sheet, camera) => abs(log2(camera.scale / sheet.scale));

/** @type {(parts: Parts["hints"], look: string) => void} */
function orderSheet(parts, look) {
  const { scale } = goal;
  const rect = inflated(goal.viewport, HINT_MARGIN / scale);
  const ratio = min(devicePixelRatio, 2);
  const chunks = parts.filter(part => part.isDue).map(part => part.chunk);
  /** A browser that refuses the thread shows no hints. @type {(event: any) => void} */
  const finish = ({ data: image, type }) => {
    sheets.unshift({ id: sheetCount++, image, rect, scale, look });
    state.isPainting = false;
    state.cannotPaint ||= type === "error";
    redraw();
  };
  if (!chunks.length || state.cannotPaint) return finish({});
  painter ??= new Worker(URL.createObjectURL(new Blob([SHEET_CODE], { type: "text/javascript" })));
  painter.onmessage = painter.onerror = finish;
  state.isPainting = true;
  orderedAt = performance.now();
  // From afar they shrink with the map.
  painter.postMessage({ chunks, rect, scale: scale * ratio, thickness: ratio * min(scale, 1), theme: state.theme });
}

/** `ahead` are the parts for where any flight ends. @type {(ahead: Parts, strength: number) => void} */
export function drawHints(ahead, strength) {
  const look = `${goal.step} ${state.theme} ${devicePixelRatio}`;
  const [newest] = sheets;
  const serves =
    newest?.look === look &&
    stretchOf(newest, goal) <= (view === goal ? 0 : USUAL_STRETCH) &&
    encloses(newest.rect, goal.viewport);
  const isDue = view === goal || performance.now() - orderedAt > PAUSE_MILLISECONDS;
  if (!serves && isDue && !state.isPainting && (ahead.isWhole || !state.loading)) orderSheet(ahead.hints, look);
  sheets = sheets.filter((sheet, turn) => {
    const { id, image, rect } = sheet;
    const opacity = fade(`sheet ${id}`, !turn);
    if (strength && image && stretchOf(sheet, view) < MOST_STRETCH) {
      const [x, y] = toScreen(rect);
      const [width, height] = sizeOf(rect);
      pen.globalAlpha = HINTS.STRONGEST_ON_THE_MAP * opacity * strength * scene.strength;
      pen.drawImage(image, x, y, width * view.scale, height * view.scale);
    }
    if (turn && !opacity) image?.close();
    return opacity || !turn;
  });
}
