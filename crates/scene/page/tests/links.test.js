/** What a page opens on: what was published, and links that were made for another build. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { settle } from "./browser.js";
import {
  assertNear,
  community,
  details,
  fileAddress,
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

/** The folders come in another order and with other sizes, so both places and regions' numbers differ. */
function publishFolders(names, nodes, seed) {
  const name = number =>
    `${names[Math.floor(number / 100) % names.length]}/file${number % 100}_${Math.floor(number / 100 / names.length)}`;
  write("folders.dot", community(nodes, name));
  run(`publish folders.dot -o site --regions path --layout force --seed ${seed}`);
}
const SITE = fileAddress("site/index.html");
const isBesideTheCard = ([x, y]) => x > 300 && x < 1280 && y > 0 && y < 800;

test("links to a node, a region and a view survive a new build", async () => {
  publishFolders(["net", "ui", "db", "core", "gone"], 1500, 1);
  const links = {};
  await visit(SITE, async page => {
    for (const name of ["db", "gone", "net/file77_2"]) {
      await search(page, name);
      await page.keyboard.press("Enter");
      await settle(page);
      links[name] = page.url();
    }
    await page.keyboard.press("Escape");
    await settle(page);
    links.view = page.url();
  });
  publishFolders(["all", "base", "core", "ui", "db", "net"], 2100, 2);
  const inOldForm = link => link.replace(/&(name|size|near|map)=[^&]*/g, "");
  for (const link of [links["net/file77_2"], inOldForm(links["net/file77_2"])]) {
    await visit(link, async page => {
      assert.equal(await heading(page), "net/file77_2");
      assert.ok(isBesideTheCard(await placeOf(page, "net/file77_2")), link);
    });
  }
  await visit(inOldForm(links.db), async page => assert.notEqual(await heading(page), "db", "the numbers must differ"));
  await visit(links.db, async page => {
    assert.equal(await heading(page), "db");
    assert.ok((await shown(page)).names.some(({ text, rect }) => text === "db" && isBesideTheCard(rect)));
    await goTo(page, "#region=ui");
    assert.equal(await heading(page), "ui");
    await page.goto(links.gone);
    await page.getByRole("alert").getByText("no region “gone”").waitFor();
    assert.ok(await details(page).isHidden());
  });
  await visit(links.view, async page => {
    const parts = new URLSearchParams(new URL(links.view).hash);
    assertNear([(await shown(page)).zoom], [+parts.get("#view").split(",")[2]], 1e-3);
    const ids = await page.evaluate(() => {
      const { visible, nodes } = document.querySelector("canvas").scene;
      return nodes.map(({ number }) => visible.get(number).node.id);
    });
    assert.ok(ids.includes(parts.get("near")), links.view);
  });
});

run("build example: -o example.gmap");

test("a link of the same build keeps its view, though the reader has moved away from the node", async () => {
  run("publish example.gmap -o example.html");
  await visit(`${fileAddress("example.html")}#node=inkscape`, async page => {
    for (let turn = 0; turn < 8; turn++) await page.keyboard.press("ArrowDown");
    await settle(page);
    const { center } = await shown(page);
    await visit(page.url(), async other => assertNear((await shown(other)).center, center, 0.1));
  });
});

test("a page opens on the view and the node that were published, and a phone keeps that node in view", async () => {
  const view = "--focus libc6 --zoom 1.5 --select libqt5gui5";
  run(`publish example.gmap -o start.html ${view}`);
  const { nodes } = JSON.parse(run(`render example.gmap -o view.svg --json ${view}`));
  const { x, y } = nodes.find(node => node.id === "libqt5gui5");
  await visit(fileAddress("start.html"), async page => {
    assert.equal(await heading(page), "libqt5gui5");
    assertNear(await placeOf(page, "libqt5gui5"), [x, y], 0.3);
  });
  await visit(fileAddress("start.html"), page => placeOf(page, "libqt5gui5"), PHONE);
});

test("a published answer has the nodes that render highlights, and Back returns to it", async () => {
  const question = "--select libuv1 --ask why";
  run(`publish example.gmap -o why.html ${question}`);
  const drawn = JSON.parse(run(`render example.gmap -o view.svg --json ${question}`));
  const count = drawn.nodes.filter(node => node.highlighted).length;
  await visit(fileAddress("why.html"), async page => {
    assert.match(
      await details(page).innerText(),
      new RegExp(`Why is libuv1 here\\?\\s+${count} nodes · ${drawn.highlighted_edges} edges`)
    );
    assert.equal(
      (await shown(page)).nodes.filter(node => node.isHighlighted && isBesideTheCard(node.center)).length,
      count
    );
    await page.keyboard.press("+");
    await details(page).getByRole("button", { name: "libuv1", exact: true }).click();
    await settle(page);
    assert.equal(await heading(page), "libuv1");
    await page.goBack();
    await settle(page);
    assert.equal(await heading(page), "Why is libuv1 here?");
  });
});
