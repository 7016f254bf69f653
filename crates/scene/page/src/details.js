/** The card that tells of the selected node or region or, in a diff, of the changes. */

import { LINK_KINDS } from "./arrows.js";
import { showCard } from "./card.js";
/** @import { Color, Highlight, MapNode, RegionFacts } from "./types.js" */
/** @import { Child } from "./dom.js" */
import { CHUNKS } from "./constants.js";
import { button, byId, canvas, closer, counted, element, grouped, remark } from "./dom.js";
import { flowOfEdge, IN, OUT } from "./highlight.js";
import { colors } from "./pen.js";
import { CHANGE_SIGNS, colored, row, rows } from "./rows.js";
import { state } from "./state.js";
import { map } from "./store.js";

/**
 * What a click in the card does.
 * @typedef {{node: (number: number) => void, region: (number: number) => void, clear: () => void}} Visits
 */

const CHANGE_NAMES = ["added", "removed", "changed"];

/** A region has several lists, so each shows only so many rows at first. */
const FIRST_OF_A_REGION = 5;

let areChangesOpen = true;

/** @type {(node: MapNode) => string} */
export const standingOf = ({ rank, facts, change }) =>
  [`Rank ${grouped(rank + 1)}`, counted(facts?.edges ?? 0, "edge"), CHANGE_NAMES[change ?? -1]]
    .filter(Boolean)
    .join(" · ");

/** From the outside in. @type {(regions: [number, string][], visits: Visits) => HTMLElement} */
const whereabouts = (regions, visits) =>
  remark(
    ...regions.flatMap(([number, name], turn) => [turn ? "›" : "In", button("link", () => visits.region(number), name)])
  );

/** @type {(node: MapNode, note: string, visits: Visits, change?: number) => HTMLElement} */
const nodeRow = (node, note, visits, change = node.change) =>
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
function aboutNode(selection, visits) {
  const { chosen, edges } = selection;
  if (!chosen?.facts) return aboutMany(selection, visits);
  const { id, name } = chosen;
  const { text = name, regions, link, tooltip, attributes = [] } = chosen.facts;
  const pairs = [...(text === id ? [] : [["id", id]]), ...attributes].map(([name, value]) =>
    element("p.pair", element("small", name), value)
  );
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

/** @type {(lists: RegionFacts["links"], others: RegionFacts["others"], visits: Visits) => Child[]} */
const linkedRegions = (lists, others, visits) =>
  lists.flatMap(({ regions, edges, strongest }, kind) => {
    if (!regions) return [];
    const { title, color } = LINK_KINDS[kind];
    return [
      colored(element("h2", `${title} ${counted(regions, "region")} · ${counted(edges, "edge")}`), color),
      ...rows(
        strongest,
        ([number, count]) => {
          const onclick = number ? () => visits.region(number) : undefined;
          return row({
            color: others[number].ink,
            text: others[number].name,
            remark: grouped(count),
            sign: "patch",
            onclick
          });
        },
        FIRST_OF_A_REGION
      ),
      regions > strongest.length && remark(`This page lacks the ${grouped(regions - strongest.length)} weakest.`)
    ];
  });

/** @type {(region: RegionFacts, visits: Visits) => Child[]} */
const aboutRegion = ({ name, size, innerEdges, around, traits, top, links, others }, visits) => [
  element("h1", name),
  remark(`${counted(size, "node")} · ${counted(innerEdges, "edge")} inside`),
  whereabouts(around, visits),
  traits.length > 0 && element("h2", "Traits"),
  ...traits.map(([text, inside, outside]) =>
    element("p", `${text} `, element("small", `${inside} here, ${outside} elsewhere`))
  ),
  element("h2", "Top nodes"),
  ...rows(
    top,
    ({ color, names, rank, number }) =>
      row({ color, text: names[0], remark: `#${grouped(rank + 1)}`, onclick: () => visits.node(number) }),
    FIRST_OF_A_REGION
  ),
  ...linkedRegions(links, others, visits)
];

/** @type {(changes: Highlight, visits: Visits) => Child[]} */
function aboutChanges({ links, nodes, edges }, visits) {
  /** @type {(what: string, items: {change?: number}[]) => HTMLElement} */
  const heading = (what, items) => {
    const counts = CHANGE_NAMES.flatMap((name, change) => {
      const count = items.filter(item => item.change === change).length;
      return count ? [`${grouped(count)} ${name}`] : [];
    });
    return element("h2", `${what}: ${counts.join(", ") || "no change"}`);
  };
  const groups = links.about?.groups ?? [];
  const changed = nodes.filter(node => node.change !== undefined);
  return [
    element("h1", "Changes"),
    remark(links.about?.remark),
    heading("Nodes", changed),
    ...groups.flatMap(({ heading, nodes }) => [
      heading && element("h3", `${heading} · ${grouped(nodes.length)}`),
      ...rows(nodes, place => nodeRow(links.nodes[place], links.nodes[place].note ?? "", visits))
    ]),
    heading("Edges", edges),
    ...rows(edges, ({ ends: [from, to], isDirected, change }) => {
      return nodeRow({ ...from, name: `${from.name} ${isDirected ? "→" : "–"} ${to.name}` }, "", visits, change);
    })
  ];
}

/** @type {(visits: Visits) => Child[]} */
const clearer = visits => [closer("Clear the selection", visits.clear)];

/** In place of a card whose chunk is slow to come. @type {(visits: Visits) => void} */
export const showWaiting = visits => showCard("waiting", () => [...clearer(visits), remark("Loading…")], false);

/** A card to which the reader `isReturning` is as it was left. @type {(visits: Visits, isReturning: boolean) => void} */
export function showDetails(visits, isReturning) {
  const { selection, region, changes } = state;
  const listsChanges = changes && areChangesOpen && !selection && !region;
  Object.assign(byId("changes"), { hidden: !changes || !!listsChanges, onclick: () => openChanges(true, visits) });
  if (selection) {
    showCard(
      `node ${selection.chosen?.number}`,
      () => [...clearer(visits), ...aboutNode(selection, visits)],
      isReturning
    );
  } else if (region) {
    showCard(`region ${region.number}`, () => [...clearer(visits), ...aboutRegion(region, visits)], isReturning);
  } else if (listsChanges) {
    const close = closer("Close the changes", () => openChanges(false, visits));
    showCard("changes", () => [close, ...aboutChanges(changes, visits)], true);
  } else showCard("none", () => [], false);
}

/** @type {(areOpen: boolean, visits: Visits) => void} */
function openChanges(areOpen, visits) {
  areChangesOpen = areOpen;
  // The button is about to go.
  if (areOpen) canvas.focus();
  if (state.selection || state.region) visits.clear();
  else showDetails(visits, true);
}
