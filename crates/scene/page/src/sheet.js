/** Paints the hints on a *sheet*. They are too many to draw in each frame, so this runs in a thread of its own. */

import { integers } from "./columns.js";

/**
 * @typedef {object} SheetOrder
 * @property {string[]} chunks as JSON
 * @property {number[]} rect the part of the map
 * @property {number} scale pixels of the sheet for each of layer 0
 * @property {number} thickness of a hinted edge
 * @property {number} theme
 */

/**
 * The thread gets only the text of this function and of `integers`, so it may use nothing else of the page.
 * @param {{data: SheetOrder}} message
 */
export function paintSheet({ data: { chunks, rect, scale, thickness, theme } }) {
  const [left, top, right, bottom] = rect;
  const sheet = new OffscreenCanvas((right - left) * scale + 0.5, (bottom - top) * scale + 0.5);
  // So many small shapes are painted sooner without the GPU.
  const paper = /** @type {OffscreenCanvasRenderingContext2D} */ (sheet.getContext("2d", { willReadFrequently: true }));
  paper.lineWidth = thickness;
  for (const chunk of chunks) {
    /** @type {import("./types.js").Hints} */
    const { unit, starts, lines, colors, opacities, radii } = JSON.parse(chunk);
    const columns = [starts, lines, colors.places, opacities.places, radii.places];
    const [steps, reaches, colorOf, opacityOf, radiusOf] = columns.map(integers);
    const texts = colors.values.map(color => `#${color[theme].toString(16).padStart(6, "0")}`);
    const step = unit * scale;
    let x = -left * scale;
    let y = -top * scale;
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
        paper.arc(x, y, radii.values[radiusOf[at]] * scale || 1.2 * thickness, 0, 2 * Math.PI);
        paper.fill();
      }
    }
  }
  const image = sheet.transferToImageBitmap();
  postMessage(image, { transfer: [image] });
}
