import assert from "node:assert/strict";
import fs from "node:fs";
import { brief, editors, range } from "./editor";

describe("document sync", () => {
  const start = editors();

  it("applies incremental edits in order, counting UTF-16 units", async () => {
    const editor = await start();
    editor.type("a.py", 'x = 1\r\ny = "🐍" +\r\n');
    assert.deepEqual(brief(await editor.problems("a.py")), ["1: syntax"]);
    editor.edit("a.py", { range: range(0, 0), text: "w = 0\r\n" }, { range: range(2, 8, 2, 10), text: "; zed = 2" });
    assert.deepEqual(await editor.problems("a.py"), []);
    const symbols = await editor.ask("documentSymbol", "a.py");
    assert.deepEqual(
      symbols.map(({ name }) => name),
      ["w", "x", "y", "zed"],
    );
    assert.deepEqual(symbols[3].selectionRange, range(2, 10, 2, 13));
  });

  it("prefers the buffer to the disk until it is closed", async () => {
    const editor = await start({ files: { "a.py": "x = = 1\n" } });
    assert.deepEqual(brief(await editor.problems("a.py")), ["0: syntax"]);
    editor.type("a.py", "x = 1\n");
    assert.deepEqual(await editor.problems("a.py"), []);
    editor.close("a.py");
    assert.deepEqual(brief(await editor.problems("a.py")), ["0: syntax"]);
  });

  it("checks untitled buffers, with or without a folder", async () => {
    for (const folders of [[""], []]) {
      const editor = await start({ folders });
      editor.type("untitled:Untitled-1", "\nx = = 1\n");
      assert.deepEqual(brief(await editor.problems("untitled:Untitled-1")), ["1: syntax"]);
    }
  });

  it("handles paths that a URI must escape", async () => {
    const file = "my [app]/größe #1.py";
    const editor = await start({ files: { [file]: "x = = 1\n" } });
    assert.deepEqual(brief(await editor.problems(file)), ["0: syntax"]);
  });

  it("knows a file that is open by way of a symbolic link as the same file", async () => {
    const editor = await start({ files: { "real/a.py": "on_disk = 1\n" }, folders: ["real"] });
    fs.symlinkSync(`${editor.root}/real`, `${editor.root}/link`, "junction");
    editor.type("link/a.py", "\nin_buffer = 1\n");
    const found = await editor.request("workspace/symbol", { query: "" });
    assert.deepEqual(
      found.map(({ location }) => location),
      [{ uri: editor.uri("link/a.py"), range: range(1, 0, 1, 9) }],
    );
  });

  it("refreshes importers as a module is created, changed, renamed and deleted", async () => {
    const editor = await start();
    editor.type("a.py", "from lib import size\nsize + 1\n");
    const codes = async () => (await editor.problems("a.py")).map(({ code }) => code);
    assert.deepEqual(await codes(), ["import-not-found"]);
    editor.write("lib.py", "size = 1\n");
    assert.deepEqual(await codes(), []);
    await editor.next("workspace/diagnostic/refresh");
    editor.write("lib.py", "size = ''\n");
    assert.deepEqual(await codes(), ["operator"]);
    editor.delete("lib.py");
    editor.write("lib/__init__.py", "size = 2\n");
    assert.deepEqual(await codes(), []);
    editor.delete("lib");
    assert.deepEqual(await codes(), ["import-not-found"]);
  });

  it("rereads a file that changed on disk", async () => {
    const editor = await start({ files: { "a.py": "x = 1\n" } });
    assert.deepEqual(await editor.problems("a.py"), []);
    editor.write("a.py", "x = = 1\n");
    assert.deepEqual(brief(await editor.problems("a.py")), ["0: syntax"]);
  });
});
