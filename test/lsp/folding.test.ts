import assert from "node:assert/strict";
import { editors } from "./editor";
import { localServer } from "./servers";

describe("folding", () => {
  const start = editors(localServer);
  const foldsOf = async (...lines) => {
    const editor = await start();
    editor.type("a.py", lines.join("\n"));
    const folds = await editor.ask("foldingRange", "a.py");
    return folds.map(({ startLine, endLine, kind }) => `${startLine}-${endLine}${kind ? ` ${kind}` : ""}`);
  };

  it("folds a definition from its name's line, and its docstring", async () => {
    assert.deepEqual(
      await foldsOf("@cache", "def f(", "    x,", "):", '    """A', '    b."""', "    return x", "", "def g(): ..."),
      ["1-6", "4-5"],
    );
  });

  it("folds each clause by itself", async () => {
    const lines = [
      "if a:",
      "    1",
      "elif b:",
      "    2",
      "else:",
      "    # why",
      "",
      "    3",
      "try:",
      "    4",
      "except E:",
      "    5",
      "finally:",
      "    6",
    ];
    assert.deepEqual(await foldsOf(...lines), ["0-1", "2-3", "4-7", "8-9", "10-11", "12-13"]);
  });

  it("keeps in view a closing bracket that starts its line", async () => {
    assert.deepEqual(await foldsOf("x = f(", "    1,", ").g([2,", "    3])", "y = [", "]"), ["0-1", "2-3"]);
  });

  it("folds imports, comments and regions", async () => {
    const lines = [
      "import os",
      "import re",
      "# region A",
      "# one",
      "# two",
      "x = 1  # no",
      "y = 2  # fold",
      "# endregion",
    ];
    assert.deepEqual(await foldsOf(...lines), ["0-1 imports", "2-7 region", "3-4 comment"]);
  });
});
