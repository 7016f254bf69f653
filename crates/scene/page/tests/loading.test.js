/** Chunks that do not arrive whole, and servers that fail or stall. */

import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { open, serve, settle } from "./browser.js";
import { browser, details, fileAddress, folder, goTo, placeOf, run, search, shown, write } from "./common.js";

const read = name => readFileSync(join(folder, name), "utf8");
run("publish example: -o site");

/** Runs `check` on the site at `address`, whose server starts with this `fault`. Failed requests are no faults here. */
async function withServer(fault, check, address = "site/") {
  const server = await serve(folder);
  server.behaviour.fault = fault;
  const { page, faults } = await open(browser, `${server.address}/${address}`);
  try {
    await check(page, server);
    assert.deepEqual(
      faults.filter(text => !/Failed to load resource|Content Security Policy/.test(text)),
      []
    );
  } finally {
    await page.context().close();
    server.close();
  }
}

const failing = (part, fail) => (path, response) => path.includes(part) && (fail(response) ?? true);
const stalling = part => failing(part, () => {});
const expectText = (place, text) => place.getByText(text).first().waitFor({ timeout: 15_000 });

for (const [harm, fail, message] of [
  ["answers with an error", response => response.writeHead(503).end(), "error 503"],
  ["is gone", response => response.destroy(), "cannot be reached"],
  ["sends another page", response => response.end("<p>Please log in"), "is missing or damaged"]
]) {
  test(`while the server ${harm}, a search and a link wait, and then go on`, () =>
    withServer(failing("/names-", fail), async (page, server) => {
      await settle(page);
      assert.deepEqual(await search(page, "libssl3"), []);
      await expectText(page.getByRole("alert"), message);
      await expectText(page.locator("#hits"), "has not loaded");
      await goTo(page, "#node=npm");
      assert.doesNotMatch(await page.locator("body").innerText(), /Nothing found|no node/);

      server.behaviour.fault = undefined;
      await expectText(page.locator("#hits"), "libssl3");
      await details(page).getByRole("heading", { name: "npm" }).waitFor();
      assert.ok(await page.getByRole("alert").isHidden());
    }));
}

test("a part of the view that failed comes without a reload", () =>
  withServer(
    failing("/nodes-", response => response.writeHead(500).end()),
    async (page, server) => {
      await expectText(page.getByRole("alert"), "error 500");
      assert.equal((await shown(page)).nodes.length, 0);
      server.behaviour.fault = undefined;
      await page.getByRole("alert").waitFor({ state: "hidden" });
      await settle(page);
      await placeOf(page, "libc6");
    }
  ));

test("a stalled server is said to load, then not to answer, and is asked again", () =>
  withServer(
    stalling("/data-"),
    async (page, server) => {
      await expectText(page.getByRole("status"), "Loading");
      await expectText(page.getByRole("alert"), "The server does not answer");
      server.behaviour.fault = undefined;
      await details(page).getByRole("heading", { name: "npm" }).waitFor();
      await settle(page);
      assert.ok((await page.getByRole("status").isHidden()) && (await page.getByRole("alert").isHidden()));
    },
    "site/#node=npm"
  ));

test("while a chunk is awaited, neither the last hits nor the last card stay", async () => {
  write("long.txt", Array.from({ length: 9000 }, (_, node) => `${node}-${"long".repeat(25)} ${node >> 1}`).join("\n"));
  run("publish long.txt -o long --layout force --regions none");
  await withServer(
    undefined,
    async (page, server) => {
      assert.ok((await search(page, "1000")).length > 0);
      await page.keyboard.press("Enter");
      await details(page).getByRole("heading", { name: "1000" }).waitFor();
      await settle(page);
      server.behaviour.fault = stalling("/data-");
      await page.getByRole("searchbox").fill("8000");
      await expectText(page.locator("#hits"), "Searching");
      assert.equal(await page.locator("#hits .row").count(), 0);
      await page.evaluate(() => location.assign("#node=8000"));
      await expectText(details(page), "Loading");
    },
    "long/"
  );
});

test("a host whose own policy allows only scripts still works", () =>
  withServer(
    (_, response) => void response.setHeader("content-security-policy", "connect-src 'none'"),
    async page => {
      await details(page).getByRole("heading", { name: "npm" }).waitFor();
    },
    "site/#node=npm"
  ));

for (const [harm, change] of [
  ["is missing", undefined],
  ["is cut short", text => text.slice(0, text.length / 2)],
  ["has a wrong letter", text => text.slice(0, 200) + (text[200] === "A" ? "B" : "A") + text.slice(201)]
]) {
  test(`a chunk that ${harm} gives a message, and the rest still shows`, async () => {
    run("publish example: -o harmed");
    const chunks = readdirSync(join(folder, "harmed")).find(name => name.startsWith("data-"));
    const file = `harmed/${chunks}/rails-0-0.js`;
    if (change) write(file, change(read(file)));
    else rmSync(join(folder, file));
    const { page } = await open(browser, fileAddress("harmed/index.html"));
    await settle(page);
    assert.match(await page.getByRole("alert").innerText(), new RegExp(`${chunks}/rails-0-0.js is missing or damaged`));
    assert.ok((await shown(page)).labels.length > 50);
    await page.context().close();
  });
}

test("one file that is cut short gives a message", async () => {
  run("publish example: -o whole.html");
  const whole = read("whole.html");
  for (const length of [whole.indexOf('id="chunk-map"') + 99, whole.length / 2, whole.indexOf("</script>") - 99]) {
    write("cut.html", whole.slice(0, length));
    const { page } = await open(browser, fileAddress("cut.html"));
    await page.getByText("is missing or damaged").waitFor({ timeout: 10_000 });
    await page.context().close();
  }
});

test("a frame that gets its size late, and no event for it, shows what any other does", async () => {
  const frame = (name, style) => `<iframe name="${name}" src="site/index.html#node=npm" style="${style}"></iframe>`;
  const usual = "width:900px;height:600px";
  const others = { empty: "width:0;height:0", hidden: "display:none", small: "width:300px;height:150px" };
  const frames = Object.entries({ usual, ...others }).map(([name, style]) => frame(name, style));
  write("frames.html", `<style>iframe { position: fixed; border: 0 }</style>${frames.join("")}`);
  const page = await browser.newPage();
  await page.addInitScript(() => addEventListener("resize", event => event.stopImmediatePropagation()));
  await page.goto(fileAddress("frames.html"));
  const drawnIn = async name => {
    await page.locator(`[name=${name}]`).evaluate((element, style) => element.setAttribute("style", style), usual);
    await settle(page.frame(name));
    return page.frame(name).evaluate(() => {
      const { width, height, view } = document.querySelector("canvas");
      return { width, height, scale: view.scale };
    });
  };
  const wanted = await drawnIn("usual");
  assert.deepEqual([wanted.width, wanted.height], [900, 600]);
  for (const name of ["empty", "hidden"]) assert.deepEqual(await drawnIn(name), wanted, name);
  assert.equal((await drawnIn("small")).width, 900);
  await page.close();
});
