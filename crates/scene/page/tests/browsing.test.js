/** What a reader does, in one file from a disk and in a site from a disk and from a server. */

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { serve, settle } from "./browser.js";
import {
  assertNear,
  community,
  details,
  fileAddress,
  folder,
  goTo,
  heading,
  PHONE,
  placeOf,
  run,
  search,
  shown,
  visit,
  write
} from "./common.js";

run("build example: -o example.gmap");
run("publish example.gmap -o example.html");
run("publish example.gmap -o site");
const server = await serve(folder);
after(server.close);
const ONE_FILE = fileAddress("example.html");

async function click(page, text) {
  await page.mouse.click(...(await placeOf(page, text)));
  await settle(page);
}

for (const [kind, address] of [
  ["one file", ONE_FILE],
  ["a site on a disk", fileAddress("site/index.html")],
  ["a site on a server", `${server.address}/site/`]
]) {
  test(`${kind}: zoom, click, search, and follow the link to there`, () =>
    visit(address, async page => {
      const [before, place] = [await shown(page), await placeOf(page, "npm")];
      await page.mouse.move(...place);
      await page.mouse.wheel(0, -480);
      await settle(page);
      assertNear([(await shown(page)).zoom], [4 * before.zoom], 1e-3);
      assertNear(await placeOf(page, "npm"), place, 3, "what is under the pointer stays there:");

      await click(page, "npm");
      assert.equal(await heading(page), "npm");
      const needed = JSON.parse(run("query example.gmap reach npm --depth 1 --json")).nodes;
      assert.match(await details(page).innerText(), new RegExp(`Outgoing · ${needed.length}\n.*Incoming · `, "s"));

      assert.deepEqual((await search(page, "LIBSSL")).slice(0, 1), ["libssl3"]);
      await page.keyboard.press("Enter");
      await settle(page);
      assert.equal(await heading(page), "libssl3");
      const there = await placeOf(page, "libssl3");
      await visit(page.url(), async other => {
        assert.equal(await heading(other), "libssl3");
        assertNear(await placeOf(other, "libssl3"), there, 0.2);
      });
    }));
}

test("a drag and the keys move the map", () =>
  visit(ONE_FILE, async page => {
    const [[x, y], { zoom }] = [await placeOf(page, "libc6"), await shown(page)];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 100, y + 50, { steps: 5 });
    await page.mouse.up();
    await settle(page);
    assertNear(await placeOf(page, "libc6"), [x - 100, y + 50], 1);
    assert.ok(await details(page).isHidden());
    for (const [key, check] of [
      ["ArrowLeft", async () => assertNear(await placeOf(page, "libc6"), [x + 20, y + 50], 1)],
      ["+", async () => assertNear([(await shown(page)).zoom], [2 * zoom], 1e-6)],
      ["0", async () => assertNear(await placeOf(page, "libc6"), [x, y], 0.1)],
      ["s", async () => assert.ok(await details(page).isVisible())],
      ["Escape", async () => assert.ok(await details(page).isHidden())],
      ["t", async () => assert.equal(await page.locator("html").getAttribute("class"), "dark")],
      ["/", async () => assert.equal(await page.locator(":focus").getAttribute("type"), "search")]
    ]) {
      await page.keyboard.press(key);
      await settle(page);
      await check();
    }
  }));

test("hovering tells of a node and brings out its neighbours", () =>
  visit(ONE_FILE, async page => {
    await page.mouse.move(...(await placeOf(page, "rails")));
    await settle(page);
    assert.match(await page.getByRole("tooltip").innerText(), /^rails\s+Rank \d+ · \d+ edges$/);
    assert.ok((await shown(page)).nodes.filter(node => node.isHighlighted).length > 3);
    await page.mouse.move(5, 400);
    await settle(page);
    assert.ok(await page.getByRole("tooltip").isHidden());
  }));

