#!/usr/bin/env node
/**
 * Measures published pages in headless Chromium, and prints Markdown tables.
 *
 *     node crates/scene/page/bench.js MAP_OR_GRAPH...
 *
 * It runs `$GRAPHMAPS`, or else the program that `cargo build --profile checked` makes.
 */

/** @import { Browser, Page } from "playwright-core" */
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { graphmaps, launch, open, serve, settle } from "./tests/browser.js";

/** Each flight zooms in at one of these places on the screen, and out again. */
const PLACES = [
  [640, 400],
  [480, 300],
  [820, 480]
];
/** Turns of the wheel for each doubling of the zoom. There is one in each frame. */
const TURNS_PER_DOUBLING = 16;

/** @type {(bytes: number) => string} */
const kilobytes = bytes => `${(bytes / 1000).toLocaleString("en", { maximumFractionDigits: 0 })} KB`;

/** @type {(...cells: string[]) => void} */
const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

/** @type {(folder: string) => number} */
const bytesIn = folder =>
  readdirSync(folder, { withFileTypes: true }).reduce(
    (sum, entry) =>
      sum + (entry.isDirectory() ? bytesIn(join(folder, entry.name)) : statSync(join(folder, entry.name)).size),
    0
  );

/**
 * Zooms through these `layers` and back with the wheel. Returns a frame's script time at the median and at the 99th
 * percentile, by the clock and as the time that its thread had a core.
 * @type {(browser: Browser, page: Page, layers: number) => Promise<string>}
 */
async function flight(browser, page, layers) {
  await browser.startTracing(page, { categories: ["devtools.timeline"] });
  await page.evaluate(
    async ([places, turns, perDoubling]) => {
      for (const [clientX, clientY] of places) {
        for (let turn = 0; turn < 2 * turns; turn++) {
          const deltaY = (turn < turns ? -240 : 240) / perDoubling;
          document.querySelector("canvas")?.dispatchEvent(new WheelEvent("wheel", { deltaY, clientX, clientY }));
          await new Promise(requestAnimationFrame);
        }
      }
    },
    /** @type {const} */ ([PLACES, layers * TURNS_PER_DOUBLING, TURNS_PER_DOUBLING])
  );
  /** @type {{name: string, dur: number, tdur: number}[]} */
  const events = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const callbacks = events.filter(event => event.name === "FireAnimationFrame" && event.tdur !== undefined);
  // In each frame the page draws, and the loop above turns the wheel, which is much quicker.
  const frames = callbacks.sort((a, b) => b.tdur - a.tdur).slice(0, callbacks.length / 2);
  /** @type {(clock: "dur" | "tdur") => string} */
  const quantiles = clock => {
    const times = frames.map(frame => frame[clock] / 1000).sort((a, b) => a - b);
    return [0.5, 0.99].map(share => times[Math.floor(times.length * share)].toFixed(1)).join(" / ");
  };
  return `${quantiles("dur")} ms (${quantiles("tdur")})`;
}

/**
 * The ids of the node with the most edges, and of one with the fewest.
 * @type {(folder: string, map: string) => string[]}
 */
function hubAndLeaf(folder, map) {
  const lines = graphmaps(folder, "metrics", map, "-o", "-", "--metrics", "degree").trim().split("\n").slice(1);
  const nodes = lines.map(line => line.split(",")).sort((a, b) => Number(b[1]) - Number(a[1]));
  return [nodes[0][0], nodes[nodes.length - 1][0]];
}

/** @type {(browser: Browser, folder: string, source: string) => Promise<void>} */
async function measure(browser, folder, source) {
  const map = source.endsWith(".gmap") ? source : "map.gmap";
  if (map !== source) graphmaps(folder, "build", source, "-o", map);
  const { nodes, layers } = JSON.parse(graphmaps(folder, "info", map, "--json"));
  const start = performance.now();
  graphmaps(folder, "publish", map, "-o", "site");
  const publishing = `${((performance.now() - start) / 1000).toFixed(1)} s`;
  const server = await serve(join(folder, "site"));
  /** @type {{firstView?: string, finding: string[], frames: string[]}} */
  const found = { finding: [], frames: [] };
  for (const id of hubAndLeaf(folder, map)) {
    server.sent.bytes = 0;
    const { page, faults } = await open(browser, `${server.address}/`);
    await settle(page);
    const first = server.sent.bytes;
    await page.getByRole("searchbox").pressSequentially(id, { delay: 150 });
    await page.keyboard.press("Enter");
    await page.waitForURL(address => address.hash.startsWith(`#node=${encodeURIComponent(id)}&`));
    await settle(page);
    found.firstView = kilobytes(first);
    found.finding.push(kilobytes(server.sent.bytes - first));
    // First with the hub selected, and then with nothing.
    if (found.frames.length) await page.keyboard.press("Escape");
    await page.keyboard.press("0");
    await settle(page);
    found.frames.unshift(await flight(browser, page, layers.length));
    if (faults.length) throw new Error(faults.join("\n"));
    await page.context().close();
  }
  server.close();
  const bytes = bytesIn(join(folder, "site"));
  const size = `${(bytes / 1e6).toFixed(1)} MB (${(bytes / statSync(resolve(folder, map)).size).toFixed(2)}×)`;
  printRow(
    basename(source),
    nodes.toLocaleString("en"),
    publishing,
    size,
    found.firstView ?? "",
    found.finding.join(" / "),
    ...found.frames
  );
}

const folder = mkdtempSync(join(tmpdir(), "graphmaps-"));
const browser = await launch();
try {
  graphmaps(folder, "publish", "example:", "-o", "example.html");
  const example = readFileSync(join(folder, "example.html"));
  const code = kilobytes(example.indexOf('<script type="text/plain"'));
  console.log(`The example in one file: ${kilobytes(example.length)}, of which ${code} are markup, style and code.\n`);
  const titles = ["Graph", "Nodes", "Publishing", "Site", "First view", "Hub / leaf", "Frame", "With the hub selected"];
  printRow(...titles);
  console.log(`|${"---|".repeat(titles.length)}`);
  for (const source of ["example:", ...process.argv.slice(2).map(path => resolve(path))])
    await measure(browser, folder, source);
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
