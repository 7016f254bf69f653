/** What the present frame has drawn so far, and the fades that are carried from frame to frame. */

/** @import { Scene } from "./types.js" */
import { FADES } from "./constants.js";
import { clamp } from "./geometry.js";
import { redraw, state } from "./state.js";

/** @type {() => Scene} */
const emptyScene = () => ({
  isMoving: false,
  strength: 1,
  diagram: 0,
  edges: 0,
  opened: new Map(),
  visible: new Map(),
  highlights: [],
  nodes: [],
  labels: [],
  names: [],
  arrows: []
});

export let scene = emptyScene();
/** What a frame does not mention is forgotten. @type {Map<string, number>} */
let lastFades = new Map();
let nextFades = lastFades;
let fadeStep = 0;

/** @type {(milliseconds: number) => void} */
export function beginScene(milliseconds) {
  scene = emptyScene();
  lastFades = nextFades;
  nextFades = new Map();
  fadeStep = milliseconds / (1000 * FADES.SECONDS);
}

/**
 * Moves `item` toward being shown or not, and returns its opacity.
 * @type {(item: string, isShown: boolean) => number}
 */
export function fade(item, isShown) {
  const opacity = clamp((lastFades.get(item) ?? 0) + (isShown ? fadeStep : -fadeStep), 0, 1);
  if (opacity) nextFades.set(item, opacity);
  if (opacity !== +isShown) redraw();
  return opacity;
}

/** @type {(item: string) => boolean} */
export const wasShown = item => lastFades.has(item);

/** @type {(number: number) => number} */
export const openness = number => scene.opened.get(number) ?? scene.diagram;

/** @type {(number: number) => boolean} */
export const isBroughtOut = number => scene.highlights.some(highlight => highlight.numbers.has(number));

/** @type {(number: number) => boolean} */
export const isChosen = number => scene.highlights.some(highlight => highlight.chosenNumbers.has(number));

/** What lies in the selected region is not dimmed. @type {(region?: number) => number} */
export const strengthIn = (region = 0) => (state.region?.within.includes(region) ? 1 : scene.strength);

/** The changes of a diff, while the user has chosen nothing else to stand out. */
export const changesAlone = () =>
  state.selection || state.region || !state.changes?.nodes.length ? undefined : state.changes;
