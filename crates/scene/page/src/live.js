/** What only a live page does: it opens where its host says, and shows what that selects. */

/** @import { Choice } from "./select.js" */
import { record } from "./address.js";
import { cameraAt, fly, goal } from "./camera.js";
import { highlightAt, highlightOf } from "./highlight.js";
import { askHost, hostListener, tellHost } from "./host.js";
import { installLasso } from "./lasso.js";
import { choose, regionAt } from "./select.js";
import { map, unpackChunk } from "./store.js";
import { followHostTheme } from "./theme.js";

/** @typedef {{node?: number, region?: number, group?: string}} HostSelection */

/** @type {(selected: HostSelection) => Promise<Choice>} */
async function choiceOfHost({ node, region, group }) {
  if (group) return { selection: highlightOf((await unpackChunk("selection", group)).value) };
  if (node !== undefined) return { selection: await highlightAt(node) };
  return region ? { region: await regionAt(region) } : {};
}

/** The view is in the units of the layout, so it holds for another build that has moved no node. */
export function tellView() {
  const [left, top, pixel] = map.units;
  tellHost({ view: [left + goal.center[0] * pixel, top - goal.center[1] * pixel, goal.scale / pixel] });
}

export async function startLive() {
  installLasso();
  hostListener.select = selected => choose(choiceOfHost(selected), false);
  const { view, isDark, selected } = (await askHost({ start: true })).answer ?? {};
  followHostTheme(isDark);
  const [left, top, pixel] = map.units;
  if (view) fly(cameraAt([(view[0] - left) / pixel, (top - view[1]) / pixel], view[2] * pixel));
  // From now on it counts as chosen, and outlasts a change of size.
  record(false);
  await choose(choiceOfHost(selected ?? {}), false);
}
