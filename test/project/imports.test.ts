import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { codesIn, makeEnvironment, makeFolder, moduleFrom, resolved, workspaceIn, writeFiles } from "./folders";

const empty = (...names) => Object.fromEntries(names.map((name) => [name, ""]));

function assertResolves(root, from, expected, options = {}) {
  const workspace = workspaceIn(root, options);
  const actual = Object.keys(expected).map((name) => [name, resolved(workspace, root, from, name)]);
  assert.deepEqual(Object.fromEntries(actual), expected);
}

describe("imports within a project", () => {
  it("prefers a package to a module, a stub to source, and a module to a bare folder", () => {
    const root = makeFolder(empty("main.py", "a.py", "a/__init__.py", "b.py", "b.pyi", "c.py", "c/data.py", "d/e.py"));
    assertResolves(root, "main.py", { a: "a/__init__.py", b: "b.pyi", c: "c.py", d: "namespace", "d.e": "d/e.py" });
    assertResolves(root, "main.py", { "c.data": undefined, A: undefined, constructor: undefined });
  });

  it("follows relative imports", () => {
    const root = makeFolder(empty("p/__init__.py", "p/a.py", "p/q/__init__.py", "p/q/b.py", "p/q/c.py"));
    assertResolves(root, "p/q/b.py", { ".": "p/q/__init__.py", ".c": "p/q/c.py", "..a": "p/a.py", ".a": undefined });
  });

  it("gives one module and one file, however they are reached", () => {
    const root = makeFolder(empty("src/p/__init__.py", "src/p/a.py", "src/p/b.py"));
    const workspace = workspaceIn(root);
    const [relative, absolute] = [".a", "p.a"].map((name) => moduleFrom(workspace, `${root}/src/p/b.py`, name));
    assert.equal(relative, absolute);
    assert.equal(absolute.load(), workspace.analysisOf(`${root}/src/p/a.py`).file);
    assert.equal(absolute.load().moduleName, "p.a");
  });

  it("finds a script's siblings, but not the script itself in place of a library", () => {
    const root = makeFolder(empty("tools/run.py", "tools/helper.py", "tools/yaml.py", "main.py"));
    assertResolves(root, "tools/run.py", { helper: "tools/helper.py" });
    assertResolves(root, "tools/yaml.py", { yaml: "typeshed/stubs/yaml/__init__.pyi" });
    assertResolves(root, "main.py", { helper: undefined });
  });

  it("lets the project shadow a standard module for itself alone, and never a core one", () => {
    const root = makeFolder(empty("main.py", "enum.py", "typing.py"));
    assertResolves(root, "main.py", { enum: "enum.py", typing: "typeshed/stdlib/typing.pyi" });
    const workspace = workspaceIn(root);
    const re = moduleFrom(workspace, `${root}/main.py`, "re").load();
    assert.equal(moduleFrom(workspace, re.path, "enum").load().origin, "standardLibrary");
  });

  it("treats a root that is a package as a package", () => {
    const root = path.join(makeFolder(empty("p/__init__.py", "p/logging.py", "p/a.py")), "p");
    assertResolves(root, "a.py", { logging: "typeshed/stdlib/logging/__init__.pyi", "p.logging": "logging.py" });
    assert.equal(workspaceIn(root).analysisOf(`${root}/a.py`).file.moduleName, "p.a");
  });

  it("joins a namespace package over several roots", () => {
    const root = makeFolder({ ...empty("one/ns/a.py", "two/ns/b.py"), "taipan.toml": 'extra-paths = ["one"]' });
    const options = { variables: { PYTHONPATH: `${root}/two` } };
    assertResolves(root, "one/ns/a.py", { "ns.b": "two/ns/b.py", ".b": "two/ns/b.py" }, options);
  });

  for (const [name, text] of [
    ["pyproject.toml", 'tool.setuptools.package-dir = { "" = "lib" }'],
    ["pyproject.toml", 'tool.setuptools.packages.find.where = ["lib"]'],
    ["pyproject.toml", 'tool.poetry.packages = [{ include = "p", from = "lib" }]'],
    ["pyproject.toml", 'tool.hatch.build.targets.wheel.packages = ["lib/p"]'],
    ["pyproject.toml", 'tool.pdm.build.package-dir = "lib"'],
    ["pyproject.toml", 'tool.uv.build-backend.module-root = "lib"'],
    ["pyproject.toml", 'tool.maturin.python-source = "lib"'],
    ["pyproject.toml", 'tool.pytest.pythonpath = ["lib"]'],
    ["pyproject.toml", 'tool.pytest.ini_options.pythonpath = "lib"'],
    ["setup.cfg", "[options]\npackage_dir =\n    = lib\n"],
    ["setup.cfg", "[options.packages.find]\nwhere = lib\n"],
    ["setup.py", "from setuptools import setup\nsetup(package_dir={'': 'lib'})"],
    ["pytest.ini", "[pytest]\npythonpath = . lib\n"],
  ]) {
    it(`finds the source folder in ${name}: ${JSON.stringify(text)}`, () => {
      const root = makeFolder({ [name]: text, "lib/p/__init__.py": "", "tests/t.py": "" });
      assert.equal(resolved(workspaceIn(root), root, "tests/t.py", "p"), "lib/p/__init__.py");
    });
  }

  it("has the standard modules of the target version", () => {
    const root = makeFolder(empty("main.py"));
    const old = { tomllib: undefined, "asyncio.taskgroups": undefined, imp: "typeshed/stdlib/imp.pyi" };
    assertResolves(root, "main.py", old, { pythonVersion: "3.10" });
    const recent = { tomllib: "typeshed/stdlib/tomllib.pyi", imp: undefined, distutils: undefined };
    assertResolves(root, "main.py", recent, { pythonVersion: "3.12" });
    assert.deepEqual(workspaceIn(root).projectOf(`${root}/main.py`).standardModuleLifetime("distutils.core"), {
      first: 300,
      last: 311,
    });
  });
});

