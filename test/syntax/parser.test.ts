import assert from "node:assert/strict";
import { parseQuotedAnnotation } from "../../server/src/syntax/parser";
import { messages, nodesOf, parse, readSample } from "./parsing";

/** The source marks the range of the problem with « and ». */
function assertProblem(marked, words, options = {}) {
  const text = marked.replace(/[«»]/g, "");
  const { problems } = parse(text, options);
  const shown = problems.map(
    ({ start, end }) => `${text.slice(0, start)}«${text.slice(start, end)}»${text.slice(end)}`,
  );
  assert.deepEqual(shown, [marked]);
  assert.ok(problems[0].message.includes(words), problems[0].message);
}

describe("code that Python rejects", () => {
  for (const [marked, words] of [
    ["«f()» = 1", "Cannot assign to a function call"],
    ["a, «None» = b", 'Cannot assign to "None"'],
    ["for «1» in a: pass", "Cannot assign to a literal"],
    ["with a as «b + c»: pass", "Cannot assign"],
    ["«*a» = b", "list or tuple"],
    ["*a, «*b» = c", "Only one"],
    ["a = «*b»", "not allowed here"],
    ["«a, b» += 1", "augmented assignment"],
    ["«a, b»: int", "annotation"],
    ["del «f()»", "Cannot delete"],
    ["(«a.b» := 1)", "only assign to a name"],
    ["a «:=» 1", "parentheses"],
    ["«return»", "inside a function"],
    ["def f():\n  class C:\n    «yield»", "inside a function"],
    ["def f(): [(«yield») for a in b]", "comprehension"],
    ["def f(): «await» a", "async function"],
    ["def f(): (a for a in «await» b)", "async function"],
    ["async def f(): lambda: «await» a", "async function"],
    ["def f():\n  «async» with a: pass", "async function"],
    ["def f(): [a «async» for a in b]", "async function"],
    ["async def f(): «yield from» a", "async function"],
    ["async def f():\n  yield\n  «return 1»", "async generator"],
    ["while a:\n  def f(): «break»", "loop"],
    ["for a in b: pass\nelse: «continue»", "loop"],
    ["def f(): «nonlocal a»", "inside a function"],
    ["def f(): «from a import *»", "top level"],
    ["def f(a, *, «a»): pass", "already a parameter"],
    ["def f[T, «T»](): pass", "already a type parameter"],
    ["def f(a=1, «b», c): pass", "without a default"],
    ["def f(a, «*»): pass", "bare"],
    ["def f(**a, «b»): pass", "Nothing can follow"],
    ["def f(*a, «/»): pass", "before"],
    ["f(a=1, «a»=2)", "repeated"],
    ["f(a=1, «b»)", "follow a keyword"],
    ["f(**a, «*b»)", "unpacking"],
    ["f(«a for a in b», c)", "own parentheses"],
    ["[«*a» for a in b]", "comprehension"],
    ["match a:\n  case «b»: pass\n  case 1: pass", "must be the last"],
    ["match a:\n  case «_» | 1: pass", "must be the last"],
    ["match a:\n  case A(b=1, «2»): pass", "positional"],
    ["match a:\n  case [b, «b»]: pass", "twice"],
    ["match a:\n  case [b] | «[c]»: pass", "same names"],
    ["try: pass\n«except»: pass\nexcept A: pass", "last"],
    ["try: pass\nexcept A: pass\n«except*» B: pass", "both"],
    ["try: pass\nexcept «A, B» as c: pass", "parentheses"],
    ["if a:\n\tb\n«        »c", "tabs and spaces"],
    ["if a:\n    b\n«  »c\n  d\n    e", "no enclosing block"],
    ["a\n«  »b\n  c", "indented"],
    ["a = «0777»", "octal"],
    ["a = «1_»", "valid number"],
    ["a = «$»b", "U+0024"],
    ["a =«\u00a0»b", "U+00A0"],
    ['a = «"\\x4"»', "escape"],
    ['a = «b"é"»', "ASCII"],
    ['a = "" «b""»', "bytes"],
    ['a = t"" «""»', "t-string"],
    ['f"{a«!x»}"', "conversion"],
    ['f"a«}»"', "single"],
    ["«print» 'a'", "parentheses"],
    ["if a «=» 1: pass", '"=="'],
    ["if a: pass\n«else» if b: pass", "elif"],
    ["a = [1«)»", "does not match"],
    ["a = 1«)»", "no opening"],
  ]) {
    it(JSON.stringify(marked), () => assertProblem(marked, words));
  }
});

describe("newer syntax", () => {
  for (const [minor, marked] of [
    [9, "@«a[0]»\ndef f(): pass"],
    [9, "with «(»a as b, c): pass"],
    [9, "for a in «*b, c»: pass"],
    [10, "«match» a:\n  case 1: pass"],
    [10, "a[«b := 1»]"],
    [11, "try: pass\n«except*» A: pass"],
    [11, "a[«*b»]"],
    [11, "def f(*a: «*Ts»): pass"],
    [12, "«type» A = int"],
    [12, "class A«[T]»: pass"],
    [12, '«f"{a["b"]}"»'],
    [12, "f\"«{'\\n'»}\""],
    [13, "def f[T = «int»](): pass"],
    [14, '«t"»{a}"'],
    [14, "try: pass\nexcept «A, B»: pass"],
  ]) {
    it(`${JSON.stringify(marked)} needs 3.${minor}, except in a stub`, () => {
      const text = marked.replace(/[«»]/g, "");
      assertProblem(marked, `needs Python 3.${minor} or newer`, { version: 299 + minor });
      assert.deepEqual(messages(text, { version: 300 + minor }), []);
      assert.deepEqual(messages(text, { version: 308, isStub: true }), []);
    });
  }

  it("accepts each sample at its version", () => {
    assert.deepEqual(messages(readSample("3.8.py"), { version: 308 }), []);
    assert.deepEqual(messages(readSample("3.13.py"), { version: 313 }), []);
  });

  it("keeps a t-string's fields in the order they run", () => {
    const [template] = nodesOf(parse('t"{a:{b}}" rt"{c!r}"').tree, "FormattedString");
    assert.deepEqual([template.isTemplate, ...template.fields.map((field) => field.text)], [true, "a", "b", "c"]);
  });
});

