/** Showing what the address says, also if it was made for another build of the map. */

/** @import { Choice } from "./select.js" */
/** @import { Camera, MapNode, RegionFacts } from "./types.js" */
import { acceptView, readAddress } from "./address.js";
import { cameraAt, fly, onScreen } from "./camera.js";
import { firstView, flyToSelection, freeArea } from "./framing.js";
import { abs, contains, log2, middle } from "./geometry.js";
import { highlightAt, highlightOf } from "./highlight.js";
import { tell } from "./notices.js";
import { findId, regionsNamed } from "./search.js";
import { choose, regionAt } from "./select.js";
import { load, map } from "./store.js";

/** @typedef {Record<string, string>} AddressParts */
/** @typedef {Choice & {landmark?: MapNode, problem?: string}} Found */

/** @type {(id?: string) => Promise<import("./types.js").Highlight | undefined>} */
async function highlightWithId(id) {
  const entry = id === undefined ? undefined : await findId(id);
  return entry && highlightAt(entry.number);
}

/** By its name, or else by the node that it had. @type {(parts: AddressParts, name: string) => Promise<Found>} */
async function findRegion({ near, size }, name) {
  const node = (await highlightWithId(near))?.chosen;
  const around = (node?.facts?.regions ?? []).map(([number]) => number);
  const named = (await regionsNamed(name)).map(entry => entry.number);
  const both = named.filter(number => around.includes(number));
  const choices = await Promise.all(([both, named, around].find(list => list.length) ?? []).map(regionAt));
  /** @type {(region: RegionFacts) => number} */
  const misfit = region => abs(log2(region.size / (Number(size) || map.nodeCount)));
  const [region] = choices.sort((a, b) => misfit(a) - misfit(b));
  if (named.length) return { region };
  const instead = region ? ` Its node “${node?.name}” is now in this one.` : "";
  return { region, problem: `This map has no region “${name}”.${instead}` };
}

/** @type {(parts: AddressParts, isOfAnother: boolean) => Promise<Found>} */
async function findSubject(parts, isOfAnother) {
  const { node, region, name, near } = parts;
  if (node !== undefined) {
    const selection = await highlightWithId(node);
    return selection ? { selection } : { problem: `This map has no node with the id “${node}”.` };
  }
  if (region !== undefined) {
    if (!/^\d+$/.test(region)) return findRegion(parts, region);
    if (isOfAnother && name !== undefined) return findRegion(parts, name);
    const number = Number(region) + 1;
    return number < map.regionCount
      ? { region: await regionAt(number) }
      : { problem: `This map has no region ${region}.` };
  }
  if (parts.selection && map.hasSelection) return { selection: highlightOf(await load("selection")) };
  if (!isOfAnother || near === undefined) return {};
  const landmark = (await highlightWithId(near))?.chosen;
  return landmark ? { landmark } : { problem: "The map has changed, and the place of this link is no longer on it." };
}

/** Whether a `camera` that may be of another build shows what was `found`. @type {(camera: Camera, found: Found) => boolean} */
function stillShows(camera, { selection, region, landmark }) {
  const place = (selection?.chosen ?? landmark)?.at ?? (region && (region.regionLabel?.at ?? middle(region.bounds)));
  return !place || contains(freeArea(), onScreen(camera, place));
}

/** @type {(duration: number) => Promise<void>} */
export async function followAddress(duration) {
  const { parts, camera } = readAddress();
  const isOfThis = parts.map === map.edition;
  const isOfAnother = !isOfThis && parts.map !== undefined;
  if (camera && !isOfAnother) fly(camera, duration);
  acceptView();
  const finding = findSubject(parts, isOfAnother);
  if (!(await choose(finding, true))) return;
  const found = await finding;
  const { selection, region, landmark, problem } = found;
  if (problem) tell(problem);
  const hasPlace = selection?.chosen || region || landmark;
  if (camera && (isOfThis || (stillShows(camera, found) && (hasPlace || !isOfAnother)))) {
    if (isOfAnother) fly(camera, duration);
  } else if (selection || region) flyToSelection(duration);
  else fly(camera && landmark ? cameraAt(landmark.at, camera.scale) : firstView(), duration);
  acceptView();
}
