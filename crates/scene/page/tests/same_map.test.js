/** The page beside `graphmaps render`, view by view. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { assertNear, community, fileAddress, folder, goTo, PHONE, run, shown, visit, write } from "./common.js";
import { assertSameView, bothPictures, difference, SHAPES, sweep } from "./comparing.js";

const STILL = { reducedMotion: "reduce" };

async function assertSameViews(name, zooms, { least, selects, ...options }) {
  await visit(
    fileAddress(name.endsWith("/") ? `${name}index.html` : `${name}.html`),
    async page => {
      const map = `${name.replace("/", "")}.gmap`;
      let compared = 0;
      for (const view of sweep(map, zooms)) compared += await assertSameView(page, map, view, selects);
      assert.ok(compared >= least, `only ${compared} nodes and labels were compared`);
    },
    { ...STILL, ...options }
  );
}

function publish(name, source, options = "") {
  run(`build ${source} -o ${name}.gmap${options}`);
  run(`publish ${name}.gmap -o ${name}.html`);
}

publish("example", "example:");
write("shapes.dot", SHAPES);
publish("diagram", "shapes.dot");
publish("loose", "shapes.dot", " --layout force");

test("the example, in one file", () =>
  assertSameViews("example", [0.6, 1, 1.4, 2, 2.7, 3.9, 5, 8, 13, 22, 40], { least: 1000 }));

test("the example, as a site on a phone", async () => {
  run("publish example.gmap -o example");
  await assertSameViews("example/", [0.5, 1.2, 2.5, 6, 11, 30], { least: 250, ...PHONE });
});

test("with a node selected", () => assertSameViews("example", [1.1, 2.3, 4.5, 9], { least: 400, selects: true }));

test("a selected node's edges take the routes that export gives", async () => {
  const { edges } = JSON.parse(run("export example.gmap -o -"));
  await visit(fileAddress("example/index.html"), async page => {
    for (const id of ["libc6", "npm", "inkscape"]) {
      await goTo(page, `#node=${id}`);
      const own = await page.evaluate(() => {
        const [{ edges }] = document.querySelector("canvas").scene.highlights;
        return edges.map(({ ends, route }) => [`${ends.map(end => end.id)}`, route]);
      });
      const routes = new Map(own);
      const expected = edges.filter(({ source, target }) => source === id || target === id);
      assert.equal(own.length, expected.length);
      // From its start and in units of its length, a route is the same in any frame.
      const shapeOf = (points, up) => {
        const [[x0, y0], [x1, y1]] = [points[0], points.at(-1)];
        return points.flatMap(([x, y]) => [x - x0, up * (y - y0)].map(step => step / Math.hypot(x1 - x0, y1 - y0)));
      };
      for (const { source, target, route } of expected) {
        assertNear(shapeOf(routes.get(`${source},${target}`), -1), shapeOf(route, 1), 0.002, `${source} → ${target}`);
      }
    }
  });
});

test("a diagram, closed and open", () =>
  assertSameViews("diagram", [0.25, 0.5, 1, 2], { least: 20, viewport: { width: 320, height: 240 } }));

test("a diagram that is larger than the quota, up close", async () => {
  const chains = Array.from({ length: 600 }, (_, node) => `n${node} -> n${node + 12}`);
  write("large.dot", `digraph { node [shape=box]; ${chains.join(";")} }`);
  publish("large", "large.dot");
  await assertSameViews("large", [1, 3, 6, 9], { least: 300 });
});

test("images and gradients", async () => {
  write(
    "icon.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><path d="M0 0H9V9H0" fill="lime"/></svg>`
  );
  const icon = `icon [shape=none label="" width=1 height=1 imagescale=true image="icon.svg"]`;
  write(
    "looks.dot",
    `digraph { ${icon}; icon -> blend; blend [shape=box label="" style=filled fillcolor="red:blue"] }`
  );
  publish("looks", "looks.dot");
  await visit(
    fileAddress("looks.html"),
    async page => {
      const boxes = (await shown(page)).nodes.map(node => node.figure).sort((a, b) => a[1] - b[1]);
      const colorAt = ([left, top, right, bottom], share) =>
        page.evaluate(
          ([x, y]) => {
            // Reading the page's own canvas again and again makes the browser warn.
            const copy = new OffscreenCanvas(1, 1).getContext("2d");
            copy.drawImage(document.querySelector("canvas"), x, y, 1, 1, 0, 0, 1, 1);
            return [...copy.getImageData(0, 0, 1, 1).data];
          },
          [left + (right - left) * share, (top + bottom) / 2]
        );
      assertNear(await colorAt(boxes[0], 0.5), [0, 255, 0, 255], 2);
      assertNear(await colorAt(boxes[1], 0.2), [204, 0, 51, 255], 12);
      assertNear(await colorAt(boxes[1], 0.8), [51, 0, 204, 255], 12);
    },
    STILL
  );
});

test("nodes that open one by one, with labels that grow", async () => {
  const long = number => `a/long/path/that/does/not/fit/into/one/label/of/the/map/at/first/file_${number}.rs`;
  write("boxes.dot", community(700, long).replace("{", "{ node [shape=box]"));
  publish("boxes", "boxes.dot");
  await assertSameViews("boxes", [1, 2.1, 3, 4.2, 6, 9, 15, 30], { least: 300 });
});

test("a diff", async () => {
  write("old.dot", community(600));
  write(
    "new.dot",
    community(620)
      .replace(/.*"n17".*\n/g, "")
      .replace("{", '{ "n5" [kind=new]')
  );
  run("diff old.dot new.dot -o change.gmap");
  run("diff old.dot new.dot -o change.html");
  await assertSameViews("change", [0.8, 1.5, 3], { least: 300 });
});

/** Groups of 12 that are all linked, in a grid. */
function cliques(count, isListedTwice) {
  const lines = [];
  for (let node = 0; node < 12 * count; node++) {
    const others = Array.from({ length: node % 12 }, (_, step) => node - 1 - step);
    if (node % 12 === 0) others.push(...[node - 12, node - 12 * 40].filter(other => other >= 0));
    for (const other of others) lines.push(`${node} ${other}`, ...(isListedTwice ? [`${other} ${node}`] : []));
  }
  return lines.join("\n");
}

