/** The trunk roads between regions. All casings lie under all bands, so that roads join without seams. */

import { view } from "./camera.js";
import { drawLines } from "./lines.js";
import { colors, dimmed, ink } from "./pen.js";
import { fade, scene } from "./scene.js";
import { map } from "./store.js";

export function drawTrunkRoads() {
  const opacities = map.trunkRoads.map(
    ({ until }, number) => fade(`trunk road ${number}`, view.layer < until) * (1 - scene.edges)
  );
  [colors.trunkRoadCasing, colors.trunkRoad].forEach((color, pass) => {
    map.trunkRoads.forEach(({ points, widths }, number) => {
      if (!opacities[number]) return;
      const pieces = points.slice(1).map((end, at) => ({ ends: [points[at], end], traffic: 1, style: widths }));
      drawLines(pieces, new Map(), (_, stroke) => {
        ink(dimmed(color, scene.strength), opacities[number], widths[pass]);
        stroke();
      });
    });
  });
}
