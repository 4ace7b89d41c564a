import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { checkFile } from "../../server/src/checker/check/check-file";
import { classInfoOf } from "../../server/src/checker/declarations/classes";
import { indexEntries } from "../../server/src/checker/project-index/entries";
import { STORES } from "../../server/src/checker/project-index/kinds";
import { subclassesOf } from "../../server/src/checker/project-index/subclasses";
import { makeFolder, workspaceIn } from "./folders";

/** Asks on behalf of `main.py`, and gives each entry as `file: text`. */
function storesOf(workspace, root, name) {
  const { checker, file } = workspace.analysisOf(path.join(root, "main.py"));
  checker.moduleFor(file);
  const entries = checker.inFrame(file.scope, () => indexEntries(checker, STORES, name, file.scope));
  return entries.map(({ node, scope }) => {
    const owner = checker.fileOf(scope);
    return `${path.basename(owner.path)}: ${owner.source.text.slice(node.start, node.end)}`;
  });
}

describe("the project index", () => {
  it("finds every form of store, and nothing that only looks like one", () => {
    const text = `a.x = 1\nb.x: int = 1\nc.x, d.y = 1, 2\nfor e.x in z: ...\nwith z as f.x: ...\nsetattr(g, "x", 1)
self.x = 1\nh.x == 1\nprint(i.x, end = "")\n"j.x = 1"\n`;
    const root = makeFolder({ "main.py": "", "other.py": text });
    assert.deepEqual(
      storesOf(workspaceIn(root), root, "x"),
      ["a.x", "b.x", "c.x", "e.x", "f.x", 'setattr(g, "x", 1)'].map((store) => `other.py: ${store}`),
    );
  });

  it("parses only the files that mention the key", () => {
    const root = makeFolder({ "main.py": "", "hit.py": "a.x = 1\n", "miss.py": "a.y = a.x\n" });
    const workspace = workspaceIn(root);
    storesOf(workspace, root, "x");
    const { project } = workspace.analysisOf(path.join(root, "main.py"));
    assert.ok(project.hasLoaded(path.join(root, "hit.py")));
    assert.ok(!project.hasLoaded(path.join(root, "miss.py")));
  });

  it("finds subclasses under other names, and leaves out those of a namesake", () => {
    const root = makeFolder({
      "main.py": "class Base: ...\n",
      "a.py": "from main import Base as Root\nclass A(\n    Root,  # the (only) base\n): ...\n",
      "b.py": "import a\nOld = a.A\ndef f():\n    class B(Old): ...\n",
      "c.py": "class Base: ...\nclass C(Base): ...\n",
    });
    const { checker, file } = workspaceIn(root).analysisOf(path.join(root, "main.py"));
    checker.moduleFor(file);
    const base = classInfoOf(checker, file.scope, file.parsed.tree.body[0]);
    assert.deepEqual(
      subclassesOf(checker, base).map(({ name }) => name),
      ["A", "B"],
    );
  });

  it("outdates those who asked when an entry comes or goes, and only then", () => {
    const root = makeFolder({
      "main.py": "class C:\n    x = None\nprint(C().x)\n",
      "other.py": "def f(a):\n    a.y = 1\n",
    });
    const workspace = workspaceIn(root);
    const [main, other, added] = ["main.py", "other.py", "added.py"].map((name) => path.join(root, name));
    const outdates = (change) => {
      checkFile(workspace.analysisOf(main).checker, workspace.analysisOf(main).file);
      return change().includes(main);
    };
    assert.ok(!outdates(() => workspace.open(other, "def f(a):\n    a.z = 1\n")));
    assert.ok(outdates(() => workspace.update(other, "def f(a):\n    a.x = 1\n")));
    assert.deepEqual(storesOf(workspace, root, "x"), ["other.py: a.x"]);
    assert.ok(outdates(() => workspace.close(other)));
    fs.writeFileSync(added, "b.x = 1\n");
    assert.ok(outdates(() => workspace.noticeDiskChanges([{ path: added, kind: "created" }])));
    assert.deepEqual(storesOf(workspace, root, "x"), ["added.py: b.x"]);
    fs.rmSync(added);
    assert.ok(outdates(() => workspace.noticeDiskChanges([{ path: added, kind: "deleted" }])));
    assert.deepEqual(storesOf(workspace, root, "x"), []);
  });
});
