import assert from "node:assert/strict";
import path from "node:path";
import { dependencyProviding } from "../../server/src/project/dependencies/dependencies";
import { makeFolder, workspaceIn } from "./folders";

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
