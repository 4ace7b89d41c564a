import assert from "node:assert/strict";
import { codesIn, makeFolder, workspaceIn } from "../project/folders";

const root = makeFolder();
const file = `${root}/a.py`;

describe("half-typed code, once checked", () => {
  const workspace = workspaceIn(root, { pythonVersion: "3.13" });
  const codes = (text) => (workspace.open(file, text), codesIn(workspace, file).map((each) => each.split(" ")[1]));

  for (const typed of [
    "len(",
    "print(nam",
    "open(\n    fil,\n    mod",
    "y = {'a': 1, ke",
    "print('a, b)\nb",
    "print(not a string')",
    "while Tr",
    "if a.is",
    "tr\n    pass",
    "@deco",
    "from o",
    "from os import (pa",
    "import os.pa as",
    "class C(Exc",
    "class C:\n    def m",
    "class C:\n    def m(\n        return self.size + other",
    "def g(a,\ndef g(a, b): ...",
    "def g(a: int\n    pass\ng(1, 2)",
    "def g(a='x, b=0):\n    return b",
    "def g() -> int:\n    retur 1",
    "match a:\n    case Poi(",
    "y =\n    'a': 1,\n    'b': 2,\n}\ny.keys()",
    "y =  # sizes\n    1,\n    2,\n]\ny.append(3)",
    "print(\n    dict(a=\n        'a': 1,\n    }),\n)",
    "print(\n\n        'a': 1,\n    }\n)",
  ]) {
    it(`costs one report for ${JSON.stringify(typed)}, and the next mistake is still found`, () => {
      const text = `def f(a: str):\n    ${typed.replaceAll("\n", "\n    ")}\n    a.uper()\n`;
      assert.deepEqual(codes(text), ["syntax", "attr-defined"]);
    });
  }

  it("still checks a line that can be read, though Python rejects it", () => {
    assert.deepEqual(codes("return nowhere"), ["syntax", "name-defined"]);
  });

  it("does not take a stray bracket under a block for the end of a list", () => {
    assert.deepEqual(codes("if True:\n    nowhere\n)"), ["name-defined", "syntax"]);
  });

  it("keeps track of a broken line through edits in other bodies", () => {
    const text = (edit) => `def f():\n    ${edit}\ndef g():\n    while Tr\n        pass\n`;
    assert.deepEqual(codes(text("pass")), ["syntax"]);
    assert.deepEqual(codes(text("print('a much longer line than before', no)")), ["name-defined", "syntax"]);
    assert.deepEqual(codes(text("if no")), ["syntax", "syntax"]);
  });
});

describe("an exception while checking one body", () => {
  it("is one internal-error there, and the bodies around and inside it are still checked", () => {
    const workspace = workspaceIn(root);
    workspace.open(file, "def f():\n    assert one\n    def inner(): two\ndef g(): three\nfour\n");
    const [faulty] = workspace.analysisOf(file).file.parsed.tree.body[0].body;
    Object.defineProperty(faulty, "test", { get: () => assert.fail("A planted fault") });
    assert.deepEqual(codesIn(workspace, file), [
      "1: internal-error",
      "3: name-defined",
      "4: name-defined",
      "5: name-defined",
    ]);
  });
});
