/** The keys, the buttons and the legend. */

import { record } from "./address.js";
import { fly, goal, pinned, screenRect, size } from "./camera.js";
import { byId, element, fill, remark } from "./dom.js";
import { field } from "./finder.js";
import { middle, plus } from "./geometry.js";
import { pick, zoomBy } from "./pointer.js";
import { row } from "./rows.js";
import { FLIGHT_MILLISECONDS, selectionView, visit, wholeMap } from "./select.js";
import { redraw, state } from "./state.js";
import { map } from "./store.js";

const PAN_PIXELS = 120;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** @type {(theme: number) => void} */
function setTheme(theme) {
  state.theme = theme;
  document.documentElement.className = theme ? "dark" : "";
  redraw();
}

/** @type {(x: number, y: number) => () => void} */
const pan = (x, y) => () => fly(pinned(goal.center, plus(middle(screenRect), [x, y], -PAN_PIXELS), goal.scale), 200);

/** @type {(camera: import("./types.js").Camera) => void} */
function leap(camera) {
  record(false);
  fly(camera, FLIGHT_MILLISECONDS);
  record(true);
}

/** Each with its keys, and the id of any button. @type {[string, () => void, string?][]} */
const COMMANDS = [
  ["+ =", () => zoomBy(2, middle(screenRect)), "in"],
  ["-", () => zoomBy(0.5, middle(screenRect)), "out"],
  ["0 Home", () => leap(wholeMap()), "fit"],
  ["t", () => setTheme(1 - state.theme), "theme"],
  ["f", () => leap(selectionView())],
  ["s", () => visit(pick(middle(screenRect), size[0]).node)],
  ["/", () => field.select()],
  ["Escape", () => (state.selection || state.region) && visit()],
  ["ArrowLeft", pan(-1, 0)],
  ["ArrowRight", pan(1, 0)],
  ["ArrowUp", pan(0, -1)],
  ["ArrowDown", pan(0, 1)]
];

export function installControls() {
  for (const [, command, id] of COMMANDS) if (id) byId(id).onclick = command;
  window.onkeydown = event => {
    const found = COMMANDS.find(([keys]) => keys.split(" ").includes(event.key));
    if (!found || event.target === field || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    found[1]();
  };
  setTheme(map.theme ?? +prefersDark.matches);
  prefersDark.onchange = () => setTheme(+prefersDark.matches);
  fill(
    byId("legend"),
    element("summary", map.title),
    remark(map.counts),
    ...map.legend.flatMap(({ title, rows }) => [element("h2", title), ...rows.map(entry => row(...entry))]),
    element("h2", "Keys"),
    remark(
      "Arrows move, + and − zoom, 0 shows all, / searches, S selects the middle, F goes to the selection, T switches the theme."
    )
  );
}
