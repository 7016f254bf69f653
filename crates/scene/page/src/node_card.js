/** What the card says of a selected node, or of the selection that was published. */

/** @import { Visits } from "./details.js" */
/** @import { Child } from "./dom.js" */
/** @import { Color, Highlight, MapNode } from "./types.js" */
import { CHUNKS } from "./constants.js";
import { button, counted, element, grouped, pairOf, remark } from "./dom.js";
import { flowOfEdge, IN, OUT } from "./highlight.js";
import { colors } from "./pen.js";
import { CHANGE_SIGNS, colored, row, rows } from "./rows.js";
import { map } from "./store.js";

export const CHANGE_NAMES = ["added", "removed", "changed"];

/** @type {(node: MapNode) => string} */
export const standingOf = ({ rank, facts, change }) =>
  [`Rank ${grouped(rank + 1)}`, counted(facts?.edges ?? 0, "edge"), CHANGE_NAMES[change ?? -1]]
    .filter(Boolean)
    .join(" · ");

/** From the outside in. @type {(regions: [number, string][], visits: Visits) => HTMLElement} */
export const whereabouts = (regions, visits) =>
  remark(
    ...regions.flatMap(([number, name], turn) => [turn ? "›" : "In", button("link", () => visits.region(number), name)])
  );

/** @type {(node: MapNode, note: string, visits: Visits, change?: number) => HTMLElement} */
export const nodeRow = (node, note, visits, change = node.change) =>
  row({
    color: map.changeColors[change ?? -1] ?? node.color,
    text: node.name,
    remark: note,
    sign: CHANGE_SIGNS[change ?? -1],
    onclick: () => visits.node(node.number)
  });

/**
 * The nodes at the other end of the edges with this `flow`.
 * @type {(selection: Highlight, title: string, color: Color, flow: number, visits: Visits) => Child[]}
 */
function neighbours(selection, title, color, flow, visits) {
  const { edges, chosen } = selection;
  /** @type {Map<MapNode, {node: MapNode, own: typeof edges, weight: number}>} */
  const found = new Map();
  for (const edge of edges) {
    const node = edge.ends[+(edge.ends[0] === chosen)];
    if (!(flowOfEdge(edge, selection) & flow) || node.isInvisible) continue;
    const link = found.get(node) ?? { node, own: [], weight: 0 };
    link.own.push(edge);
    link.weight += edge.weight ?? 1;
    found.set(node, link);
  }
  /** @type {(link: {node: MapNode, own: typeof edges}) => number} */
  const isUnchanged = ({ node, own }) => +[node, ...own].every(item => item.change === undefined);
  const sorted = [...found.values()].sort(
    (a, b) => isUnchanged(a) - isUnchanged(b) || b.weight - a.weight || a.node.rank - b.node.rank
  );
  return [
    colored(element("h2", `${title} · ${grouped(found.size)}`), color),
    ...rows(sorted, ({ node, own, weight }) => {
      const ofOne = own[0].text ?? (own[0].weight !== undefined && grouped(weight));
      const ofMany = `${own[0].weight === undefined ? "" : `${grouped(weight)} `}×${own.length}`;
      const notes = [node === chosen && "loop", own.length > 1 ? ofMany : ofOne];
      return nodeRow(node, notes.filter(Boolean).join(" "), visits, own[0].change);
    })
  ];
}

/** @type {(selection: Highlight, visits: Visits) => Child[]} */
export function aboutNode(selection, visits) {
  const { chosen, edges } = selection;
  if (!chosen?.facts) return aboutMany(selection, visits);
  const { id, name } = chosen;
  const { text = name, regions, link, tooltip, attributes = [] } = chosen.facts;
  const pairs = [...(text === id ? [] : [["id", id]]), ...attributes].map(pairOf);
  return [
    element(text.length > 120 ? "p" : "h1", text),
    remark(standingOf(chosen)),
    element("p", chosen.note),
    whereabouts(regions, visits),
    element("p", tooltip),
    link && element("p", Object.assign(element("a", link), { href: link, target: "_blank", rel: "noopener" })),
    // Many are folded away, so that the neighbours stay in view.
    ...(pairs.length > 5
      ? [element("details.folded", element("summary", counted(pairs.length, "attribute")), ...pairs)]
      : pairs),
    chosen.facts.edges > CHUNKS.MOST_EDGES &&
      remark(`This page has its ${grouped(edges.length)} most important edges.`),
    ...(map.isDirected
      ? [
          ...neighbours(selection, "Outgoing", colors.outgoing, OUT, visits),
          ...neighbours(selection, "Incoming", colors.incoming, IN, visits)
        ]
      : neighbours(selection, "Neighbours", colors.linked, IN, visits))
  ];
}

/** The selection that was published. @type {(selection: Highlight, visits: Visits) => Child[]} */
const aboutMany = ({ links: { about }, nodes }, visits) => [
  element("h1", about?.title),
  remark(about?.remark),
  element("h2", "Nodes"),
  ...rows(nodes, node => nodeRow(node, "", visits))
];
