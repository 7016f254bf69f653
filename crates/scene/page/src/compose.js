/** Puts one frame together from the chunks that have come, from the bottom up. It never waits for more. */

import { drawArrows } from "./arrows.js";
import { drawBadges } from "./badges.js";
import { advance, goal, view } from "./camera.js";
import { COMPOSE } from "./constants.js";
import { drawCaptions, drawClusters, drawDiagram, findItems } from "./diagram.js";
import { drawEdgeLabels, drawSingleEdges } from "./edges.js";
import { max } from "./geometry.js";
import { drawHints } from "./hints.js";
import { drawLabels } from "./labels.js";
import { drawLand, drawOutline } from "./land.js";
import { drawLasso } from "./lasso.js";
import { drawDots, drawFigures, findNodes } from "./nodes.js";
import { drawHighlights } from "./overlay.js";
import { gather } from "./parts.js";
import { clear, colors, mix, shadeOf } from "./pen.js";
import { drawRails } from "./rails.js";
import { beginScene, changesAlone, fade, scene } from "./scene.js";
import { redraw, state } from "./state.js";
import { map, peek } from "./store.js";
import { drawTrunkRoads } from "./trunk_roads.js";

let hasFirstView = false;
/** @type {import("./types.js").Camera | undefined} */
let lastView;

/** @type {(milliseconds: number) => void} */
export function compose(milliseconds) {
  advance();
  beginScene(milliseconds);
  scene.isMoving = view !== (lastView ?? view);
  lastView = view;
  if (scene.isMoving) redraw();
  // A flight loads only what it will end at.
  const ahead = gather(goal, true);
  const parts = view === goal ? ahead : gather(view, false);
  scene.highlights = [changesAlone(), state.selection, state.preview].filter(highlight => !!highlight);
  scene.strength = 1 - (1 - COMPOSE.DIMMED) * fade("dimming", !!(state.selection ?? state.region ?? changesAlone()));
  scene.diagram = fade(
    "diagram",
    view.scale >= (map.diagramFrom ?? Infinity) && (parts.isWhole || parts.diagram.length > 0)
  );
  const showsEdges = view.layer >= (map.edgesFrom ?? Infinity) && !!peek("edges", true);
  scene.edges = max(fade("edges", showsEdges), scene.diagram);
  findNodes(parts.nodes);
  const diagram = findItems(parts.diagram);

  clear(mix(shadeOf(colors.sea), shadeOf(colors.paper), scene.diagram));
  const regions = drawLand(parts.land);
  drawClusters(parts.land.length > 0);
  drawHints(ahead, diagram.hasQuota[1] ? 1 - scene.diagram : 1);
  drawTrunkRoads();
  drawRails(parts.rails);
  drawOutline(regions);
  const edges = drawSingleEdges();
  drawDots();
  drawArrows();
  const broughtOut = drawHighlights();
  drawDiagram(diagram);
  drawFigures();
  drawBadges();
  // These keep the first place that they find, so they wait until they know what else wants it.
  hasFirstView ||= !state.loading;
  drawLabels(regions, hasFirstView ? broughtOut : []);
  drawCaptions();
  drawEdgeLabels(edges);
  drawLasso();
}
