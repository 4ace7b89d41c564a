import assert from "node:assert/strict";
import { graftOnto, holderOf } from "../../server/src/syntax/graft";
import { parseQuotedAnnotation } from "../../server/src/syntax/parser";
import { reparseFunctions } from "../../server/src/syntax/reparse-functions";
import { NEWEST_VERSION } from "../../server/src/syntax/version";
import { mutate, nodesOf, parse, readSample, seededRandom } from "./parsing";

const TEXT = `import a
from b import c, d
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

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 3000);

const parsedText = (text) => ({ parsed: parse(text), text });

/** For each splice: whose body it is in, and the first words of what it removes and adds. */
function splicesOf(from, to) {
  const text = TEXT.replace(from, to);
  assert.notEqual(text, TEXT);
  const start = (source) => (node) => /^\w+( \w+)?/.exec(source.slice(node.start))[0];
  return graftOnto(parsedText(TEXT), parsedText(text)).splices.map((splice) => {
    const { kind, name } = holderOf(splice);
    if (kind === "FunctionDef") return name.text;
    return `${name?.text ?? "module"}: [${splice.removed.map(start(TEXT))}] to [${splice.added.map(start(text))}]`;
  });
}

function parseQuoted(root, text) {
  for (const node of nodesOf(root, "String")) {
    const { expression } = parseQuotedAnnotation(node, text);
    if (expression.end - expression.start < node.end - node.start) parseQuoted(expression, text);
  }
}

function assertIsFresh(grafted, text) {
  const fresh = parse(text);
  parseQuoted(grafted.tree, text);
  parseQuoted(fresh.tree, text);
  // It may stay set after the last `:=` has gone, which costs only a search.
  assert.ok(grafted.tree.hasWalrus || !fresh.tree.hasWalrus);
  fresh.tree.hasWalrus = grafted.tree.hasWalrus;
  assert.deepEqual(grafted, fresh, text);
}

describe("a graft", () => {
  for (const [from, to, ...splices] of [
    ["y = x", "y = x.", "first"],
    ["y = x", "y = f(x, ", "first"],
    ["        return y", "        return y + 1", "first"],
    ["    return y\n\n", "    return y\n    more()\n    # note\n    \n", "first"],
    ["z = 1", "z = 100", "method"],
    ["# type: int", "# type: str", "method"],
    ['"old"', '"older"', "old"],
    ["return 1", "return (n := 1)", "guarded"],
    ["    pass", "    pass\n    print(b)\n", "final"],
    [/y = x|z = 1/g, "pass", "first", "method"],
    ["class C:", "# note\nclass C:"],
    ["import a", "import b", "module: [import a] to [import b]"],
    ["c, d", "c, e, d", "module: [] to [e]"],
    ['x: "A"', 'x: "B"', "module: [def first] to [def first]"],
    ["(int, C)", "(str, C)", "module: [def old] to [def old]"],
    ["y = x", "y = yield", "module: [def first] to [def first]"],
    ["y = x", "global y", "module: [def first] to [def first]"],
    ["def method(self):", "def method(self):  # type: () -> None", "C: [def method] to [def method]"],
    ["    if a:", "    size = 1\n    if a:", "C: [] to [size]"],
    ["    return y\n\n", "    return y\nz = 1\n", "module: [] to [z]"],
    ["    last:", "    pass\n    last:", "module: [] to [pass]"],
    ["except a.Error", "except a.Other", "module: [try] to [try]"],
    ["import a", 'import a\ndef final(b: "C"):\n    pass', "module: [] to [def final]"],
  ]) {
    it(`replaces only what ${JSON.stringify(to)} changes`, () => assert.deepEqual(splicesOf(from, to), splices));
  }

  const samples = () => [TEXT, TEXT.replaceAll("\n", "\r\n"), readSample("3.8.py"), readSample("3.13.py")];

  it("gives the tree of a fresh parse, edit after edit", function () {
    this.timeout(0);
    const random = seededRandom(7);
    let kept = 0;
    for (let round = 0; round < ROUNDS / 3;) {
      let current = parsedText(samples()[random(4)]);
      for (let step = 0; step < 6; step++, round++) {
        parseQuoted(current.parsed.tree, current.text);
        const statements = new Set(current.parsed.tree.body);
        const text = mutate(random(3) === 0 ? mutate(current.text, random) : current.text, random);
        current = { parsed: graftOnto(current, parsedText(text)).apply(), text };
        assertIsFresh(current.parsed, text);
        if (current.parsed.tree.body.some((statement) => statements.has(statement))) kept++;
      }
    }
    assert.ok(kept > ROUNDS / 4, `only ${kept} edits kept a statement`);
  });

  it("gives the tree of a fresh parse when only the edited functions are parsed", function () {
    this.timeout(0);
    const random = seededRandom(11);
    let grafts = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const sample = samples()[random(4)];
      const old = parsedText(round % 2 === 0 ? sample : mutate(sample, random));
      parseQuoted(old.parsed.tree, old.text);
      const functions = nodesOf(old.parsed.tree, "FunctionDef");
      if (functions.length === 0) continue;
      const text = Array.from({ length: 1 + random(2) }, () => functions[random(functions.length)])
        .sort((left, right) => right.start - left.start)
        .reduce((text, { start, end }) => mutate(text, random, start, Math.min(end + 8, text.length)), old.text);
      const grafted = reparseFunctions(old, text, { version: NEWEST_VERSION, isStub: false })?.apply();
      if (grafted === undefined) continue;
      grafts++;
      assertIsFresh(grafted, text);
    }
    assert.ok(grafts > 300, `only ${grafts} edits were grafted`);
  });
});
