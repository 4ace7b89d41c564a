import assert from "node:assert/strict";
import { brief, editors, range } from "./editor";
import { openNotebook } from "./notebook";
import { localServer } from "./servers";

describe("notebooks", () => {
  const start = editors(localServer);
  const problemsOf = (editor, cells) => Promise.all(cells.map(async (cell) => brief(await editor.problems(cell))));
  const namesIn = async (editor, cell) => (await editor.ask("documentSymbol", cell)).map(({ name }) => name);

  it("report a problem in its cell, at the cell's own line", async () => {
    const editor = await start();
    const { cells } = openNotebook(editor, ["a = 1\nb = 2", "c = 3\nd = = 4", ""]);
    assert.deepEqual(await problemsOf(editor, cells), [[], ["1: syntax"], []]);
  });

  it("let a cell see, find and rename the names of earlier ones", async () => {
    const editor = await start();
    const { cells } = openNotebook(editor, ["size = 1", "%cd ..\nsize.upper()"]);
    assert.deepEqual(await problemsOf(editor, cells), [[], ["1: attr-defined"]]);
    const position = { line: 1, character: 0 };
    assert.deepEqual(await editor.ask("definition", cells[1], { position }), [
      { uri: cells[0], range: range(0, 0, 0, 4) },
    ]);
    const { documentChanges } = await editor.ask("rename", cells[1], { position, newName: "count" });
    assert.deepEqual(
      documentChanges.map(({ textDocument, edits }) => [textDocument.uri, edits]),
      cells.map((cell, line) => [cell, [{ range: range(line, 0, line, 4), newText: "count" }]]),
    );
  });

  it("allow magics, shell commands, help and top-level await", async () => {
    const editor = await start();
    const { cells } = openNotebook(editor, [
      "%matplotlib inline\n!ls -l\nfiles = !ls\nlen?\nif files:\n    %cd ..",
      "%%bash\necho $HOME; fi",
      "%%time\nimport asyncio\nawait asyncio.sleep(1)",
      "pip install numpy",
      'text = """\nrun this"""\nrest = (7\n% 2)',
    ]);
    assert.deepEqual(await problemsOf(editor, cells), [[], [], [], [], []]);
  });

  it("know the names that magics bind", async () => {
    const editor = await start();
    const { cells } = openNotebook(editor, ["%%capture output\n%time first = 1\nsecond = %time first + 1"]);
    assert.deepEqual(await namesIn(editor, cells[0]), ["output", "first", "second"]);
    assert.deepEqual((await editor.ask("documentSymbol", cells[0]))[1].selectionRange, range(1, 6, 1, 11));
  });

  it("follow edits, and cells being added and removed", async () => {
    const editor = await start();
    const { cells, change } = openNotebook(editor, ["a = = 1", "b = = 2"]);
    change({
      textContent: [{ document: { uri: cells[1], version: 2 }, changes: [{ range: range(0, 2, 0, 4), text: "" }] }],
    });
    assert.deepEqual(await problemsOf(editor, cells), [["0: syntax"], []]);

    const added = "vscode-notebook-cell:/book.ipynb#new";
    change({
      structure: {
        array: { start: 0, deleteCount: 1, cells: [{ kind: 2, document: added }] },
        didOpen: [{ uri: added, languageId: "python", version: 1, text: "\n\nc = 3" }],
        didClose: [{ uri: cells[0] }],
      },
    });
    assert.deepEqual(await problemsOf(editor, [added, ...cells]), [[], [], []]);
    assert.deepEqual([await namesIn(editor, added), await namesIn(editor, cells[1])], [["c"], ["b"]]);
  });

  it("push each cell's diagnostics, and clear them on closing", async () => {
    const editor = await start({ capabilities: { notebookDocument: { synchronization: {} } } });
    const { cells, close } = openNotebook(editor, ["a = 1", "b = = 2"]);
    assert.deepEqual(brief(await editor.pushed(cells[1])), ["0: syntax"]);
    close();
    assert.deepEqual(await editor.pushed(cells[1]), []);
  });
});
