import assert from "node:assert/strict";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { dependencyProviding } from "../../server/src/project/dependencies/dependencies";
import { codesIn, makeFolder, workspaceIn } from "./folders";

function dependenciesIn(files) {
  const root = makeFolder(files);
  return workspaceIn(root).projectOf(`${root}/main.py`).dependencies;
}

describe("declared dependencies", () => {
  for (const [name, text] of [
    ["pyproject.toml", '[project]\ndependencies = ["one[x]>=1; os_name == \'nt\'"]\noptional-dependencies.a = ["Two"]'],
    ["pyproject.toml", '[dependency-groups]\na = ["one @ file:///one"]\nb = [{ include-group = "a" }, "Two (>1)"]'],
    ["pyproject.toml", '[tool.poetry]\ndependencies = { python = "^3.9", one = "*" }\ngroup.a.dependencies.Two = "*"'],
    ["setup.cfg", "[options]\ninstall_requires =\n    one>=1\n[options.extras_require]\na = Two\n"],
    ["setup.py", "setup(install_requires=[\n  'one[x]',  # not 'this'\n  \"Two\"], name='three')"],
    ["Pipfile", '[packages]\none = "*"\n[dev-packages]\nTwo = "*"'],
    ["environment.yml", "channels:\n  - forge\ndependencies:\n  - python=3.9\n  - forge::one=1\n  - pip:\n    - Two\n"],
    ["requirements-dev.txt", "# three\r\n-e .\r\none==1 \\\r\n  --hash=sha256:0\r\n-e git+file:///t#egg=Two\r\nONE"],
    ["requirements/base.in", "one  # why\n./local\nTwo"],
  ]) {
    it(`are read from ${name}: ${JSON.stringify(text)}`, () => {
      assert.deepEqual(
        dependenciesIn({ [name]: text }).map(({ name }) => name),
        ["one", "Two"],
      );
    });
  }

  it("follow -r, even in a circle", () => {
    const found = dependenciesIn({ "requirements.txt": "-r x/a.txt", "x/a.txt": "one\n-r ../requirements.txt" });
    assert.deepEqual(
      found.map(({ name, file }) => [name, path.basename(file)]),
      [["one", "a.txt"]],
    );
  });

  it("have the import names that their installation records, or else likely ones", () => {
    const site = ".venv/lib/python3.12/site-packages";
    const dependencies = dependenciesIn({
      "requirements.txt": "odd.name\nPyYAML\npython-dateutil\ngoogle-cloud-storage\n",
      ".venv/pyvenv.cfg": "",
      [`${site}/odd_name-1.dist-info/RECORD`]:
        "../../bin/x,,\nother/a.py,,\nsolo.py,,\nodd_name-1.dist-info/RECORD,,\n",
    });
    assert.deepEqual([dependencies[0].isInstalled, dependencies[0].importNames], [true, ["other", "solo"]]);
    assert.deepEqual(
      ["yaml", "dateutil.tz", "google.cloud.storage", "google.auth"].map(
        (module) => dependencyProviding(dependencies, module)?.name,
      ),
      ["PyYAML", "python-dateutil", "google-cloud-storage", undefined],
    );
  });
});

describe("a dependency that is declared, but not installed", () => {
  it("is called so, with the file that declares it", () => {
    const root = makeFolder({
      "requirements.txt": "httpx\nPyYAML",
      ".venv/pyvenv.cfg": "",
      "a.py": "import httpx, yaml",
    });
    assert.deepEqual(
      diagnosticsOf(workspaceIn(root), `${root}/a.py`).map(({ severity, message }) => [
        severity,
        message.split("\n")[1],
      ]),
      [
        ["error", "`httpx` is declared in requirements.txt, but is not installed"],
        ["warning", "`PyYAML` is declared in requirements.txt, but is not installed"],
      ],
    );
  });
});

describe("a script with inline metadata", () => {
  const header = (version) =>
    `# /// script\n# requires-python = ">=${version}"\n# dependencies = [\n#   "httpx>=1",\n# ]\n# ///\n`;
  const CODE = "import tomllib, httpx\ntype X = int\nimport other\n";
  const PROJECT = { "pyproject.toml": '[project]\nrequires-python = ">=3.9"' };

  it("has its own version and dependencies, whatever its line ends", () => {
    const root = makeFolder({
      ...PROJECT,
      "a.py": header("3.12") + CODE,
      "b.py": (header("3.12") + CODE).replaceAll("\n", " \r"),
      "c.py": CODE,
    });
    const workspace = workspaceIn(root);
    for (const name of ["a", "b"]) assert.deepEqual(codesIn(workspace, `${root}/${name}.py`), ["9: import-not-found"]);
    assert.equal(codesIn(workspace, `${root}/c.py`).length, 4);
  });

  it("follows an edit of its version", () => {
    const root = makeFolder(PROJECT);
    const workspace = workspaceIn(root);
    workspace.open(`${root}/a.py`, header("3.12") + CODE);
    assert.deepEqual(codesIn(workspace, `${root}/a.py`), ["9: import-not-found"]);
    workspace.update(`${root}/a.py`, header("3.11") + CODE);
    assert.deepEqual(codesIn(workspace, `${root}/a.py`), ["8: syntax", "9: import-not-found"]);
  });
});
