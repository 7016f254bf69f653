/** The nodes near the view, as dots or as the figures that they open into. */

/** @import { MapNode, Mark, Parts, Point, Rect } from "./types.js" */
import { screenRect, toScreen, unitScale, view } from "./camera.js";
import { FRAME, MAP, OVERLAY, PAINTER } from "./constants.js";
import { clamp, contains, inflated, log2, max, meets, min, placed, sizeOf, sqrt, toward } from "./geometry.js";
import { withinReach } from "./parts.js";
import { back, box, circle, colors, dimmed, paint, shadeOf } from "./pen.js";
import { fade, isBroughtOut, isChosen, openness, scene, strengthIn } from "./scene.js";
import { state } from "./state.js";
import { map } from "./store.js";

/** The share of their full size that sized dots have. It is less on a small screen, and from afar. */
export const dotScale = () => min(min(view.scale, unitScale()) / MAP.FULL_SIZE_SCALE, 1);

/**
 * Unless a style gives it, it is greater for a better rank, and as the zoom leaves its layer behind.
 * @type {(node: MapNode) => number}
 */
export function radiusOf({ rank, radius }) {
  if (radius) return radius * dotScale();
  const shown = min((map.nodeQuota / 4) * max(view.zoom, 1) ** 2, map.nodeCount);
  const standing = clamp(log2(shown / (rank + 1)), FRAME.LEAST_STANDING, FRAME.FULL_STANDING);
  const plain = map.nodeCount > MAP.LARGE_DOTS_MAX_NODES ? FRAME.PLAIN_RADIUS : FRAME.PLAIN_RADIUS_AMONG_FEW;
  return (plain + ((MAP.NODE_RADIUS - plain) * standing) / FRAME.FULL_STANDING) * min(sqrt(view.scale), 1);
}

/** Fills `scene.visible` and `scene.opened`. @type {(parts: Parts["nodes"]) => void} */
export function findNodes(parts) {
  const near = withinReach(view);
  const found = [];
  for (const { name, isDue, chunk } of parts) {
    const opacity = fade(name, isDue);
    for (const node of opacity ? chunk.nodes : []) if (contains(near, node.at)) found.push({ node, opacity });
  }
  for (const shown of found.sort((a, b) => a.node.rank - b.node.rank)) {
    const { number, opensFrom } = shown.node;
    scene.visible.set(number, shown);
    if (opensFrom) scene.opened.set(number, fade(`figure ${number}`, view.scale >= opensFrom) * shown.opacity);
  }
}

/**
 * The pixels from the centre of an open node to its outline, on the way to a place.
 * @type {(node: MapNode, place: Point) => number | undefined}
 */
export function figureReach({ number, at }, place) {
  const figure = openness(number) > 0.5 && scene.visible.get(number)?.node.figure;
  if (!figure) return;
  const [x, y] = toward(at, place);
  const turns = (Math.atan2(y, x) / (2 * Math.PI) + 1) * figure.outline.length;
  return figure.outline[Math.round(turns) % figure.outline.length] * map.figureScale;
}

/** The dots that no highlight draws, with the best-ranked on top. */
export function drawDots() {
  for (const { node, opacity } of [...scene.visible.values()].reverse()) {
    const { number } = node;
    const [center, radius, left] = [toScreen(node.at), radiusOf(node), opacity * (1 - openness(number))];
    if (!left || isBroughtOut(number) || !contains(inflated(screenRect, radius), center)) continue;
    circle(center, radius + FRAME.RIM, shadeOf(colors.ground), left);
    circle(center, radius, dimmed(node.color, strengthIn(node.region)), left);
    if (state.hits.has(number))
      circle(center, radius + OVERLAY.RING_GAP, shadeOf(colors.mark), left, OVERLAY.HIT_RING_WIDTH);
    scene.nodes.push({ number, center, radius, isHighlighted: false });
  }
}

/** @type {(number: number, figure: {bounds: Rect, marks: Mark[]}, center: Point, scale: number) => void} */
export function drawFigure(number, { bounds, marks }, center, scale) {
  const [figure, opacity, isHighlighted] = [placed(bounds, center, scale), openness(number), isBroughtOut(number)];
  if (!meets(figure, screenRect)) return;
  paint(marks, center, scale, {
    opacity,
    strength: isHighlighted ? 1 : strengthIn(scene.visible.get(number)?.node.region)
  });
  const isHit = state.hits.has(number);
  if (isHit || isChosen(number))
    box(inflated(figure, PAINTER.FRAME_GAP), shadeOf(isHit ? colors.mark : colors.text), opacity, PAINTER.FRAME_WIDTH);
  if (opacity > 0.5) scene.nodes.push({ number, center, radius: sizeOf(figure)[0], isHighlighted, figure });
}

/** Outside a diagram. */
export function drawFigures() {
  for (const { node } of [...scene.visible.values()].reverse()) {
    const { number, figure } = node;
    if (!figure || !openness(number)) continue;
    const center = toScreen(node.at);
    if (figure.backing) back(placed(figure.backing, center, map.figureScale), openness(number));
    drawFigure(number, figure, center, map.figureScale);
  }
}
