import assert from "node:assert/strict";
import { pathTo } from "../../server/src/syntax/walk";
import { assertWellFormed, nodesOf, parse } from "./parsing";

/** Each is typed in a function, with the cursor at `$0`, and the kinds of the innermost nodes there. */
const HALF_TYPED = [
  ["x.$0", "Attribute Identifier"],
  ["x.is$0", "Attribute Identifier"],
  ["y = x.$0  # note", "Attribute Identifier"],
  ["print(x.$0)", "Argument Attribute Identifier"],
  ["print(len(x.$0", "Call Argument Call Argument Attribute Identifier"],
  ["f(a, $0", "ExpressionStatement Call"],
  ["f(a, b=$0", "Argument Missing"],
  ["f(\n    a,\n    g(b.$0,\n)", "Attribute Identifier"],
  ["y = [\n    1,\n    x.$0", "List Attribute Identifier"],
  ["y = {'a': 1, $0", "Dict"],
  ["y = {'a': 1, b$0}", "Dict Name"],
  ["[x.$0 for x in y if x]", "Comprehension Attribute Identifier"],
  ["[x for x in $0]", "ComprehensionClause Missing"],
  ["y = $0", "Assign Missing"],
  ["y: $0", "AnnotatedAssign Missing"],
  ["y = a + $0", "Binary Missing"],
  ["y = a if b$0 ", "Conditional Name"],
  ["y = lambda a: a.$0", "Lambda Attribute Identifier"],
  ['y = "ab$0', "Assign String"],
  ['x["$0', "Subscript String"],
  ['print("a$0)', "Argument String"],
  ['"""Doc$0', "ExpressionStatement String"],
  ['f"{x.$0}"', "FormattedString Attribute Identifier"],
  ['print(f"{x.$0", "a")', "FormattedString Attribute Identifier"],
  ['f"a {g(x.$0', "Argument Attribute Identifier"],
  ['f"{$0}"', "FormattedString Missing"],
  ["if a and b.$0", "Logical Attribute Identifier"],
  ["if a and b.$0\n    body()", "Logical Attribute Identifier"],
  ["if a$0\n    body()\nelse:\n    pass", "IfBranch Name"],
  ["if a == $0:\n    body()", "Comparison Missing"],
  ["if f(a$0:\n    body()", "Argument Name"],
  ["if isinstance(a, $0\n    body()", "IfBranch Call"],
  ["if f(a,\n     b$0\n    body()", "Argument Name"],
  ['if f("a$0):\n    body()', "Argument String"],
  ["if a$0:", "IfBranch Name"],
  ["iff$0 a:\n    body()\nelse:\n    pass", "ExpressionStatement Name"],
  ["else$0:\n    body()", "IfBranch"],
  ["tr$0\n    body()\nexcept A:\n    pass", "ExpressionStatement Name"],
  ["try:\n    pass\nexc$0\n    body()", "ExpressionStatement Name"],
  ["@a\nde$0\n    body()", "ExpressionStatement Name"],
  ["y = g$0\n    a,\n    b,\n)", "Assign Call Name"],
  ["y = $0\n    'a': 1,\n    'b': 2,\n}", "Assign Dict"],
  ['"""Doc.\n\nSome more, it\'s said.\nAnd then more$0\nbody()', "ExpressionStatement String"],
  ["while $0", "While Missing"],
  ["for a in $0\n    body()", "For Missing"],
  ["for a$0 :\n    body()", "For Name"],
  ["with a as $0:\n    body()", "With Missing"],
  ["try$0:", "Try"],
  ["try$0:\n    body()", "Try"],
  ["try:\n    body()\nexcept a.$0", "ExceptHandler Attribute Identifier"],
  ["def broken($0:\n    body()", "FunctionDef"],
  ["def g(a, b: $0\n    body()", "Parameter Missing"],
  ["def g(\n    a,\n    b$0:\n    body()", "Parameter Identifier"],
  ["def g(a) -> $0:\n    body()", "FunctionDef Missing"],
  ["def $0", "FunctionDef Identifier"],
  ["class C(a.$0\n    body()", "Argument Attribute Identifier"],
  ["@a.$0\ndef g(): body()", "FunctionDef Attribute Identifier"],
  ["@a$0", "ExpressionStatement Name"],
  ["import $0", "ModuleName Identifier"],
  ["import a.$0", "ModuleName Identifier"],
  ["from a.$0 import b", "ModuleName Identifier"],
  ["from .$0", "ImportFrom ModuleName"],
  ["from m import $0", "ImportedName Identifier"],
  ["from m import a, $0", "ImportedName Identifier"],
  ["from m import (a, $0", "ImportFrom"],
  ["match a.$0", "Match Attribute Identifier"],
  ["match a:\n    case Tide.$0:\n        body()", "ValuePattern Attribute Identifier"],
  ["match a:\n    case $0", "ValuePattern Missing"],
  ["match a:\n    case P(b, $0\n        body()", "ClassPattern"],
];

const LATER = 'def later(a):\n    """Its documentation."""\n    return [\n1,\n    ]\n';

describe("half-typed code", () => {
  for (const [marked, kinds] of HALF_TYPED) {
    for (const rest of ["", `\n    next()\n\n${LATER}`]) {
      it(`${JSON.stringify(marked)} ${rest ? "before other code" : "at the end of the file"}`, () => {
        const source = `def f():\n    ${marked.replaceAll("\n", "\n    ")}${rest}`;
        const text = source.replace("$0", "");
        const parsed = parse(text);
        assertWellFormed(parsed, text);
        assert.equal(parsed.problems.length, 1, JSON.stringify(parsed.problems));
        assert.ok(parsed.problems[0].end > parsed.problems[0].start);

        const path = pathTo(parsed.tree, source.indexOf("$0")).map((node) => node.kind);
        assert.ok(path.join(" ").endsWith(kinds), path.join(" "));
        const statements = nodesOf(parsed.tree, "ExpressionStatement").map(({ start, end }) => text.slice(start, end));
        assert.equal(statements.includes("body()"), marked.includes("body()"));
        if (rest === "") return;

        const [edited, later] = parsed.tree.body;
        assert.equal(text.slice(edited.body.at(-1).start, edited.end), "next()");
        assert.deepEqual(later, parse("\n".repeat(later.start) + LATER).tree.body[0]);
      });
    }
  }

  it("puts an empty name right after the dot", () => {
    const [{ name }] = nodesOf(parse("f(x.  )").tree, "Attribute");
    assert.deepEqual(name, { kind: "Identifier", start: 4, end: 4, text: "" });
  });

  it("reports each broken line", () => {
    const text = "f(a\nb = \ng[c\n'd\n";
    assert.deepEqual(
      parse(text).problems.map(({ start }) => text.slice(0, start).split("\n").length),
      [1, 2, 3, 4],
    );
  });
});
