/** A folder and a browser for each file of tests, and ways to see what the page shows. */

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { graphmaps, launch, open, settle } from "./browser.js";

export const folder = mkdtempSync(join(tmpdir(), "graphmaps-"));
export const browser = await launch();
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };

export const run = line => graphmaps(folder, ...line.split(" "));
export const write = (name, text) => writeFileSync(join(folder, name), text);
export const fileAddress = name => pathToFileURL(join(folder, name)).href;

/** Runs `check` on the page at `address`, which must then have had no error and asked no other origin. */
export async function visit(address, check, options) {
  const { page, faults } = await open(browser, address, options);
  try {
    await settle(page);
    await check(page, faults);
  } finally {
    await page.context().close();
    assert.deepEqual(faults, []);
  }
}

/** What the last frame has drawn, and its view. */
export const shown = page =>
  page.evaluate(() => {
    const { scene, view } = document.querySelector("canvas");
    return { nodes: scene.nodes, labels: scene.labels, names: scene.names, ...view };
  });

/** Where the node with this label is on the screen. */
export async function placeOf(page, text) {
  const { labels, nodes } = await shown(page);
  const label = labels.find(label => label.text === text);
  assert.ok(label, `no label says ${text}`);
  return nodes.find(node => node.number === label.number).center;
}

export const details = page => page.getByLabel("Details", { exact: true });

export const heading = page => details(page).getByRole("heading", { level: 1 }).textContent();

export async function search(page, text) {
  await page.getByRole("searchbox").fill(text);
  await settle(page);
  return page.locator("#hits .row span").allTextContents();
}

export async function goTo(page, hash) {
  await page.evaluate(hash => location.assign(hash), hash);
  await settle(page);
}

export function assertNear(found, expected, slack, what = "") {
  assert.ok(
    found.length === expected.length && found.every((value, at) => Math.abs(value - expected[at]) <= slack),
    `${what} ${found} is not ${expected}`
  );
}

/** Edges by preferential attachment within groups of 100, and a few between groups. */
export function community(nodes, name = number => `n${number}`) {
  let seed = 1;
  const random = limit => {
    seed = (seed * 48271) % 2147483647;
    return Math.floor((seed / 2147483647) ** 2 * limit);
  };
  const edges = [];
  for (let node = 1; node < nodes; node++) {
    const first = node - (node % 100);
    edges.push([node, node % 100 ? first + random(node % 100) : random(node)]);
    if (node % 3 === 0) edges.push([node, first + random(Math.min(100, nodes - first))]);
  }
  return `digraph {\n${edges.map(ends => `"${ends.map(name).join('" -> "')}"`).join("\n")}\n}`;
}
