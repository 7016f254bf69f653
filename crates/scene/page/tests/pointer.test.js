/** Clicks and taps that must reach what they were meant for, and cards that must not be in the way. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { settle } from "./browser.js";
import { assertNear, details, fileAddress, goTo, heading, PHONE, placeOf, run, shown, visit } from "./common.js";

run("publish example: -o example.html");
const EXAMPLE = fileAddress("example.html");

const rectOf = async locator => {
  const { x, y, width, height } = await locator.boundingBox();
  return [x, y, x + width, y + height];
};
const holds = ([left, top, right, bottom], [x, y]) => x > left && x < right && y > top && y < bottom;
const meet = (a, b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
const middleOf = ([left, top, right, bottom]) => [(left + right) / 2, (top + bottom) / 2];

/** Moves the map until what is at `from` is at `to`. */
async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
  await settle(page);
}

test("a tap does not press the card that opens under the finger", () =>
  visit(
    EXAMPLE,
    async page => {
      await goTo(page, "#node=libc6");
      const link = middleOf(await rectOf(details(page).locator("p .link").first()));
      await goTo(page, "#");
      await drag(page, await placeOf(page, "libc6"), link);
      await page.touchscreen.tap(...link);
      await settle(page);
      assert.equal(await heading(page), "libc6");
      assert.ok(!holds(await rectOf(details(page)), await placeOf(page, "libc6")));
    },
    PHONE
  ));

for (const [device, options, point, press] of [
  ["click", {}, [150, 300], (page, point) => page.mouse.dblclick(...point, { delay: 60 })],
  [
    "tap",
    PHONE,
    [90, 640],
    async (page, point) => (await page.touchscreen.tap(...point)) ?? page.touchscreen.tap(...point)
  ]
]) {
  test(`a double ${device} selects its node and zooms, though a card opens under it`, () =>
    visit(
      EXAMPLE,
      async page => {
        await drag(page, await placeOf(page, "libc6"), point);
        const { zoom } = await shown(page);
        await press(page, point);
        await settle(page);
        assert.equal(await heading(page), "libc6");
        assertNear([(await shown(page)).zoom], [2 * zoom], 1e-6);
        assert.ok(!holds(await rectOf(details(page)), await placeOf(page, "libc6")));
      },
      options
    ));
}

test("a click on a highlighted label is not for a dimmed dot under it", () =>
  visit(`${EXAMPLE}#node=python3`, async page => {
    const { nodes, labels } = await shown(page);
    const highlighted = new Set(nodes.filter(node => node.isHighlighted).map(node => node.number));
    const dimmed = nodes.filter(node => !node.isHighlighted && node.center[0] > 320);
    const over = dot => labels.find(label => highlighted.has(label.number) && holds(label.rect, dot.center));
    const dot = dimmed.find(dot => over(dot) && !over(dot).text.includes("…"));
    await page.mouse.click(...dot.center);
    await settle(page);
    assert.equal(await heading(page), over(dot).text);
  }));

test("on a phone, the card covers neither the controls nor the region that was tapped", () =>
  visit(
    EXAMPLE,
    async page => {
      const { names } = await shown(page);
      const name = names.find(({ rect }) => rect[0] > 0 && rect[2] < 390);
      await drag(page, middleOf(name.rect), [195, 680]);
      await page.touchscreen.tap(195, 680);
      await settle(page);
      assert.match(await details(page).innerText(), /Top nodes/);
      const card = await rectOf(details(page));
      const { rect } = (await shown(page)).names.find(({ number }) => number === name.number);
      assert.ok(holds([0, 60, 390, card[1]], middleOf(rect)));
      for (const id of ["#controls", "#legend", "#finder"]) {
        const own = await rectOf(page.locator(id));
        assert.ok(!meet(own, card) && own[1] >= 0 && own[2] <= 390, id);
      }
    },
    PHONE
  ));

test("a tooltip goes when the map moves", () =>
  visit(EXAMPLE, async page => {
    await page.mouse.move(...(await placeOf(page, "rails")));
    await page.getByRole("tooltip").waitFor();
    await page.keyboard.press("ArrowLeft");
    await settle(page);
    assert.ok(await page.getByRole("tooltip").isHidden());
  }));
