/** A reader who has only the keys, and what the page remembers. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { settle } from "./browser.js";
import { assertNear, details, fileAddress, heading, run, search, shown, visit } from "./common.js";

run("publish example: -o example.html");
const EXAMPLE = fileAddress("example.html");

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
  await settle(page);
}

/** What has the focus, the card that it is in, and whether a ring shows that. */
const focus = page =>
  page.evaluate(() => {
    const { activeElement } = document;
    const ringed = activeElement.id === "query" ? activeElement.parentElement : activeElement;
    const { outlineStyle, outlineWidth } = getComputedStyle(ringed);
    const hasRing = outlineStyle !== "none" && parseFloat(outlineWidth) >= 2;
    return { text: activeElement.title, card: activeElement.closest(".card, canvas")?.id, hasRing };
  });

test("Tab goes from the map to the search and then to the card, and the focus always shows", () =>
  visit(EXAMPLE, async page => {
    await press(page, "/");
    await search(page, "libuv1");
    await press(page, "Enter");
    const cards = [];
    while (cards.at(-1) !== "controls") {
      const { card, hasRing } = await focus(page);
      assert.ok(hasRing, card);
      if (card !== cards.at(-1)) cards.push(card);
      await page.keyboard.press("Tab");
    }
    assert.deepEqual(cards, ["map", "finder", "details", "legend", "controls"]);
  }));

test("arrows move in the focused list and not the map, and the focus stays in the card", () =>
  visit(`${EXAMPLE}#node=npm`, async page => {
    const { center } = await shown(page);
    const rows = details(page).locator(".row");
    const titles = await rows.evaluateAll(all => all.map(row => row.title));
    await rows.first().focus();
    await press(page, "ArrowDown", "ArrowDown", "ArrowDown", "ArrowUp");
    assert.deepEqual(await focus(page), { text: titles[2], card: "details", hasRing: true });
    assertNear((await shown(page)).center, center, 0);
    await press(page, "Enter");
    assert.equal(await heading(page), titles[2]);
    assert.equal((await focus(page)).card, "details");
    await page.goBack();
    await settle(page);
    assert.equal((await focus(page)).text, titles[2]);
    await press(page, "Escape");
    assert.equal((await focus(page)).card, "map");
  }));

test("S takes the node that was flown to", () =>
  visit(EXAMPLE, async page => {
    for (const name of ["inkscape", "libuv1", "libc6"]) {
      await search(page, name);
      await press(page, "Enter");
      await press(page, "s");
      assert.equal(await heading(page), name);
      await press(page, "Escape", "+");
      await press(page, "s");
      assert.equal(await heading(page), name);
    }
  }));

test("Back returns to each place where the reader rested, and not to each step on the way", () =>
  visit(EXAMPLE, async page => {
    const places = [];
    for (const key of ["ArrowLeft", "+", "ArrowUp"]) {
      places.push(await shown(page));
      await page.keyboard.press(key);
      await page.waitForTimeout(250);
      await press(page, key);
      await page.waitForTimeout(1000);
    }
    for (const { center, zoom } of places.reverse()) {
      await page.goBack();
      await settle(page);
      const here = await shown(page);
      assertNear([...here.center, here.zoom], [...center, zoom], 0.1);
    }
  }));

test("the theme survives a reload", () =>
  visit(EXAMPLE, async page => {
    for (const theme of ["dark", ""]) {
      await press(page, "t");
      await page.reload();
      await settle(page);
      assert.equal(await page.locator("html").getAttribute("class"), theme);
    }
  }));
