/** Comparing what the page shows with what `graphmaps render` draws. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folder, goTo, run, shown } from "./common.js";

export const SHAPES = `digraph {
  label = "A machine"; node [shape=box, style=filled, fillcolor=lightyellow]
  subgraph cluster_core { label = "core"; style = filled; fillcolor = lightblue; idle; busy [shape=doublecircle] }
  table [shape=record, label="{a table|{left|right}}"]; bare [shape=plaintext, style=""]
  idle -> busy [label=start, color=red]; busy -> idle [label=stop, style=dashed]; busy -> busy [label=work]
  busy -> table [arrowhead=odiamond]; table -> bare [penwidth=3]; idle -> bare; idle -> bare [color="green:blue"]
}`;

/** Round nodes of all layers, from the whole map to well past the last layer. */
export function sweep(map, zooms) {
  const { nodes } = JSON.parse(run(`export ${map} -o -`));
  return zooms.map((zoom, turn) => {
    const { x, y, id } = nodes[(turn * 977) % nodes.length];
    return { center: `${x},${y}`, zoom, id };
  });
}

function assertSameThings(found, expected, what) {
  const sorted = things => things.sort((a, b) => a.text.localeCompare(b.text) || a.place[0] - b.place[0]);
  const left = sorted(found);
  for (const { text, place } of expected) {
    const at = left.findIndex(
      own => own.text === text && place.every((value, turn) => Math.abs(value - own.place[turn]) < 0.3)
    );
    assert.ok(at >= 0, `${what}: the page lacks ${text} at ${place}`);
    left.splice(at, 1);
  }
  assert.deepEqual(left, [], `${what}: the page has more`);
}

/** Returns how many nodes and labels it has compared. */
export async function assertSameView(page, map, { center, zoom, id }, selects = false) {
  const [width, height] = await page.evaluate(() => [innerWidth, innerHeight]);
  const line = `render ${map} -o view.svg --json --size ${width}x${height} --center ${center} --zoom ${zoom}`;
  const drawn = JSON.parse(run(selects ? `${line} --select ${id}` : line));
  // Labels of highlighted nodes keep the side that they had, so those views start afresh.
  const hash = `#${selects ? `node=${encodeURIComponent(id)}&` : ""}view=${center},${zoom}`;
  await goTo(page, hash);
  if (selects || drawn.highlighted_edges) {
    await page.reload();
    await goTo(page, hash);
  }
  const own = await shown(page);
  assert.equal(own.layer, drawn.layer, line);
  const kind = (isHighlighted, figure) => `${isHighlighted ? "a highlighted" : "a"} ${figure ? "figure" : "dot"}`;
  assertSameThings(
    own.nodes.map(node => ({
      text: kind(node.isHighlighted, node.figure),
      place: node.figure ?? [...node.center, node.radius]
    })),
    drawn.nodes.map(node => ({
      text: kind(node.highlighted, node.box),
      place: node.box ?? [node.x, node.y, node.radius]
    })),
    line
  );
  // `render` lists the text of an open node among its labels.
  const open = new Set(drawn.nodes.filter(node => node.box).map(node => node.id));
  assertSameThings(
    own.labels.map(({ text, rect }) => ({ text, place: rect })),
    drawn.labels.filter(label => !open.has(label.id)).map(({ text, box }) => ({ text, place: box })),
    line
  );
  assertSameThings(
    own.names.map(({ number, rect }) => ({ text: `region ${number - 1}`, place: rect })),
    drawn.region_labels.map(({ id, box }) => ({ text: `region ${id}`, place: box })),
    line
  );
  return drawn.nodes.length + drawn.labels.length;
}

/** The mean difference between two pictures in squares of 4 pixels, and the share of squares that differ plainly. */
export function difference(page, pictures) {
  return page.evaluate(async pictures => {
    const pixels = async base64 => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), byte => byte.charCodeAt(0))]));
      const { width, height } = image;
      const pen = new OffscreenCanvas(width, height).getContext("2d");
      pen.drawImage(image, 0, 0);
      const { data } = pen.getImageData(0, 0, width, height);
      // Not every browser takes the mean when it shrinks an image.
      const side = 4 * devicePixelRatio;
      const columns = Math.ceil(width / side);
      const means = new Float32Array(3 * columns * Math.ceil(height / side));
      for (let at = 0; at < width * height; at++) {
        const square = Math.floor(at / width / side) * columns + Math.floor((at % width) / side);
        for (const channel of [0, 1, 2]) means[3 * square + channel] += data[4 * at + channel] / side ** 2;
      }
      return means;
    };
    const [ours, theirs] = await Promise.all(pictures.map(pixels));
    const gaps = Array.from(ours, (value, at) => Math.abs(value - theirs[at]));
    return [gaps.reduce((sum, gap) => sum + gap) / gaps.length, gaps.filter(gap => gap > 40).length / gaps.length];
  }, pictures);
}

/** What the page has drawn and what `render` has last written to `view.png`, both in Base64. */
export const bothPictures = async page => [
  await page.evaluate(() => document.querySelector("canvas").toDataURL().split(",")[1]),
  readFileSync(join(folder, "view.png"), "base64")
];
