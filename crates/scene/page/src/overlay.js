/** The routes and dots of highlights, over the map. */

/** @import { Highlight, MapNode, Piece } from "./types.js" */
import { toScreen, view } from "./camera.js";
import { FRAME, OVERLAY } from "./constants.js";
import { boundsOf, contains, inflated, keyOf, log2, max, meets, min } from "./geometry.js";
import { changesOf, colorOf, FAINT, hoverFlow, MARKED } from "./highlight.js";
import { drawLines, linesInView } from "./lines.js";
import { figureReach, radiusOf } from "./nodes.js";
import { circle, colors, dash, dimmed, ink, pen, shadeOf, traceArrowhead } from "./pen.js";
import { isChosen, openness, scene } from "./scene.js";
import { state } from "./state.js";
import { map } from "./store.js";

/** Of more, only the busiest pieces and the best-ranked nodes are drawn, until the view zooms in. */
const MOST_PIECES = 6000;
const MOST_NODES = 3000;

/** @type {(node: MapNode) => number} */
function highlightedRadius(node) {
  if (isChosen(node.number) && !map.hasSizes) return OVERLAY.CHOSEN_RADIUS;
  // Before its layer, a sized dot has no room for its size.
  const lacksRoom = map.hasSizes && node.layer > view.layer && !isChosen(node.number);
  return max(lacksRoom ? 0 : radiusOf(node), OVERLAY.LEAST_RADIUS);
}

/** @type {(highlight: Highlight, nodes: MapNode[]) => void} */
function drawRoutes(highlight, nodes) {
  const { pieces, arrows } = highlight;
  const opacity = 1 - scene.edges;
  if (!opacity) return;
  const lines = linesInView(pieces, []).slice(-MOST_PIECES);
  // The edges of a diff can be many where its nodes are few.
  const isInView = (/** @type {Piece} */ piece) => meets(boundsOf(piece.ends), view.viewport);
  const isDense =
    highlight === state.changes && lines.length > OVERLAY.CROWD && lines.filter(isInView).length > OVERLAY.CROWD;
  const isCrowded = isDense || (nodes.length > OVERLAY.CROWD && !(lines[0]?.flow & FAINT));
  const places = new Map(nodes.slice(0, OVERLAY.CROWD).map(node => [keyOf(node.at), node]));
  /** @type {(piece: Piece, stroke: () => void) => void} */
  const drawRun = ({ traffic, flow }, stroke) => {
    const doublings = log2(traffic) | 0;
    const thinnest = isCrowded || flow & FAINT ? OVERLAY.CROWDED_ROUTE_WIDTH : OVERLAY.ROUTE_WIDTH;
    const width = min(
      flow & MARKED ? Infinity : thinnest + OVERLAY.WIDTH_PER_DOUBLING * doublings,
      OVERLAY.WIDEST_ROUTE
    );
    const strength = isCrowded ? min(OVERLAY.CROWDED_STRENGTH + OVERLAY.STRENGTH_PER_DOUBLING * doublings, 1) : 1;
    const ifFaint = min(OVERLAY.FAINT_STRENGTH + OVERLAY.FAINT_PER_DOUBLING * doublings, OVERLAY.STRONGEST_FAINT);
    const changes = lines.length > OVERLAY.MOST_DASHED || hoverFlow(highlight) ? [] : changesOf(flow);
    // Dashes lie on solid lines.
    for (const change of changes.length ? changes : [undefined]) {
      const color = map.changeColors[change ?? -1] ?? colorOf(flow | hoverFlow(highlight));
      ink(dimmed(color, flow & FAINT ? ifFaint : strength), opacity, width);
      dash(change ?? 0, width);
      stroke();
    }
  };
  drawLines(lines, places, drawRun, OVERLAY.MOST_ROUNDED);
  dash(0, 0);
  for (const { from, node, flow } of isCrowded ? [] : arrows) {
    if (!contains(view.viewport, node.at)) continue;
    const radius =
      figureReach(node, from) ?? highlightedRadius(node) + (isChosen(node.number) ? OVERLAY.CHOSEN_RIM : 0);
    ink(shadeOf(colorOf(flow | hoverFlow(highlight))), opacity);
    traceArrowhead(from, node.at, radius, OVERLAY.ARROWHEAD_LENGTH);
    pen.fill();
  }
}

/** Returns the highlighted nodes in view, in the order in which they get their labels. */
export function drawHighlights() {
  const near = inflated(view.viewport, OVERLAY.NODE_OVERHANG / view.scale);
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
    const isSpeck = !isOwn && nodes.length > OVERLAY.CROWD && node.layer > view.layer;
    const radius = isSpeck ? OVERLAY.CROWDED_RADIUS : highlightedRadius(node);
    if (!isSpeck) circle(center, radius + (isOwn ? OVERLAY.CHOSEN_RIM : FRAME.RIM), shadeOf(colors.ground), opacity);
    // A badge takes the place of the dot.
    if (node.change === undefined) circle(center, radius, shadeOf(node.color), opacity);
    if (isOwn) circle(center, radius + OVERLAY.RING_GAP, shadeOf(colors.text), opacity, OVERLAY.CHOSEN_RING_WIDTH);
    scene.nodes.push({ number, center, radius, isHighlighted: true });
  }
  return nodes;
}
