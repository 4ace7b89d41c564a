import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { hoverAt } from "../../../server/src/ide/hover/hover";
import { suggestionsFor } from "../../../server/src/ide/suggestions/suggestions";
import { openScenario, parseScenarios } from "../scenario";

const SUITES = [
  "reasons",
  "subjects",
  ...["names", "members", "imports", "slips"].map((name) => `../suggestions/${name}`),
];
const texts = SUITES.flatMap((suite) =>
  parseScenarios(fs.readFileSync(path.join(__dirname, `${suite}.txt`), "utf8")),
).map(({ text }) => text);

describe("half-typed code", () => {
  it("has hovers that hold the cursor, and suggestions that can be applied", () => {
    const pieces = fc.constantFrom("", "", ".", "(", ")", "[", '"', ",", ":", " or ", "\n", "e", "*");
    const broken = fc
      .tuple(fc.constantFrom(...texts), fc.nat(), fc.nat(4), pieces)
      .map(([text, place, length, piece]) => {
        const at = place % text.length;
        return text.slice(0, at) + piece + text.slice(at + length);
      });
    const holds = (text) => {
      const { workspace, file, problems, edited } = openScenario({ text, span: { start: 0, end: 0 } });
      for (let at = 0; at <= text.length; at++) {
        const span = hoverAt(workspace, file, { start: at, end: at })?.span;
        assert.ok(!span || (span.start <= at && at <= span.end), `the hover at ${at} is about another place`);
      }
      for (const problem of problems()) {
        for (const { title, edits } of suggestionsFor(workspace, workspace.analysisOf(file), problem))
          assert.notEqual(edited(edits), text, `${title} changes nothing`);
      }
    };
    fc.assert(fc.property(broken, holds), { numRuns: 150, seed: 1, endOnFailure: true });
  });
});
