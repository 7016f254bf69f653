/** The card that has the map's title and says what its colours and sizes stand for. */

/** @import { Child } from "./dom.js" */
/** @import { LegendSection } from "./types.js" */
import { size } from "./camera.js";
import { byId, element, fill, pairOf, remark, swatch } from "./dom.js";
import { dotScale } from "./nodes.js";
import { CHANGE_SIGNS, row, themed } from "./rows.js";
import { map } from "./store.js";

/** On a narrower screen, the open legend would hide too much of the map. */
const LEAST_WIDTH_TO_OPEN = 900;
const KEYS = [
  ["Arrows", "Move"],
  ["+ −", "Zoom"],
  ["0", "Show all"],
  ["/", "Search"],
  ["S", "Select the middle"],
  ["F", "Go to the selection"],
  ["T", "Light or dark"]
];

const legend = /** @type {HTMLDetailsElement} */ (byId("legend"));

/** @type {(ramp: NonNullable<LegendSection["ramp"]>) => Child[]} */
function rampOf({ stops, ends, isLogarithmic }) {
  const bar = swatch("div.ramp");
  bar.style.background = `linear-gradient(to right, ${stops.map(themed)})`;
  return [
    bar,
    element(
      "p.ends",
      element("span", ends[0]),
      isLogarithmic && element("small", "log scale"),
      element("span", ends[1])
    )
  ];
}

/** A dot with this radius, or a line of this width. @type {(size: number, text: string, isLine: boolean) => HTMLElement} */
function sampleOf(size, text, isLine) {
  const sample = swatch(isLine ? "i.line" : "i.dot");
  sample.style.setProperty("--size", `${size}px`);
  return element("p.sample", element("span", sample), text);
}

/** @type {(section: LegendSection) => Child[]} */
const sectionOf = ({ title, rows = [], ramp, sizes = [], isOfEdges = false, isOfChanges, remark: note }) => [
  element("h2", title),
  ...(ramp ? rampOf(ramp) : []),
  ...rows.map(([color, text, count], turn) =>
    row({ color, text, remark: count, sign: isOfChanges ? CHANGE_SIGNS[turn] : isOfEdges ? "line" : "dot" })
  ),
  ...sizes.map(([size, text]) => sampleOf(size, text, isOfEdges)),
  note && remark(note)
];

export function showLegend() {
  fill(
    legend,
    element("summary", element("b", "Legend"), element("span.subtitle", map.title)),
    element("p", map.title),
    remark(map.counts),
    ...map.legend.flatMap(sectionOf),
    element("details.folded", element("summary", "Keys"), ...KEYS.map(pairOf))
  );
  legend.open = map.hasKey && size[0] >= LEAST_WIDTH_TO_OPEN;
}

/** Keeps its dots as large as those on the map. */
export function fitLegend() {
  if (map.hasSizes) legend.style.setProperty("--dot-scale", dotScale().toFixed(2));
}
