import assert from "node:assert/strict";
import fs from "node:fs";
import { codesIn, makeEnvironment, makeFolder, moduleFrom, workspaceIn, writeFiles } from "./folders";

const MISSING = ["1: import-not-found"];

describe("a workspace", () => {
  function start(files) {
    const root = makeFolder(files);
    const workspace = workspaceIn(root);
    const notice = (name, kind) => workspace.noticeDiskChanges([{ path: `${root}/${name}`, kind }]);
    return { root, workspace, notice, main: `${root}/main.py` };
  }

  it("lays a buffer over the disk until it is closed", () => {
    const { workspace, main } = start({ "main.py": "import nowhere" });
    assert.deepEqual(codesIn(workspace, main), MISSING);
    workspace.open(main, "import os");
    assert.deepEqual(codesIn(workspace, main), []);
    workspace.close(main);
    assert.deepEqual(codesIn(workspace, main), MISSING);
  });

  it("keeps the file for the same text and for an edit that can be grafted", () => {
    const { workspace, main } = start({ "main.py": "def f():\n    return 1\n" });
    const { file } = workspace.analysisOf(main);
    workspace.open(main, file.source.text);
    assert.deepEqual(workspace.update(main, file.source.text), []);
    workspace.update(main, "def f():\n    return 22\n");
    assert.equal(workspace.analysisOf(main).file, file);
    assert.match(file.source.text, /22/);
    workspace.update(main, "def f(a):\n    return 22\n");
    assert.equal(workspace.analysisOf(main).file, file);
    workspace.update(main, "from os import *\ndef f(a):\n    return 22\n");
    assert.notEqual(workspace.analysisOf(main).file, file);
  });

  it("keeps the checker for a new file that nothing has tried to import", () => {
    const { root, workspace, main } = start({ "main.py": "import later.part" });
    assert.deepEqual(codesIn(workspace, main), MISSING);
    const { checker, file } = workspace.analysisOf(main);
    for (const name of ["scratch.py", "deep/er/scratch.py"]) {
      workspace.open(`${root}/${name}`, "import nowhere");
      assert.deepEqual(codesIn(workspace, `${root}/${name}`), MISSING);
      workspace.close(`${root}/${name}`);
    }
    assert.equal(workspace.analysisOf(main).checker, checker);
    assert.ok(workspace.open(`${root}/later/part.py`, "").includes(main));
    assert.deepEqual(codesIn(workspace, main), []);
    assert.equal(workspace.analysisOf(main).file, file);
  });

  it("follows files and folders that come and go", () => {
    const { root, workspace, notice, main } = start({ "main.py": "import p.a" });
    assert.deepEqual(codesIn(workspace, main), MISSING);
    writeFiles(root, { "src/p/a.py": "" });
    assert.ok(notice("src/p/a.py", "created").includes(main));
    assert.deepEqual(codesIn(workspace, main), []);
    fs.rmSync(`${root}/src/p`, { recursive: true });
    notice("src/p", "deleted");
    assert.deepEqual(codesIn(workspace, main), MISSING);
  });

  it("follows a folder that is replaced by another", () => {
    const { root, workspace, notice, main } = start({ "main.py": "import p.b", "p/a.py": "", "q/b.py": "" });
    assert.deepEqual(codesIn(workspace, main), MISSING);
    fs.rmSync(`${root}/p`, { recursive: true });
    fs.renameSync(`${root}/q`, `${root}/p`);
    notice("p", "created");
    assert.deepEqual(codesIn(workspace, main), []);
  });

  it("renames modules when a folder becomes a package", () => {
    const { root, workspace, notice } = start({ "src/a.py": "" });
    const name = () => workspace.analysisOf(`${root}/src/a.py`).file.moduleName;
    assert.equal(name(), "a");
    writeFiles(root, { "src/__init__.py": "" });
    notice("src/__init__.py", "created");
    assert.equal(name(), "src.a");
  });

  it("reads a file that was unreadable once it is mended", () => {
    const { root, workspace, notice, main } = start({ "main.py": "import a", "a.py": Buffer.from([0x23, 0xe9]) });
    assert.equal(moduleFrom(workspace, main, "a").load(), undefined);
    writeFiles(root, { "a.py": "" });
    assert.ok(notice("a.py", "changed").includes(main));
    assert.equal(moduleFrom(workspace, main, "a").load().moduleName, "a");
  });

  it("follows settings, options and a new environment, keeping its buffers", () => {
    const { root, workspace, notice, main } = start({});
    workspace.open(main, "import library");
    assert.deepEqual(codesIn(workspace, main), MISSING);
    makeEnvironment(`${root}/.venv`, { "library.py": "" });
    notice(".venv", "created");
    assert.deepEqual(codesIn(workspace, main), []);
    writeFiles(root, { "taipan.toml": 'python-version = "3.9"' });
    notice("taipan.toml", "created");
    assert.equal(workspace.projectOf(main).target.version, 309);
    workspace.configure({ ...workspace.options, pythonVersion: "3.10" });
    assert.equal(workspace.projectOf(main).target.version, 310);
  });

  it("notices at the next edit a package installed outside its folders", () => {
    const [root, environment] = [makeFolder(), makeFolder()];
    const site = makeEnvironment(environment);
    const workspace = workspaceIn(root, { python: environment });
    workspace.open(`${root}/main.py`, "import library");
    assert.deepEqual(codesIn(workspace, `${root}/main.py`), MISSING);
    writeFiles(site, { "library.py": "" });
    workspace.update(`${root}/main.py`, "import library\n");
    assert.deepEqual(codesIn(workspace, `${root}/main.py`), []);
  });

  it("takes no notice of an editor's backup, nor of a save that changes nothing", () => {
    const { root, workspace, notice, main } = start({ "main.py": "import a", "a.py": "" });
    assert.deepEqual(codesIn(workspace, main), []);
    writeFiles(root, { "a.py~": "" });
    assert.deepEqual([...notice("a.py~", "created"), ...notice("a.py", "created")], []);
  });

  it("reverts trial edits, even when the action throws", () => {
    const { workspace, main } = start({ "main.py": "import nowhere" });
    const texts = new Map([[main, "import os"]]);
    assert.deepEqual(
      workspace.withEdits(texts, () => codesIn(workspace, main)),
      [],
    );
    assert.throws(() => workspace.withEdits(texts, () => assert.fail("on purpose")), /on purpose/);
    assert.deepEqual(codesIn(workspace, main), MISSING);
    assert.equal(workspace.isOpen(main), false);
  });

  it("lets an untitled buffer import from the first folder", () => {
    const { workspace } = start({ "mine.py": "" });
    workspace.open("untitled:Untitled-1", "import nowhere\nimport mine");
    assert.deepEqual(codesIn(workspace, "untitled:Untitled-1"), MISSING);
  });

  it("keeps a notebook a notebook through updates", () => {
    const { root, workspace } = start({});
    workspace.open(`${root}/a.ipynb`, "", { isNotebook: true });
    workspace.update(`${root}/a.ipynb`, "x = 1");
    assert.equal(workspace.analysisOf(`${root}/a.ipynb`).file.isNotebook, true);
  });

  it("gives a library's file to the project that uses it", () => {
    const { root, workspace } = start({ "part/main.py": "" });
    makeEnvironment(`${root}/part/.venv`, { "library/__init__.py": "", "library/pyproject.toml": "" });
    const library = moduleFrom(workspace, `${root}/part/main.py`, "library").load();
    assert.equal(workspace.analysisOf(library.path).file, library);
  });
});
