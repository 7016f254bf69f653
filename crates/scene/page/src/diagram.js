/** A map's diagram, which opens as a whole and grows with the zoom. Its clusters show from afar too. */

/** @import { DiagramItem, Paper, Parts } from "./types.js" */
import { screenRect, toScreen, view } from "./camera.js";
import { takenBoxes, takePlace } from "./collisions.js";
import { DIAGRAM } from "./constants.js";
import { paintEdge, topFlow } from "./edges.js";
import { around, clamp, encloses, inflated, meets, middle, placed, plus, sizeOf } from "./geometry.js";
import { drawFigure } from "./nodes.js";
import { colors, paint, shadeOf, textStrength, write } from "./pen.js";
import { isBroughtOut, scene } from "./scene.js";
import { map, peek } from "./store.js";

/** Pixels for each point. */
const diagramScale = () => view.scale / map.units[2];

/** @type {() => Paper | undefined} */
const paper = () => map.diagramFrom !== undefined && peek("paper", true);

/** Where there is land, that shows the groups from afar. @type {(hasLand: boolean) => void} */
export function drawClusters(hasLand) {
  const { at, sheet, clusters } = paper() || {};
  if (!at || !sheet || !clusters) return;
  const [origin, scale, open] = [toScreen(at), diagramScale(), scene.diagram];
  const strength = clamp(scene.strength, DIAGRAM.STRENGTH_FROM_AFAR, DIAGRAM.STRENGTH_FROM_AFAR + open);
  paint(sheet, origin, scale, { opacity: open, strength: 1 });
  for (const { bounds, marks, title } of clusters) {
    if (!meets(placed(bounds, origin, scale), screenRect)) continue;
    paint(marks, origin, scale, { opacity: hasLand ? open : 1, strength });
    paint(title, origin, scale, { opacity: open, strength });
  }
}

/**
 * The nodes and edges in view. Unless the view has quota for all nodes, and for all edges, only the layers' will show.
 * @typedef {{items: DiagramItem[], hasQuota: boolean[]}} InView
 * @type {(parts: Parts["diagram"]) => InView}
 */
export function findItems(parts) {
  const all = scene.diagram ? parts.flatMap(part => part.chunk.items) : [];
  const items = all.filter(item => meets(placed(item.bounds, toScreen(item.at), diagramScale()), screenRect));
  const edges = items.filter(item => item.ends.length > 1).length;
  const hasNodes = items.length - edges <= map.nodeQuota;
  return { items, hasQuota: [hasNodes, hasNodes && edges <= map.railQuota] };
}

/** @type {(inView: InView) => void} */
export function drawDiagram({ items, hasQuota }) {
  const [scale, opacity, sheet] = [diagramScale(), scene.diagram, paper()];
  if (!opacity || !sheet) return;
  const found = [];
  for (const item of items) {
    const isEdge = item.ends.length > 1;
    const flow = isEdge ? topFlow(item.ends, item) : +isBroughtOut(item.ends[0]);
    if (flow || hasQuota[+isEdge] || item.layer <= view.layer) {
      found.push({ item, origin: toScreen(item.at), isEdge, flow });
    }
  }
  // Edges lie on top, as one from a field starts inside its node.
  found.sort((a, b) => +a.isEdge - +b.isEdge || (a.isEdge && a.flow - b.flow) || a.item.turn - b.item.turn);
  for (const { item, origin, isEdge, flow } of found) {
    if (isEdge) paintEdge(item.marks, origin, scale, item, flow, { opacity });
    else drawFigure(item.ends[0], item, origin, scale);
    paint(item.labels, origin, scale, { opacity, strength: flow ? 1 : scene.strength });
  }
  paint(sheet.title, toScreen(sheet.at), scale, { opacity, strength: scene.strength });
}

/** While no diagram shows: the graph's own label, and each cluster's name where it covers nothing. */
export function drawCaptions() {
  const [{ caption }, closed, sheet] = [map, 1 - scene.diagram, paper()];
  if (caption) {
    const origin = plus(toScreen(caption.at), caption.offset);
    paint(caption.marks, origin, caption.scale, { opacity: closed, strength: scene.strength });
  }
  if (!sheet || !closed) return;
  const taken = takenBoxes();
  sheet.clusters.forEach(({ bounds, name }, turn) => {
    const outer = placed(bounds, toScreen(sheet.at), diagramScale());
    if (!name || sizeOf(outer)[0] < DIAGRAM.LEAST_NAMED_WIDTH || !meets(outer, screenRect)) return;
    const [left, top, right, bottom] = inflated(outer, -DIAGRAM.NAME_INSET - name.width / 2, -DIAGRAM.NAME_INSET - 8);
    /** @type {(x: number, y: number) => number[]} */
    const at = (x, y) => around([x, y], name.width / 2, 8);
    const inside = [at(left, top), at(right, top), at(right, bottom), at(left, bottom)];
    const outside = [10, 27, 45].flatMap(gap => [outer[1] - gap, outer[3] + gap].map(y => at(middle(outer)[0], y)));
    const found = takePlace(`cluster ${turn}`, [...inside.filter(rect => encloses(outer, rect)), ...outside], taken);
    if (!found) return;
    const opacity = found[1] * closed * textStrength(scene.strength);
    write(name.text, found[0], "italic", 12, shadeOf(colors.text), shadeOf(colors.paper), opacity);
  });
}
