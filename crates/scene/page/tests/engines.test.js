/** The main things that a reader does, in Firefox and in WebKit. The other tests run in Chromium. */

import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { serve, settle } from "./browser.js";
import { assertNear, fileAddress, folder, placeOf, run, shown, write } from "./common.js";
import { assertSameView, bothPictures, difference, SHAPES, sweep } from "./comparing.js";
import { openPage } from "./webdriver.js";

run("build example: -o example.gmap");
run("publish example.gmap -o example.html");
run("publish example.gmap -o site");
write("shapes.dot", SHAPES);
run("build shapes.dot -o diagram.gmap");
run("publish diagram.gmap -o diagram.html");
run("publish example.gmap -o styled.html --color attr:installed_kib");
const server = await serve(folder);
after(server.close);

for (const engine of ["firefox", "webkit"]) {
  describe(engine, () => {
    let page;
    before(async () => {
      page = await openPage(engine);
    });
    after(() => page?.close());

    const textOf = selector => page.evaluate(selector => document.querySelector(selector)?.textContent ?? "", selector);
    const act = async action => {
      await action;
      await settle(page);
    };

    /** Runs `check` on a fresh page at `address`, which must then have had no error. */
    async function visit(address, check) {
      await page.goto("about:blank");
      await page.goto(address);
      await page.evaluate(() => {
        const { dataset } = document.documentElement;
        window.addEventListener("error", event => Object.assign(dataset, { fault: event.message }));
        window.addEventListener("unhandledrejection", event => Object.assign(dataset, { fault: event.reason }));
      });
      await settle(page);
      await check();
      assert.equal(await page.evaluate(() => document.documentElement.dataset.fault ?? ""), "");
    }

    async function search(text) {
      await page.keyboard.press("/");
      await act(page.keyboard.type(text));
    }

    for (const [kind, address] of [
      ["one file", fileAddress("example.html")],
      ["a site on a disk", fileAddress("site/index.html")],
      ["a site on a server", `${server.address}/site/`]
    ]) {
      test(`${kind}: click, search, go back, and follow the link to there`, () =>
        visit(address, async () => {
          await act(page.mouse.click(...(await placeOf(page, "python3"))));
          assert.equal(await textOf("#details h1"), "python3");
          await search("common, libgtk 3");
          await act(page.keyboard.press("Enter"));
          assert.equal(await textOf("#details h1"), "libgtk-3-common");
          const [link, there] = [await page.evaluate(() => location.href), await placeOf(page, "libgtk-3-common")];
          await act(page.goBack());
          assert.equal(await textOf("#details h1"), "python3");
          await visit(link, async () => assertNear(await placeOf(page, "libgtk-3-common"), there, 0.2));
        }));
    }

    test("a drag, the wheel, a double click and the keys move the map", () =>
      visit(fileAddress("example.html"), async () => {
        const point = [150, 300];
        await act(page.mouse.drag(await placeOf(page, "python3"), point));
        assertNear(await placeOf(page, "python3"), point, 1);
        const { zoom } = await shown(page);
        await act(page.mouse.wheelAt(point, -120));
        const closer = (await shown(page)).zoom;
        assert.ok(closer > 1.1 * zoom && closer < 4.1 * zoom, `${closer} after ${zoom}`);
        assertNear(await placeOf(page, "python3"), point, 2);
        await act(page.mouse.dblclick(...point));
        assert.equal(await textOf("#details h1"), "python3");
        assertNear([(await shown(page)).zoom], [2 * closer], 1e-6);
        const [x, y] = await placeOf(page, "python3");
        await act(page.keyboard.press("ArrowLeft"));
        assertNear(await placeOf(page, "python3"), [x + 120, y], 1);
      }));

    test("a tooltip shows, the legend has its ramp, and the theme survives a reload", () =>
      visit(`${server.address}/styled.html`, async () => {
        await act(page.mouse.move(...(await placeOf(page, "libc6"))));
        assert.match(await textOf("#tip"), /^libc6Rank 1/);
        const ramp = await page.evaluate(() => getComputedStyle(document.querySelector(".ramp")).backgroundImage);
        assert.equal(new Set(ramp.match(/rgb\(.*?\)/g)).size, 9);
        await page.keyboard.press("t");
        await act(page.reload());
        assert.equal(await page.evaluate(() => document.documentElement.className), "dark");
      }));

    test("a search waits for a server that has failed", () =>
      visit(`${server.address}/site/`, async () => {
        server.behaviour.fault = (path, response) => path.includes("/names-") && response.writeHead(503).end();
        await search("libssl3");
        assert.match(await textOf("#message"), /error 503/);
        assert.match(await textOf("#hits"), /has not loaded/);
        server.behaviour.fault = undefined;
        await act(page.keyboard.press("Enter"));
        await act(page.keyboard.press("/"));
        assert.match(await textOf("#hits"), /libssl3/);
        assert.equal(await textOf("#message"), "");
      }));

    for (const [name, zooms] of [
      ["example", [0.9, 2.7, 8, 22]],
      ["diagram", [0.9, 2]]
    ]) {
      test(`${name} has the nodes, the labels and the picture of render`, () =>
        visit(fileAddress(`${name}.html`), async () => {
          const views = sweep(`${name}.gmap`, zooms).reverse();
          for (const view of views) assert.ok((await assertSameView(page, `${name}.gmap`, view)) > 0);
          const { center, zoom } = views.at(-1);
          const size = await page.evaluate(() => `${innerWidth}x${innerHeight}`);
          run(`render ${name}.gmap -o view.png --size ${size} --center ${center} --zoom ${zoom}`);
          const [mean, plain] = await difference(page, await bothPictures(page));
          assert.ok(mean < 2 && plain < 0.004, `they differ by ${mean} on average, and plainly in ${plain} of all`);
        }));
    }
  });
}
