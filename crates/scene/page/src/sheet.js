/**
 * Paints the hints on a *sheet*. They are too many to draw in each frame, so this runs in a thread of its own. That
 * gets only the text of the functions in `SHEET_CODE`, so they may use nothing else of the page.
 */

/** @import { Haze, HintShapes } from "./types.js" */
import { integers, sums } from "./columns.js";

/**
 * @typedef {object} SheetOrder
 * @property {string[]} chunks as JSON
 * @property {number[]} rect the part of the map
 * @property {number} scale pixels of the sheet for each of layer 0
 * @property {number} thickness of a hinted edge
 * @property {number} theme
 */

/** @type {(paper: OffscreenCanvasRenderingContext2D, shapes: HintShapes, order: SheetOrder) => void} */
function paintShapes(paper, { unit, starts, lines, colors, opacities }, { rect, scale, thickness, theme }) {
  const [steps, reaches, colorOf, opacityOf] = [starts, lines, colors.places, opacities.places].map(integers);
  const texts = colors.values.map(color => `#${color[theme].toString(16).padStart(6, "0")}`);
  const step = unit * scale;
  let x = -rect[0] * scale;
  let y = -rect[1] * scale;
  paper.lineWidth = thickness;
  for (let at = 0; at < colorOf.length; at++) {
    x += steps[2 * at] * step;
    y += steps[2 * at + 1] * step;
    if (!at || colorOf[at] !== colorOf[at - 1]) paper.fillStyle = paper.strokeStyle = texts[colorOf[at]];
    paper.globalAlpha = opacities.values[opacityOf[at]];
    paper.beginPath();
    if (reaches[2 * at] || reaches[2 * at + 1]) {
      paper.moveTo(x, y);
      paper.lineTo(x + reaches[2 * at] * step, y + reaches[2 * at + 1] * step);
      paper.stroke();
    } else {
      paper.arc(x, y, 1.2 * thickness, 0, 2 * Math.PI);
      paper.fill();
    }
  }
}

/** @type {(paper: OffscreenCanvasRenderingContext2D, haze: Haze, order: SheetOrder) => void} */
function paintHaze(paper, haze, { rect, scale, theme }) {
  const { bounds, size, block, opacityStep, colorStep } = haze;
  const [opacities, ...channels] = [haze.opacities, ...haze.colors[theme]].map(sums);
  const image = new ImageData(size[0], size[1]);
  for (let at = 0; at < opacities.length; at++) {
    const ofBlock = Math.floor(at / size[0] / block) * (size[0] / block) + Math.floor((at % size[0]) / block);
    for (let channel = 0; channel < 3; channel++) image.data[4 * at + channel] = channels[channel][ofBlock] * colorStep;
    image.data[4 * at + 3] = 255 * opacities[at] * opacityStep;
  }
  const tile = new OffscreenCanvas(size[0], size[1]);
  tile.getContext("2d", { willReadFrequently: true })?.putImageData(image, 0, 0);
  // On whole pixels, two tiles join without a seam.
  const [left, top, right, bottom] = bounds.map((side, turn) => Math.round((side - rect[turn % 2]) * scale));
  paper.globalAlpha = 1;
  paper.drawImage(tile, left, top, right - left, bottom - top);
}

/** @param {{data: SheetOrder}} message */
function paintSheet({ data: order }) {
  const [left, top, right, bottom] = order.rect;
  const sheet = new OffscreenCanvas((right - left) * order.scale + 0.5, (bottom - top) * order.scale + 0.5);
  // So many small shapes are painted sooner without the GPU.
  const paper = /** @type {OffscreenCanvasRenderingContext2D} */ (sheet.getContext("2d", { willReadFrequently: true }));
  for (const chunk of order.chunks) {
    const { shapes, haze } = JSON.parse(chunk);
    if (shapes) paintShapes(paper, shapes, order);
    else paintHaze(paper, haze, order);
  }
  const image = sheet.transferToImageBitmap();
  postMessage(image, { transfer: [image] });
}

export const SHEET_CODE = [integers, sums, paintShapes, paintHaze, `onmessage = ${paintSheet}`].join("\n");
