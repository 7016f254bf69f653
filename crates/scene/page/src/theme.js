/** Light or dark: as the reader has chosen on this page, or else as the author has, or as the host or system is. */

import { redraw, state } from "./state.js";
import { map } from "./store.js";

const THEME_KEY = `graphmaps theme ${location.pathname.replace(/index\.html$/, "")}`;
const prefersDark = matchMedia("(prefers-color-scheme: dark)");
/** @type {number | undefined} */
let chosenTheme;
/** @type {boolean | undefined} */
let isHostDark;

function applyTheme() {
  state.theme = chosenTheme ?? map.theme ?? +(isHostDark ?? prefersDark.matches);
  document.documentElement.className = state.theme ? "dark" : "";
  redraw();
}

/** @type {(isDark?: boolean) => void} */
export function followHostTheme(isDark) {
  isHostDark = isDark;
  applyTheme();
}

export function switchTheme() {
  chosenTheme = 1 - state.theme;
  applyTheme();
  try {
    localStorage.setItem(THEME_KEY, `${chosenTheme}`);
  } catch {
    // A sandboxed frame has no storage.
  }
}

export function installTheme() {
  try {
    chosenTheme = [0, 1].find(theme => `${theme}` === localStorage.getItem(THEME_KEY));
  } catch {
    // Likewise.
  }
  prefersDark.onchange = applyTheme;
  applyTheme();
}
