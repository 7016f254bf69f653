/** Paints the hints on a *sheet*. They are too many to draw in each frame, so this runs in a thread of its own. */

/**
 * @typedef {object} SheetOrder
 * @property {string[]} chunks as JSON
 * @property {number[]} rect the part of the map
 * @property {number} scale pixels of the sheet for each of layer 0
 * @property {number} thickness of a hinted edge
 * @property {number} theme
 */

/**
 * The thread gets only the text of this function, so it may use nothing else of the page.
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
    const { points, groups } = JSON.parse(chunk);
    const unit = 2 ** points[0] * scale;
    let [at, x, y] = [1, -left * scale, -top * scale];
    const step = () => {
      x += points[at++] * unit;
      y += points[at++] * unit;
    };
    for (const { color, opacity, count, areLines, radius } of groups) {
      paper.fillStyle = paper.strokeStyle = `#${color[theme].toString(16).padStart(6, "0")}`;
      paper.globalAlpha = opacity;
      for (let turn = 0; turn < count; turn++) {
        step();
        paper.beginPath();
        if (areLines) {
          paper.moveTo(x, y);
          step();
          paper.lineTo(x, y);
          paper.stroke();
        } else {
          paper.arc(x, y, radius ? radius * scale : 1.2 * thickness, 0, 2 * Math.PI);
          paper.fill();
        }
      }
    }
  }
  const image = sheet.transferToImageBitmap();
  postMessage(image, { transfer: [image] });
}
