import assert from "node:assert/strict";
import path from "node:path";
import { codesIn, makeFolder, workspaceIn } from "../project/folders";

describe("two checkers in one process", () => {
  it("do not share what they know of `tuple`, whose bare type mentions no class", () => {
    for (const text of ["tuple([1])\ntuple(1)\n", "tuple(['a'])\ntuple(2)\n"]) {
      const root = makeFolder({ "main.py": text });
      assert.deepEqual(codesIn(workspaceIn(root), path.join(root, "main.py")), ["2: arg-type"]);
    }
  });
});