test("Back and Forward go through the selections and their views", () =>
  visit(ONE_FILE, async page => {
    const home = await shown(page);
    await click(page, "libc6");
    await details(page).getByRole("button", { name: "libgcc-s1" }).first().click();
    await settle(page);
    assert.equal(await heading(page), "libgcc-s1");
    await page.goBack();
    await settle(page);
    assert.equal(await heading(page), "libc6");
    assertNear((await shown(page)).center, home.center, 0.1);
    await page.goBack();
    await settle(page);
    assert.ok(await details(page).isHidden());
    await page.goForward();
    await page.goForward();
    await settle(page);
    assert.equal(await heading(page), "libgcc-s1");
  }));

test("an address may name a node or a region, or be nonsense", () =>
  visit(`${ONE_FILE}#node=libstdc%2B%2B6`, async page => {
    assert.equal(await heading(page), "libstdc++6");
    await placeOf(page, "libstdc++6");
    await details(page).locator("p .link").first().click();
    await settle(page);
    const [name, address] = [await heading(page), page.url()];
    assert.match(
      await details(page).innerText(),
      /\d+ edges inside\s+Traits\s+\S+ \d+% here, .* elsewhere\s+Top nodes/s
    );
    await visit(address, async other => assert.equal(await heading(other), name));
    await goTo(page, "#node=libstdc++6");
    assert.equal(await heading(page), "libstdc++6");
    await goTo(page, "#node=nobody%&view=1,x&region=1e9");
    assert.match(await page.getByRole("alert").innerText(), /no node with the id “nobody%”/);
    assert.ok((await shown(page)).nodes.length > 50);
  }));

test("the opening view follows the window's size, and makes no entry in the history", () =>
  visit(ONE_FILE, async page => {
    const [{ scale }, entries] = [await shown(page), await page.evaluate(() => history.length)];
    await page.setViewportSize({ width: 1920, height: 1080 });
    await settle(page);
    assert.ok((await shown(page)).scale > 1.3 * scale);
    assert.equal(await page.evaluate(() => history.length), entries);
  }));

test("on a phone, two fingers zoom and a tap selects", () =>
  visit(
    ONE_FILE,
    async page => {
      const [{ zoom }, touch] = [await shown(page), await page.context().newCDPSession(page)];
      const [x, y] = await placeOf(page, "libc6");
      const fingers = gap => [-1, 1].map((side, id) => ({ x: x + side * gap, y, id }));
      await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(20) });
      for (const gap of [40, 60, 80])
        await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(gap) });
      await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
      await settle(page);
      assertNear([(await shown(page)).zoom / zoom], [4], 0.15);
      assertNear(await placeOf(page, "libc6"), [x, y], 3);
      assert.ok(await details(page).isHidden());

      await page.touchscreen.tap(x + 8, y - 8);
      await settle(page);
      assert.equal(await heading(page), "libc6");
      const card = await details(page).boundingBox();
      assert.ok(card.x >= 0 && card.x + card.width <= 390 && card.y > (await placeOf(page, "libc6"))[1]);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
    },
    PHONE
  ));

test("a large site loads a small part of itself, and still finds any node", async () => {
  write("large.dot", community(30_000, number => `Größe.part_${number}`).replace(/}$/, "Unmistakable }"));
  run("publish large.dot -o large --layout force --regions none");
  server.sent.paths.length = 0;
  await visit(`${server.address}/large/`, async page => {
    const loaded = kind => server.sent.paths.filter(path => path.includes(`/${kind}-`)).length;
    assert.deepEqual(["directory", "names", "links"].map(loaded), [1, 0, 0]);
    const { nodes } = JSON.parse(run("export large.dot -o - --layout force --regions none"));
    const { id } = nodes.find(node => node.rank > 29_000 && /\d{5}/.test(node.id));
    assert.equal((await search(page, id.replace("Größe", "grosse")))[0], id);
    assert.ok((await search(page, id.split("_")[1])).includes(id));
    assert.equal(loaded("names"), 1);

    assert.deepEqual(await search(page, "mistak"), []);
    await page.getByRole("button", { name: "Search inside all names" }).click();
    await settle(page);
    assert.deepEqual(await page.locator("#hits .row span").allTextContents(), ["Unmistakable"]);

    await goTo(page, `#node=${encodeURIComponent(id)}`);
    assert.equal(await heading(page), id);
    assert.equal(loaded("links"), 1);
  });
});
