/** The constants that the page shares with the window, by the module of `src/scene` that explains them. */

import { map } from "./store.js";

export const {
  ARROWS,
  BENDS,
  CHANGES,
  CHUNKS,
  COMPOSE,
  DIAGRAM,
  FADES,
  FRAME,
  HINTS,
  LABELS,
  LAND,
  LOOSE,
  MAP,
  NAMES,
  OVERLAY,
  PAINTER,
  RAILS,
  ROUTES,
  SCENE,
  SEARCH
} = map.constants;
