/** What the card says of the changes of a diff. */

/** @import { Visits } from "./details.js" */
/** @import { Child } from "./dom.js" */
/** @import { Highlight } from "./types.js" */
import { element, grouped, remark } from "./dom.js";
import { CHANGE_NAMES, nodeRow } from "./node_card.js";
import { rows } from "./rows.js";

/** @type {(changes: Highlight, visits: Visits) => Child[]} */
export function aboutChanges({ links, nodes, edges }, visits) {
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
