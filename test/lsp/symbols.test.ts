import assert from "node:assert/strict";
import { SymbolKind } from "vscode-languageserver/node";
import { editors, range } from "./editor";
import { localServer } from "./servers";

const kindName = (kind) => Object.keys(SymbolKind).find((name) => SymbolKind[name] === kind);
const outline = (symbols, indent = "") =>
  symbols.flatMap(({ name, kind, children }) => [
    `${indent}${kindName(kind)} ${name}`,
    ...outline(children, `${indent}  `),
  ]);

const SOURCE = `import os
LIMIT = 3
width, *rest = 1, 2
width = 2
type Price = float
@final
class Order:
    number: int
    def __init__(this):
        if this:
            this.lines = []
        this.number = local = 1
    @property
    def total(self): ...
try:
    async def fetch():
        result = 1
        def retry(): ...
except OSError:
    fallback = None
`;

describe("document symbols", () => {
  const start = editors(localServer);

  it("form a tree of definitions, without imports, locals or repeats", async () => {
    const editor = await start();
    editor.type("a.py", SOURCE);
    const symbols = await editor.ask("documentSymbol", "a.py");
    assert.deepEqual(outline(symbols), [
      "Constant LIMIT",
      "Variable width",
      "Variable rest",
      "Interface Price",
      "Class Order",
      "  Field number",
      "  Method __init__",
      "  Property total",
      "  Field lines",
      "Function fetch",
      "  Function retry",
      "Variable fallback",
    ]);
    assert.deepEqual([symbols[4].range, symbols[4].selectionRange], [range(5, 0, 13, 24), range(6, 6, 6, 11)]);
  });

  it("leave out a definition that has no name yet", async () => {
    const editor = await start();
    editor.type("a.py", "def \nclass After: ...\n");
    assert.deepEqual(outline(await editor.ask("documentSymbol", "a.py")), ["Class After"]);
  });

  it("are a flat list for a client that knows no trees", async () => {
    const editor = await start({ capabilities: {} });
    editor.type("a.py", "class A:\n    def f(self): ...\n");
    const symbols = await editor.ask("documentSymbol", "a.py");
    assert.deepEqual(
      symbols.map(({ name, containerName, location }) => [name, containerName, location.range.start.line]),
      [
        ["A", undefined, 0],
        ["f", "A", 1],
      ],
    );
  });
});

describe("workspace symbols", () => {
  const start = editors(localServer);

  it("match letters in order, closest first, in buffers and on disk", async () => {
    const files = {
      "shop/orders.py": "class Order:\n    def reorder(self):\n        def order_lines(): ...\nunrelated = 1\n",
      "b.py": "",
    };
    const editor = await start({ files });
    editor.type("b.py", "on_reader = 1\n");
    const found = await editor.request("workspace/symbol", { query: "order" });
    assert.deepEqual(
      found.map(({ location, containerName }) => `${editor.textAt(location)} in ${containerName}`),
      ["Order in shop.orders", "reorder in Order", "on_reader in b"],
    );
  });

  it("come from every folder", async () => {
    const files = { "one/a.py": "item_a = 1\n", "two/b.py": "item_b = 1\n" };
    const editor = await start({
      files,
      folders: ["one", "two"],
      settings: (folder) => ({ pythonVersion: folder === "one" ? "3.9" : "3.12" }),
    });
    const found = await editor.request("workspace/symbol", { query: "item" });
    assert.deepEqual(
      found.map(({ location }) => editor.fileOf(location.uri)),
      Object.keys(files),
    );
  });
});
