import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { ProjectCache } from "../../server/src/project/cache/project-cache";
import { taipan } from "../cli/command";
import { makeFolder, realPython, workspaceIn } from "../project/folders";
import { brief, editors } from "./editor";
import { localServer } from "./servers";

const FILES = {
  "library.py": "def size():\n    return None\n",
  "user.py": "import os\nimport library\nlibrary.size() + 1\n",
};
const REFRESH = "workspace/diagnostic/refresh";

describe("the cache, in the editor", () => {
  const [start, startHere] = [editors(), editors(localServer)];
  const usual = process.env.XDG_CACHE_HOME;
  beforeEach(() => (process.env.XDG_CACHE_HOME = makeFolder()));
  after(() => (process.env.XDG_CACHE_HOME = usual));

  async function startAfterCheck(settings = {}) {
    taipan(makeFolder(FILES), ["check", "--python", realPython()], process.env);
    return start({ files: FILES, settings: { python: realPython(), ...settings } });
  }

  const pull = async (editor, file) =>
    (await editor.request("textDocument/diagnostic", { textDocument: { uri: editor.uri(file) } })).items;

  it("gives a file's first diagnostics, and the check then adds its faded code", async () => {
    const editor = await startAfterCheck();
    editor.type("user.py");
    const first = await pull(editor, "user.py");
    assert.deepEqual(brief(first), ["2: operator"]);
    await editor.next(REFRESH);
    const [error, ...faded] = await pull(editor, "user.py");
    assert.deepEqual([[error], faded.map(({ range }) => range.start.line)], [first, [0]]);
  });

  it("gives nothing that an unsaved buffer has outdated", async () => {
    for (const order of [
      ["library.py", "user.py"],
      ["user.py", "library.py"],
    ]) {
      const editor = await startAfterCheck();
      for (const file of order) editor.type(file, FILES[file].replace("None", "1"));
      assert.ok(!(await pull(editor, "user.py")).some(({ code }) => code === "operator"));
    }
  });

  it("leaves closed files following their imports", async () => {
    const editor = await startAfterCheck({ diagnosticMode: "workspace" });
    assert.deepEqual(brief(await editor.pushed("user.py")), ["2: operator"]);
    editor.type("library.py", "def size():\n    return 1\n");
    while ((await editor.pushed("user.py")).length > 0);
  });

  it("is left a large project's index", async () => {
    const others = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`other${i}.py`, ""]));
    const files = { ...others, "a.py": "class Box: pass\nBox().label\n" };
    const editor = await startHere({ files, settings: { python: realPython() } });
    editor.type("a.py");
    await pull(editor, "a.py");
    const folder = path.join(process.env.XDG_CACHE_HOME, "taipan/checks");
    while (!fs.existsSync(folder) || !fs.readdirSync(folder).some((name) => name.endsWith(".taipan")))
      await setTimeout(20);
    const workspace = workspaceIn(editor.root, { python: realPython() });
    const project = workspace.projectOf(path.join(editor.root, "a.py"));
    new ProjectCache(workspace, project, folder);
    assert.equal(project.index.restored.size, 31);
  });
});
