import assert from "node:assert/strict";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { joinCells } from "../../server/src/project/notebooks/cells";
import { makeFolder, workspaceIn } from "./folders";
import { RUNNABLE_NOTEBOOKS } from "./notebook-cases";

describe("a notebook's cells", () => {
  const workspace = workspaceIn(makeFolder());
  /** Each diagnostic as its cell's number and its code, or its message if it is a revealed type. */
  function reports(sources) {
    const { text, cells } = joinCells([...sources.keys()], (index) => sources[index]);
    workspace.open("untitled:book", text, { isNotebook: true });
    return diagnosticsOf(workspace, "untitled:book").map(({ span, code, message }) => {
      const { cell } = cells.findLast(({ start }) => start <= span.start);
      return `${cell + 1}: ${code === "reveal-type" ? message : code}`;
    });
  }

  for (const stop of [
    'raise RuntimeError("stop")',
    "assert False",
    "while True:\n    pass",
    "import sys\nsys.exit()",
  ]) {
    it(`are checked after one that ends in ${JSON.stringify(stop)}`, () => {
      const cells = [`a = 1\n${stop}\nlen(1)`, "b = a\nb.upper()", "def f():\n    b.upper()"];
      assert.deepEqual(reports(cells), ["2: attr-defined", "3: attr-defined"]);
    });
  }

  for (const cells of RUNNABLE_NOTEBOOKS) {
    it(`may be ${JSON.stringify(cells)}`, () =>
      assert.deepEqual(reports([...cells, "len(1)"]), [`${cells.length + 1}: arg-type`]));
  }

  it("take a magic's name for a variable once it is one, or in a longer cell", () => {
    assert.deepEqual(reports(["ls = 1", "ls -la", "a = 1\nwho"]), ["2: name-defined", "3: name-defined"]);
  });

  it("keep their strings as they are", () => {
    assert.deepEqual(reports(['reveal_type("""\ncd foo\n""")']), ['1: The type is `Literal["\\ncd foo\\n"]`']);
  });
});
