import assert from "node:assert/strict";
import { editors } from "../../lsp/editor";
import { openNotebook } from "../../lsp/notebook";

describe("hover in a notebook", () => {
  const start = editors();

  it("counts lines as the cell shows them", async () => {
    const editor = await start();
    const { cells } = openNotebook(editor, ['import os\nhome = os.getenv("HOME")', "\nassert home is not None\nhome"]);
    const { contents } = await editor.ask("hover", cells[1], { position: { line: 2, character: 1 } });
    assert.match(contents.value, /on a line of another cell.*\n- `None` ruled out by `home is not None` on line 2$/);
  });
});
