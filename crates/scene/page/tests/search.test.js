/** The search, which must find what the window's does. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fold, GRADES, gradeOf, queryOf } from "../src/query.js";
import { community, fileAddress, run, search, visit, write } from "./common.js";

test("names get the grades that the window gives them", () => {
  const lines = readFileSync(new URL("grades.tsv", import.meta.url), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  assert.ok(lines.length > 20);
  for (const line of lines) {
    const [text, name, grade] = line.split("\t");
    assert.equal(GRADES[gradeOf(queryOf(text), fold(name))], grade, line);
  }
});

const TITLES = ["U.S. Army Europe", "Barack Obama", "McDonald’s", "LEON", "Léon", "Springfield", "Springfield"];

for (const [kind, nodes, output] of [
  ["one file", 700, "small.html"],
  ["a large site", 30_000, "large/index.html"]
]) {
  test(`${kind}: punctuation and order do not matter, and namesakes say where they are`, async () => {
    const titled = TITLES.map((title, turn) => `"a rather long name ${nodes - 1 - 100 * turn}" [label="${title}"]`);
    write(
      "titles.dot",
      community(nodes, number => `a rather long name ${number}`).replace(/}$/, `${titled.join("\n")}}`)
    );
    run(`publish titles.dot -o ${output.split("/")[0]} --layout force --regions community`);
    await visit(fileAddress(output), async page => {
      for (const [text, found] of [
        ["US Army Europe", TITLES[0]],
        ["europe, u.s.", TITLES[0]],
        ["obama barack", TITLES[1]],
        ["mcdonald's", TITLES[2]],
        ["LEON", "LEON"],
        ["Léon", "Léon"],
        ["springfield", "Springfield"]
      ]) {
        assert.equal((await search(page, text))[0], found, text);
      }
      const rows = page.locator("#hits .row").filter({ hasNotText: "region" });
      const places = (await rows.locator("small").allTextContents()).map(remark => remark.split("#")[0]);
      assert.ok(places.length === 2 && places[0] !== places[1] && places.every(Boolean), `${places}`);
      assert.equal(await page.getByText("Search inside all names").count(), +(nodes > 1000));
    });
  });
}
