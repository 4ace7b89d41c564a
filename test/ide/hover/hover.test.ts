import assert from "node:assert/strict";
import path from "node:path";
import { openScenario, playScenarios } from "../scenario";

const steps = { markdown: ({ hover }, markdown) => assert.equal(hover().markdown, markdown) };

describe("hover", () => {
  describe("subjects", () => playScenarios(path.join(__dirname, "subjects.txt"), { steps }));
  describe("reasons", () => playScenarios(path.join(__dirname, "reasons.txt"), { steps }));
  describe("inference", () => playScenarios(path.join(__dirname, "inference.txt"), { steps }));

  function hoverAtEnd(text) {
    return openScenario({ text, span: { start: text.length - 1, end: text.length - 1 } }).hover();
  }

  it("stays short after many joins, whose paths multiply", () => {
    const branches = Array.from({ length: 300 }, (_, i) => `    if flags[${i}]:\n        x = ${i % 2 ? i : "None"}\n`);
    const { markdown } = hoverAtEnd(`def f(x: int | None, flags: list[bool]):\n${branches.join("")}    x`);
    assert.match(markdown, /assigned `299` on line 601/);
    assert.match(markdown, /Other paths lead here too/);
    assert.ok(markdown.split("\n").length < 16, markdown);
  });

  it("keeps the latest of many checks", () => {
    const values = Array.from({ length: 30 }, (_, i) => i);
    const checks = values.slice(1).map((i) => `    if x == ${i}: return\n`);
    const { markdown } = hoverAtEnd(
      `from typing import Literal\ndef f(x: Literal[${values}]):\n${checks.join("")}    x`,
    );
    assert.match(markdown, /- 17 earlier steps, and then\n- `Literal\[18\]` ruled out/);
  });

  it("has the same words in plain text, with no fence", () => {
    const { plainText } = hoverAtEnd("def f(x: int | None):\n    assert x\n    x");
    assert.equal(plainText, "x: int\n\nDeclared `int | None`\n- `None` ruled out by the test of `x` on line 2");
  });
});
