/** The routes and dots of highlights, over the map. */

/** @import { Highlight, MapNode } from "./types.js" */
import { toScreen, view } from "./camera.js";
import { contains, inflated, keyOf, log2, max, min } from "./geometry.js";
import { changeOf, colorOf, FAINT, hoverFlow } from "./highlight.js";
import { drawLines, linesInView } from "./lines.js";
import { figureReach, radiusOf } from "./nodes.js";
import { circle, colors, dash, dimmed, ink, pen, shadeOf, traceArrowhead } from "./pen.js";
import { isChosen, openness, scene } from "./scene.js";
import { state } from "./state.js";

/** With more than this in view, single routes step back, hidden nodes are smaller, and arrowheads would be noise. */
const CROWD = 700;
/** Of more, only the busiest pieces and the best-ranked nodes are drawn, until the view zooms in. */
const MOST_PIECES = 6000;
const MOST_NODES = 3000;
const CHOSEN_RADIUS = 5;
const LEAST_RADIUS = 3;

/** @type {(highlight: Highlight, nodes: MapNode[]) => void} */
function drawRoutes(highlight, nodes) {
  const { pieces, arrows, chosen } = highlight;
  const opacity = 1 - scene.edges;
  if (!opacity) return;
  const lines = linesInView(pieces, []).slice(-MOST_PIECES);
  // Dashes lie on solid lines.
  if (state.changes) lines.sort((a, b) => ((a.flow ^ FAINT) >> 2) - ((b.flow ^ FAINT) >> 2));
  const isCrowded = !chosen && lines.length > CROWD;
  const places = new Map(nodes.slice(0, CROWD).map(node => [keyOf(node.at), node]));
  drawLines(lines, places, ({ traffic, flow }, stroke) => {
    const doublings = log2(traffic) | 0;
    const width = min((isCrowded || flow & FAINT ? 0.7 : 1.7) + 0.3 * doublings, 4);
    const strength = isCrowded ? min(0.35 + 0.09 * doublings, 1) : 1;
    const color = colorOf(flow | hoverFlow(highlight));
    ink(dimmed(color, flow & FAINT ? min(0.33 + 0.015 * doublings, 0.42) : strength), opacity, width);
    dash(changeOf(flow) ?? 0, width);
    stroke();
  });
  dash(0, 0);
  for (const { from, node, flow } of isCrowded ? [] : arrows) {
    if (!contains(view.viewport, node.at)) continue;
    const radius = figureReach(node, from) ?? (isChosen(node.number) ? 8 : max(radiusOf(node), LEAST_RADIUS));
    ink(shadeOf(colorOf(flow | hoverFlow(highlight))), opacity);
    traceArrowhead(from, node.at, radius, 9.5);
    pen.fill();
  }
}

/** Returns the highlighted nodes in view, in the order in which they get their labels. */
export function drawHighlights() {
  const near = inflated(view.viewport, 8 / view.scale);
  /** @type {Map<number, MapNode>} */
  const found = new Map();
  for (const highlight of scene.highlights) {
    const nodes = highlight.nodes.filter(node => contains(near, node.at));
    drawRoutes(highlight, nodes);
    for (const node of nodes.slice(0, MOST_NODES)) if (!found.has(node.number)) found.set(node.number, node);
  }
  const nodes = [...found.values()];
  for (const node of [...nodes].reverse()) {
    const { number } = node;
    const [center, opacity, isOwn] = [toScreen(node.at), 1 - openness(number), isChosen(number)];
    if (!opacity) continue;
    const isSpeck = !isOwn && nodes.length > CROWD && node.layer > view.layer;
    const radius = isOwn ? CHOSEN_RADIUS : isSpeck ? 1.8 : max(radiusOf(node), LEAST_RADIUS);
    if (!isSpeck) circle(center, radius + (isOwn ? 3 : 1), shadeOf(colors.ground), opacity);
    // A badge takes the place of the dot.
    if (node.change === undefined) circle(center, radius, shadeOf(node.color), opacity);
    if (isOwn) circle(center, radius + 2.5, shadeOf(colors.text), opacity, 2);
    scene.nodes.push({ number, center, radius, isHighlighted: true });
  }
  return nodes;
}
