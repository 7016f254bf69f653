/** The search field and its list of hits. */

import { button, byId, canvas, fill, grouped, ifSlow, remark } from "./dom.js";
import { clamp } from "./geometry.js";
/** @import { Entry } from "./types.js" */
import { isInTrouble, troubleListeners } from "./notices.js";
import { row, rows } from "./rows.js";
import { find } from "./search.js";
import { visit } from "./select.js";
import { redraw, state } from "./state.js";
import { map } from "./store.js";

export const field = /** @type {HTMLInputElement} */ (byId("query"));
const hitList = byId("hits");
/** The latest search. Enter waits for it. @type {Promise<Entry[]>} */
let searching = Promise.resolve([]);
let currentHit = 0;
let isWaiting = false;

/** @type {(entry: Entry) => void} */
function goTo({ number, rank }) {
  closeHits();
  canvas.focus();
  visit(rank < 0 ? undefined : number, rank < 0 ? number : undefined, true);
}

export function closeHits() {
  searching = Promise.resolve([]);
  isWaiting = false;
  fill(hitList);
  state.hits = new Set();
  redraw();
}

/** @type {(step: number) => void} */
function moveCurrent(step) {
  const all = hitList.querySelectorAll(".row");
  currentHit = clamp(currentHit + step, 0, all.length - 1);
  for (const [turn, hit] of all.entries()) hit.classList.toggle("current", turn === currentHit);
  if (step) all[currentHit]?.scrollIntoView({ block: "nearest" });
}

/** @type {(hit: Entry) => string} */
const remarkOn = ({ rank, place }) =>
  rank < 0 ? `region${place ? ` in ${place}` : ""}` : (place ?? `#${grouped(rank + 1)}`);

/** The hits of the last query must not pass for those of this one. */
function showSearching() {
  isWaiting = true;
  fill(hitList, remark(isInTrouble() ? "The search waits for a part of the map that has not loaded." : "Searching…"));
  state.hits = new Set();
  redraw();
}
troubleListeners.push(() => isWaiting && showSearching());

/** @type {(isThorough: boolean) => Promise<void>} */
async function search(isThorough) {
  if (!field.value.trim()) return closeHits();
  const own = find(field.value, isThorough);
  searching = own;
  currentHit = 0;
  ifSlow(own, () => searching === own && showSearching());
  const hits = await own;
  if (searching !== own) return;
  isWaiting = false;
  const mayLack = map.wordStarts.length > 0 && !isThorough;
  state.hits = new Set(hits.filter(hit => hit.rank >= 0).map(hit => hit.number));
  fill(
    hitList,
    remark(hits.length ? `${grouped(hits.length)} found` : "Nothing found", mayLack && " so far"),
    ...rows(hits, hit => row(hit.color, hit.names[0], remarkOn(hit), () => goTo(hit))),
    mayLack && button("link", () => search(true), "Search inside all names")
  );
  moveCurrent(0);
  redraw();
}

field.oninput = field.onfocus = () => search(false);
/** @param {KeyboardEvent} event */
field.onkeydown = async event => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    moveCurrent(step);
  } else if (event.key === "Escape") {
    closeHits();
    canvas.focus();
  } else if (event.key === "Enter" && !event.isComposing) {
    const own = searching;
    const hit = (await own)[Math.max(currentHit, 0)];
    if (searching !== own) return;
    if (hit) goTo(hit);
    else search(true);
  }
};
