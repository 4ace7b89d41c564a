import assert from "node:assert/strict";
import { applyEdits } from "../../server/src/ide/editing/edits";
import { clientFeatures } from "../../server/src/lsp/capabilities";
import { workspaceEdit } from "../../server/src/lsp/edits";
import { Notebook } from "../../server/src/lsp/notebook";
import { Session } from "../../server/src/lsp/session";
import { CELL_BREAK } from "../../server/src/syntax/cells";
import { range } from "./editor";

/** Where the text of the second cell starts, after a first of five characters. */
const SECOND = "a = 1\n".length + CELL_BREAK.length;

const edit = (start, end, newText) => ({ span: { start, end }, newText });

describe("applying edits", () => {
  it("puts insertions, in their order, before a replacement at the same place", () => {
    assert.equal(applyEdits("abc", [edit(1, 2, "B"), edit(1, 1, "1"), edit(3, 3, "!"), edit(1, 1, "2")]), "a12Bc!");
  });

  it("refuses edits that overlap", () => {
    assert.throws(() => applyEdits("abc", [edit(0, 2, ""), edit(1, 3, "")]), /overlap/);
  });
});

describe("an edit of a notebook's text", () => {
  const changesOf = (texts, ...edits) => {
    const session = new Session(undefined, clientFeatures({ capabilities: {} }));
    const items = texts.map((text, index) => ({ uri: `cell:${index}`, languageId: "python", version: 1, text }));
    const notebook = new Notebook(
      "untitled:book",
      items.map(({ uri }) => ({ kind: 2, document: uri })),
      items,
    );
    session.setFile(notebook.path, { ...notebook.join(), isNotebook: true });
    return workspaceEdit(session, session.folders.of(notebook.path).workspace, [{ path: notebook.path, edits }])
      ?.changes;
  };

  it("is shared out among the cells, past those in other languages", () => {
    assert.deepEqual(changesOf(["%%bash\nls", "a = 1", "f(a)"], edit(0, 1, "b"), edit(SECOND + 2, SECOND + 3, "b")), {
      "cell:1": [{ range: range(0, 0, 0, 1), newText: "b" }],
      "cell:2": [{ range: range(0, 2, 0, 3), newText: "b" }],
    });
  });

  it("may replace a cell's last line with its line end, or add a line after the last cell's", () => {
    assert.deepEqual(changesOf(["a = 1", "f(a)"], edit(0, 6, "a = 2\n"), edit(SECOND + 5, SECOND + 5, "g()\n")), {
      "cell:0": [{ range: range(0, 0, 0, 5), newText: "a = 2" }],
      "cell:1": [{ range: range(0, 4), newText: "\ng()" }],
    });
  });

  it("is withheld when it would join cells, overwrite a magic or push a cell magic down", () => {
    assert.equal(changesOf(["a = 1", "f(a)"], edit(4, SECOND + 2, "")), undefined);
    assert.equal(changesOf(["%time f(a)"], edit(0, 10, "if a:\n    0;    f(a)")), undefined);
    assert.equal(changesOf(["%%time\nf(a)"], edit(0, 0, "import a\n")), undefined);
  });
});
