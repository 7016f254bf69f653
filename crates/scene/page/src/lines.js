/**
 * Rails and highlighted routes. At a junction each line curves into the one that it most likely goes on along, so no
 * junction is a point that could be taken for a node.
 *
 * This runs for thousands of lines in each frame, so it makes no objects.
 */

/** @import { Arm, Line, Lines, Point, Rect } from "./types.js" */
import { screenX, screenY, toScreen, view } from "./camera.js";
import { BENDS } from "./constants.js";
import { across, beyond, clipped, distance, inflated, keyOf, log2, max, min, plus, toward } from "./geometry.js";
import { pen, trace } from "./pen.js";
import { scene } from "./scene.js";

/** A canvas is slow at curves, so while the view moves, more lines than this keep their corners. */
const MOST_ROUNDED_WHILE_MOVING = 700;

/** Adds those of `lines` that may be in view to `found`. @type {<T>(lines: Lines<T>, found: T[]) => T[]} */
export function linesInView({ places, lineAt }, found) {
  const [left, top, right, bottom] = inflated(view.viewport, BENDS.REACH / view.scale);
  for (let at = 0; at < places.length; at += 4) {
    if (min(places[at], places[at + 2]) > right || max(places[at], places[at + 2]) < left) continue;
    if (min(places[at + 1], places[at + 3]) > bottom || max(places[at + 1], places[at + 3]) < top) continue;
    found.push(lineAt(at / 4));
  }
  return found;
}

/** @type {(line: Line<unknown>) => Arm[]} */
const armsOf = ({ ends, traffic }) =>
  ends.map((corner, end) => {
    const [x, y] = toward(corner, ends[1 - end]);
    const [half, pull] = [distance(ends[0], ends[1]) / 2, BENDS.PULL_OF_TRAFFIC * (log2(traffic) | 0)];
    return { corner, key: keyOf(corner), x, y, half, pull, earlier: undefined, next: undefined };
  });

/**
 * Tells each arm of `lines` which one it curves into. They end sharply at the `nodes`.
 * @type {(lines: Line<unknown>[], nodes: Map<number, unknown>) => void}
 */
function joinArms(lines, nodes) {
  /** The last arm at each junction, which leads to the earlier ones. @type {Map<number, Arm>} */
  const junctions = new Map();
  for (const line of lines) {
    line.arms ??= armsOf(line);
    for (const arm of line.arms) {
      arm.next = undefined;
      arm.earlier = junctions.get(arm.key);
      if (arm.earlier || !nodes.has(arm.key)) junctions.set(arm.key, arm);
    }
  }
  for (const last of junctions.values()) {
    for (let /** @type {Arm | undefined} */ arm = last; arm; arm = arm.earlier) {
      let best = -2;
      for (let /** @type {Arm | undefined} */ other = last; other; other = other.earlier) {
        const appeal = other.pull - other.x * arm.x - other.y * arm.y;
        if (other === arm || appeal <= best) continue;
        best = appeal;
        arm.next = other;
      }
    }
  }
}

/** The pixels from its corner to where its curve starts. @type {(arm: Arm) => number} */
const curveReach = arm => min(arm.half * view.scale, BENDS.REACH);

/**
 * One line, from the far end of one curve to that of the other, moved `aside` by some pixels.
 * @type {(arms: Arm[], aside: number) => void}
 */
function traceRounded([first, last], aside) {
  const x = screenX(first.corner) - first.y * aside;
  const y = screenY(first.corner) + first.x * aside;
  const toX = screenX(last.corner) - first.y * aside;
  const toY = screenY(last.corner) + first.x * aside;
  const reach = curveReach(first);
  const [before, after] = [first.next ?? first, last.next];
  const start = first.next ? curveReach(before) : 0;
  pen.moveTo(x + before.x * start, y + before.y * start);
  if (first.next) pen.quadraticCurveTo(x, y, x + first.x * reach, y + first.y * reach);
  const end = after ? reach : 0;
  pen.lineTo(toX + last.x * end, toY + last.y * end);
  if (after) pen.quadraticCurveTo(toX, toY, toX + after.x * curveReach(after), toY + after.y * curveReach(after));
}

/** `near` is as far as a canvas can hold it. @type {(ends: Point[], near: Rect, aside: number) => void} */
function traceStraight(ends, near, aside) {
  if (aside || beyond(near, ends[0]) | beyond(near, ends[1])) {
    const sideways = across(toward(ends[0], ends[1]));
    return trace(clipped(ends[0], ends[1], near).map(end => plus(toScreen(end), sideways, aside)));
  }
  pen.moveTo(screenX(ends[0]), screenY(ends[0]));
  pen.lineTo(screenX(ends[1]), screenY(ends[1]));
}

/**
 * Draws `lines` in their order. For each run of lines with one style, `drawRun` gets the first, and a function that
 * strokes them all, moved aside by some pixels.
 * @type {<T extends Line<unknown>>(lines: T[], nodes: Map<number, unknown>, drawRun: (line: T, stroke: (aside?: number) => void) => void, mostRounded?: number) => void}
 */
export function drawLines(lines, nodes, drawRun, mostRounded = Infinity) {
  const isRounded = lines.length <= (scene.isMoving ? MOST_ROUNDED_WHILE_MOVING : mostRounded);
  if (isRounded) joinArms(lines, nodes);
  const near = inflated(view.viewport, 20_000 / view.scale);
  let start = 0;
  let end = 0;
  const stroke = (aside = 0) => {
    for (let at = start; at < end; at++) {
      const { ends, arms } = lines[at];
      if (isRounded && arms && !(beyond(near, ends[0]) | beyond(near, ends[1]))) traceRounded(arms, aside);
      else traceStraight(ends, near, aside);
    }
    pen.stroke();
  };
  for (; start < lines.length; start = end) {
    while (end < lines.length && lines[end].style === lines[start].style) end++;
    drawRun(lines[start], stroke);
  }
}
