/** What the cards say: the changes of a diff, a node's neighbours and the legend. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { settle } from "./browser.js";
import { community, details, fileAddress, heading, PHONE, run, shown, visit, write } from "./common.js";

const textOf = async locator => (await locator.innerText()).replace(/\s+/g, " ");

test("a diff lists its changes", async () => {
  write("old.dot", "digraph { a -> b -> c; a [size=1] }");
  write("new.dot", "digraph { a -> b -> d; a [size=2] }");
  run("diff old.dot new.dot -o change");
  await visit(`${fileAddress("change/index.html")}#node=a`, async page =>
    assert.match(await textOf(details(page)), /changed size 1 → 2/)
  );
  await visit(fileAddress("change/index.html"), async page =>
    assert.equal(
      await textOf(details(page)),
      "✕ Changes old.dot → new.dot Nodes: 1 added, 1 removed, 1 changed ~ a size 1 → 2 + d – c Edges: 1 added, 1 removed + b → d – b → c"
    )
  );
});

function writeLockFile(name, packages) {
  const entry = ([name, version]) =>
    `[[package]]\nname = "${name}"\nversion = "${version}"\nsource = "registry+https://example.org"\n`;
  const root = `[[package]]\nname = "app"\nversion = "1.0.0"\ndependencies = ${JSON.stringify(packages.map(([name]) => name))}\n`;
  write(name, ["version = 3\n", root, ...packages.map(entry)].join("\n"));
}

test("on a phone, new versions come first and whole, and the list keeps its place and can be closed", async () => {
  const removed = Array.from({ length: 40 }, (_, turn) => [`old-${turn}`, "1.0.0"]);
  writeLockFile("old.lock", [["toml", "0.9.11+spec-1.1.0"], ...removed]);
  writeLockFile("new.lock", [
    ["toml", "0.9.12+spec-1.1.0"],
    ["added", "2.0.0"]
  ]);
  run("diff old.lock new.lock -o lock.html");
  await visit(
    fileAddress("lock.html"),
    async page => {
      const rows = details(page).locator(".row");
      assert.equal(await textOf(rows.first()), "~ toml 0.9.11+spec-1.1.0 → 0.9.12+spec-1.1.0");
      assert.ok(
        await rows
          .first()
          .locator("small")
          .evaluate(note => note.scrollWidth <= note.clientWidth && note.scrollHeight <= note.clientHeight)
      );

      await details(page).getByRole("button", { name: "28 more" }).tap();
      const row = rows.nth(30);
      await row.scrollIntoViewIfNeeded();
      const [name, place] = [await row.getAttribute("title"), await row.boundingBox()];
      await row.tap();
      await settle(page);
      assert.equal(await heading(page), name);
      await page.getByLabel("Clear the selection").tap();
      await settle(page);
      assert.deepEqual([await row.getAttribute("title"), await row.boundingBox()], [name, place]);

      await page.getByLabel("Close the changes").tap();
      assert.ok(await details(page).isHidden());
      await page.getByRole("button", { name: "Changes" }).tap();
      assert.equal(await heading(page), "Changes");
    },
    PHONE
  );
});

test("neighbours are listed by their whole names, the heaviest first", async () => {
  const long = number => `some/rather/long/path/that/no/label/has/room/for/file_${number}.rs`;
  write(
    "long.dot",
    community(400, long).replace(/}$/, `hub -> "${long(7)}" [weight=2]; hub -> "${long(399)}" [weight=30] }`)
  );
  run("publish long.dot -o long.html --layout force");
  await visit(`${fileAddress("long.html")}#node=hub`, async page => {
    const rows = details(page).locator(".row");
    assert.deepEqual(await rows.evaluateAll(all => all.map(row => row.title)), [long(399), long(7)]);
    assert.equal(await textOf(rows.first()), `${long(399)} 30`);
  });
});

test("the legend is open where there is a key to read, and has a ramp and the colours of edges", async () => {
  const nodes = Array.from({ length: 100 }, (_, node) => `${node} [age=${node + 1}]`);
  write("styled.dot", `digraph { ${nodes.join(";")}; 0 -> 1 [kind=calls]; 1 -> 2 [kind=imports] }`);
  run("publish styled.dot -o styled.html --color attr:age --edge-color edge:kind");
  run("publish styled.dot -o plain.html");
  await visit(fileAddress("styled.html"), async page => {
    const legend = page.locator("#legend");
    assert.match(
      await textOf(legend),
      /Nodes by age \S*\d+ .*\d+ Edges by kind calls 1 imports 1 .*Outgoing Incoming Both ways/
    );
    const gradient = await legend.locator(".ramp").evaluate(bar => getComputedStyle(bar).backgroundImage);
    assert.equal(new Set(gradient.match(/rgb\(.*?\)/g)).size, 9);
  });
  await visit(
    fileAddress("plain.html"),
    async page => {
      assert.equal(await textOf(page.locator("#legend")), "Legend");
      await page.getByText("Legend").tap();
      assert.match(await textOf(page.locator("#legend")), /Edges of the selection Outgoing/);
    },
    PHONE
  );
});

run("build example: -o example.gmap");

test("dots have the sizes that render gives them, and no label lies on one or on another", async () => {
  run("publish example.gmap -o sized.html --size-by installed_kib");
  const { nodes } = JSON.parse(run("render example.gmap -o view.svg --json --size-by installed_kib --zoom 1.2"));
  const largest = nodes.reduce((a, b) => (b.radius > a.radius ? b : a));
  const { x, y } = JSON.parse(run("export example.gmap -o -")).nodes.find(node => node.id === largest.id);
  await visit(`${fileAddress("sized.html")}#view=${x},${y},1.2`, async page => {
    const { nodes: dots, labels } = await shown(page);
    const own = dots.find(({ center }) => Math.hypot(center[0] - 640, center[1] - 400) < 3);
    assert.ok(largest.radius > 9 && Math.abs(own.radius - largest.radius) < 0.3, `${own.radius} and ${largest.radius}`);
    const boxes = dots.map(({ center: [x, y], radius }) => [x - radius, y - radius, x + radius, y + radius]);
    const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    assert.ok(labels.length > 30);
    for (const { text, rect } of labels) {
      assert.ok(
        ![...boxes, ...labels.map(other => other.rect)].some(other => other !== rect && meet(rect, other)),
        text
      );
    }
  });
});

test("a region lists its links, and has arrows that lead to the other regions", async () => {
  const between = (from, to, count) =>
    Array.from({ length: count }, (_, turn) => `"${from}/${turn}" -> "${to}/${turn + 1}"`);
  const inside = ["app", "net", "log"].flatMap(folder => between(folder, folder, 60));
  write(
    "folders.dot",
    `digraph { ${[...inside, ...between("app", "net", 7), ...between("log", "app", 2)].join("\n")} }`
  );
  run("publish folders.dot -o folders.html --regions path --layout force");
  await visit(`${fileAddress("folders.html")}#region=app`, async page => {
    assert.match(
      await textOf(details(page)),
      /61 nodes · 60 edges inside .* Links to 1 region · 7 edges net 7 Links from 1 region · 2 edges log 2$/
    );
    await page.keyboard.press("0");
    await settle(page);
    const arrows = await page.evaluate(() => document.querySelector("canvas").scene.arrows);
    assert.ok(arrows.length === 2 && arrows[1].width > arrows[0].width);
    await page.mouse.click(...arrows[1].points[12]);
    await settle(page);
    assert.match(await textOf(details(page)), /^✕ net/);
  });
});