write("twice.txt", cliques(700, true));
publish("twice", "twice.txt");
write("crowded.txt", cliques(1500, false));
publish("crowded", "crowded.txt");

test("only a tile with too many hints has a haze, and an edge that is listed twice counts once", () => {
  const hasHaze = name => {
    const [, text] = readFileSync(join(folder, name), "utf8").match(/id="chunk-hints-0-0">([^<]+)/);
    return "haze" in JSON.parse(inflateSync(Buffer.from(text, "base64")));
  };
  assert.deepEqual(["twice.html", "crowded.html"].map(hasHaze), [false, true]);
});

for (const [name, theme, scale] of [
  ["twice", "light", 1],
  ["crowded", "dark", 1],
  ["example", "light", 1],
  ["example", "dark", 2],
  ["diagram", "dark", 1],
  ["loose", "light", 2],
  ["change", "light", 1]
]) {
  test(`the picture of ${name} is that of render, in the ${theme} theme at a scale of ${scale}`, () => {
    const [{ center }] = sweep(`${name}.gmap`, [1]);
    run(`render ${name}.gmap -o view.png --theme ${theme} --scale ${scale} --center ${center} --zoom 0.9`);
    return visit(
      `${fileAddress(`${name}.html`)}#view=${center},0.9`,
      async page => {
        assertNear(
          await page.locator("canvas").evaluate(({ width, height }) => [width, height]),
          [1280 * scale, 800 * scale],
          0
        );
        const [mean, plain] = await difference(page, await bothPictures(page));
        assert.ok(mean < 1.5 && plain < 0.002, `they differ by ${mean} on average, and plainly in ${plain} of all`);
      },
      { colorScheme: theme, deviceScaleFactor: scale }
    );
  });
}

/** The pixels of a picture that have the full colour of an added or a removed edge. */
const inkOfChanges = (page, base64) =>
  page.evaluate(async base64 => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), byte => byte.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    return data.filter((red, at) => at % 4 === 0 && Math.abs(red - data[at + 1]) > 80).length;
  }, base64);

test("changed edges are as bold as render draws them, in a crowd and out of it", () => {
  const { nodes, edges } = JSON.parse(run("export example.gmap -o -"));
  const list = all => all.map(({ source, target }) => `${source} ${target}`).join("\n");
  const moved = (edge, turn) => (turn % 60 ? edge : { ...edge, target: edges[(turn + 60) % edges.length].target });
  write("before.txt", list(edges));
  write("after.txt", list(edges.map(moved)));
  run("diff before.txt after.txt --directed -o rewired.gmap");
  run("publish rewired.gmap -o rewired.html");
  const { x, y } = JSON.parse(run("export rewired.gmap -o -")).nodes.find(node => node.id === nodes[0].id);
  return visit(
    fileAddress("rewired.html"),
    async page => {
      for (const zoom of [1, 1.5, 2, 2.5, 3, 4, 6]) {
        run(`render rewired.gmap -o view.png --center ${x},${y} --zoom ${zoom}`);
        await goTo(page, `#view=${x},${y},${zoom}`);
        const pictures = await bothPictures(page);
        const [ours, theirs] = await Promise.all(pictures.map(picture => inkOfChanges(page, picture)));
        assert.ok(theirs > 500 && ours > 0.75 * theirs && ours < 1.4 * theirs, `${ours} and ${theirs} at ${zoom}`);
      }
    },
    STILL
  );
});

test("edges have the colours that render gives them, side by side where they share a line", () => {
  const kinds = ["calls", "imports", "tests"];
  let turn = 0;
  write(
    "kinds.dot",
    community(900).replace(/"\n/g, () => `" [kind=${kinds[turn++ % 3]}]\n`)
  );
  run("build kinds.dot -o kinds.gmap");
  run("publish kinds.gmap -o kinds.html --edge-color edge:kind");
  const [{ center }] = sweep("kinds.gmap", [1]);
  run(`render kinds.gmap -o view.png --edge-color edge:kind --center ${center} --zoom 0.9`);
  return visit(`${fileAddress("kinds.html")}#view=${center},0.9`, async page => {
    const [mean, plain] = await difference(page, await bothPictures(page));
    assert.ok(mean < 1.5 && plain < 0.01, `they differ by ${mean} on average, and plainly in ${plain} of all`);
  });
});

test("it opens on the view that render does", () =>
  visit(fileAddress("example.html"), async page => {
    const drawn = JSON.parse(run("render example.gmap -o view.svg --json"));
    const own = await shown(page);
    assertNear(
      [own.zoom, own.nodes.length, own.labels.length],
      [drawn.zoom, drawn.nodes.length, drawn.labels.length],
      1e-6
    );
  }));
