import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { oldestAllowed } from "../../server/src/project/settings/settings";
import { makeFolder, resolved, workspaceIn } from "./folders";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));
const listed = (root, paths?) =>
  workspaceIn(root)
    .listFiles(paths?.map((each) => path.join(root, each)))
    .map((file) => path.relative(root, file));
const targetOf = (files, options = {}) => {
  const root = makeFolder(files);
  return workspaceIn(root, options).projectOf(`${root}/main.py`).target;
};
const problemsOf = (files) =>
  workspaceIn(makeFolder(files))
    .problems()
    .map(({ line, severity, message }) => `${line + 1} ${severity}: ${message}`);

describe("settings", () => {
  it("takes the version from the option, the settings, requires-python, then the environment", () => {
    const environment = { ".venv/pyvenv.cfg": "version_info = 3.13.1" };
    const required = { ...environment, "pyproject.toml": '[project]\nrequires-python = ">=3.9"' };
    const set = { ...required, "taipan.toml": 'python-version = "3.10"\npython-platform = "win32"' };
    assert.equal(targetOf(set, { pythonVersion: "3.11" }).version, 311);
    assert.deepEqual(targetOf(set), { version: 310, platform: "win32" });
    assert.equal(targetOf(required).version, 309);
    assert.equal(targetOf(environment).version, 313);
    assert.equal(targetOf({ "pyproject.toml": '[project]\nrequires-python = ">=3.6"' }).version, 308);
    assert.equal(targetOf({ "setup.py": "import setuptools\nsetuptools.setup(python_requires='>=3.9')" }).version, 309);
  });

  it("reads the lower bound of a version specifier", () => {
    const cases = {
      "<3.13, >= 3.10": 310,
      "~=3.9": 309,
      "==3.11.*": 311,
      "^3.12": 312,
      ">3.9": 309,
      ">=3.9, !=3.9.*": 310,
      "<3.12": undefined,
    };
    for (const [specifier, oldest] of Object.entries(cases)) assert.equal(oldestAllowed(specifier), oldest, specifier);
    assert.equal(oldestAllowed(">=3.8, !=3.9.0"), 308);
  });

  it("applies severities, with later overrides winning", () => {
    const root = makeFolder({
      ...Object.fromEntries(["a.py", "tests/b.py", "tests/old/c.py"].map((name) => [name, "import nowhere\n"])),
      "pyproject.toml": `[tool.taipan]
        severity = { import-not-found = "warning" }
        [[tool.taipan.overrides]]
        include = ["tests"]
        extended-narrowing = false
        severity.import-not-found = "information"
        [[tool.taipan.overrides]]
        include = ["**/old"]
        severity.import-not-found = "ignore"`,
    });
    const workspace = workspaceIn(root);
    const outcome = workspace.listFiles().map((each) => {
      const { project, file } = workspace.analysisOf(each);
      return [diagnosticsOf(workspace, each)[0]?.severity, project.extendedNarrowing(file)];
    });
    assert.deepEqual(outcome, [
      ["warning", true],
      ["information", false],
      [undefined, false],
    ]);
  });

  it("lets a sub-project inherit settings, and keep its own requires-python", () => {
    const root = makeFolder({
      "taipan.toml": 'python-platform = "darwin"',
      "part/pyproject.toml": '[project]\nrequires-python = ">=3.9"',
    });
    assert.deepEqual(workspaceIn(root).projectOf(`${root}/part/a.py`).target, { version: 309, platform: "darwin" });
    assert.equal(workspaceIn(`${root}/part`).projectOf(`${root}/part/a.py`).target.platform, "darwin");
  });

  it("places each problem and suggests the word meant", () => {
    const lines = [
      ...["[tool.other]", "exclde = 1", "[tool.taipan]", "exclde = []", "python-version = 3.10", 'include = "src"'],
      ...['version = "3.9"', "[tool.taipan.severity]", 'import-not-fuond = "error"', 'syntax = "loud"'],
    ];
    assert.deepEqual(problemsOf({ "pyproject.toml": lines.join("\n") }), [
      '4 warning: Unknown setting "exclde"; did you mean "exclude"?',
      '5 error: "python-version" must be in quotes, as in "3.12"',
      '6 error: "include" must be a list of strings, as in ["src"]',
      '7 warning: Unknown setting "version"; did you mean "python-version"?',
      '9 warning: Unknown code "import-not-fuond"; did you mean "import-not-found"?',
      '10 error: "syntax" must be "error", "warning", "information" or "ignore"',
    ]);
  });

  it("warns of a path that is empty or leads nowhere", () => {
    const settings = 'include = ["src", "scr", "lib/*.py"]\nexclude = ["", "build"]\nextra-paths = ["src", "stubs"]';
    const workspace = workspaceIn(makeFolder({ "taipan.toml": settings, "src/a.py": "" }));
    assert.equal(workspace.listFiles().length, 1);
    assert.deepEqual(
      workspace
        .problems()
        .map(({ line, severity, message }) => `${line + 1} ${severity}: ${message}`)
        .sort(),
      [
        '1 warning: "include" names "scr", which does not exist',
        '2 warning: "exclude" has an empty path, which is left out',
        '3 warning: "extra-paths" names "stubs", which does not exist',
      ],
    );
  });

  it("carries on with defaults after a broken file", () => {
    const files = { "taipan.toml": 'python-version = "3.9"\nexclude = [oops]\n' };
    assert.match(problemsOf(files).join("|"), /^2 error: Invalid TOML: [^|\n]+$/);
    assert.equal(targetOf(files).version, 314);
  });

  it("only warns of a broken pyproject.toml that is nested", () => {
    const workspace = workspaceIn(makeFolder({ "template/pyproject.toml": "{{ name }}" }));
    workspace.listFiles();
    assert.deepEqual(
      workspace.problems().map(({ severity }) => severity),
      ["warning"],
    );
  });

  it("follows pyright's `extends`, and says when it goes round", () => {
    const root = makeFolder({
      "pyrightconfig.json": '{ "extends": "conf/base.json", "pythonVersion": "3.10" }',
      "conf/base.json": '{ "extends": "../pyrightconfig.json", "exclude": ["../gen"], "pythonVersion": "3.9" }',
      "gen/a.py": "",
      "b.py": "",
    });
    const workspace = workspaceIn(root);
    assert.deepEqual(workspace.listFiles(), [`${root}/b.py`]);
    assert.equal(workspace.projectOf(`${root}/b.py`).target.version, 310);
    assert.deepEqual(
      workspace.problems().map(({ message }) => message),
      ['"extends" names "../pyrightconfig.json", which leads back to this file'],
    );
  });

  it("reads another tool's unquoted 3.10", () => {
    const root = makeFolder({ "pyproject.toml": "tool.mypy.python_version = 3.10" });
    assert.equal(workspaceIn(root).projectOf(`${root}/a.py`).target.version, 310);
  });

  it("reads files as Windows saves them", () => {
    const text = '\ufeffpython-version = "3.9"\r\n';
    for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le")]) {
      assert.equal(targetOf({ "taipan.toml": bytes }).version, 309);
    }
  });

  it("names a character that only looks right", () => {
    assert.match(problemsOf({ "taipan.toml": "strict =\u00a0true" })[0], /^1 error: .*has a no-break space/);
    assert.match(problemsOf({ "pyrightconfig.json": "{\n“include”: [] }" })[0], /^2 warning: .*has a curly quote/);
  });

  it("says when a file is not UTF-8, and when another tool's version cannot be used", () => {
    assert.match(problemsOf({ "taipan.toml": Buffer.from('\nexclude = ["café"]', "latin1") })[0], /^2 error: .*UTF-8/);
    assert.match(problemsOf({ "mypy.ini": "[mypy]\npython_version = 3.6" })[0], /^2 warning: .*not "3.6"/);
  });

  const OTHER_TOOLS = {
    "pyrightconfig.json": `{ // a comment
      "include": ["app"], "exclude": ["**/gen"], "extraPaths": ["vendor"], "pythonVersion": "3.9", }`,
    "mypy.ini":
      "[mypy]\nfiles = app\nmypy_path = $MYPY_CONFIG_FILE_DIR/vendor\npython_version = 3.9\nexclude = (?x)(\n    /gen/  # generated\n    | ^none$\n  )\n",
    "pyproject.toml": '[tool.mypy]\nfiles = ["app"]\nmypy_path = "vendor"\npython_version = "3.9"\nexclude = ["gen/$"]',
  };
  for (const [name, text] of Object.entries(OTHER_TOOLS)) {
    it(`borrows paths and the version from ${name}, and lets Taipan's own settings add to them`, () => {
      const files = { [name]: text, ...empty("app/a.py", "app/gen/b.py", "vendor/v.py") };
      const root = makeFolder(files);
      assert.deepEqual(listed(root), ["app/a.py"]);
      assert.equal(resolved(workspaceIn(root), root, "app/a.py", "v"), "vendor/v.py");
      assert.equal(targetOf(files).version, 309);
      assert.equal(targetOf({ ...files, "taipan.toml": 'python-version = "3.12"' }).version, 312);
      assert.equal(targetOf({ ...files, "taipan.toml": "borrow-settings = false" }).version, 314);
      const more = makeFolder({ ...files, ...empty("app/old.py"), "taipan.toml": 'exclude = ["old.py"]' });
      assert.deepEqual(listed(more), ["app/a.py"]);
    });
  }
});

