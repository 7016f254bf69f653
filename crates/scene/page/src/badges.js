/**
 * In a diff, a *badge* marks each node that has changed: a disc with a plus, a square with a minus, or a diamond with a
 * wave.
 */

import { screenRect, toScreen } from "./camera.js";
import { CHANGES, COMPOSE } from "./constants.js";
import { contains, inflated } from "./geometry.js";
import { colors, paint } from "./pen.js";
import { scene } from "./scene.js";
import { state } from "./state.js";
import { map } from "./store.js";

/** Each of radius 1, with its sign. */
const BADGES = [
  ["M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0", "M-.5 0H.5M0-.5V.5"],
  ["M-.88-.88H.88V.88H-.88Z", "M-.5 0H.5"],
  ["M0-1.2L1.2 0 0 1.2-1.2 0Z", "M-.52 .12L-.22-.16 .22 .16 .52-.12"]
].map(([outline, sign], change) => [
  { path: outline, color: colors.ground, width: 0.35 },
  { path: outline, color: map.changeColors[change] },
  { path: sign, color: colors.paper, width: 0.25 }
]);
const MOST_BADGES = 3000;

/** Each on its node's dot, or at the corner of its figure. They shrink among many, and have no sign in a crowd. */
export function drawBadges() {
  if (!state.changes) return;
  const figures = new Map(scene.nodes.map(({ number, figure }) => [number, figure]));
  const near = inflated(screenRect, CHANGES.BADGE_RADIUS);
  const found = [];
  for (const { number, at, change } of state.changes.nodes) {
    const figure = figures.get(number);
    const center = figure ? [figure[2], figure[1]] : toScreen(at);
    if (change !== undefined && contains(near, center) && found.push({ number, center, change }) > MOST_BADGES) break;
  }
  const isCrowded = found.length > CHANGES.CROWD;
  const usual = found.length > CHANGES.MANY ? CHANGES.RADIUS_AMONG_MANY : CHANGES.BADGE_RADIUS;
  const radius = isCrowded ? CHANGES.RADIUS_IN_A_CROWD : usual;
  for (const { number, center, change } of found.reverse()) {
    const strength = state.selection?.numbers.has(number) === false ? COMPOSE.DIMMED : 1;
    paint(isCrowded ? [BADGES[change][1]] : BADGES[change], center, radius, { opacity: 1, strength });
  }
}
