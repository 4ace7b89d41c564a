// Runs the examples of docs/fixes.md: each diff is exactly one of the fixes for the code's first problem.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { fixesOf } from "./fix-steps";
import { openScenario } from "./scenario";

const page = fs.readFileSync(path.join(__dirname, "../../docs/fixes.md"), "utf8");

describe("the examples of docs/fixes.md", () => {
  for (const [, diff] of page.matchAll(/^```diff\n(.*?)^```/gms)) {
    const without = (mark) => diff.replace(new RegExp(`^[${mark}].*\n`, "gm"), "").replace(/^./gm, "");
    it(/^\+\s*(\S.*)/m.exec(diff)[1], () => {
      const text = without("+");
      const { start } = openScenario({ text, span: { start: 0, end: 0 } }).problems()[0].span;
      const results = fixesOf(openScenario({ text, span: { start, end: start } })).map((fix) => fix.text);
      assert.ok(results.includes(without("-")), results.join("\n---\n"));
    });
  }
});
