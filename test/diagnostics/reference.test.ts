// Runs the examples of docs/diagnostics.md.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { ALL_CODES } from "../../server/src/project/settings/codes";
import { casesIn } from "../checker/markdown";
import { codesIn, makeFolder, workspaceIn, writeFiles } from "../project/folders";

const reference = fs.readFileSync(path.join(__dirname, "../../docs/diagnostics.md"), "utf8");
const examples = new Map(casesIn(reference).map(({ title, files }) => [title.replaceAll("`", ""), files["main.py"]]));

// What the page can only describe.
examples.set("too-complex", `x = ${"(".repeat(400)}1${")".repeat(400)}  # error: [too-complex]\n`);
examples.set("internal-error", "def f():  # error: [internal-error]\n    return 1\n");

function marksIn(example) {
  return example.split("\n").flatMap((text, index) => {
    const code = text.includes("# revealed: ") ? "reveal-type" : /# error: \[([\w-]+)\]/.exec(text)?.[1];
    return code ? [`${index + 1}: ${code}`] : [];
  });
}

describe("docs/diagnostics.md", () => {
  it("has one entry for each code, and no other", () => {
    const entries = [...reference.matchAll(/^### `(.*)`$/gm)].map(([, code]) => code);
    assert.deepEqual(entries.sort(), [...ALL_CODES].sort());
  });

  for (const code of ALL_CODES) {
    it(`has an example that gives ${code}`, () => {
      const example = examples.get(code) ?? "";
      const marks = marksIn(example);
      assert.ok(marks.length > 0 && marks.every((mark) => mark.endsWith(`: ${code}`)), "No line is marked with it");
      const isOffByDefault = reference.split("\n## Strict checks\n")[1].split("\n## ")[0].includes(`### \`${code}\``);
      const root = makeFolder({ "main.py": example, "taipan.toml": `strict = ${isOffByDefault}` });
      if (code === "import-not-installed") writeFiles(root, { ".venv/pyvenv.cfg": "" });
      if (code === "fixture-not-found") {
        const pytest = {
          "pytest.py": "from _pytest.fixtures import fixture",
          "_pytest/fixtures.py": "def fixture(f): ...",
        };
        writeFiles(root, { ...pytest, "_pytest/__init__.py": "" });
      }
      const workspace = workspaceIn(root, { pythonVersion: "3.13" });
      const file = path.join(root, "main.py");
      if (code === "internal-error") {
        workspace.analysisOf(file).checker.standard.literal = () => assert.fail("A fault in the checker");
      }
      assert.deepEqual(codesIn(workspace, file), marks);
    });
  }
});
