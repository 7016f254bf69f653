/** The lists in the page's cards. */

/** @import { Color } from "./types.js" */
import { button, element, grouped, swatch } from "./dom.js";
import { clamp } from "./geometry.js";
import { css } from "./pen.js";

/** So many rows show at first, and four times as many after each click. */
const FIRST_ROWS = 12;

/** For added, removed and changed. */
export const CHANGE_SIGNS = ["+", "–", "~"];
/** In characters, of a row's tooltip. */
const LONGEST_TITLE = 600;

/** As CSS that follows the theme. @type {(color: Color) => string} */
export const themed = color => `light-dark(${color.map(css)})`;

/** @type {(target: HTMLElement, color: Color) => HTMLElement} */
export function colored(target, color) {
  target.style.color = themed(color);
  return target;
}

/**
 * A `sign` is "dot", "line", "patch" or a character. A remark that does not fit beside the text goes under it.
 * @type {(content: {color: Color, text: string, remark?: string, sign?: string, onclick?: () => void}) => HTMLElement}
 */
export function row({ color, text, remark, sign = "dot", onclick }) {
  const mark = sign.length > 1 ? swatch(`b.${sign}`) : element("b", sign);
  const cells = [colored(mark, color), element("span", text.trim().split("\n")[0]), element("small", remark)];
  const own = onclick ? button("row", onclick, ...cells) : element("div.row", ...cells);
  return Object.assign(own, { title: text.slice(0, LONGEST_TITLE) });
}

/**
 * The first rows, and a button for more.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} makeRow
 * @returns {HTMLElement[]}
 */
export function rows(items, makeRow, count = FIRST_ROWS) {
  const rest = items.slice(count);
  const showMore = () => {
    const next = rows(rest, makeRow, 4 * count);
    const hadFocus = document.activeElement === more;
    more.replaceWith(...next);
    if (hadFocus) next[0].focus();
  };
  const more = button("link", showMore, `${grouped(rest.length)} more`);
  return [...items.slice(0, count).map(makeRow), ...(rest.length ? [more] : [])];
}

/**
 * If the focus is in `list`, lets an arrow, Home or End move it there. Returns whether `event` was such a key.
 * @type {(list: HTMLElement, event: KeyboardEvent) => boolean}
 */
export function moveFocus(list, event) {
  const step = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
  if (!step || !list.contains(document.activeElement)) return false;
  event.preventDefault();
  const stops = /** @type {HTMLElement[]} */ ([...list.querySelectorAll("button, a, summary")]);
  const present = stops.indexOf(/** @type {HTMLElement} */ (document.activeElement));
  stops[clamp(present + step, 0, stops.length - 1)]?.focus();
  return true;
}
