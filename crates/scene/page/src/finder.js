/** The search field and its list of hits. */

/** @import { Entry } from "./types.js" */
import { button, byId, canvas, fill, grouped, ifSlow, remark } from "./dom.js";
import { clamp } from "./geometry.js";
import { isInTrouble, troubleListeners } from "./notices.js";
import { row, rows } from "./rows.js";
import { find, hasChunksOfWords } from "./search.js";
import { visit } from "./select.js";
import { redraw, state } from "./state.js";

export const field = /** @type {HTMLInputElement} */ (byId("query"));
const hitList = byId("hits");
/** The latest search. Enter waits for it. @type {Promise<Entry[]> | undefined} */
let searching;
let currentHit = 0;
let isWaiting = false;

/** @type {(entry: Entry) => void} */
function goTo({ number, rank }) {
  closeHits();
  canvas.focus();
  visit(rank < 0 ? undefined : number, rank < 0 ? number : undefined, true);
}

export function closeHits() {
  searching = undefined;
  isWaiting = false;
  fill(hitList);
  state.hits = new Set();
  redraw();
}

/** @type {(step: number) => void} */
function moveCurrent(step) {
  const all = hitList.querySelectorAll("button");
  currentHit = clamp(currentHit + step, 0, Math.max(all.length - 1, 0));
  for (const [turn, hit] of all.entries()) hit.classList.toggle("current", turn === currentHit);
  if (step) all[currentHit]?.scrollIntoView({ block: "nearest" });
}

/** @type {(hit: Entry) => string} */
const remarkOn = ({ rank, place }) =>
  rank < 0 ? `region${place ? ` in ${place}` : ""}` : `${place ?? ""} #${grouped(rank + 1)}`.trim();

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
  const mayLack = hasChunksOfWords() && !isThorough;
  state.hits = new Set(hits.filter(hit => hit.rank >= 0).map(hit => hit.number));
  fill(
    hitList,
    remark(hits.length ? `${grouped(hits.length)} found` : "Nothing found", mayLack && " so far"),
    ...rows(hits, hit =>
      row({
        color: hit.color,
        text: hit.names[0],
        remark: remarkOn(hit),
        sign: hit.rank < 0 ? "patch" : "dot",
        onclick: () => goTo(hit)
      })
    ),
    mayLack && button("link", searchAll, "Search inside all names")
  );
  moveCurrent(0);
  redraw();
}

function searchAll() {
  // Its button is about to go.
  if (hitList.contains(document.activeElement)) field.focus();
  search(true);
}

export function openSearch() {
  field.focus();
  field.select();
  search(false);
}

// Tab passes through the field without opening its list, and so comes to the card next.
field.oninput = field.onclick = () => search(false);
byId("panels").addEventListener("focusin", closeHits);

byId("finder").onkeydown = event => {
  if (event.key !== "Escape") return;
  event.preventDefault();
  event.stopPropagation();
  closeHits();
  canvas.focus();
};

/** @param {KeyboardEvent} event */
field.onkeydown = async event => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    event.preventDefault();
    if (hitList.hidden) search(false);
    else moveCurrent(step);
  } else if (event.key === "Enter" && !event.isComposing) {
    if (!searching) search(false);
    const own = searching;
    await own;
    if (searching !== own) return;
    hitList.querySelectorAll("button")[currentHit]?.click();
    moveCurrent(0);
  }
};
