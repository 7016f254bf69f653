/** Edges that are drawn one by one, as their file describes them: all of a small graph's, or those of a chosen node. */

/** @import { Edge, Links, Mark, Point, Single } from "./types.js" */
import { toScreen, view } from "./camera.js";
import { labelPlaces, takenBoxes, takePlace } from "./collisions.js";
import { BENDS, FRAME, LOOSE, MAP, PAINTER } from "./constants.js";
import {
  across,
  between,
  beyond,
  distance,
  inflated,
  middle,
  min,
  placed,
  plus,
  shortened,
  sizeOf,
  toward
} from "./geometry.js";
import { changeOf, colorOf, FAINT, flowOf, hoverFlow } from "./highlight.js";
import { figureReach, radiusOf } from "./nodes.js";
import { back, colors, paint } from "./pen.js";
import { fade, openness, scene } from "./scene.js";
import { map, peek } from "./store.js";

/** @typedef {{key: string, single: Single, corners: Point[], center?: Point, opacity: number, flow: number}} DrawnEdge */

/**
 * How an edge lies to the topmost highlight that has it.
 * @type {(ends: number[], edge: {isDirected?: boolean, change?: number}) => number}
 */
export const topFlow = (ends, edge) =>
  scene.highlights.reduce((below, highlight) => {
    const flow = flowOf(ends, edge, highlight);
    return flow ? flow | hoverFlow(highlight) : below;
  }, 0);

/**
 * A highlight colours an edge, or glows under it if it has a colour of its own.
 * @type {(marks: Mark[], origin: Point, scale: number, look: {isVivid?: boolean}, flow: number, brush: {opacity: number, tint?: number[], axis?: Point}) => void}
 */
export function paintEdge(marks, origin, scale, { isVivid }, flow, brush) {
  if (!flow) return paint(marks, origin, scale, { ...brush, strength: scene.strength });
  const [tint, change] = [colorOf(flow), changeOf(flow)];
  if (flow & FAINT) return paint(marks, origin, scale, { ...brush, strength: PAINTER.FAINT_STRENGTH, tint });
  const glows = isVivid && change === undefined;
  if (glows)
    paint(marks.slice(0, 1), origin, scale, {
      ...brush,
      strength: PAINTER.GLOW_STRENGTH,
      tint,
      widening: PAINTER.GLOW_WIDTH,
      dashes: 0
    });
  const dashes = brush.axis ? undefined : change;
  paint(marks, origin, scale, {
    ...brush,
    strength: 1,
    tint: glows ? undefined : tint,
    widening: PAINTER.HIGHLIGHT_WIDTH,
    dashes
  });
}

/** The corners of `edge` on the screen, from outline to outline. @type {(edge: Edge, single: Single) => Point[]} */
function cornersOf({ ends, route }, { aside }) {
  let corners = route.map(toScreen);
  const offset = across(toward(corners[0], corners[corners.length - 1]));
  const reaches = ends.map(
    (node, end) => figureReach(node, route.at(end ? -2 : 1) ?? []) ?? radiusOf(node) + FRAME.RIM
  );
  if (aside) {
    /** @type {(center: Point, next: Point, end: number) => Point} */
    const parted = (center, next, end) =>
      plus(center, toward(center, next), min(reaches[end] + MAP.FAN_LENGTH, 0.4 * distance(center, next)));
    const [first, last] = [corners[0], corners[corners.length - 1]];
    const inner = [parted(first, corners[1], 0), ...corners.slice(1, -1), parted(last, corners[corners.length - 2], 1)];
    corners = [first, ...inner.map(point => plus(point, offset, aside * map.figureScale)), last];
  }
  for (const reach of reaches) corners = shortened(corners, reach).reverse();
  return corners;
}

