// Has the real pre-commit install the hook from the committed tree, and run it on a project with its own environment.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const root = path.dirname(import.meta.dirname);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "taipan-pre-commit-"));
const run = (command, ...args) => execFileSync(command, args, { cwd: scratch, encoding: "utf8" }).trim();
const write = (name, text) => fs.writeFileSync(path.join(scratch, name), text);

function preCommit() {
  const env = { ...process.env, PRE_COMMIT_HOME: path.join(scratch, ".cache"), VIRTUAL_ENV: undefined };
  return spawnSync(".venv/bin/pre-commit", ["run", "--files", "lib.py"], { cwd: scratch, env, encoding: "utf8" });
}

try {
  run("git", "init", "--quiet");
  run("python3", "-m", "venv", ".venv");
  run(".venv/bin/pip", "install", "--quiet", "--disable-pip-version-check", "pre-commit");
  const hook = { repo: root, rev: run("git", "-C", root, "rev-parse", "HEAD"), hooks: [{ id: "taipan" }] };
  write(".pre-commit-config.yaml", JSON.stringify({ repos: [hook] }));
  write("app.py", "import pre_commit\nfrom lib import name\nname().upper()\n");

  write("lib.py", "def name() -> str: ...\n");
  const passed = preCommit();
  assert.equal(passed.status, 0, passed.stdout + passed.stderr);

  write("lib.py", "def name() -> str | None: ...\n");
  const failed = preCommit();
  assert.match(failed.stdout, /^app\.py:3:\d+: error: .*\[union-attr\]$/m);
  assert.equal(failed.status, 1);
  console.log("The pre-commit hook passed a good change, and failed one that breaks another file.");
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
