/**
 * Rails and highlighted routes. At a junction each line curves into the one that it most likely goes on along, so no
 * junction is a point that could be taken for a node.
 */

/** @import { Line, Point } from "./types.js" */
import { screenRect, toScreen, view } from "./camera.js";
import { beyond, clipped, distance, inflated, keyOf, log2, min, plus, toward } from "./geometry.js";
import { pen, trace } from "./pen.js";

/** A curve starts at most this many pixels before its corner. */
export const ROUNDING = 11;
/** Of two ways on, one with twice the traffic counts as straighter by this much of a cosine. */
const PULL_OF_TRAFFIC = 0.08;
/** Among more lines than this, nobody sees a corner. */
const MOST_ROUNDED = 2500;

/** A line as seen from one of its ends. @typedef {{corner: Point, way: Point, start: Point, pull: number, next?: Arm}} Arm */

/** Those of `lines` that may be in view. @template {Line<unknown>} T @param {T[]} lines */
export function linesInView(lines) {
  const near = inflated(view.viewport, ROUNDING / view.detail);
  return lines.filter(({ ends }) => !(beyond(near, ends[0]) & beyond(near, ends[1])));
}

/** Two for each of `lines`. They end sharply at the `nodes`. @type {(lines: Line<unknown>[], nodes: Map<number, unknown>) => Arm[]} */
function armsOf(lines, nodes) {
  /** @type {Map<number, Arm[]>} */
  const junctions = new Map();
  const all = [];
  for (const { ends, traffic } of lines) {
    const corners = ends.map(toScreen);
    const length = min(distance(corners[0], corners[1]) / 2, ROUNDING);
    for (let end = 0; end < 2; end++) {
      const [corner, key] = [corners[end], keyOf(ends[end])];
      const way = toward(corner, corners[1 - end]);
      const arm = { corner, way, start: plus(corner, way, length), pull: PULL_OF_TRAFFIC * (log2(traffic) | 0) };
      all.push(arm);
      if (!nodes.has(key) && !junctions.get(key)?.push(arm)) junctions.set(key, [arm]);
    }
  }
  for (const arms of junctions.values()) {
    for (const arm of arms) {
      let best = -2;
      for (const other of arms) {
        const appeal = other.pull - other.way[0] * arm.way[0] - other.way[1] * arm.way[1];
        if (other !== arm && appeal > best) [best, arm.next] = [appeal, other];
      }
    }
  }
  return all;
}

/**
 * Draws `lines` in their order. `begin` starts the path of each run of lines with one style.
 * @template {Line<unknown>} T
 * @param {T[]} lines
 * @param {Map<number, unknown>} nodes by the keys of their places
 * @param {(line: T) => void} begin
 */
export function drawLines(lines, nodes, begin) {
  const arms = lines.length > MOST_ROUNDED ? undefined : armsOf(lines, nodes);
  const near = inflated(screenRect, 2 * ROUNDING);
  lines.forEach((line, turn) => {
    if (line.style !== lines[turn - 1]?.style) begin(line);
    const own = arms?.slice(2 * turn, 2 * turn + 2);
    const [from, to] = own?.map(arm => (arm.next ? arm.start : arm.corner)) ?? line.ends.map(toScreen);
    trace(clipped(from, to, near));
    for (const { start, corner, next } of own ?? []) {
      if (!next || beyond(near, corner)) continue;
      trace([start]);
      pen.quadraticCurveTo(corner[0], corner[1], next.start[0], next.start[1]);
    }
    if (line.style !== lines[turn + 1]?.style) pen.stroke();
  });
}