/** @type {(edge: DrawnEdge, tint?: number[]) => void} */
function drawEdge({ single, corners, opacity, flow }, tint) {
  const scale = map.figureScale;
  let line = corners;
  const heads = single.arrows.map(({ marks, length }) => {
    const tip = line[0];
    line = shortened(line, length * scale);
    const axis = toward(tip, line[0]);
    line.reverse();
    return { marks, tip, axis };
  });
  const shape = new Path2D();
  const points = line.map(point => plus([0, 0], point, 1 / scale));
  const rounding = single.aside ? MAP.FAN_LENGTH : BENDS.REACH;
  points.forEach(([x, y], at) => {
    const [start, end] = [points[at - 1], points[at + 1]].map(other =>
      other ? between([x, y], other, min(rounding / distance([x, y], other), 0.5)) : [x, y]
    );
    shape.lineTo(start[0], start[1]);
    shape.quadraticCurveTo(x, y, end[0], end[1]);
  });
  const aside = across(toward(line[0], line[line.length - 1]));
  single.strands.forEach((strand, turn, all) => {
    const origin = plus([0, 0], aside, (turn - (all.length - 1) / 2) * ((strand.width ?? 0) + 0.5) * scale);
    paintEdge([{ ...strand, shape }], origin, scale, single, flow, { opacity, tint });
  });
  for (const { marks, tip, axis } of heads) paintEdge(marks, tip, scale, single, flow, { opacity, tint, axis });
}

/** Returns those that were drawn, the highlighted ones last. */
export function drawSingleEdges() {
  const showsAll = scene.edges > 0 && !scene.diagram;
  /** @type {Links | undefined} */
  const all = showsAll ? peek("edges", false) : undefined;
  const near = inflated(view.viewport, LOOSE.OVERHANG / view.scale);
  /** @type {DrawnEdge[]} */
  const drawn = [];
  (all?.edges ?? scene.highlights.flatMap(highlight => highlight.singles)).forEach((edge, turn) => {
    const { single, ends, route } = edge;
    const flow = topFlow([ends[0].number, ends[1].number], edge);
    const isShown = flow > 0 || ends.every(node => node.layer <= view.layer);
    const opacity = all ? min(fade(`edge ${turn}`, isShown), scene.edges) : 1 - scene.diagram;
    const isOffScreen = route.reduce((sides, point) => sides & beyond(near, point), beyond(near, ends[0].at));
    if (!single || !opacity || isOffScreen) return;
    const loop = single.loop?.[+(openness(ends[0].number) > 0.5)];
    /** @type {(point: Point) => Point} */
    const atNode = point => plus(toScreen(ends[0].at), point, map.figureScale);
    const corners = loop?.corners.map(atNode) ?? cornersOf(edge, single);
    drawn.push({
      key: `edge label ${turn}`,
      single,
      corners,
      center: loop?.label && atNode(loop.label),
      opacity,
      flow
    });
  });
  const tint = [...scene.opened.values()].some(Boolean) ? colors.edgeAmongFigures : colors.edge;
  for (const edge of drawn.sort((a, b) => a.flow - b.flow)) drawEdge(edge, edge.single.isPlain ? tint : undefined);
  return drawn;
}

/** @type {(edges: DrawnEdge[]) => void} */
export function drawEdgeLabels(edges) {
  const scale = map.figureScale;
  const taken = edges.length ? takenBoxes() : [];
  const most = taken.length + LOOSE.MOST_LABELS;
  for (const { key, single, corners, center, opacity, flow } of edges.reverse()) {
    single.labels.forEach((label, which) => {
      if (!label || taken.length > most) return;
      const own = placed(label.bounds, [0, 0], scale);
      const centers = [...(center && which === 1 ? [center] : []), ...labelPlaces(corners, which, sizeOf(own))];
      const found = takePlace(
        `${key} ${which}`,
        centers.map(point => placed(own, point)),
        taken
      );
      if (!found) return;
      const brush = { opacity: opacity * found[1], strength: flow ? 1 : scene.strength };
      back(found[0], brush.opacity);
      paint(label.marks, plus(middle(found[0]), middle(own), -1), scale, brush);
    });
  }
}
