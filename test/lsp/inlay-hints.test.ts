import assert from "node:assert/strict";
import { range } from "./editor";
import { projects, python } from "./project";

const WHOLE = range(0, 0, 1000, 0);
const NONE = { variableTypes: false, returnTypes: false };

const textOf = (label) => (typeof label === "string" ? label : label.map(({ value }) => value).join(""));

describe("inlay hints", () => {
  const open = projects();
  const hintsOf = (editor, within = WHOLE) => editor.ask("inlayHint", "main.py", { range: within });
  /** `«…»` is a hint in its place. */
  const shows = (title, marked, inlayHints = {}) =>
    it(title, async () => {
      const { editor } = await open(marked.replace(/«.*?»/g, ""), { settings: { inlayHints } });
      const edits = (await hintsOf(editor)).map(({ position, label, paddingLeft }) => ({
        range: { start: position, end: position },
        newText: `«${paddingLeft ? " " : ""}${textOf(label)}»`,
      }));
      assert.equal(editor.afterEdits("main.py", edits), python(marked));
    });

  shows(
    "give the types that are not evident",
    `
    class A:
        def __init__(self, names: list[str]):
            self.first«: str» = names[0]
        def size(self)« -> int»:
            return len(self.first)
        def later(self): ...
    a = A([])
    count = 1
    Names = list[str]
    declared: float
    declared = a.size()
    head, _, tail = a.first.partition(",")
    async def f(unknown)« -> str | None»:
        same = unknown
        if same:
            return "yes"
    `,
  );
  shows(
    "leave out what says nothing, and the arms that another covers",
    `
    class Base: ...
    class Sub(Base):
        def __init__(self, size: int):
            self.size = size
    def f(bs: list[Base], s: Sub, ws: list[float], unknown):
        both«: list[Base]» = [*bs, s]
        total«: float» = sum(ws)
        total = sum(ws) + 1.5
        copy = list(unknown)
        print(both, total, copy)
    `,
  );
  shows("can be turned off", "def f():\n    a = len('')\n    return a\n", NONE);
  shows(
    "name the parameters that the arguments do not",
    "def f(width, height, *rest): ...\nheight = 2\nf(«width=»1, height, 3)\nf(width=1, height=len(''))\n",
    { ...NONE, parameterNames: true },
  );
  shows(
    "give a narrowed type once, on the line that first reads it",
    `
    def f(a: int | str | None):
        if a is None:
            return
        if isinstance(a, int):« a: int | str»
            print(a)« a: int»
            print(a)
    `,
    { ...NONE, narrowedTypes: true },
  );

  it("link to their classes, and give the whole of a type that is cut", async () => {
    const { editor } = await open(
      "class Box: ...\ndef f() -> dict[tuple[Box, bytes, bytes], list[tuple[int, str, float]]]: ...\na = f()\n",
    );
    const [{ label, tooltip }] = await hintsOf(editor);
    assert.equal(textOf(label), ": dict[tuple[Box, bytes, bytes], list[tuple[int, …");
    assert.deepEqual(
      label.filter(({ location }) => location).map(({ value, location }) => [value, location.range]),
      [["Box", range(0, 6, 0, 9)]],
    );
    assert.match(tooltip.value, /tuple\[int, str, float\]\]\]/);
  });

  it("are only those in the range", async () => {
    const { editor } = await open("a = len('')\nb = repr(a)\n");
    assert.deepEqual(
      (await hintsOf(editor, range(1, 0, 2, 0))).map(({ label }) => label),
      [": str"],
    );
  });

  it("write their annotation, with its import", async () => {
    const { editor } = await open({
      "main.py": "from lib import find\n\n\ndef f():\n    box = find()\n    return [box]\n",
      "lib.py": "class Box: ...\ndef find() -> Box: ...\n",
    });
    const written = (await hintsOf(editor)).map(({ textEdits }) => editor.afterEdits("main.py", textEdits));
    assert.match(written[0], /import .*Box[^]*def f\(\) -> list\[Box\]:/);
    assert.match(written[1], /import .*Box[^]*box: Box = find/);
    for (const text of written) {
      editor.type("main.py", text);
      assert.deepEqual(await editor.problems("main.py"), []);
    }
  });

  it("write nothing that would be an error or make a field", async () => {
    const { editor } = await open(`
      import dataclasses
      a, b = len(""), 1
      c = d = len("")
      changes = len("")
      changes = repr(1)
      @dataclasses.dataclass
      class A:
          shared = len("")
      `);
    const hints = await hintsOf(editor);
    assert.equal(hints.length, 5);
    assert.deepEqual(
      hints.filter(({ textEdits }) => textEdits),
      [],
    );
  });
});
