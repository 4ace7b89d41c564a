import assert from "node:assert/strict";
import { assertWellFormed, messages, parse } from "./parsing";

const nest = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);
const blocks = (depth) => Array.from({ length: depth }, (_, level) => `${" ".repeat(level)}if a:\n`).join("");

/** Each shape, a depth that CPython accepts, and one past the limits. */
const SHAPES = {
  parentheses: [(n) => `x = ${nest(n, "(", "1", ")")}`, 200],
  "brackets around operators": [(n) => `x = ${nest(n, "[a or b and c < d | e ^ f & g << h + i * ", "1", "]")}`, 200],
  calls: [(n) => `x = ${nest(n, "f(a=", "1", ")")}`, 200],
  dicts: [(n) => `x = ${nest(n, "{1: ", "1", "}")}`, 200],
  comprehensions: [(n) => `x = ${nest(n, "[a for a in ", "b", "]")}`, 200],
  targets: [(n) => `for ${nest(n, "[*", "a", "]")} in b: pass`, 200],
  "f-strings": [(n) => `x = ${nest(n, 'f"{', "1", '}"')}`, 149],
  patterns: [(n) => `match a:\n case ${nest(n, "[", "1", "]")}: pass`, 200],
  signs: [(n) => `x = ${"-".repeat(n)}1`, 1000],
  negations: [(n) => `if ${"not ".repeat(n)}a:\n pass`, 1000],
  powers: [(n) => `x = ${"2 ** ".repeat(n)}1`, 1000],
  lambdas: [(n) => `x = ${"lambda: ".repeat(n)}1`, 1000],
  "lambda defaults": [(n) => `x = ${nest(n, "lambda a=", "1", ": 1")}`, 500],
  conditionals: [(n) => `x = ${"a if b else ".repeat(n)}1`, 1000],
  sums: [(n) => `x = ${"1 + ".repeat(n)}1`, 2900],
  attributes: [(n) => `x = a${".b".repeat(n)}`, 2900],
  "method calls": [(n) => `x = a${".b()".repeat(n)}`, 1400],
  "chains inside chains": [(n) => `x = ${nest(20, "(", "a", `${".b".repeat(n / 100)})`)}`, 10_000],
  blocks: [(n) => `${blocks(Math.min(n, 2000))}${" ".repeat(Math.min(n, 2000))}pass`, 99],
};

describe("the parser's limits", () => {
  for (const [title, [shape, accepted]] of Object.entries(SHAPES)) {
    it(`allow ${title} as deep as code goes, and report them once past that`, () => {
      assert.deepEqual(messages(shape(accepted)), []);
      const text = `${shape(50_000)}\nlast = 1\n`;
      const parsed = parse(text);
      assertWellFormed(parsed, text);
      assert.deepEqual(
        parsed.problems.map((problem) => problem.kind),
        ["tooComplex"],
      );
      assert.equal(parsed.tree.body.at(-1).targets[0].text, "last");
    });
  }

  it("replace the whole expression", () => {
    for (const [shape] of [SHAPES.signs, SHAPES.sums, SHAPES.calls]) {
      assert.equal(parse(shape(50_000)).tree.body[0].value.kind, "Missing");
    }
  });

  it("do not count width", () => {
    assert.deepEqual(messages(`x = [${"(1, a.b), ".repeat(20_000)}] or ${"a or ".repeat(20_000)}b`), []);
  });

  it("still report each line of a file full of unclosed brackets and fields", () => {
    assert.equal(messages("f(a\n".repeat(20_000)).length, 20_000);
    assert.equal(messages('f"{a\n'.repeat(20_000)).length, 20_000);
  });

  it("survive a run of any one keyword or operator", () => {
    for (const word of "yield * ** await lambda lambda: not @ async else: a: ( ] . if for \\\n f'{".split(" ")) {
      for (const text of [
        `${word} `.repeat(30_000),
        `x = ${`a or b and c < d | e ^ f & g << h + i * ${word} `.repeat(2000)}`,
      ]) {
        assertWellFormed(parse(text), text);
      }
    }
  });
});
