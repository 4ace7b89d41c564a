import assert from "node:assert/strict";
import { applyBodyEdit, findBodyEdit } from "../../server/src/syntax/graft";
import { parseQuotedAnnotation } from "../../server/src/syntax/parser";
import { reparseBody } from "../../server/src/syntax/reparse-body";
import { NEWEST_VERSION } from "../../server/src/syntax/version";
import { mutate, nodesOf, parse, readSample, seededRandom } from "./parsing";

const TEXT = `import a
def first(x: "A") -> "list['B']":
    y = x
    def inner():
        return y
    return y

class C:
    if a:
        def method(self):
            self.z = 1  # type: int
try:
    def guarded(): return 1
except a.Error:
    last: "C" = f"{a}"  # type: C
def old(a, b):
    # type: (int, C) -> str
    return "old"
def final(b: "C"):
    pass`;

function editedFunction(from, to) {
  const text = TEXT.replace(from, to);
  assert.notEqual(text, TEXT);
  return findBodyEdit(parse(TEXT), TEXT, parse(text), text)?.function.name.text;
}

function parseQuoted(root, text) {
  for (const node of nodesOf(root, "String")) {
    const { expression } = parseQuotedAnnotation(node, text);
    if (expression.end - expression.start < node.end - node.start) parseQuoted(expression, text);
  }
}

describe("an edit inside a body", () => {
  for (const [from, to, name] of [
    ["y = x", "y = x.", "first"],
    ["y = x", "y = f(x, ", "first"],
    ["        return y", "        return y + 1", "first"],
    ["    return y\n\n", "    return y\n    more()\n    # note\n    \n", "first"],
    ["z = 1", "z = 100", "method"],
    ["# type: int", "# type: str", "method"],
    ['"old"', '"older"', "old"],
    ["return 1", "return (n := 1)", "guarded"],
    ["    pass", "    pass\n    print(b)\n", "final"],
  ]) {
    it(`is found for ${JSON.stringify(to)}`, () => assert.equal(editedFunction(from, to), name));
  }

  for (const [from, to] of [
    ["import a", "import b"],
    ['x: "A"', 'x: "B"'],
    ["(int, C)", "(str, C)"],
    ["-> str", "-> strings"],
    ["-> str", "->"],
    ["    # type: (int, C) -> str\n", ""],
    ["def method(self):", "def method(self):  # type: () -> None"],
    ["y = x", "y = yield"],
    ["y = x", "global y"],
    ["    y = x", "    pass\ny = x"],
    ["    return y\n\n", "    return y\nz = 1\n"],
    ["except a.Error", "except a.Other"],
    [/y = x|z = 1/g, "pass"],
  ]) {
    it(`is not found for ${JSON.stringify(to)}`, () => assert.equal(editedFunction(from, to), undefined));
  }

  it("gives the tree of a fresh parse, and keeps the nodes outside the body", () => {
    const random = seededRandom(7);
    let grafts = 0;
    for (let session = 0; session < 150; session++) {
      let text = [TEXT, readSample("3.8.py"), readSample("3.13.py")][session % 3];
      let current = parse(text);
      for (let step = 0; step < 6; step++) {
        parseQuoted(current.tree, text);
        const functions = nodesOf(current.tree, "FunctionDef");
        const { headerEnd, end } = functions[random(functions.length)];
        const newText = mutate(text, random, headerEnd, end);
        const edit = findBodyEdit(current, text, parse(newText), newText);
        if (edit === undefined) continue;
        const statements = [...current.tree.body];
        current = applyBodyEdit(current, edit);
        text = newText;
        grafts++;

        const fresh = parse(text);
        parseQuoted(current.tree, text);
        parseQuoted(fresh.tree, text);
        assert.deepEqual(current, fresh);
        assert.ok(statements.every((statement, index) => statement === current.tree.body[index]));
        assert.equal(edit.function.body, edit.replacement.body);
      }
    }
    assert.ok(grafts > 300, `only ${grafts} edits were grafted`);
  });

  it("gives the tree of a fresh parse when only the function is parsed", () => {
    const random = seededRandom(11);
    const samples = [TEXT, TEXT.replaceAll("\n", "\r\n"), readSample("3.8.py"), readSample("3.13.py")];
    let grafts = 0;
    for (let round = 0; round < Number(process.env.FUZZ_ROUNDS ?? 3000); round++) {
      const sample = samples[random(samples.length)];
      const text = round % 2 === 0 ? sample : mutate(sample, random);
      const old = parse(text);
      parseQuoted(old.tree, text);
      const functions = nodesOf(old.tree, "FunctionDef");
      if (functions.length === 0) continue;
      const { headerEnd, end } = functions[random(functions.length)];
      const newText = mutate(text, random, headerEnd, Math.min(end + 8, text.length));
      const grafted = reparseBody(old, text, newText, { version: NEWEST_VERSION, isStub: false })?.apply();
      if (grafted === undefined) continue;
      grafts++;

      const fresh = parse(newText);
      parseQuoted(grafted.tree, newText);
      parseQuoted(fresh.tree, newText);
      // It may stay set after the last `:=` has gone, which costs only a search.
      assert.ok(grafted.tree.hasWalrus || !fresh.tree.hasWalrus);
      fresh.tree.hasWalrus = grafted.tree.hasWalrus;
      assert.deepEqual(grafted, fresh, newText);
    }
    assert.ok(grafts > 300, `only ${grafts} edits were grafted`);
  });
});
