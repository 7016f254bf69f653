/** Which chunks a view needs. A *directory* lists the chunks that one step adds, each with its box. */

/** @import { Camera, Parts, Rect } from "./types.js" */
import { inflated, meets, min } from "./geometry.js";
import { map, peek } from "./store.js";

/** A name this many pixels beyond the reach of labels can still meet one. */
const NAME_REACH = 240;
/** Hints are painted this many pixels beyond the screen, so that they are there when it moves. */
export const HINT_MARGIN = 120;

/** Where the nodes are whose labels or figures can reach into the view. @type {(camera: Camera) => Rect} */
export const withinReach = ({ viewport, scale }) => inflated(viewport, map.reach[0] / scale, map.reach[1] / scale);

/** Where the regions are whose names can meet one of those labels. @type {(camera: Camera) => Rect} */
export const withinNameReach = camera => inflated(withinReach(camera), NAME_REACH / camera.scale);

/**
 * The parts that have come. With `mayLoad`, the others are sent for.
 * @type {(camera: Camera, mayLoad: boolean) => Parts}
 */
export function gather(camera, mayLoad) {
  const { viewport, scale, step } = camera;
  /** @type {Parts} */
  const parts = { nodes: [], rails: [], land: [], hints: [], diagram: [], isWhole: true };
  const near = inflated(viewport, HINT_MARGIN / scale);
  const wanted = { nodes: withinReach(camera), rails: near, land: withinNameReach(camera), hints: near, diagram: near };
  /** @type {(name: string, isDue: boolean) => any} */
  const get = (name, isDue) => {
    const chunk = peek(name, isDue && mayLoad);
    if (isDue && !chunk) parts.isWhole = false;
    return chunk;
  };
  // The next step is looked at too, since it may still be fading out.
  for (let level = 0; level < min(map.levels, step + 2); level++) {
    /** @type {[keyof typeof wanted, Rect[]][]} */
    const lists = get(`directory-${level}`, level <= step)?.lists ?? [];
    for (const [kind, boxes] of lists) {
      const isDue =
        kind === "hints" ? level === step : kind === "diagram" ? scale >= (map.diagramFrom ?? 0) : level <= step;
      const rect = wanted[kind];
      boxes.forEach((bounds, index) => {
        if (!meets(bounds, rect)) return;
        const name = `${kind}-${level}-${index}`;
        const chunk = get(name, isDue);
        if (chunk) parts[kind].push({ name, isDue, chunk });
      });
    }
  }
  return parts;
}
