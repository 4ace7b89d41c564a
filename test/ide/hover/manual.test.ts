import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { openScenario } from "../scenario";

const manual = fs.readFileSync(path.join(__dirname, "../../../docs/hover.md"), "utf8");

describe("the manual's hovers", () => {
  const examples = [...manual.matchAll(/```py\n([^]*?)```\n\n```text\n([^]*?)\n```/g)];

  it("each have their output", () => assert.equal(examples.length, manual.split("```py\n").length - 1));

  for (const [, text, expected] of examples) {
    it(expected.split("\n")[0], () => {
      const [, above, line, marker] = /^([^]*\n|)(.*)\n( *# *)\^\n/.exec(text);
      assert.ok(marker.length < line.length);
      const start = above.length + marker.length;
      assert.equal(openScenario({ text, span: { start, end: start } }).hover().plainText, expected);
    });
  }
});
