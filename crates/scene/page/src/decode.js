/** Turns the compact lists of a chunk into the objects of `types.js`. */

/** @import { Point, Rail } from "./types.js" */

/**
 * x and y of each point in turn. Millions of small arrays would hold up frames while they are collected as garbage.
 * `list` has the exponent of its unit, then the steps from point to point.
 * @type {(list: number[]) => Float64Array}
 */
function unpack(list) {
  const places = new Float64Array(list.length - 1);
  const unit = 2 ** list[0];
  for (let at = 0; at < places.length; at++) places[at] = (at > 1 ? places[at - 2] : 0) + list[at + 1] * unit;
  return places;
}

/** Each kind of chunk has only some of these fields. @type {(chunk: any) => any} */
export function decode(chunk) {
  const { nodes, edges, rails, styles, regions, borders } = chunk;
  const places = unpack(chunk.points ?? [0]);
  /** @type {(index: number) => Point} */
  const pointAt = index => [places[2 * index], places[2 * index + 1]];
  const points = Array.from({ length: nodes ? places.length / 2 : 0 }, (_, index) => pointAt(index));
  chunk.points = undefined;
  // The nodes have the first points. `src/publish/bends.rs` explains the numbers of a route.
  let used = 0;
  for (const node of nodes ?? []) node.at = points[used++];
  /** @type {number[][]} */
  const joined = edges && points.map(() => []);
  for (const edge of edges ?? []) {
    const [source, target] = edge.ends;
    const route = [points[source]];
    let from = source;
    for (const number of edge.route ?? []) {
      const to = number < 0 ? joined[from][-1 - number] : number || used++;
      if (number >= 0) {
        joined[from].push(to);
        joined[to].push(from);
      }
      route.push(points[to]);
      from = to;
    }
    edge.route = edge.route ? [...route, points[target]] : [];
    edge.ends = [nodes[source], nodes[target]];
  }
  if (rails) {
    /** Few rails of a chunk ever come into view, so each is made only then. @type {Rail[]} */
    const made = Array(places.length / 4).fill(undefined);
    /** @type {(index: number) => Rail} */
    const make = index => {
      const [style, arrowsUntil] = [styles[rails[3 * index]], rails.slice(3 * index + 1, 3 * index + 3)];
      return {
        ends: [pointAt(2 * index), pointAt(2 * index + 1)],
        traffic: style.traffic,
        style,
        arrowsUntil,
        arms: undefined
      };
    };
    return { styles, places, lineAt: (/** @type {number} */ index) => (made[index] ??= make(index)) };
  }
  for (const region of regions ?? []) region.rings = region.rings.map(unpack);
  for (const border of borders ?? []) border.points = unpack(border.points);
  return chunk;
}
