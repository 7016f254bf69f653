/** The names of regions. Each has a label, with its place and its box. */

/** @import { MapNode, NamedRegion, Rect, Region, RegionLabel } from "./types.js" */
import { screenRect, toScreen, view } from "./camera.js";
import { CHANGES, MAP, NAMES } from "./constants.js";
import { abs, around, inflated, isClear, meets, minus, overlap } from "./geometry.js";
import { colors, shadeOf, write } from "./pen.js";
import { changesAlone, fade, scene, strengthIn } from "./scene.js";
import { state } from "./state.js";
import { map } from "./store.js";

/** No label meets a name that is further above or below its node. */
const LEVEL_WITH = 55;

/** @type {(regionLabel: RegionLabel, center: number[]) => Rect} */
export const regionLabelRect = (regionLabel, center) =>
  around(center, regionLabel.width / 2, ((regionLabel.size + 4) * regionLabel.lines.length) / 2);

/** @type {(regionLabel: RegionLabel) => boolean} */
export const isOfThisStep = ({ steps }) => view.step >= steps[0] && view.step < steps[1];

/**
 * The greatest scale at which `regionLabel` comes too near the box `rect`, which is tied to `node`.
 * @type {(regionLabel: RegionLabel, node: MapNode, rect: Rect) => number}
 */
export function lastContact(regionLabel, node, rect) {
  if (abs(node.at[1] - regionLabel.at[1]) * view.scale > LEVEL_WITH) return 0;
  const offset = minus(node.at, regionLabel.at);
  const own = inflated(regionLabelRect(regionLabel, [0, 0]), MAP.REGION_LABEL_SPACING);
  const [first, last] = overlap(minus(own, rect.slice(2)), minus(own.slice(2), rect), offset, Infinity);
  return first < last ? last : 0;
}

/** @type {(region: NamedRegion, regionLabel: RegionLabel, rect: Rect, opacity: number) => void} */
function drawName({ number, ink, tint }, { lines, size }, rect, opacity) {
  if (!opacity || !meets(rect, screenRect)) return;
  lines.forEach((line, row) => {
    const top = rect[1] + row * (size + 4);
    write(line, [rect[0], top, rect[2], top + size + 4], "italic bold", size, shadeOf(ink), shadeOf(tint), opacity);
  });
  scene.names.push({ number, text: lines.join(" "), rect });
}

/**
 * Draws the names that come before all labels: that of the selected region and of those `linked` with it, and in a diff
 * those that have changes to count. Adds their boxes to `taken`, and returns the other `regions`.
 * @type {(regions: Region[], linked: NamedRegion[], taken: Rect[]) => Region[]}
 */
export function drawWantedNames(regions, linked, taken) {
  /** @type {(region: Region) => number} */
  const turn = region => region.regionLabel?.counts?.turn ?? 0;
  const selected = regions.filter(({ number }) => number === state.region?.number);
  const wanted = changesAlone() ? [...regions].sort((a, b) => turn(a) - turn(b)) : [...selected, ...linked];
  const drawn = new Set();
  for (const region of wanted) {
    const { regionLabel, number } = region;
    if (!regionLabel) continue;
    const counts = (changesAlone() && isOfThisStep(regionLabel) && regionLabel.counts?.labels) || [];
    if (changesAlone() && !counts.length) continue;
    const center = toScreen(regionLabel.at);
    const rect = regionLabelRect(regionLabel, center);
    const width = counts.reduce((sum, label) => sum + label.width + CHANGES.COUNT_GAP, -CHANGES.COUNT_GAP);
    const whole = counts.length ? inflated(rect, Math.max(width - regionLabel.width, 0) / 2, 0) : [...rect];
    whole[3] += counts.length && 17;
    if (!meets(rect, screenRect) || !isClear(whole, taken)) continue;
    const opacity = fade(`name ${number}`, true) * (1 - scene.diagram);
    drawName(region, regionLabel, rect, opacity);
    let left = center[0] - width / 2;
    for (const { text, width, change } of counts) {
      const [shade, halo] = [map.changeColors[change], colors.ground].map(shadeOf);
      write(text, [left, rect[3], left + width, whole[3]], "bold", 13, shade, halo, opacity);
      left += width + CHANGES.COUNT_GAP;
    }
    taken.push(whole);
    drawn.add(number);
  }
  return regions.filter(({ number }) => !drawn.has(number));
}

/**
 * Draws the names that are due, but for those that meet what is `taken`.
 * @type {(regions: Region[], taken: Rect[]) => void}
 */
export function drawNames(regions, taken) {
  const near = inflated(screenRect, 200);
  for (const region of regions) {
    const { regionLabel } = region;
    if (!regionLabel) continue;
    const rect = regionLabelRect(regionLabel, toScreen(regionLabel.at));
    if (!meets(rect, near)) continue;
    const isDue = isOfThisStep(regionLabel) && view.scale >= regionLabel.from;
    const opacity = fade(`name ${region.number}`, isDue && isClear(rect, taken));
    const strength = NAMES.UNDIMMED_SHARE + (1 - NAMES.UNDIMMED_SHARE) * strengthIn(region.number);
    drawName(region, regionLabel, rect, opacity * strength * (1 - scene.diagram));
  }
}
