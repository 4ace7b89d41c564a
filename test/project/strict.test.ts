import assert from "node:assert/strict";
import path from "node:path";
import { codesIn, makeFolder, workspaceIn } from "./folders";

const SOURCE = "def f(x): ...\nnames: list\nsize = 1  # type: ignore\n";
const ALL = ["1: no-untyped-def", "2: type-arg", "3: unused-ignore"];

function codesUnder(settings, options = {}) {
  const root = makeFolder({ "taipan.toml": settings, "tests/a.py": SOURCE });
  return codesIn(workspaceIn(root, options), path.join(root, "tests/a.py"));
}

describe("the strict setting", () => {
  it("is off by default", () => assert.deepEqual(codesUnder(""), []));

  it("turns on every check, as the flag does", () => {
    assert.deepEqual(codesUnder("strict = true"), ALL);
    assert.deepEqual(codesUnder("strict = false", { strict: true }), ALL);
  });

  it("turns on only the checks that a list names", () => {
    assert.deepEqual(codesUnder('strict = ["type-arg"]'), ["2: type-arg"]);
  });

  it("gives way to an override, a severity and report-unused-ignores", () => {
    assert.deepEqual(codesUnder('strict = true\n[[overrides]]\ninclude = ["tests"]\nstrict = false'), []);
    assert.deepEqual(codesUnder('severity.no-untyped-def = "ignore"', { strict: true }), ALL.slice(1));
    assert.deepEqual(codesUnder("strict = true\nreport-unused-ignores = false"), ALL.slice(0, 2));
  });

  it("is implied by a severity, for a code that is only strict", () => {
    assert.deepEqual(codesUnder('severity = { no-untyped-def = "warning", type-arg = "error" }'), ALL.slice(0, 1));
  });

  it("says which code was meant", () => {
    const workspace = workspaceIn(makeFolder({ "taipan.toml": 'strict = ["unreachble"]' }));
    assert.match(workspace.problems()[0].message, /did you mean "unreachable"/);
  });
});
