import assert from "node:assert/strict";
import { range } from "./editor";
import { projects } from "./project";

/** Each token as `text type.modifier`, joined by line. */
async function tokensOf(editor, within?) {
  const { tokenTypes, tokenModifiers } = editor.serverCapabilities.semanticTokensProvider.legend;
  const { data } = await editor.ask(`semanticTokens/${within ? "range" : "full"}`, "main.py", { range: within });
  const text = editor.text("main.py").split("\n");
  const lines = text.map(() => []);
  for (let i = 0, line = 0, column = 0; i < data.length; i += 5) {
    const [down, right, length, type, bits] = data.slice(i, i + 5);
    line += down;
    column = down > 0 ? right : column + right;
    const look = [tokenTypes[type], ...tokenModifiers.filter((_, bit) => bits & (1 << bit))].join(".");
    lines[line].push(`${text[line].slice(column, column + length)} ${look}`);
  }
  return lines.filter((line) => line.length > 0).map((line) => line.join(", "));
}

describe("semantic tokens", () => {
  const open = projects();

  it("say what each name is", async () => {
    const { editor } = await open(`
      import enum
      class Color(enum.Enum):
          RED = 1
      class Box[T]:
          @property
          def item(self) -> "T":
              return self.held
          @staticmethod
          async def make(size): Box.make(size=size)
          def __init__(self): self.held = Color.RED
      type Boxes = list[Box]
      LIMIT = len(undefined.member)
      `);
    assert.deepEqual(await tokensOf(editor), [
      "enum namespace",
      "Color enum.declaration, enum namespace, Enum enum.defaultLibrary",
      "RED enumMember.declaration.readonly",
      "Box class.declaration, T typeParameter.declaration",
      "property decorator.defaultLibrary",
      "item property.declaration.readonly, T typeParameter",
      "held property",
      "staticmethod decorator.defaultLibrary",
      "make method.declaration.static.async, size parameter.declaration, Box class, make method.static.async, size parameter, size parameter",
      "__init__ method.declaration, held property.declaration, Color enum, RED enumMember.readonly",
      "type keyword, Boxes type.declaration, list class.defaultLibrary, Box class",
      "LIMIT variable.declaration.readonly, len function.defaultLibrary",
    ]);
  });

  it("can be asked for in a range", async () => {
    const { editor } = await open("a = 1\n\nb = a\n");
    assert.deepEqual(await tokensOf(editor, range(2, 0, 3, 0)), ["b variable.declaration, a variable"]);
  });

  it("follow an edit in another body, and in another file", async () => {
    const text = (body) => `import lib\ndef f():\n    ${body}\ndef g():\n    lib.make().x\n`;
    const lib = (member) => `class A:\n    ${member}\ndef make(): return A()\n`;
    const { editor } = await open({ "main.py": text("pass"), "lib.py": lib("x = 1") });
    const lastLine = async () => {
      await editor.problems("main.py");
      return (await tokensOf(editor)).at(-1);
    };
    assert.equal(await lastLine(), "lib namespace, make function, x property");
    editor.type("main.py", text("print(\n        1)"));
    assert.equal(await lastLine(), "lib namespace, make function, x property");
    editor.type("lib.py", lib("def x(self): ..."));
    assert.equal(await lastLine(), "lib namespace, make function, x method");
  });
});
