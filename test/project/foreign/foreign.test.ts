import assert from "node:assert/strict";
import path from "node:path";
import { describeProject } from "../../../server/src/cli/verbose";
import { diagnosticsOf } from "../../../server/src/ide/diagnostics/diagnostics";
import { codesIn, makeFolder, resolved, workspaceIn } from "../folders";
import { casesFor } from "./cases";

function reportsIn(root, options = {}) {
  const workspace = workspaceIn(root, options);
  return workspace.listFiles().flatMap((file) =>
    diagnosticsOf(workspace, file).map(({ span, severity, code }) => {
      const line = workspace.analysisOf(file).file.source.lineOf(span.start) + 1;
      return `${path.relative(root, file)}:${line} ${severity} ${code}`;
    }),
  );
}

for (const tool of ["mypy", "pyright"]) {
  describe(`${tool}'s settings`, () => {
    for (const { title, files, marks } of casesFor(tool)) {
      it(title, () => {
        const expected = marks.map(({ place, severity, code }) => `${place} ${severity} ${code}`);
        assert.deepEqual(reportsIn(makeFolder(files)).sort(), expected.sort());
      });
    }
  });
}

describe("other tools' settings", () => {
  const CODE = { "a.py": "import nolib\nlen(1)\ndef f(x): len()\n" };
  const MYPY = { "mypy.ini": "[mypy]\nignore_missing_imports = 1" };

  it("give way to Taipan's own severities and strictness", () => {
    const root = makeFolder({ ...CODE, ...MYPY, "taipan.toml": 'severity.import-not-found = "warning"' });
    const common = ["a.py:1 warning import-not-found", "a.py:2 error arg-type"];
    assert.deepEqual(reportsIn(root), [...common, "a.py:3 warning call-arg"]);
    assert.deepEqual(reportsIn(root, { strict: true }), [
      ...common,
      "a.py:3 error no-untyped-def",
      "a.py:3 error call-arg",
    ]);
    const relaxed = { "a.py": "def f(x): ...", "mypy.ini": "[mypy]\nstrict = 1", "taipan.toml": "strict = false" };
    assert.deepEqual(reportsIn(makeFolder(relaxed)), []);
  });

  it("are both followed, unless one is off in favour of the other", () => {
    const both = (settings) => reportsIn(makeFolder({ ...CODE, ...MYPY, "pyrightconfig.json": settings }));
    assert.deepEqual(both('{ "reportCallIssue": false }'), ["a.py:2 error arg-type"]);
    assert.deepEqual(both('{ "typeCheckingMode": "off" }'), ["a.py:2 error arg-type", "a.py:3 warning call-arg"]);
    const off = { "a.py": "len(1)", "mypy.ini": "[mypy]\nignore_errors = 1", "pyrightconfig.json": "{}" };
    assert.deepEqual(reportsIn(makeFolder(off)), ["a.py:1 error arg-type"]);
  });

  it("get a warning when they switch everything off", () => {
    const [problem] = workspaceIn(makeFolder({ "pyrightconfig.json": '{\n"typeCheckingMode": "off" }' })).problems();
    assert.deepEqual([problem.line, problem.severity], [1, "warning"]);
  });

  it("get a warning for a value that cannot be read", () => {
    const root = makeFolder({
      "mypy.ini": "[mypy]\nstrict = True  # why\n[mypy-a]\ndisable_error_code = Index",
      "pyproject.toml": '[tool.pyright]\ntypeCheckingMode = "Basic"\nreportCallIssue = {}',
    });
    const messages = workspaceIn(root)
      .problems()
      .map(({ line, message }) => `${line + 1}: ${message}`);
    assert.deepEqual(messages.sort(), [
      '2: "strict" must be true or false, not "True  # why"',
      '2: "typeCheckingMode" must be "off", "basic", "standard" or "strict"',
      '3: "reportCallIssue" must be true, false or a severity',
      '4: "disable_error_code" has "Index", which is not an error code',
    ]);
  });

  it("silence an ignored file even when it is named", () => {
    const root = makeFolder({ ...CODE, "pyrightconfig.json": '{ "ignore": ["a.py"] }' });
    assert.deepEqual(codesIn(workspaceIn(root), `${root}/a.py`), []);
  });

  it("may include a folder outside the project", () => {
    const settings = '{ "include": ["../shared", "app"], "reportMissingImports": false }';
    const root = makeFolder({
      "p/pyrightconfig.json": settings,
      "p/app/a.py": "",
      "shared/s.py": "import nolib\nlen(1)",
    });
    assert.deepEqual(reportsIn(`${root}/p`), ["../shared/s.py:2 error arg-type"]);
    assert.deepEqual(reportsIn(`${root}/p/app`), []);
  });

  it("take paths from variables, and a conda environment", () => {
    const root = makeFolder({
      "mypy.ini": "[mypy]\nmypy_path = $VENDOR/one",
      "pyrightconfig.json": '{ "venvPath": "envs", "venv": "c" }',
      ...Object.fromEntries(
        ["a", "x/one/p", "y/q", "envs/c/conda-meta/h", "envs/c/lib/python3.9/os"].map((name) => [`${name}.py`, ""]),
      ),
    });
    const workspace = workspaceIn(root, { variables: { VENDOR: `${root}/x`, MYPYPATH: "y" } });
    assert.deepEqual(
      [resolved(workspace, root, "a.py", "p"), resolved(workspace, root, "a.py", "q")],
      ["x/one/p.py", "y/q.py"],
    );
    assert.equal(workspace.projectOf(`${root}/a.py`).target.version, 309);
  });

  it("follow a comment that is typed inside a function", () => {
    const workspace = workspaceIn(makeFolder());
    const text = (comment) => `def f():\n    ${comment}\n    pass\ndef g(x: int = None): ...\n`;
    workspace.open("untitled:1", text("# soon"));
    assert.deepEqual(codesIn(workspace, "untitled:1"), ["4: assignment"]);
    workspace.update("untitled:1", text("# mypy: implicit-optional"));
    assert.deepEqual(codesIn(workspace, "untitled:1"), []);
  });

  it("have the keys that mean nothing here named by --verbose", () => {
    const root = makeFolder({
      "mypy.ini":
        "[mypy]\nplugins = a\nstrict = 1\nfiles = .\n[mypy-a]\nfollow_imports = skip\nno_implicit_optional = 1",
      "pyrightconfig.json":
        '{ "reportUnusedImport": true, "reportCallIssue": false, "executionEnvironments": [{ "x": 1 }] }',
    });
    const lines = describeProject(workspaceIn(root).projectOf(`${root}/a.py`)).match(/".*(?= has no meaning)/g);
    assert.deepEqual(lines, [
      ...['"reportUnusedImport" in pyrightconfig.json', '"x" in pyrightconfig.json'],
      ...['"plugins" in mypy.ini', '"follow_imports" in mypy.ini'],
    ]);
  });
});