describe("imports that depend on how a file is run", () => {
  const LOGGING = "typeshed/stdlib/logging/__init__.pyi";
  const GUARD = 'if __name__ == "__main__": ...';

  it("look in a script's own folder first", () => {
    const root = makeFolder({
      ...empty("utils.py", "scripts/utils.py", "scripts/logging.py", "scripts/go.py", "a/b/logging.py"),
      "a/b/go.py": GUARD,
    });
    assertResolves(root, "scripts/go.py", { utils: "scripts/utils.py", logging: "scripts/logging.py" });
    assertResolves(root, "a/b/go.py", { logging: "a/b/logging.py" });
  });

  for (const evidence of [
    { "app/other.py": "from . import go" },
    { "app/other.py": "import app.go" },
    { "app/logging.py": "import logging" },
  ]) {
    it(`do not look first in a namespace package, known by ${JSON.stringify(evidence)}`, () => {
      const root = makeFolder({ "app/logging.py": "", "app/go.py": GUARD, ...evidence });
      assertResolves(root, "app/go.py", { logging: LOGGING });
    });
  }

  it("find a namespace package that holds a module of its own name", () => {
    const root = makeFolder(empty("src/shop/shop.py", "src/shop/c.py", "src/shop/utils/a.py"));
    for (const from of ["c.py", "shop.py", "utils/a.py"]) {
      const expected = { "shop.utils.a": "src/shop/utils/a.py", "shop.shop": "src/shop/shop.py" };
      assertResolves(root, `src/shop/${from}`, expected);
    }
  });

  it("take a module beside an __init__.py only where the folder has a script", () => {
    const files = empty("app/__init__.py", "app/payments.py", "app/views.py");
    const found = (more) => {
      const root = makeFolder({ ...files, ...more });
      return resolved(workspaceIn(root), root, "app/views.py", "payments");
    };
    assert.equal(found({}), undefined);
    assert.equal(found({ "app/go.py": GUARD }), "app/payments.py");
    assert.equal(found({ "app/go.py": GUARD, "requirements.txt": "django-payments" }), undefined);
    assert.equal(found({ "app/go.py": GUARD, "app/views.py": "from .go import x" }), undefined);
  });

  for (const code of [
    'sys.path.insert(0, str(Path(__file__).parent / "lib"))',
    'HERE = os.path.dirname(os.path.abspath(__file__))\nsys.path.append(os.path.join(HERE, "..", "tools", "lib"))',
    'if True:\n    sys.path += [str(Path(__file__).resolve().parents[1].joinpath("tools/lib"))]',
    'sys.path = [os.path.dirname(__file__) + "/lib"] + sys.path',
    'sys.path[:0] = ["tools/lib"]',
    'site.addsitedir("lib")',
  ]) {
    it(`follow ${JSON.stringify(code)}`, () => {
      const root = makeFolder({ "tools/go.py": code, ...empty("tools/lib/helper.py", "tools/other.py") });
      assertResolves(root, "tools/go.py", { helper: "tools/lib/helper.py" });
      assertResolves(root, "tools/other.py", { helper: undefined });
    });
  }

  it("follow the folders that a conftest.py adds, as it is edited", () => {
    const root = makeFolder({ ...empty("tests/conftest.py", "lib/helper.py"), "tests/a/test_a.py": "import helper" });
    const workspace = workspaceIn(root);
    assert.deepEqual(codesIn(workspace, `${root}/tests/a/test_a.py`), ["1: import-not-found"]);
    const affected = workspace.open(`${root}/tests/conftest.py`, 'import sys\nsys.path.append("lib")');
    assert.ok(affected.includes(`${root}/tests/a/test_a.py`));
    assert.deepEqual(codesIn(workspace, `${root}/tests/a/test_a.py`), []);
  });
});

