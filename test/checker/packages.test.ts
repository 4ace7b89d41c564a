// Type tests against real third-party packages. `packages/environments.toml` lists those.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { codesIn, makeFolder, workspaceIn, writeFiles } from "../project/folders";
import { needEnvironment } from "./environments";
import { describeCases } from "./markdown";

const folder = path.join(__dirname, "packages");
const pages = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".md"));

for (const file of pages.sort().map((name) => path.join(folder, name))) {
  const names = /^Environments: (.*)$/m.exec(fs.readFileSync(file, "utf8"))?.[1] ?? "common";
  for (const name of names.split(/, */))
    describe(`in the environment ${name}`, () => describeCases(file, { python: needEnvironment(name) }));
}

describe("fixtures in an edited session", () => {
  const python = needEnvironment("common");

  it("follow a conftest.py that is created, then changed", () => {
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
