import assert from "node:assert/strict";
import { CompletionItemKind, InsertTextMode } from "vscode-languageserver/node";
import { editors } from "./editor";
import { localServer } from "./servers";

const OPTIONAL = "def f(count: int | None) -> None:\n    print(count.$0)\n";

const named = (items, label) => items.find((item) => item.label === label);

function accept(editor, file, item) {
  return editor.afterEdits(file, [item.textEdit, ...(item.additionalTextEdits ?? [])]);
}

describe("completions over LSP", () => {
  const start = editors(localServer);

  it("insert only the name, and have a later row that adds the check", async () => {
    const editor = await start();
    const items = await editor.completions(editor.type("a.py", OPTIONAL));
    const [item, checked] = [named(items, "real"), named(items, "real with check")];
    assert.equal(item.kind, CompletionItemKind.Property);
    assert.deepEqual(item.labelDetails, { detail: ": int", description: "int" });
    assert.equal(item.additionalTextEdits, undefined);
    assert.equal(checked.filterText, "real");
    assert.ok(item.sortText < checked.sortText);
    const text = accept(editor, "a.py", checked);
    assert.equal(
      text,
      'def f(count: int | None) -> None:\n    if count is None:\n        raise ValueError("count must not be None")\n    print(count.real)\n',
    );
    editor.type("a.py", text);
    assert.deepEqual(await editor.problems("a.py"), []);
  });

  it("leave the guard out when the setting says so", async () => {
    const editor = await start({ settings: { completions: { insertGuards: false } } });
    const items = await editor.completions(editor.type("a.py", OPTIONAL));
    const rows = items.filter(({ label }) => label.startsWith("real"));
    assert.deepEqual(
      rows.map(({ label, additionalTextEdits }) => [label, additionalTextEdits]),
      [["real", undefined]],
    );
  });

  it("keep a file's tabs and line ends, and count columns in UTF-16", async () => {
    const editor = await start();
    const cursor = editor.type("a.py", 'def f(count: int | None) -> None:\r\n\tprint("😀", count.re$0)\r\n');
    assert.equal(
      accept(editor, "a.py", named(await editor.completions(cursor), "real with check")),
      'def f(count: int | None) -> None:\r\n\tif count is None:\r\n\t\traise ValueError("count must not be None")\r\n\tprint("😀", count.real)\r\n',
    );
  });

  it("resolve documentation, also after more of the word has been typed", async () => {
    const editor = await start();
    const source = (typed) =>
      `class Box:\n    def open(self) -> None:\n        """Lifts <b>the</b> lid."""\nBox().${typed}$0\n`;
    const item = named(await editor.completions(editor.type("a.py", source(""))), "open");
    const { documentation } = await editor.request("completionItem/resolve", item);
    assert.match(documentation.value, /^```taipan\ndef open\(\) -> None\n```\n\nLifts/);
    assert.doesNotMatch(documentation.value, /(?<!\\)<b>/);
    editor.type("a.py", source("op"));
    assert.deepEqual((await editor.request("completionItem/resolve", item)).documentation, documentation);
  });

  it("leave the file as it was after completing where nothing is typed yet", async () => {
    const editor = await start();
    const cursor = editor.type("a.py", "size = 1\nprint(size, $0)\n");
    const item = named(await editor.completions(cursor), "size");
    assert.deepEqual(item.textEdit.range, cursor.range);
    assert.match((await editor.request("completionItem/resolve", item)).documentation.value, /size: int/);
    assert.deepEqual(await editor.problems("a.py"), []);
  });

  it("offer to import from a file that has just been written, and ask to be asked again", async () => {
    const editor = await start();
    const cursor = editor.type("a.py", "print(Invo$0)\n");
    assert.equal(named(await editor.completions(cursor), "Invoice"), undefined);
    editor.write("billing.py", "class Invoice: ...\n");
    const { items, isIncomplete } = await editor.ask("completion", cursor);
    assert.equal(isIncomplete, true);
    assert.equal(accept(editor, "a.py", named(items, "Invoice")), "from billing import Invoice\n\nprint(Invoice)\n");
    editor.write("billing.py", "class Bill: ...\n");
    assert.equal(named(await editor.completions(cursor), "Invoice"), undefined);
  });

  it("tell the editor not to indent an override again", async () => {
    const editor = await start();
    const cursor = editor.type("a.py", "class A:\n    def run(self): ...\nclass B(A):\n    def $0\n");
    assert.equal(named(await editor.completions(cursor), "run").insertTextMode, InsertTextMode.asIs);
  });

  it("stay quiet when a bracket or a quote that opens nothing known is typed", async () => {
    const editor = await start();
    for (const [triggerCharacter, text] of [
      ["[", "items = [$0]\n"],
      ['"', 'print("$0")\n'],
    ]) {
      const context = { triggerKind: 2, triggerCharacter };
      assert.deepEqual((await editor.ask("completion", editor.type("a.py", text), { context })).items, []);
    }
  });

  it("put the details in one field for a client that has no other", async () => {
    const editor = await start({ capabilities: {} });
    const item = named(await editor.completions(editor.type("a.py", OPTIONAL)), "real");
    assert.equal(item.detail, "real: int  int");
    assert.equal(item.labelDetails, undefined);
  });
});