describe("listing files", () => {
  it("skips environments, hidden folders and caches", () => {
    const skipped = ["env/pyvenv.cfg", "env/x.py", "c/conda-meta/h", "c/x.py", ".tox/x.py", "node_modules/x.py"];
    assert.deepEqual(listed(makeFolder(empty("a.py", "b/c.pyi", "d.txt", ...skipped))), ["a.py", "b/c.pyi"]);
  });

  it("respects nested .gitignore files, unless told not to", () => {
    const files = {
      ...empty("a.py", "build/b.py", "p/x_gen.py", "q/x_gen.py"),
      ".gitignore": "build/\r\n*_gen.py\r\n",
      "q/.gitignore": "!x_gen.py",
    };
    assert.deepEqual(listed(makeFolder(files)), ["a.py", "q/x_gen.py"]);
    assert.deepEqual(listed(makeFolder(files), ["p", "build"]), ["build/b.py"]);
    assert.equal(listed(makeFolder({ ...files, "taipan.toml": "respect-gitignore = false" })).length, 4);
  });

  it("applies include and exclude, and lets a path that is asked for overrule them", () => {
    const root = makeFolder({
      ...empty("src/a.py", "src/migrations/m.py", "src/a_pb2.py", "src/[old]/o.py", "other.py"),
      "taipan.toml": 'include = ["src"]\nexclude = ["migrations", "*_pb2.py", "src/[old]"]',
    });
    assert.deepEqual(listed(root), ["src/a.py"]);
    assert.deepEqual(listed(root, ["."]), ["other.py", "src/a.py"]);
    assert.deepEqual(listed(root, ["src/migrations", "src/a_pb2.py"]), ["src/a_pb2.py", "src/migrations/m.py"]);
  });

  it("matches an accented name however it is composed", () => {
    assert.deepEqual(
      listed(makeFolder({ ...empty("a.py", "cafe\u0301/b.py"), "taipan.toml": 'exclude = ["caf\u00e9"]' })),
      ["a.py"],
    );
  });

  it("ends a loop of links, and lists a folder once, under its own name", () => {
    const root = makeFolder(empty("real/a.py"));
    fs.symlinkSync(root, `${root}/real/loop`);
    fs.symlinkSync("real", `${root}/alias`);
    fs.symlinkSync(makeFolder(empty("b.py")), `${root}/outside`);
    assert.deepEqual(listed(root), ["outside/b.py", "real/a.py"]);
  });

  it("lists a file once, though links lead to it too", () => {
    const [root, elsewhere] = [makeFolder(empty("real.py")), makeFolder(empty("far.py"))];
    fs.symlinkSync("real.py", `${root}/alias.py`);
    for (const name of ["one.py", "two.py"]) fs.symlinkSync(`${elsewhere}/far.py`, `${root}/${name}`);
    assert.deepEqual(listed(root), ["one.py", "real.py"]);
  });

  it("does not follow a link up out of the folder that was asked for", () => {
    const root = makeFolder(empty("tests/a.py", "b.py"));
    fs.symlinkSync("..", `${root}/tests/up`);
    assert.deepEqual(workspaceIn(root).listFiles([`${root}/tests`]), [`${root}/tests/a.py`]);
  });
});
