/** The strongest links of the selected region, as curved arrows from name to name. `arrows.rs` draws the same. */

/** @import { NamedRegion, Point, Rect, RegionFacts } from "./types.js" */
import { screenRect, toScreen } from "./camera.js";
import { ARROWS, SCENE } from "./constants.js";
import { across, between, contains, distance, inflated, meets, middle, minus, plus, shortened } from "./geometry.js";
import { regionLabelRect } from "./names.js";
import { colors, ink, pen, shadeOf, trace } from "./pen.js";
import { scene } from "./scene.js";
import { state } from "./state.js";

/** The kinds of a region's links, in the order of its lists. */
export const LINK_KINDS = [
  { title: "Links to", color: colors.outgoing },
  { title: "Links from", color: colors.incoming },
  { title: "Linked with", color: colors.linked }
];

/** The strongest first. @type {(region?: RegionFacts) => {other: NamedRegion, edges: number, kind: number}[]} */
export const linksWithArrows = region =>
  (region?.links ?? [])
    .flatMap(({ strongest }, kind) =>
      strongest.flatMap(([other, edges, hasArrow]) =>
        hasArrow && region ? [{ other: region.others[other], edges, kind }] : []
      )
    )
    .sort((a, b) => b.edges - a.edges);

/** From the border of one box to that of the other. It is empty if they are too near. @type {(from: Rect, to: Rect) => Point[]} */
function curveBetween(from, to) {
  const HALVINGS = 24;
  const [start, end] = [from, to].map(middle);
  const handle = plus(between(start, end, 0.5), across(minus(start, end)), ARROWS.BOW);
  /** @type {(share: number) => Point} */
  const at = share => between(between(start, handle, share), between(handle, end, share), share);
  /** @type {(rect: Rect, inside: number, outside: number) => number} */
  const border = (rect, inside, outside) => {
    for (let round = 0; round < HALVINGS; round++) {
      const half = (inside + outside) / 2;
      if (contains(rect, at(half))) inside = half;
      else outside = half;
    }
    return outside;
  };
  const first = border(from, 0, 1);
  const last = border(to, 1, 0);
  const length = first < last ? ARROWS.PIECES + 1 : 0;
  return Array.from({ length }, (_, step) => at(first + ((last - first) * step) / ARROWS.PIECES));
}

/** @type {(points: Point[], width: number, shade: number, hasHead: boolean) => void} */
function drawArrow(points, width, shade, hasHead) {
  const fromTip = [...points].reverse();
  const [tip] = fromTip;
  const shaft = hasHead ? shortened(fromTip, ARROWS.HEAD_LENGTH + ARROWS.HEAD_PER_WIDTH * width) : fromTip;
  for (const [own, wider] of [
    [shadeOf(colors.ground), 2 * ARROWS.RIM],
    [shade, 0]
  ]) {
    ink(own, 1, width + wider);
    trace(shaft);
    pen.stroke();
  }
  if (!distance(shaft[0], tip)) return;
  const sideways = across(minus(tip, shaft[0]));
  ink(shade, 1);
  trace([tip, plus(shaft[0], sideways, SCENE.ARROWHEAD_SPREAD), plus(shaft[0], sideways, -SCENE.ARROWHEAD_SPREAD)]);
  pen.fill();
}

/** The strongest lie on top. */
export function drawArrows() {
  const links = linksWithArrows(state.region);
  const near = inflated(screenRect, ARROWS.NEAR);
  for (const { other, edges, kind } of [...links].reverse()) {
    const labels = [state.region?.regionLabel, other.regionLabel].filter(label => !!label);
    const rects = labels.map(label => inflated(regionLabelRect(label, toScreen(label.at)), ARROWS.GAP));
    if (rects.length < 2 || !rects.some(rect => meets(rect, near))) continue;
    const points =
      LINK_KINDS[kind].color === colors.incoming ? curveBetween(rects[1], rects[0]) : curveBetween(rects[0], rects[1]);
    if (!points.length) continue;
    const width = ARROWS.THINNEST + ARROWS.WIDENING * (edges / links[0].edges) ** ARROWS.WEIGHT_POWER;
    drawArrow(points, width, shadeOf(LINK_KINDS[kind].color), LINK_KINDS[kind].color !== colors.linked);
    scene.arrows.push({ region: other.number, points, width });
  }
}
