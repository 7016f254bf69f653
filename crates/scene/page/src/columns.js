/** Reads the compact lists that `src/publish/columns.rs` writes and explains. */

/** @import { Point } from "./types.js" */

/**
 * The thread that paints hints gets the text of this function, so it may use nothing else of the page.
 * @type {(column: string[]) => Float64Array}
 */
export function integers([sizes, bits]) {
  const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const PLAIN_BITS = 4;
  const digits = new Uint8Array(128);
  for (let digit = 0; digit < DIGITS.length; digit++) digits[DIGITS.charCodeAt(digit)] = digit;
  const values = new Float64Array(sizes.length);
  let nextDigit = 0;
  let pending = 0;
  let pendingCount = 0;
  for (let at = 0; at < sizes.length; at++) {
    let number = digits[sizes.charCodeAt(at)];
    if (number >= 1 << PLAIN_BITS) {
      let wanted = number - (1 << PLAIN_BITS) + PLAIN_BITS;
      // A number can have more bits than JavaScript's shifts take.
      let weight = 1;
      for (number = 0; wanted > 0; ) {
        if (!pendingCount) {
          pending = digits[bits.charCodeAt(nextDigit++)];
          pendingCount = 6;
        }
        const count = Math.min(wanted, pendingCount);
        number += (pending & ((1 << count) - 1)) * weight;
        weight *= 1 << count;
        pending >>= count;
        pendingCount -= count;
        wanted -= count;
      }
      number += weight;
    }
    values[at] = number % 2 ? -(number + 1) / 2 : number / 2;
  }
  return values;
}

/** The values of a column that has the steps between them. @type {(column: string[]) => Float64Array} */
export function sums(column) {
  const values = integers(column);
  for (let at = 1; at < values.length; at++) values[at] += values[at - 1];
  return values;
}

/** @type {(palette: {values: any[], places: string[]}) => any[]} */
export const fromPalette = ({ values, places }) => Array.from(integers(places), place => values[place]);

/** A text, and any fields that came with it. @type {(cell: string | [string, object]) => [string, any]} */
export const textAndExtras = cell => (typeof cell === "string" ? [cell, {}] : cell);

/**
 * Returns a function that gives one point after another, each from the one `near` it.
 * @type {(column: {exponent: number, shifts: string[], steps: string[]}) => (near: Point) => Point}
 */
export function pointReader(column) {
  const shifts = integers(column.shifts);
  const steps = integers(column.steps);
  const unit = 2 ** column.exponent;
  let at = 0;
  return near => {
    const width = unit * (1 << (shifts[at] < 0 ? -1 - 2 * shifts[at] : 2 * shifts[at]));
    const x = (Math.floor(near[0] / width) + steps[2 * at]) * width;
    const y = (Math.floor(near[1] / width) + steps[2 * at + 1]) * width;
    at++;
    return [x, y];
  };
}
