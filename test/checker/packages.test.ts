// Type tests against real third-party packages, under each interpreter here that has them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { codesIn, makeFolder, workspaceIn, writeFiles } from "../project/folders";
import { describeCases } from "./markdown";

/** Each file of cases, with the distribution that it needs and the versions that it is written for. */
const NEEDS: Record<string, [string, RegExp]> = {
  "attrs.md": ["attrs", /./],
  "django.md": ["django", /./],
  "fastapi.md": ["fastapi", /./],
  "numpy.md": ["numpy", /^2\./],
  "pydantic.md": ["pydantic", /./],
  "pydantic-1.md": ["pydantic", /^1\./],
  "pydantic-2.md": ["pydantic", /^2\./],
  "pydantic-settings.md": ["pydantic-settings", /./],
  "pytest.md": ["pytest", /./],
};

const LIST_PACKAGES = `
import importlib.metadata as m, json, sys
versions = {d.metadata["Name"].lower().replace("_", "-"): d.version for d in m.distributions() if d.metadata["Name"]}
print(json.dumps({"python": sys.executable, "versions": versions}))
`;

const environments = new Map();
for (const command of ["python3", "/usr/bin/python3"]) {
  const { status, stdout } = spawnSync(command, ["-c", LIST_PACKAGES], { encoding: "utf8" });
  if (status === 0) environments.set(JSON.parse(stdout).python, JSON.parse(stdout).versions);
}

for (const [file, [name, wanted]] of Object.entries(NEEDS)) {
  const found = [...environments].filter(([, versions]) => wanted.test(versions[name] ?? ""));
  if (found.length === 0) describe(file, () => it.skip(`needs ${name}, which is not installed`));
  for (const [python, versions] of found)
    describe(`${name} ${versions[name]}`, () => describeCases(path.join(__dirname, "packages", file), { python }));
}

describe("fixtures in an edited session", () => {
  const python = [...environments].find(([, versions]) => versions.pytest)?.[0];

  (python ? it : it.skip)("follow a conftest.py that is created, then changed", () => {
    const root = makeFolder({ "tests/test_it.py": "def test_it(port):\n    port.upper()\n" });
    const [test, conftest] = ["tests/test_it.py", "conftest.py"].map((name) => path.join(root, name));
    const workspace = workspaceIn(root, { python });
    const codesAfter = (kind, result) => {
      writeFiles(root, { "conftest.py": `import pytest\n@pytest.fixture\ndef port():\n    return ${result}\n` });
      assert.ok(workspace.noticeDiskChanges([{ path: conftest, kind }]).includes(test));
      return codesIn(workspace, test);
    };
    assert.deepEqual(codesIn(workspace, test), []);
    assert.deepEqual(codesAfter("created", "80"), ["2: attr-defined"]);
    assert.deepEqual(codesAfter("changed", '"80"'), []);
  });
});
