/** Text that looks like code, links, and what the page gives away. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { inflateSync } from "node:zlib";
import { graphmaps, open, serve } from "./browser.js";
import { browser, details, fileAddress, folder, goTo, run, search, visit, write } from "./common.js";

const MARKUP = '</script><script>window.hasRun=1</script><img src=x onerror="window.hasRun=1"><!-- &amp; {code} \u2028';
const NODES = [
  { id: MARKUP, [MARKUP]: MARKUP, tooltip: MARKUP },
  { id: "web", URL: "https://example.org/a b", owner: "a secret" },
  { id: " " },
  { id: "mail", URL: "mailto:ada@example.org" },
  ...["javascript:window.hasRun=1", " JAVASCRIPT:1//http://", "data:text/html,a", "file:///a", "//example.org"].map(
    (URL, turn) => ({ id: `other${turn}`, URL })
  )
];
write(
  "odd.json",
  JSON.stringify({
    nodes: NODES,
    links: NODES.slice(1).map(({ id }) => ({ source: MARKUP, target: id, label: MARKUP }))
  })
);
const read = name => readFileSync(join(folder, name), "utf8");

/** All that a page in one file holds, uncompressed. */
const contentOf = name =>
  read(name).replace(/(?<=id="chunk-[\w-]+">)[^<]+/g, text => inflateSync(Buffer.from(text, "base64")).toString());

test("labels, attributes and the title stay text", async () => {
  graphmaps(folder, "publish", "odd.json", "-o", "odd.html", "--title", `</title>${MARKUP}`);
  await visit(`${fileAddress("odd.html")}#node=${encodeURIComponent(MARKUP)}`, async page => {
    assert.ok((await details(page).textContent()).split(MARKUP).length > 3, "in the heading, a name and a value");
    assert.deepEqual(await search(page, "</script>"), [MARKUP.trim()]);
    assert.equal(await page.locator("title").textContent(), `</title>${MARKUP}`);
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.evaluate(() => window.hasRun), undefined);
  });
});

test("only web and mail addresses become links", async () => {
  run("publish odd.json -o odd.html");
  await visit(fileAddress("odd.html"), async page => {
    const links = [];
    for (const { id } of NODES.slice(1)) {
      await goTo(page, `#node=${encodeURIComponent(id)}`);
      assert.ok(await details(page).isVisible(), id);
      links.push(...(await page.locator("a").evaluateAll(all => all.map(link => link.href))));
    }
    assert.deepEqual(links, ["https://example.org/a%20b", "mailto:ada@example.org"]);
  });
});

test("a link opens beside the map, and tells the other site nothing", async () => {
  const [own, other] = [await serve(folder), await serve(folder)];
  after(own.close);
  after(other.close);
  write("there.html", '<link rel="icon" href="data:,">there');
  write("linked.dot", `digraph { a [URL="${other.address}/there.html"] }`);
  run("publish linked.dot -o linked");
  await visit(`${own.address}/linked/#node=a`, async page => {
    const [opened] = await Promise.all([page.context().waitForEvent("page"), page.getByRole("link").click()]);
    await opened.waitForLoadState();
    assert.deepEqual(await opened.evaluate(() => [document.body.textContent, document.referrer, window.opener]), [
      "there",
      "",
      null
    ]);
  });
});

test("the policy lets nothing load from another origin, and no other script run", async () => {
  const [own, other] = [await serve(folder), await serve(folder)];
  after(own.close);
  after(other.close);
  write("bait.js", "window.hasRun = 1");
  run("publish odd.json -o odd");
  for (const address of [fileAddress("odd.html"), fileAddress("odd/index.html"), `${own.address}/odd/`]) {
    const { page } = await open(browser, address);
    const refused = await page.evaluate(async src => {
      const refused = [];
      document.addEventListener("securitypolicyviolation", event => refused.push(event.effectiveDirective));
      const add = (tag, fields) => document.body.append(Object.assign(document.createElement(tag), fields));
      add("script", { src });
      add("script", { text: "window.hasRun = 1" });
      add("img", { src });
      await fetch(src).catch(() => {});
      await new Promise(done => setTimeout(done, 300));
      return [...refused.sort(), window.hasRun];
    }, `${other.address}/bait.js`);
    assert.deepEqual(refused, ["connect-src", "img-src", "script-src-elem", "script-src-elem", undefined]);
    await page.context().close();
  }
  assert.deepEqual(other.sent.paths, []);
});

test("the page holds no local path, and attributes can be left out", () => {
  const source = join(folder, "odd.json");
  graphmaps(folder, "publish", source, "-o", join(folder, "with.html"));
  graphmaps(folder, "publish", source, "-o", "without.html", "--no-attributes");
  write("later.json", read("odd.json").replace("a secret", "another secret"));
  graphmaps(folder, "diff", source, join(folder, "later.json"), "-o", "change.html", "--no-attributes");
  for (const word of ["odd.json", "a secret", "example.org"]) assert.ok(contentOf("with.html").includes(word), word);
  for (const name of ["with.html", "without.html", "change.html"]) assert.ok(!contentOf(name).includes(folder), name);
  for (const name of ["without.html", "change.html"]) assert.doesNotMatch(contentOf(name), /secret|example\.org/);
});

test("without attributes, no region's name or trait gives one away", () => {
  const nodes = Array.from({ length: 400 }, (_, node) => {
    const first = node - (node % 100);
    const targets = [1, 7, 31].map(step => first + ((node + step * (1 + (node % 5))) % 100));
    return `${node} [team="secret${"ABCD"[first / 100]}"] ${node} -> { ${targets.join(" ")} ${node % 100 ? "" : 0} }`;
  });
  write("teams.dot", `digraph { ${nodes.join("\n")} }`);
  assert.match(run("query teams.dot regions --regions community"), /^secretB /m);
  run("publish teams.dot -o teams.html --regions community");
  run("publish teams.dot -o no-teams.html --regions community --no-attributes");
  assert.match(contentOf("teams.html"), /team secretB/);
  assert.doesNotMatch(contentOf("no-teams.html"), /secret/i);
});
