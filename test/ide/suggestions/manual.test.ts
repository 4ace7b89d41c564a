import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { openScenario } from "../scenario";

const manual = fs.readFileSync(path.join(__dirname, "../../../docs/suggestions.md"), "utf8");

describe("the manual's suggestions", () => {
  for (const [, example] of manual.matchAll(/```py\n([^]*?)```/g)) {
    const promised = example
      .split("\n")
      .flatMap((line, i) => (line.includes("  # ") ? `${i + 1} ${line.split("  # ")[1]}` : []));
    it(promised[0], () => {
      const { problems, lineOf } = openScenario({ text: example.replace(/ {2}# .*/g, ""), span: { start: 0, end: 0 } });
      const said = problems().flatMap(({ span, message, related }) => [
        ...related.filter((place) => place.message !== "Declared here").reverse(),
        { span, message: message.split("\n").at(-1) },
      ]);
      assert.deepEqual([...new Set(said.map(({ span, message }) => `${lineOf(span.start)} ${message}`))], promised);
    });
  }
});
