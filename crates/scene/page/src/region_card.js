/** What the card says of a selected region. */

/** @import { Visits } from "./details.js" */
/** @import { Child } from "./dom.js" */
/** @import { RegionFacts } from "./types.js" */
import { LINK_KINDS } from "./arrows.js";
import { counted, element, grouped, remark } from "./dom.js";
import { whereabouts } from "./node_card.js";
import { colored, row, rows } from "./rows.js";

/** A region has several lists, so each shows only so many rows at first. */
const FIRST_OF_A_REGION = 5;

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
export const aboutRegion = ({ name, size, innerEdges, around, traits, top, links, others }, visits) => [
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
