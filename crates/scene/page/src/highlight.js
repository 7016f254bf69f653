/** What a chosen node, a published selection or a diff brings out. An edge's *flow* says how it lies to that, as bits. */

/** @import { Color, Edge, Highlight, Links, MapNode, Piece, Point } from "./types.js" */
import { ROUTES } from "./constants.js";
import { log2 } from "./geometry.js";
import { colors } from "./pen.js";
import { state } from "./state.js";
import { load, map } from "./store.js";

export const IN = 1;
export const OUT = 2;
/** The bit of an added edge. Those of removed and changed ones follow. */
const ADDED = 4;
/** The bit of an edge that is not among a hub's most important. */
export const FAINT = 32;
/** The bit of one that an answer emphasises. */
export const MARKED = 64;
/** The bit of a hovered node's edge, while another node is selected. */
const HOVERED = 128;

/**
 * 0 if it is not brought out.
 * @type {(ends: number[], edge: {isDirected?: boolean, change?: number}, highlight: Pick<Highlight, "chosen" | "flows">) => number}
 */
export function flowOf(ends, { isDirected, change }, { chosen, flows }) {
  const ofChange = change === undefined ? 0 : ADDED << change;
  if (flows) return flows.has(`${ends}`) ? (flows.get(`${ends}`) ?? 0) | ofChange : 0;
  const flow = (ends[0] === chosen?.number ? OUT : 0) | (ends[1] === chosen?.number ? IN : 0);
  if (chosen && !flow) return 0;
  const foremost = chosen?.facts?.foremost;
  const isFaint = foremost && ends[0] !== ends[1] && !ends.some(end => foremost.includes(end));
  return (isDirected || !flow ? flow : IN | OUT) | (isFaint ? FAINT : 0) | ofChange;
}

/** @type {(edge: Edge) => number[]} */
const numbersOf = ({ ends }) => [ends[0].number, ends[1].number];

/** @type {(edge: Edge, highlight: Pick<Highlight, "chosen" | "flows">) => number} */
export const flowOfEdge = (edge, highlight) => flowOf(numbersOf(edge), edge, highlight);

/** By the numbers of their ends, if `edges` come with their roles. @type {(edges: Edge[]) => Map<string, number> | undefined} */
function givenFlows(edges) {
  if (!edges[0]?.role) return;
  const flows = new Map();
  for (const edge of edges) {
    const { isIn, isOut, isMarked, isFaint } = edge.role ?? {};
    const key = `${numbersOf(edge)}`;
    if (!flows.has(key))
      flows.set(key, (isIn ? IN : 0) | (isOut ? OUT : 0) | (isMarked ? MARKED : 0) | (isFaint ? FAINT : 0));
  }
  return flows;
}

/** What the flows of `highlight` get for being a hover's. @type {(highlight: Highlight) => number} */
export const hoverFlow = highlight => (highlight === state.preview && state.selection ? HOVERED : 0);

/** Removed and added edges often share a piece. @type {(flow: number) => number[]} */
export const changesOf = flow => [0, 1, 2].filter(change => flow & (ADDED << change));

/** @type {(flow: number) => number | undefined} */
export const changeOf = flow => changesOf(flow)[0];

/** @type {(flow: number) => Color} */
export const colorOf = flow =>
  flow & HOVERED
    ? colors.text
    : (map.changeColors[changeOf(flow) ?? -1] ??
      (flow & MARKED ? colors.mark : undefined) ??
      [colors.linked, colors.incoming, colors.outgoing, colors.linked][flow & (IN | OUT)]);

/** @type {(links: Links, chosen?: MapNode) => Highlight} */
export function highlightOf(links, chosen) {
  const subject = { chosen, flows: chosen ? undefined : givenFlows(links.edges) };
  const edges = links.edges.filter(edge => flowOfEdge(edge, subject));
  const ends = chosen ? new Set([chosen, ...edges.flatMap(edge => edge.ends)]) : links.nodes;
  /** @type {(node: MapNode) => boolean} */
  const comesFirst = node => (chosen ? !!chosen.facts?.foremost?.includes(node.number) : node.change !== undefined);
  /** @type {(node: MapNode) => number} */
  const turn = node => (node === chosen ? -1 : node.rank + (comesFirst(node) ? 0 : map.nodeCount));
  const nodes = [...ends].filter(node => !node.isInvisible);
  // The selection that was published is in order already.
  if (!links.about?.title) nodes.sort((a, b) => turn(a) - turn(b));
  const singles = edges.filter(edge => edge.single && !(flowOfEdge(edge, subject) & FAINT));
  if (singles.length > ROUTES.MOST_SINGLES) singles.length = 0;
  const isSingle = new Set(singles);
  /** Of the full edges, and of the faint: by one end, and then by the other. @type {Map<Point, Map<Point, Piece>>[]} */
  const knownPieces = [new Map(), new Map()];
  /** @type {Piece[]} */
  const all = [];
  const arrows = [];
  for (const edge of edges) {
    const { route } = edge;
    const flow = flowOfEdge(edge, subject);
    const known = knownPieces[flow & FAINT ? 1 : 0];
    for (let at = 1; at < route.length && !isSingle.has(edge); at++) {
      const [from, to] = [route[at - 1], route[at]];
      let piece = known.get(from)?.get(to) ?? known.get(to)?.get(from);
      if (!piece) {
        piece = { ends: [from, to], traffic: 0, flow: 0, style: 0, arms: undefined };
        known.set(from, (known.get(from) ?? new Map()).set(to, piece));
        all.push(piece);
      }
      if (edge.isDirected && at === route.length - 1 && !(piece.flow & flow) && !(flow & FAINT)) {
        arrows.push({ from, node: edge.ends[1], flow });
      }
      piece.traffic++;
      piece.flow |= flow;
      piece.style =
        (piece.flow & MARKED ? 1 << 14 : 0) | (flow & FAINT ? 0 : 1 << 13) | (log2(piece.traffic) << 7) | piece.flow;
    }
  }
  all.sort((a, b) => a.style - b.style);
  const places = new Float64Array(all.flatMap(piece => piece.ends.flat()));
  const pieces = { places, lineAt: (/** @type {number} */ index) => all[index] };
  const numbers = new Set(nodes.map(node => node.number));
  const chosenNumbers = new Set(nodes.filter(node => node === chosen || node.isChosen).map(node => node.number));
  return { ...subject, links, edges, nodes, numbers, chosenNumbers, pieces, arrows, singles };
}

/** @type {(number: number) => Promise<Highlight>} */
export async function highlightAt(number) {
  const index = map.linkStarts.findLastIndex(start => start <= number);
  /** @type {Links} */
  const links = await load(`links-${index}`);
  return highlightOf(links, links.nodes[number - map.linkStarts[index]]);
}