describe("a library that has only stubs", () => {
  const SITE = ".venv/lib/python3.12/site-packages";
  const codes = (text, files = {}) => {
    const root = makeFolder({ "main.py": text, ".venv/pyvenv.cfg": "", [`${SITE}/google/other.py`]: "", ...files });
    return codesIn(workspaceIn(root), `${root}/main.py`);
  };

  it("gets a warning until it is installed", () => {
    const text = "import yaml.error\nfrom google.protobuf import message\nimport own";
    const stubs = empty(`${SITE}/own-stubs/__init__.pyi`);
    assert.deepEqual(
      codes(text, stubs),
      [1, 2, 3].map((line) => `${line}: import-not-installed`),
    );
    const installed = empty(`${SITE}/yaml/__init__.py`, `${SITE}/google/protobuf/__init__.py`, `${SITE}/own.abi3.so`);
    assert.deepEqual(codes(text, { ...stubs, ...installed }), []);
  });

  it("gets none where the import is not run, or may fail", () => {
    const text =
      "import typing\nif typing.TYPE_CHECKING:\n    import yaml\ntry:\n    import toml\nexcept ImportError: ...";
    assert.deepEqual(codes(text), []);
  });
});

describe("imports from an environment", () => {
  let root, site;
  before(() => {
    root = makeFolder(empty("main.py", "mine.py", "docker/Dockerfile", "toml/load.py"));
    const elsewhere = makeFolder(
      empty("added/by_pth.py", "lib/__init__.py", "lib/part.py", "solo.py", "h/__init__.py"),
    );
    site = makeEnvironment(`${root}/.venv`, {
      ...empty("mine.py", "json.py", "untyped/__init__.py", "docker/__init__.py"),
      ...empty("full/__init__.py", "full/extra.py", "full/py.typed", "full-stubs/__init__.pyi"),
      ...empty("half/__init__.py", "half/a.py", "half/b.py", "half-stubs/__init__.pyi", "half-stubs/a.pyi"),
      "half-stubs/py.typed": "partial\n",
      ...empty("requests/__init__.py", "requests/py.typed", "yaml/__init__.py", "yaml/newer.py"),
      ...empty("fast.cpython-311-x86_64-linux-gnu.so", "win.cp311-win_amd64.pyd", "both.abi3.so", "both.pyi"),
      ...empty("google/protobuf/__init__.py", "google/other/__init__.py", "old/here.py"),
      "old/__init__.py": "__path__ = __import__('pkgutil').extend_path(__path__, __name__)",
      "added.pth": `# a comment\r\n${elsewhere}/added\r\n`,
      "__editable__.x.pth": "import __editable___x_finder; __editable___x_finder.install()",
      "__editable___x_finder.py": `MAPPING: dict[str, str] = {'renamed': '${elsewhere}/lib', 'space.solo': '${elsewhere}/solo'}\n`,
      "_h.pth": "import _editable_impl_h",
      "_editable_impl_h.py": `F.map_module('hatched', '${elsewhere}/h/__init__.py')`,
    });
    writeFiles(elsewhere, empty("added/old/there.py"));
  });

  it("puts the project and the standard library first", () => {
    assertResolves(root, "main.py", { mine: "mine.py", json: "typeshed/stdlib/json/__init__.pyi" });
  });

  it("takes a stub package over the package, filling in only when it is partial", () => {
    assertResolves(root, "main.py", {
      full: "site/full-stubs/__init__.pyi",
      "full.extra": undefined,
      "half.a": "site/half-stubs/a.pyi",
      "half.b": "site/half/b.py",
    });
  });

  it("puts typeshed's stubs after py.typed and before untyped source", () => {
    assertResolves(root, "main.py", {
      requests: "site/requests/__init__.py",
      yaml: "typeshed/stubs/yaml/__init__.pyi",
      "yaml.newer": "site/yaml/newer.py",
      untyped: "site/untyped/__init__.py",
      "google.protobuf": "typeshed/stubs/google/protobuf/__init__.pyi",
      "google.other": "site/google/other/__init__.py",
    });
  });

  it("does not let typeshed hide the project's folder, nor a folder of data hide a library", () => {
    assertResolves(root, "main.py", { "toml.load": "toml/load.py", docker: "typeshed/stubs/docker/__init__.pyi" });
  });

  it("knows compiled modules", () => {
    assertResolves(root, "main.py", {
      fast: "compiled",
      "fast.sub": "compiled",
      win: "compiled",
      both: "site/both.pyi",
    });
  });

  it("follows .pth files, editable installs and pkgutil namespaces", () => {
    const workspace = workspaceIn(root);
    const names = ["by_pth", "renamed.part", "space.solo", "hatched", "old.here", "old.there"];
    const files = names.map((name) => moduleFrom(workspace, `${root}/main.py`, name)?.load());
    assert.deepEqual(
      files.map((file) => [file?.moduleName, file?.origin]),
      names.map((name) => [name, "library"]),
    );
  });

  it("finds the source behind a stub", () => {
    const workspace = workspaceIn(root);
    const behind = (name) =>
      workspace.projectOf(`${root}/main.py`).sourceBehind(moduleFrom(workspace, `${root}/main.py`, name).load())?.path;
    assert.equal(behind("yaml"), `${site}/yaml/__init__.py`);
    assert.equal(behind("half.a"), `${site}/half/a.py`);
    assert.match(behind("json.decoder"), /python3\.\d+\/json\/decoder\.py$/);
    assert.equal(behind("both"), undefined);
  });

  it("lists what can be imported", () => {
    const { project, file } = workspaceIn(root, { pythonVersion: "3.12" }).analysisOf(`${root}/main.py`);
    const names = project.topLevelModuleNames(file);
    const wanted = ["fast", "mine", "os", "renamed", "yaml"];
    assert.deepEqual(
      names.filter((name) => [...wanted, "imp", "psutil", "full-stubs"].includes(name)),
      wanted,
    );
    assert.deepEqual(project.resolveImport(file, 0, ["half"]).submoduleNames(), ["a", "b"]);
  });

  it("knows an editable install of a project that is opened through a link", () => {
    const real = makeFolder(empty("code/p/__init__.py", "main.py"));
    makeEnvironment(`${real}/.venv`, { "p.pth": `${real}/code` });
    const link = `${makeFolder()}/link`;
    fs.symlinkSync(real, link);
    assertResolves(link, "main.py", { p: "code/p/__init__.py" });
  });
});
