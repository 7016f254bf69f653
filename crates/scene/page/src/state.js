/** What the user has chosen, and the request for a new frame. */

/** @import { Highlight, RegionFacts } from "./types.js" */

export const state = {
  /** 0 is light and 1 dark. */
  theme: 0,
  /** @type {Highlight | undefined} */
  selection: undefined,
  /** Of the node under the pointer. @type {Highlight | undefined} */
  preview: undefined,
  /** @type {Highlight | undefined} */
  changes: undefined,
  /** The selected one. @type {RegionFacts | undefined} */
  region: undefined,
  /** The numbers of the nodes that the search has found. @type {Set<number>} */
  hits: new Set(),
  /** How many chunks are on their way. */
  loading: 0,
  /** Whether a sheet of hints is being painted, and whether the browser has refused that. */
  isPainting: false,
  cannotPaint: false,
  isFrameDue: false,
  /** @type {(time: number) => void} */
  drawFrame: () => {}
};

export function redraw() {
  if (state.isFrameDue) return;
  state.isFrameDue = true;
  requestAnimationFrame(time => {
    state.isFrameDue = false;
    state.drawFrame(time);
  });
}
