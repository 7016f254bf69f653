/**
 * The labels of one frame: those of highlighted nodes wherever they fit, then the regions' names, then the map's own.
 */

/** @import { Label, MapNode, Point, Rect, Region } from "./types.js" */
import { linksWithArrows } from "./arrows.js";
import { screenRect, toScreen, view } from "./camera.js";
import { LABELS, MAP } from "./constants.js";
import { around, encloses, inflated, isClear, max, meeting, meets, middle, placed, plus, toward } from "./geometry.js";
import { drawNames, drawWantedNames, isOfThisStep, lastContact } from "./names.js";
import { dotScale, radiusOf } from "./nodes.js";
import { colors, shadeOf, textStrength, write } from "./pen.js";
import { changesAlone, fade, openness, scene, strengthIn, wasShown } from "./scene.js";
import { state } from "./state.js";
import { map } from "./store.js";

/** Best first. */
const SIDES = [0, 4, 6, 2, 1, 7, 3, 5];
/** By side: which way across. Two sides on, that tells which way down. */
const SIDE_OFFSETS = [1, 1, 0, -1, -1, -1, 0, 1];
/** Only so many highlighted nodes get a new label while the view moves. The others wait until it rests. */
const TRIES_WHILE_MOVING = 40;

/** By highlighted node: the side that its label took in the last frame. @type {Map<number, number>} */
let lastSides = new Map();

/** The box of a label on one `side` of a node's dot. @type {(label: Label, node: MapNode, center: Point, side?: number) => Rect} */
function labelRect({ width, isBold }, { radius = 0 }, center, side = 0) {
  const extra = max(radius * dotScale() - MAP.NODE_RADIUS, 0);
  const gap = side % 2 ? MAP.LABEL_GAP * 0.65 + extra * Math.SQRT1_2 : MAP.LABEL_GAP + extra;
  const [x, y] = [width / 2, isBold ? 8.5 : 8];
  return around(
    [center[0] + SIDE_OFFSETS[side] * (gap + x), center[1] + SIDE_OFFSETS[(side + 2) % 8] * (gap + y)],
    x,
    y
  );
}

/** The box round all the places that it can take. @type {(label: Label, node: MapNode, center: Point) => Rect} */
const reachOf = ({ width }, { radius = 0 }, center) =>
  around(center, width + 2 * MAP.LABEL_GAP + radius, 4 * MAP.LABEL_GAP + radius);

/** The form that it has in this view. @type {(label: Label) => Label} */
const formOf = label => (label.grown && view.scale >= (label.grown.from ?? 0) ? label.grown : label);

/** @type {(number: number, label: Label, side: number, rect: Rect, opacity: number) => void} */
function drawLabel(number, { text, isBold }, side, rect, opacity) {
  const left = opacity * (1 - openness(number));
  if (!left || !text || !meets(rect, screenRect)) return;
  const [shade, halo] = [shadeOf(colors.text), shadeOf(colors.ground)];
  write(text, rect, isBold ? "bold" : "", isBold ? 13 : 12, shade, halo, left, (1 - SIDE_OFFSETS[side]) / 2);
  scene.labels.push({ number, text, rect });
}

/**
 * Returns the side that each node's label took.
 * @type {(all: MapNode[], taken: Rect[], figures: Rect[]) => Map<number, number>}
 */
function placeHighlighted(all, taken, figures) {
  const nodes = all.filter(node => openness(node.number) < 1);
  const dots = nodes
    .slice(0, LABELS.PROTECTED_DOTS)
    .map(node =>
      around(toScreen(node.at), map.hasSizes && node.layer <= view.layer ? radiusOf(node) : LABELS.PROTECTED_RADIUS)
    );
  const sides = new Map();
  for (const [turn, node] of nodes.slice(0, LABELS.MOST_TRIES).entries()) {
    const { number } = node;
    if (scene.isMoving && turn > TRIES_WHILE_MOVING && !lastSides.has(number)) continue;
    const own = scene.visible.get(number)?.node.label;
    const chosen = node === state.selection?.chosen ? node.facts?.label : node.isChosen ? node.label : undefined;
    const [label, center] = [chosen ?? formOf(own ?? node.label), toScreen(node.at)];
    const reach = reachOf(label, node, center);
    const [inTheWay, nearDots] = [meeting(reach, taken).concat(meeting(reach, figures)), meeting(reach, dots)];
    let found;
    // A label stays on the side that it had, so that it does not jump as the view moves.
    for (const side of [lastSides.get(number) ?? own?.side ?? 0, own?.side ?? 0, ...SIDES]) {
      let rect = labelRect(label, node, center, side);
      if (chosen) rect = placed(rect, plus([0, 0], toward(center, middle(rect)), LABELS.RING_CLEARANCE));
      if (!isClear(rect, inTheWay) || !encloses(screenRect, rect)) continue;
      const coversNoDot = isClear(rect, nearDots);
      if (coversNoDot || (!found && sides.size < LABELS.INSISTENT_LABELS)) found = { side, rect };
      if (coversNoDot) break;
    }
    if (!found) continue;
    drawLabel(number, label, found.side, found.rect, fade(`label ${number} ${found.side}`, true));
    taken.push(inflated(found.rect, 1));
    sides.set(number, found.side);
  }
  taken.push(...dots);
  return sides;
}

