import assert from "node:assert/strict";
import path from "node:path";
import { suggestionsFor } from "../../../server/src/ide/suggestions/suggestions";
import { FIX_STEPS } from "../fix-steps";
import { assertIncludes, playScenarios } from "../scenario";

const suggested = ({ workspace, file, here }) => suggestionsFor(workspace, workspace.analysisOf(file), here());

const steps = {
  ...FIX_STEPS,
  "no-suggestion"(scenario) {
    assert.doesNotMatch(scenario.here().message, /did you/i);
    assert.deepEqual(suggested(scenario), []);
  },
  /** The best suggestion leaves this text, whether or not that mends the file. */
  offered: (scenario, code) => assertIncludes(scenario.edited(suggested(scenario)[0].edits), code),
  /** The lines of the related places, in their order. */
  "related-lines": ({ here, lineOf }, lines) =>
    assert.equal(
      here()
        .related.map(({ span }) => lineOf(span.start))
        .join(" "),
      lines,
    ),
  "related-only"({ here, workspace }, place) {
    const lineOf = ({ path: file, span }) => workspace.analysisOf(file).file.source.lineOf(span.start) + 1;
    assert.deepEqual(
      here().related.map((each) => `${lineOf(each)} ${each.message}`),
      [place],
    );
  },
};

describe("suggestions", () => {
  for (const suite of ["names", "members", "imports", "slips", "restraint", "origins"])
    describe(suite, () => playScenarios(path.join(__dirname, `${suite}.txt`), { steps }));
});
