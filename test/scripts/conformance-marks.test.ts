import assert from "node:assert/strict";
import { differences } from "../../scripts/conformance-marks";

function wrong(source, ...lines) {
  return differences(
    source,
    lines.map((line) => ({ line, text: "report" })),
  );
}

describe("the conformance suite's marks", () => {
  it("requires a report on a line marked E, and allows one on a line marked E?", () => {
    const source = "a  # E: why\nb  # E?\nc  # Even here\n# d  # E";
    assert.deepEqual(wrong(source, 1), []);
    assert.deepEqual(wrong(source, 1, 2), []);
    assert.deepEqual(wrong(source, 3), ["line 1: missed: a  # E: why", "line 3: unexpected: report"]);
  });

  it("requires one report among the lines of a tag, or more with a plus", () => {
    assert.deepEqual(wrong("a  # E[t]\nb  # E[t]", 2), []);
    assert.deepEqual(wrong("a  # E[t]\nb  # E[t]", 1, 2), ["lines 1, 2: 2 reported for [t]"]);
    assert.deepEqual(wrong("a  # E[t+]\nb  # E[t+]", 1, 2), []);
    assert.deepEqual(wrong("a  # E[t+]\nb  # E[t+]"), ["lines 1, 2: 0 reported for [t+]"]);
  });
});
