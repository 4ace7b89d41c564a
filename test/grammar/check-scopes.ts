import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";

const root = path.join(__dirname, "../..");

/** Checks the scope assertions in a file of this folder, with the grammars that package.json contributes. */
export function checkScopes(file, pythonGrammar = path.join(__dirname, "python-base.tmLanguage.json")) {
  const runner = path.join(root, "node_modules/vscode-tmgrammar-test/dist/unit.js");
  const args = [runner, "--grammar", pythonGrammar, `test/grammar/${file}`];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  assert.equal(status, 0, stdout + stderr);
}
