// Installs the package outside the checkout, from `npm pack` and from the committed tree's git URL, and checks a file.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const root = path.dirname(import.meta.dirname);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "taipan-install-"));
const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, stdio: ["ignore", "ignore", "inherit"] });

/** npm does not try again when the registry drops a response halfway. */
function install(folder, source, triesLeft = 2) {
  try {
    npm(folder, "install", "--no-audit", "--no-fund", source);
  } catch (error) {
    if (triesLeft === 0) throw error;
    install(folder, source, triesLeft - 1);
  }
}

try {
  npm(root, "pack", "--loglevel=error", "--pack-destination", scratch);
  const sources = { tarball: path.join(scratch, fs.readdirSync(scratch)[0]), git: `git+${pathToFileURL(root)}` };
  for (const [name, source] of Object.entries(sources)) {
    const folder = path.join(scratch, name);
    fs.mkdirSync(folder);
    fs.writeFileSync(path.join(folder, "package.json"), "{}");
    fs.writeFileSync(path.join(folder, "a.py"), 'import re\nre.match("a", "b").group()\n');
    install(folder, source);
    const command = path.join(folder, "node_modules/.bin/taipan");
    const run = spawnSync(command, ["check", "--output-format", "concise"], { cwd: folder, encoding: "utf8" });
    assert.match(run.stdout + run.stderr, /^a\.py:2:\d+: error: .*\[union-attr\]$/m);
    console.log(`Installed from the ${name} and found the error.`);
  }
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
