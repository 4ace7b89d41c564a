// IPython itself, on the notebooks that Taipan lets pass.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { needEnvironment } from "../checker/environments";
import { makeFolder } from "../project/folders";
import { RUNNABLE_NOTEBOOKS } from "../project/notebook-cases";

const PROGRAM = `
import json, os, sys
from IPython.core.interactiveshell import InteractiveShell

shell, start, failed = InteractiveShell.instance(), os.getcwd(), []
for cells in json.loads(sys.argv[1]):
    os.chdir(start)
    shell.reset()
    failed += [cell for cell in cells if not shell.run_cell(cell).success]
print("\\n" + json.dumps(failed))
`;

describe("IPython itself", () => {
  const python = needEnvironment("tools");

  it("runs each of them, and not a name that is no magic", () => {
    const cwd = makeFolder({ "helpers.py": "from_helpers = 1" });
    const notebooks = JSON.stringify([...RUNNABLE_NOTEBOOKS, ["a = 1\nwho"]]);
    const output = execFileSync(python, ["-c", PROGRAM, notebooks], {
      cwd,
      env: { PATH: process.env.PATH, HOME: cwd },
      encoding: "utf8",
    });
    assert.deepEqual(JSON.parse(output.trim().split("\n").at(-1)), ["a = 1\nwho"]);
  });
});
