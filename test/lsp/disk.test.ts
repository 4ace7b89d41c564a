import assert from "node:assert/strict";
import path from "node:path";
import { editors, FULL_CAPABILITIES } from "./editor";
import { installed } from "./project";

const NOT_WATCHING = {
  ...FULL_CAPABILITIES,
  workspace: { ...FULL_CAPABILITIES.workspace, didChangeWatchedFiles: undefined },
};

describe("changes on disk that the editor does not announce", () => {
  const start = editors();
  const codes = async (editor, file) => {
    const { items } = await editor.ask("diagnostic", { textDocument: { uri: editor.uri(file) } });
    return items.flatMap(({ code }) => code ?? []);
  };

  it("are read before a rename", async () => {
    const editor = await start({ files: { "m.py": "def f(): ...\n", "b.py": "" } });
    const cursor = editor.type("a.py", "from m import f\n$0f()\n");
    await editor.ask("references", { ...cursor, context: { includeDeclaration: true } });
    editor.writeQuietly("m.py", "import os, sys\ndef f(): ...\n");
    editor.writeQuietly("b.py", "from m import f\n");
    editor.writeQuietly("new/c.py", "import m\nm.f()\n");
    assert.deepEqual(editor.afterWorkspaceEdit(await editor.ask("rename", { ...cursor, newName: "g" })), {
      "a.py": "from m import g\ng()\n",
      "b.py": "from m import g\n",
      "m.py": "import os, sys\ndef g(): ...\n",
      "new/c.py": "import m\nm.g()\n",
    });
  });

  it("are read before a quick fix edits another file", async () => {
    const declaration = "def f(size: int) -> None:\n    print(size)\n";
    const editor = await start({ files: { "m.py": declaration } });
    const cursor = editor.type("a.py", "from m import f\nf($0None)\n");
    await codes(editor, "a.py");
    editor.writeQuietly("m.py", `import os\n${declaration}`);
    const actions = await editor.ask("codeAction", { ...cursor, context: { diagnostics: [] } });
    const edited = actions.flatMap(({ edit }) => editor.afterWorkspaceEdit(edit)["m.py"] ?? []);
    assert.deepEqual(edited, [`import os\n${declaration.replace("int", "int | None")}`]);
  });

  for (const [where, options] of Object.entries({
    "in an editor that watches nothing": { capabilities: NOT_WATCHING },
    "with no folder open": { folders: [] },
  })) {
    it(`reach the diagnostics ${where}`, async () => {
      const editor = await start({ files: { "m.py": "" }, ...options });
      editor.type("a.py", "from m import size\nimport later\n");
      assert.deepEqual(await codes(editor, "a.py"), ["attr-defined", "import-not-found"]);
      editor.writeQuietly("m.py", "size = 1\n");
      editor.writeQuietly("later.py", "");
      editor.notify("textDocument/didSave", { textDocument: { uri: editor.uri("a.py") } });
      assert.deepEqual(await codes(editor, "a.py"), []);
    });
  }

  it("are found in an editable install, and in the file that pyright's settings extend", async () => {
    const pth = Object.entries(installed({ "lib.pth": "../../../../../lib" }));
    const files = {
      ...Object.fromEntries(pth.map(([file, text]) => [path.join("app", file), text])),
      "app/pyrightconfig.json": '{ "extends": "base.json" }',
      "app/base.json": '{ "pythonVersion": "3.9" }',
      "lib/m.py": "",
    };
    const editor = await start({ files, folders: ["app"] });
    editor.type("app/a.py", "from m import size\nimport tomllib\n");
    assert.deepEqual(await codes(editor, "app/a.py"), ["attr-defined", "import-not-found"]);
    editor.writeQuietly("lib/m.py", "size = 1\n");
    editor.type("app/b.py", "");
    assert.deepEqual(await codes(editor, "app/a.py"), ["import-not-found"]);
    editor.writeQuietly("app/base.json", '{ "pythonVersion": "3.12" }');
    editor.type("app/c.py", "");
    assert.deepEqual(await codes(editor, "app/a.py"), []);
  });
});
