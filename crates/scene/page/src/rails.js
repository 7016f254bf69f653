/** The rails. Busier ones lie on top. */

/** @import { Parts, Rail } from "./types.js" */
import { view } from "./camera.js";
import { RAILS } from "./constants.js";
import { contains, distance, keyOf } from "./geometry.js";
import { drawLines, linesInView } from "./lines.js";
import { figureReach, radiusOf } from "./nodes.js";
import { dimmed, ink, pen, traceArrowhead } from "./pen.js";
import { fade, scene } from "./scene.js";

/** @type {(parts: Parts["rails"]) => void} */
export function drawRails(parts) {
  /** @type {Rail[]} */
  const rails = [];
  for (const { name, isDue, chunk } of parts) {
    const opacity = fade(name, isDue) * (1 - scene.edges);
    for (const style of chunk.styles) style.opacity = opacity;
    if (opacity) linesInView(chunk, rails);
  }
  rails.sort((a, b) => a.style.turn - b.style.turn);
  const nodes = new Map([...scene.visible.values()].map(({ node }) => [keyOf(node.at), node]));
  drawLines(rails, nodes, ({ style }, stroke) => {
    let side = -style.width / 2;
    for (const { color, width } of style.strands) {
      ink(dimmed(color, scene.strength), style.opacity, width);
      stroke(side + width / 2);
      side += width;
    }
  });
  let lastStyle;
  pen.beginPath();
  for (const { ends, style, arrowsUntil } of rails) {
    for (let end = 0; end < 2; end++) {
      const node = view.layer < arrowsUntil[end] && nodes.get(keyOf(ends[end]));
      if (!node || !contains(view.viewport, node.at)) continue;
      const radius = figureReach(node, ends[1 - end]) ?? radiusOf(node);
      if (distance(ends[0], ends[1]) * view.scale <= radius) continue;
      if (style !== lastStyle) {
        pen.fill();
        const widest = style.strands.reduce((a, b) => (b.width < a.width ? a : b));
        ink(dimmed(widest.color, scene.strength), style.opacity);
        lastStyle = style;
      }
      traceArrowhead(ends[1 - end], node.at, radius, RAILS.ARROWHEAD_LENGTH + style.width);
    }
  }
  pen.fill();
}
