/** Turns the compact lists of a chunk into the objects of `types.js`. */

/** @import { Point } from "./types.js" */

/** `list` has the exponent of its unit, then the steps from point to point. @type {(list: number[]) => Point[]} */
function unpack(list) {
  const points = [];
  const unit = 2 ** list[0];
  for (let at = 1, x = 0, y = 0; at < list.length; at += 2) {
    x += list[at] * unit;
    y += list[at + 1] * unit;
    points.push([x, y]);
  }
  return points;
}

/** Each kind of chunk has only some of these fields. @type {(chunk: any) => any} */
export function decode(chunk) {
  const { nodes, edges, rails, styles, regions, borders } = chunk;
  const points = unpack(chunk.points ?? []);
  chunk.points = points;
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
  chunk.rails = rails?.map((/** @type {number[]} */ [index, ...arrowsUntil]) => {
    const style = styles[index];
    return { ends: [points[used++], points[used++]], traffic: style.traffic, style, arrowsUntil };
  });
  for (const region of regions ?? []) region.rings = region.rings.map(unpack);
  for (const border of borders ?? []) border.points = unpack(border.points);
  return chunk;
}
