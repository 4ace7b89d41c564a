import assert from "node:assert/strict";
import { ALL_CODES } from "../../server/src/project/settings/codes";
import { makeFolder } from "../project/folders";
import { taipan } from "./command";

const explain = (...args) => taipan(makeFolder(), ["explain", ...args]);

describe("taipan explain", () => {
  it("prints a code's meaning and example, and no other's", () => {
    const { status, stdout } = explain("[union-attr]");
    assert.equal(status, 0);
    assert.match(stdout, /^union-attr\n\nSome arm of a union.*\n\n {4}def shout/s);
    assert.doesNotMatch(stdout, /```|attr-defined/);
  });

  it("lists every code with a sentence", () => {
    const listed = [...explain().stdout.matchAll(/^([\w-]+) +\S.*$/gm)].map(([, code]) => code);
    assert.deepEqual(listed, [...ALL_CODES].sort());
  });

  it("says which code was meant", () => {
    const { status, stderr } = explain("union-atr");
    assert.deepEqual([status, stderr], [2, 'taipan: Unknown code "union-atr"; did you mean "union-attr"?\n']);
  });
});
