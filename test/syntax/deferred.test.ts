import assert from "node:assert/strict";
import fs from "node:fs";
import { bindModule, scopeOf } from "../../server/src/scopes/binder";
import { isDeferred } from "../../server/src/syntax/deferred";
import { parseDeferred } from "../../server/src/syntax/parser";
import { NEWEST_VERSION } from "../../server/src/syntax/version";
import { forEachNode } from "../../server/src/syntax/walk";
import { makeFolder, makeEnvironment, workspaceIn } from "../project/folders";
import { assertWellFormed, findPython, mutate, parse, pythonFilesIn, readSample, seededRandom } from "./parsing";

const deferred = (text) => parseDeferred(text, { version: NEWEST_VERSION, isStub: false });

/** Reads `actual` by the keys of `expected`, since a deferred node's are getters. */
function assertReadsAs(actual, expected, where) {
  if (typeof expected !== "object") return assert.equal(actual, expected, where);
  if (Array.isArray(expected)) assert.equal(actual.length, expected.length, where);
  for (const key in expected) assertReadsAs(actual[key], expected[key], where);
}

function deferredIn(text) {
  const parsed = deferred(text);
  assertReadsAs(parsed, parse(text), text);
  const names = [];
  forEachNode(parsed.tree, (node) => void (isDeferred(node) && names.push(node.name.text)));
  return names.sort().join(" ");
}

describe("a deferred file", () => {
  const CASES = {
    "methods and nested classes": ["class A:\n  class B: ...\n  @d\n  async def f(s):\n    def g(): yield\n", "A B f"],
    "a closer under its keyword": ["def f(\n  a,\n) -> int:\n  return [\n1]\nx = 1\n", "f"],
    "code inside a string": ['def f():\n  """\ndef g(): (\n"""\n  "#("\ndef h(): ...\n', "f h"],
    "comments at any indentation": ["def f():\n# it's (\n  x = 1  # type: int\n\n    # end\ny = 2\n", "f"],
    "a type comment for a signature": ["class A:\n  def f(s, a):\n    # type: (int) -> str\n    pass\n", "A f"],
    "a continued line": ["def f():\n  return 1 + \\\n2\ndef g(): pass;\n", "f g"],
    "an f-string with its own quotes in a field": ['def f(): f"{d["#"]}"\ndef g(): f"{a}"\n', "g"],
    global: ["class A:\n  def f():\n    global x\n  def g(): 'global'\n", "g"],
    ":=": ["def f(a=(b := 1)): ...\n@(c := d)\ndef g(): ...\n", "g"],
    "an import in a class": ["class A:\n  import b\ndef f():\n  import c\n", "f"],
    "a name that is not ASCII": ["def fé(): ...\n", ""],
    tabs: ["def f():\n\tpass\n", ""],
    "other line breaks": ["def f():\r\n  pass\r\n", ""],
    "a bracket that is never closed": ["def f():\n  g(\ndef h(): ...\n", ""],
    "a mistake inside a body": ["def f():\n  print 1\n  return 2\n", "f"],
  };
  for (const [name, [text, names]] of Object.entries(CASES)) {
    it(`reads as the whole tree does, with ${name}`, () => assert.equal(deferredIn(`\n${text}`), names));
  }

  it("reads as the whole tree does in real files", () => {
    const library = findPython()?.library;
    const files = library === undefined ? [] : pythonFilesIn(library).filter((_, i) => i % 20 === 0);
    for (const file of files) {
      const text = fs.readFileSync(file, "utf8");
      assertReadsAs(deferred(text).tree, parse(text).tree, file);
    }
    for (const sample of ["3.8.py", "3.13.py"]) assert.notEqual(deferredIn(readSample(sample)), "");
  });

  it("is well formed whatever the text", () => {
    const random = seededRandom(1);
    for (let round = 0; round < 500; round++) {
      const text = mutate(mutate(readSample("3.8.py"), random), random);
      assertWellFormed(deferred(text), text);
    }
  });

  it("binds a class when its scope is asked for", () => {
    const { tree } = deferred("(a := 1)\n@(b := a)\nclass C:\n  d = 1\n");
    const module = bindModule(tree, { version: 312, platform: "linux" }, { isStub: false });
    assert.deepEqual([...module.symbols.keys()], ["a", "b", "C"]);
    assert.equal(module.bodyScopes.has(tree.body[1]), false);
    assert.deepEqual([...scopeOf(tree.body[1], module).symbols.keys()], ["d"]);
  });

  it("is what a library has, until it is edited", () => {
    const root = makeFolder({ "a.py": "\ndef f(): return 1\n" });
    const library = `${makeEnvironment(`${root}/.venv`, { "library.py": "\ndef f(): return 1\n" })}/library.py`;
    const workspace = workspaceIn(root);
    const functionIn = (file) => workspace.projectOf(`${root}/a.py`).fileAt(file).parsed.tree.body[0];
    assert.deepEqual([isDeferred(functionIn(`${root}/a.py`)), isDeferred(functionIn(library))], [false, true]);
    workspace.open(library, "\ndef f(): return 22\n");
    assert.equal(functionIn(library).body[0].value.value, 22);
  });
});
