/** Turns the compact lists of a chunk into the objects of `types.js`. */

/** @import { Edge, Entry, MapNode, Point, Rail } from "./types.js" */
import { fromPalette, integers, pointReader, sums, textAndExtras } from "./columns.js";

/** The bits of an edge's kind, as in `src/publish/links/mod.rs`. */
const IS_DIRECTED = 1;
const IS_REVERSED = 2;
const HAS_ROUTE = 4;

/**
 * x and y of each point in turn. `list` has the exponent of its unit, then the steps from point to point.
 * @type {(list: number[]) => Float64Array}
 */
function unpack(list) {
  const places = new Float64Array(list.length - 1);
  const unit = 2 ** list[0];
  for (let at = 0; at < places.length; at++) places[at] = (at > 1 ? places[at - 2] : 0) + list[at + 1] * unit;
  return places;
}

/** @type {(table: any) => MapNode[]} */
function decodeNodes(table) {
  const [numbers, widths] = [table.numbers, table.widths].map(sums);
  const [ranks, layers] = [table.ranks, table.layers].map(integers);
  const nextPoint = pointReader(table.points);
  let at = [0, 0];
  return fromPalette(table.colors).map((color, row) => {
    const [text, { isBold, grown, name = text, id = name, ...extras }] = textAndExtras(table.texts[row]);
    const label = { text, width: widths[row], isBold, grown, side: 0, from: 0 };
    at = nextPoint(at);
    return { number: numbers[row], at, rank: ranks[row], layer: layers[row], color, label, name, id, ...extras };
  });
}

/** Gives the labels of a layer's `nodes` their places. @type {(nodes: MapNode[], chunk: any) => void} */
function addPlaces(nodes, chunk) {
  const regions = sums(chunk.regions);
  const sides = integers(chunk.sides);
  fromPalette(chunk.scales).forEach((from, row) => {
    nodes[row].region = regions[row];
    Object.assign(nodes[row].label, { side: sides[row], from });
  });
}

/** @type {(nodes: MapNode[], table: any) => void} */
function addFacts(nodes, table) {
  const [widths, regions] = [table.widths, table.regions].map(sums);
  integers(table.edges).forEach((edges, row) => {
    const { caption = nodes[row].name, ...extras } = table.extras[row];
    const label = { text: caption, width: widths[row], isBold: true };
    nodes[row].facts = { edges, label, regions: table.lineages[regions[row]], ...extras };
  });
}

/**
 * Returns a function that gives the bends of one route after another, each from the node at a place in the chunk.
 * `src/publish/bends.rs` explains the moves.
 * @type {(bends: any, nodes: MapNode[]) => (from: number) => Point[]}
 */
function bendReader(bends, nodes) {
  const moves = integers(bends.moves);
  const nextPoint = pointReader(bends.points);
  const points = nodes.map(node => node.at);
  /** @type {number[][]} */
  const joined = nodes.map(() => []);
  /** @type {(one: number, other: number) => void} */
  const join = (one, other) => {
    const known = joined[one].lastIndexOf(other);
    if (known >= 0) joined[one].splice(known, 1);
    joined[one].push(other);
  };
  let at = 0;
  return from => {
    const route = [];
    let before = from;
    for (let move = moves[at++]; move; move = moves[at++]) {
      let to = points.length + 1 - move;
      if (move < 0) {
        const place = joined[from].length + move;
        to = joined[from][joined[from].includes(before, place) ? place - 1 : place];
      } else if (move === 1) {
        points.push(nextPoint(points[from]));
        joined.push([]);
      }
      join(from, to);
      join(to, from);
      route.push(points[to]);
      before = from;
      from = to;
    }
    return route;
  };
}

/** @type {(table: any, nodes: MapNode[]) => Edge[]} */
function decodeEdges(table, nodes) {
  const [firsts, seconds] = [table.firsts, table.seconds].map(sums);
  const nextBends = bendReader(table.bends, nodes);
  return Array.from(integers(table.kinds), (kind, row) => {
    const ends = [nodes[firsts[row]], nodes[seconds[row]]];
    const route = kind & HAS_ROUTE ? [ends[0].at, ...nextBends(firsts[row]), ends[1].at] : [];
    if (kind & IS_REVERSED) {
      ends.reverse();
      route.reverse();
    }
    return { ends, route, isDirected: !!(kind & IS_DIRECTED), ...table.extras[row] };
  });
}

/** Millions of small arrays would hold up frames while they are collected as garbage. @type {(chunk: any) => any} */
function decodeRails(chunk) {
  const nextPoint = pointReader(chunk.points);
  const ends = integers(chunk.ends);
  const places = new Float64Array(2 * ends.length);
  /** @type {Point[]} */
  const points = [];
  let last = [0, 0];
  ends.forEach((ago, end) => {
    last = ago ? points[points.length - ago] : nextPoint(last);
    if (!ago) points.push(last);
    places.set(last, 2 * end);
  });
  const styles = chunk.styles.values;
  const [stylePlaces, arrows] = [chunk.styles.places, chunk.arrowsUntil].map(integers);
  /** Few rails of a chunk ever come into view, so each is made only then. @type {Rail[]} */
  const made = Array(stylePlaces.length).fill(undefined);
  /** @type {(index: number) => Rail} */
  const make = index => {
    const style = styles[stylePlaces[index]];
    return {
      ends: [4 * index, 4 * index + 2].map(at => [places[at], places[at + 1]]),
      traffic: style.traffic,
      style,
      arrowsUntil: [arrows[2 * index], arrows[2 * index + 1]],
      arms: undefined
    };
  };
  return { styles, places, lineAt: (/** @type {number} */ index) => (made[index] ??= make(index)) };
}

/** @type {(table: any) => Entry[]} */
function decodeEntries(table) {
  const numbers = integers(table.numbers);
  const ranks = sums(table.ranks);
  return fromPalette(table.colors).map((color, row) => {
    const [name, { others = [], place }] = textAndExtras(table.texts[row]);
    return {
      number: numbers[row],
      rank: ranks[row],
      color,
      names: [name, ...others],
      place,
      folded: undefined,
      letters: undefined
    };
  });
}

/** A chunk's `name` starts with its kind. @type {(name: string, json: string) => any} */
export function decode(name, json) {
  const [kind] = name.split("-");
  // Hints are read by the thread that paints them.
  if (kind === "hints") return json;
  const chunk = JSON.parse(json);
  if (kind === "rails") return decodeRails(chunk);
  if (chunk.entries) return { entries: decodeEntries(chunk.entries) };
  if (chunk.nodes) {
    const { nodes: table, edges, facts, ...rest } = chunk;
    const nodes = decodeNodes(table);
    if (facts) addFacts(nodes, facts);
    if (edges) return { ...rest, nodes, edges: decodeEdges(edges, nodes) };
    addPlaces(nodes, chunk);
    return { nodes };
  }
  if (kind === "regions") for (const facts of chunk.facts) facts.top = decodeEntries(facts.top);
  if (kind === "land") {
    for (const region of chunk.regions) region.rings = region.rings.map(unpack);
    for (const border of chunk.borders) border.points = unpack(border.points);
  }
  return chunk;
}
