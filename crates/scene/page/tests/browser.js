/** What the tests and the benchmark share: the program, a real browser, and a static server on loopback. */

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */
/** @import { AddressInfo } from "node:net" */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));

/** Runs `$GRAPHMAPS` in `folder`, and returns what it prints. @type {(folder: string, ...words: string[]) => string} */
export function graphmaps(folder, ...words) {
  const program = resolve(ROOT, process.env.GRAPHMAPS ?? "target/checked/graphmaps");
  return execFileSync(program, words, { cwd: folder, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 30 });
}

/** What this `variable` names, or else the first of `names` on the path. @type {(variable: string, ...names: string[]) => string} */
export function findProgram(variable, ...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path =
    process.env[variable] ?? names.flatMap(name => folders.map(folder => join(folder, name))).find(existsSync);
  if (!path) throw new Error(`${names[0]} is not on the path; install it, or set ${variable}`);
  return path;
}

/** @returns {Promise<Browser>} */
export function launch() {
  const executablePath = findProgram("CHROMIUM", "chromium", "chromium-browser", "google-chrome");
  return chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"] });
}

/**
 * Serves the files in `folder` as they are, and counts the bytes that it sends. A test can give it a `fault`, which
 * gets each request first and returns whether it has dealt with it.
 * @typedef {(path: string, response: import("node:http").ServerResponse) => unknown} Fault
 * @type {(folder: string) => Promise<{address: string, sent: {bytes: number, paths: string[]}, behaviour: {fault?: Fault}, close: () => void}>}
 */
export async function serve(folder) {
  /** @type {{bytes: number, paths: string[]}} */
  const sent = { bytes: 0, paths: [] };
  /** @type {{fault?: Fault}} */
  const behaviour = {};
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "", "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    if (behaviour.fault?.(path, response)) return;
    if (!existsSync(join(folder, path))) return response.writeHead(404).end();
    const body = readFileSync(join(folder, path));
    sent.bytes += body.length;
    sent.paths.push(path);
    response.writeHead(200, { "content-type": extname(path) === ".js" ? "text/javascript" : "text/html" }).end(body);
  });
  await new Promise(done => server.listen(0, "127.0.0.1", () => done(undefined)));
  const { port } = /** @type {AddressInfo} */ (server.address());
  return { address: `http://127.0.0.1:${port}`, sent, behaviour, close: () => server.close().closeAllConnections() };
}

/** Waits until all has loaded, nothing moves, and the address has followed. @type {(page: Page) => Promise<void>} */
export async function settle(page) {
  await page.evaluate(async () => {
    const QUIET_MILLISECONDS = 220;
    const start = performance.now();
    for (let busyAt = start; performance.now() - busyAt < QUIET_MILLISECONDS; ) {
      await new Promise(requestAnimationFrame);
      if (document.querySelector("canvas")?.ariaBusy !== "false") busyAt = performance.now();
      if (busyAt - start > 30_000) throw new Error("the page does not come to rest");
    }
  });
}

/**
 * Opens `address` in a new window. Errors, and requests for anything outside its folder, gather in `faults`.
 * @type {(browser: Browser, address: string, options?: BrowserContextOptions) => Promise<{page: Page, faults: string[]}>}
 */
export async function open(browser, address, options) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const page = await context.newPage();
  /** @type {string[]} */
  const faults = [];
  const own = new URL(".", address).href;
  page.on("pageerror", error => faults.push(error.stack ?? error.message));
  page.on("console", message => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on(
    "request",
    request =>
      [own, "blob:"].some(start => request.url().startsWith(start)) || faults.push(`asked for ${request.url()}`)
  );
  await page.goto(address);
  return { page, faults };
}
