import assert from "node:assert/strict";
import { parseQuotedAnnotation } from "../../server/src/syntax/parser";
import { docstringOf, forEachNode, pathTo } from "../../server/src/syntax/walk";
import { nodesOf, parse, readSample } from "./parsing";

function kindsAt(marked) {
  const text = marked.replace("$0", "");
  const { tree } = parse(text);
  for (const node of nodesOf(tree, "String")) parseQuotedAnnotation(node, text);
  const path = pathTo(tree, marked.indexOf("$0"));
  return path.map((node) => node.text ?? node.kind).join(" ");
}

describe("walking a tree", () => {
  it("reaches every node", () => {
    const { tree } = parse(readSample("3.8.py") + readSample("3.13.py"));
    const count = (value) =>
      typeof value === "object" ? Object.values(value).reduce((sum, each) => sum + count(each), +("kind" in value)) : 0;
    let visited = 0;
    forEachNode(tree, () => visited++);
    assert.equal(visited, count(tree));
  });

  it("prefers a node that contains the offset to one that ends there", () => {
    assert.equal(kindsAt("a.$0b"), "Module ExpressionStatement Attribute b");
    assert.equal(kindsAt("a$0.b"), "Module ExpressionStatement Attribute a");
    assert.equal(kindsAt("a = 1\n$0\nb"), "Module");
  });

  it("enters quoted annotations and type comments", () => {
    assert.equal(kindsAt('a: "list[in$0t]"'), "Module AnnotatedAssign String Subscript int");
    assert.equal(kindsAt("def f():\n  a = 1  # type: in$0t\nb"), "Module FunctionDef Assign int");
  });

  it("takes only a leading text string as a docstring", () => {
    const docstrings = ['"a" "b"', 'b"a"', 'f"a"', 'pass\n"a"', ""].map((text) => docstringOf(parse(text).tree.body));
    assert.deepEqual(
      docstrings.map((node) => node?.value),
      ["ab", undefined, undefined, undefined, undefined],
    );
  });
});
