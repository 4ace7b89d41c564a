import assert from "node:assert/strict";
import { installed, projects } from "./project";

describe("implementations", () => {
  const open = projects();
  const finds = (title, files) =>
    it(title, async () => {
      const { editor, cursor, expected, mark } = await open(files);
      assert.deepEqual(mark(await editor.ask("implementation", cursor)), expected);
    });

  finds("of a class are its subclasses, at any depth", {
    "base.py": "class $0Shape: ...\nclass Other: ...\n",
    "more.py": "from base import Shape as Figure\nclass «Disc»(Figure): ...\nclass «Dot»(Disc): ...\n",
  });
  finds(
    "of a method are the overrides below it, a mixin's too",
    `
    class Top:
        def area(self): ...
    class Shape(Top):
        def area(self): ...
    class Disc(Shape):
        def «area»(self): ...
    class Flat:
        def «area»(self): ...
    class Line(Flat, Shape): ...
    class Plain(Shape): ...
    Shape().$0area()
    `,
  );
  const protocol = (name, member) => ({
    "base.py": `from typing import Protocol\nclass ${name}(Protocol):\n    def ${member}(self) -> int: ...\n`,
  });
  const differs = "class Differs:\n    def size(self) -> str: ...\n";
  finds("of a protocol are the classes that fit it", {
    ...protocol("$0Sized", "size"),
    "more.py": `class «Box»:\n    def size(self) -> int: ...\n${differs}`,
  });
  finds("of a protocol's method are in the classes that fit it", {
    ...protocol("Sized", "$0size"),
    "more.py": `class Box:\n    def «size»(self) -> int: ...\n${differs}`,
  });
  finds("of a library's method are the workspace's overrides", {
    "a.py": "import json\njson.JSONEncoder().$0default(1)\n",
    "b.py": "import json\nclass Writer(json.JSONEncoder):\n    def «default»(self, o): ...\n",
  });
  finds("of a plain function are the function", "def «f»(): ...\n$0f()\n");
});

describe("the type hierarchy", () => {
  const open = projects();
  const names = (items) => items.map(({ name, detail }) => `${detail}.${name}`);

  it("is walked up into a library and down again", async () => {
    const { editor, cursor } = await open({
      "main.py": "from shapes import Disc\n$0Disc()\n",
      "shapes.py": "from lib import Shape\nclass Round: ...\nclass Disc(Round, Shape): ...\nclass Dot(Disc): ...\n",
      "more.py": "import lib\nclass Square(lib.Shape): ...\n",
      ...installed({ "lib.py": "class Shape(dict): ...\n" }),
    });
    const [disc] = await editor.ask("prepareTypeHierarchy", cursor);
    assert.equal(editor.textAt({ uri: disc.uri, range: disc.range }), "class Disc(Round, Shape): ...");
    assert.deepEqual(names(await editor.request("typeHierarchy/subtypes", { item: disc })), ["shapes.Dot"]);
    const bases = await editor.request("typeHierarchy/supertypes", { item: disc });
    assert.deepEqual(names(bases), ["shapes.Round", "lib.Shape"]);
    assert.deepEqual(await editor.request("typeHierarchy/supertypes", { item: bases[0] }), []);
    const siblings = await editor.request("typeHierarchy/subtypes", { item: bases[1] });
    assert.deepEqual(names(siblings), ["more.Square", "shapes.Disc"]);
    const [dict] = await editor.request("typeHierarchy/supertypes", { item: bases[1] });
    assert.deepEqual(names(await editor.request("typeHierarchy/supertypes", { item: dict })), [
      "typing.MutableMapping",
    ]);
  });

  it("starts only at a class, and takes only its own items", async () => {
    const { editor, cursor } = await open("$0size = 1\n");
    assert.equal(await editor.ask("prepareTypeHierarchy", cursor), null);
    await assert.rejects(editor.request("typeHierarchy/subtypes", { item: {} }), /needs `item`/);
  });
});

describe("the call hierarchy", () => {
  const open = projects();
  async function callsOf(direction, files) {
    const { editor, cursor } = await open(files);
    const [item] = await editor.ask("prepareCallHierarchy", cursor);
    const calls = await editor.request(`callHierarchy/${direction}Calls`, { item });
    return calls.map(({ from, to, fromRanges }) => {
      const texts = fromRanges.map((range) => editor.textAt({ uri: (from ?? item).uri, range }));
      return `${(from ?? to).name}: ${texts.join(" ")}`;
    });
  }

  it("groups the callers, and leaves out mere mentions", async () => {
    const calls = await callsOf("incoming", {
      "lib.py": "def $0load(): ...\n",
      "app.py":
        "import lib\ndef twice():\n    lib.load(), (lambda: lib.load())\ndef keep(): return lib.load\nlib.load()\n",
    });
    assert.deepEqual(calls, ["twice: load load", "app: load"]);
  });

  it("counts a call through a base, but not one of a sibling's override", async () => {
    const calls = await callsOf(
      "incoming",
      `
      class Shape:
          def area(self): ...
      class Disc(Shape):
          def $0area(self): ...
      class Square(Shape):
          def area(self): ...
      def any_shape(shape: Shape): shape.area()
      def disc(shape: Disc): shape.area()
      def square(shape: Square): shape.area()
      `,
    );
    assert.deepEqual(calls, ["any_shape: area", "disc: area"]);
  });

  it("counts the constructions of a class for its `__init__`", async () => {
    const calls = await callsOf("incoming", "class Pen:\n    def $0__init__(self): ...\ndef build(): Pen()\n");
    assert.deepEqual(calls, ["build: Pen"]);
  });

  it("lists what a body calls, with properties and decorators, but not what its inner functions call", async () => {
    const calls = await callsOf("outgoing", {
      "lib.py": "class Pen:\n    @property\n    def size(self): ...\n    def draw(self): ...\ndef wrap(f): ...\n",
      "app.py": `
        from lib import Pen, wrap
        def $0main():
            pen = Pen()
            pen.draw(), pen.draw(), pen.size
            @wrap
            def inner(): len("")
        `,
    });
    assert.deepEqual(calls, ["Pen: Pen", "draw: draw draw", "size: size", "wrap: wrap"]);
  });
});