describe("files as people save them", () => {
  const sample = readSample("3.8.py");
  const withoutOffsets = (text) => {
    const { tree, problems } = parse(text);
    const replacer = (key, value) =>
      ["start", "end", "headerEnd"].includes(key) ? undefined : typeof value === "bigint" ? `${value}` : value;
    return JSON.stringify({ tree, problems }, replacer);
  };

  for (const [title, text] of Object.entries({
    "a byte-order mark": `\uFEFF${sample}`,
    CRLF: sample.replaceAll("\n", "\r\n"),
    CR: sample.replaceAll("\n", "\r"),
    "form feeds": sample.replaceAll("\ndef ", "\n\f\n\fdef "),
    tabs: sample.replaceAll("    ", "\t"),
    "no final line break": sample.trimEnd(),
  })) {
    it(`gives the same tree with ${title}`, () => assert.equal(withoutOffsets(text), withoutOffsets(sample)));
  }

  it("finds comments, but not in strings", () => {
    const text = "# one\r\na = ['#', # two\n]  # three";
    const comments = parse(text).comments.map(({ start, end }) => text.slice(start, end));
    assert.deepEqual(comments, ["# one", "# two", "# three"]);
  });
});

describe("notebooks", () => {
  const text = "%time f(\n!ls 'a \\\n  b\nfiles = !ls\nif files:\n    %cd ..\nos.path?\n?len\nawait f()\nn = 5 % 2\n";

  it("may hold magics, commands, help requests and await", () => {
    const { tree, problems } = parse(text, { isNotebook: true });
    assert.deepEqual(problems, []);
    assert.deepEqual(
      nodesOf(tree, "Assign").map((node) => node.value.kind),
      ["Missing", "Binary"],
    );
  });

  it("are the only files that may", () => {
    for (const line of ["%time f()", "!ls", "a = !ls", "a?", "await a"]) assert.equal(messages(line).length, 1, line);
  });
});

describe("what the parser notes about a function", () => {
  it("is a generator only by its own yield", () => {
    const { tree } = parse("def a():\n  def b(): yield\n  lambda: (yield)\ndef c():\n  def d(e=(yield)): pass");
    const generators = nodesOf(tree, "FunctionDef").filter((node) => node.isGenerator);
    assert.deepEqual(
      generators.map((node) => node.name.text),
      ["b", "c"],
    );
  });

  it("declares outer names if anything in it does", () => {
    const { tree } = parse("def a():\n  def b(): global x\n  def c(): pass");
    assert.deepEqual(
      nodesOf(tree, "FunctionDef").map((node) => node.declaresOuterNames),
      [true, true, false],
    );
  });
});

describe("type comments", () => {
  for (const [comment, expected] of [
    ["# type: List[int]", "List[int]"],
    ["#type:A, B  # noqa", "A, B"],
    ["# type: ignore[misc]", undefined],
    ["# type:  ignore", undefined],
    ["# type: the kind of thing", undefined],
    ["# type:", undefined],
  ]) {
    it(comment, () => {
      const text = `a = []  ${comment}\nb = 1`;
      const { tree, problems } = parse(text);
      const node = tree.body[0].typeComment;
      assert.deepEqual([node && text.slice(node.start, node.end), problems], [expected, []]);
    });
  }
});

describe("quoted annotations", () => {
  function quoted(literal) {
    const text = `a: ${literal} = 1`;
    const node = parse(text).tree.body[0].annotation;
    const annotation = parseQuotedAnnotation(node, text);
    assert.equal(parseQuotedAnnotation(node, text), annotation);
    const names = nodesOf(annotation.expression, "Name").map(({ start, end }) => text.slice(start, end));
    return [annotation.isValid, annotation.expression.kind, ...names];
  }

  it("have the file's offsets", () => assert.deepEqual(quoted('"list[int]"'), [true, "Subscript", "list", "int"]));
  it("may span lines in triple quotes", () =>
    assert.deepEqual(quoted('"""\r\n A |\n B\n"""'), [true, "Binary", "A", "B"]));
  it("may be starred", () => assert.deepEqual(quoted("'*Ts'"), [true, "Starred", "Ts"]));
  it("take the string's span when joined", () => assert.deepEqual(quoted('"A" "B"'), [true, "Name", '"A" "B"']));
  it("keep what is half typed", () => assert.deepEqual(quoted('"a."'), [false, "Attribute", "a"]));

  it("are invalid unless they hold exactly one expression", () => {
    for (const literal of ['""', '"a b"', '"a\\nb"', '"list["', '"a = 1"', `"${"[".repeat(5000)}"`]) {
      assert.equal(quoted(literal)[0], false, literal);
    }
  });
});
