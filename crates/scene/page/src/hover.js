/** The preview and the tooltip of the node under the pointer. */

/** @import { Point } from "./types.js" */
import { size } from "./camera.js";
import { byId, canvas, element, fill, remark } from "./dom.js";
import { min } from "./geometry.js";
import { highlightAt } from "./highlight.js";
import { standingOf } from "./node_card.js";
import { pick } from "./pick.js";
import { redraw, state } from "./state.js";

/** How many pixels a mouse may miss a dot by. */
export const MOUSE_SLACK = 4;
/** A node's chunk is loaded only once the pointer has rested on it. */
const HOVER_MILLISECONDS = 90;

const tip = byId("tip");
/** @type {number | undefined} */
let hovered;

/** Without a `point`, nothing is hovered. @type {(point?: Point) => void} */
export function hover(point) {
  const { node, region } = point ? pick(point, MOUSE_SLACK) : {};
  canvas.style.cursor = (node ?? region) === undefined ? "" : "pointer";
  if (node === hovered) return;
  hovered = node;
  state.preview = undefined;
  fill(tip);
  redraw();
  if (!point || node === undefined) return;
  setTimeout(async () => {
    const preview = hovered === node ? await highlightAt(node) : undefined;
    if (!preview?.chosen?.facts || hovered !== node) return;
    if (node !== state.selection?.chosen?.number) state.preview = preview;
    const { text = preview.chosen.name, tooltip } = preview.chosen.facts;
    fill(
      tip,
      element("p", element("b", text.slice(0, 400))),
      element("p", tooltip),
      remark(standingOf(preview.chosen))
    );
    tip.style.inset = "0 auto auto 0";
    tip.style.translate = `${min(point[0] + 14, size[0] - tip.offsetWidth)}px ${min(point[1] + 16, size[1] - tip.offsetHeight)}px`;
    redraw();
  }, HOVER_MILLISECONDS);
}