/** `broughtOut` are the highlighted nodes. @type {(regions: Region[], broughtOut: MapNode[]) => void} */
export function drawLabels(regions, broughtOut) {
  /** @type {Rect[]} */
  const taken = [];
  const figures = scene.nodes.flatMap(({ figure }) => (figure ? [figure] : []));
  const unnamed = drawWantedNames(
    regions,
    linksWithArrows(state.region).map(link => link.other),
    taken
  );
  // A hover that has nothing selected leaves the map's labels alone.
  const dims = state.selection ?? changesAlone();
  const sides = dims ? placeHighlighted(broughtOut, taken, figures) : new Map();
  lastSides = sides;
  // A name keeps clear of the room that the build gave to dots, but a sized one takes more.
  const dots = scene.nodes.filter(
    node => ((dims && node.isHighlighted) || node.radius > MAP.NODE_RADIUS) && !node.figure
  );
  drawNames(unnamed, [...taken, ...figures, ...dots.map(node => around(node.center, node.radius))]);
  if (map.hasSizes) drawBesideSizedDots(sides, taken);
  else drawPlaced(regions, sides, taken);
}

/** Round a selected region, other labels would only lie across its arrows. @type {(node: MapNode) => boolean} */
const isWanted = node => !state.region || state.region.within.includes(node.region ?? 0);

/**
 * The build knew no sizes, so each label takes the first side that is free, and keeps it while it stays free.
 * @type {(highlighted: Map<number, number>, taken: Rect[]) => void}
 */
function drawBesideSizedDots(highlighted, taken) {
  const shown = [...scene.visible.values()].filter(({ node }) => node.layer <= view.layer);
  const dots = shown.map(({ node }) => around(toScreen(node.at), radiusOf(node)));
  const obstacles = [...taken, ...dots, ...scene.names.map(({ rect }) => rect)];
  for (const { node, opacity } of shown) {
    const { number } = node;
    if (highlighted.has(number) || !isWanted(node)) continue;
    const center = toScreen(node.at);
    const label = formOf(node.label);
    const near = meeting(reachOf(label, node, center), obstacles);
    const had = SIDES.filter(side => wasShown(`label ${number} ${side}`));
    const side = [...had, node.label.side ?? 0, ...SIDES].find(side =>
      isClear(labelRect(label, node, center, side), near)
    );
    if (side === undefined) continue;
    const rect = labelRect(label, node, center, side);
    obstacles.push(inflated(rect, 2));
    drawLabel(
      number,
      label,
      side,
      rect,
      fade(`label ${number} ${side}`, true) * opacity * textStrength(strengthIn(node.region))
    );
  }
}

/**
 * Draws the labels where the build has put them. The highlighted have taken these `sides`.
 * @type {(regions: Region[], sides: Map<number, number>, taken: Rect[]) => void}
 */
function drawPlaced(regions, sides, taken) {
  const regionLabels = regions.flatMap(({ regionLabel }) =>
    regionLabel && isOfThisStep(regionLabel) ? [regionLabel] : []
  );
  const { scale } = view;
  for (const { node, opacity } of scene.visible.values()) {
    const { number, label: short, layer } = node;
    const { side = 0, from = 0 } = short;
    if (sides.get(number) === side) continue;
    // A label waits if it meets a name now or will further in. Names keep clear of the short labels of earlier layers.
    const [grown, shortRect] = [formOf(short), labelRect(short, node, [0, 0], side)];
    const mayGrow =
      grown !== short &&
      !regionLabels.some(regionLabel => lastContact(regionLabel, node, labelRect(grown, node, [0, 0], side)) > scale);
    const label = mayGrow ? grown : short;
    const rect = labelRect(label, node, toScreen(node.at), side);
    const isDue =
      scale >= from &&
      layer <= view.layer &&
      !regionLabels.some(
        regionLabel =>
          layer >= regionLabel.steps[0] && lastContact(regionLabel, node, shortRect) > max(scale, regionLabel.from)
      );
    const shown = fade(
      `label ${number} ${side}`,
      isDue && isWanted(node) && !sides.has(number) && isClear(rect, taken)
    );
    drawLabel(number, label, side, rect, shown * opacity * textStrength(strengthIn(node.region)));
  }
}
