/** The keys and the buttons. */

import { record } from "./address.js";
import { fly, goal, pinned, screenRect } from "./camera.js";
import { byId } from "./dom.js";
import { field, openSearch } from "./finder.js";
import { arrivedAt, FLIGHT_MILLISECONDS, flyToSelection, freeArea, wholeMap } from "./framing.js";
import { middle, plus } from "./geometry.js";
import { endLasso } from "./lasso.js";
import { nearestDot } from "./pick.js";
import { zoomBy } from "./pointer.js";
import { moveFocus } from "./rows.js";
import { hasChoice, visit } from "./select.js";
import { installTheme, switchTheme } from "./theme.js";

const PAN_PIXELS = 120;

/** Where the reader looks: at the node that was flown to, or else at the middle of what the card leaves. */
const aim = () => arrivedAt()?.point ?? middle(freeArea());

/** @type {(x: number, y: number) => () => void} */
const pan = (x, y) => () => fly(pinned(goal.center, plus(middle(screenRect), [x, y], -PAN_PIXELS), goal.scale), 200);

/** A flight that Back undoes. @type {(start: () => void) => () => void} */
const leap = start => () => {
  record(false);
  start();
  record(true);
};

/** Each with its keys, and the id of any button. @type {[string, () => void, string?][]} */
const COMMANDS = [
  ["+ =", () => zoomBy(2, aim()), "in"],
  ["-", () => zoomBy(0.5, aim()), "out"],
  ["0 Home", leap(() => fly(wholeMap(), FLIGHT_MILLISECONDS)), "fit"],
  ["t T", switchTheme, "theme"],
  ["f F", leap(() => flyToSelection(FLIGHT_MILLISECONDS))],
  ["s S", () => visit(arrivedAt()?.node.number ?? nearestDot(aim(), Infinity))],
  ["/", openSearch],
  ["Escape", () => endLasso(false) || (hasChoice() && visit())],
  ["ArrowLeft", pan(-1, 0)],
  ["ArrowRight", pan(1, 0)],
  ["ArrowUp", pan(0, -1)],
  ["ArrowDown", pan(0, 1)]
];

export function installControls() {
  for (const [, command, id] of COMMANDS) if (id) byId(id).onclick = command;
  window.onkeydown = event => {
    if (event.target === field || event.ctrlKey || event.metaKey || event.altKey) return;
    if (["details", "hits"].some(id => moveFocus(byId(id), event))) return;
    // There the browser scrolls.
    if (byId("legend").contains(document.activeElement) && event.key.startsWith("Arrow")) return;
    const found = COMMANDS.find(([keys]) => keys.split(" ").includes(event.key));
    if (!found) return;
    event.preventDefault();
    found[1]();
  };
  installTheme();
}
