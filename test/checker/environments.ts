// The environments of `packages/environments.toml`, each installed when a test first needs it.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { parse } from "smol-toml";

const LIST = path.join(__dirname, "packages/environments.toml");
const FOLDER = process.env.TEST_ENVIRONMENTS ?? path.join(__dirname, "../../.cache/environments");
const requirementsByName = parse(fs.readFileSync(LIST, "utf8"));

/** An edit of the requirements names another folder, so checkouts of different commits can share `FOLDER`. */
export function environmentPath(name) {
  const requirements = requirementsByName[name];
  if (!Array.isArray(requirements)) throw new Error(`${LIST} has no environment called "${name}"`);
  const hash = createHash("sha1").update(requirements.join("\n")).digest("hex").slice(0, 8);
  return path.resolve(FOLDER, `${name}-${hash}`);
}

function run(command, ...args) {
  const { status, stderr, error } = spawnSync(command, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")}: ${error?.message ?? stderr.trim()}`);
}

/** The folder gets its name only when it is whole, so a run that is stopped, or one beside this, never sees half of it. */
function install(name) {
  const target = environmentPath(name);
  fs.mkdirSync(FOLDER, { recursive: true });
  const partial = fs.mkdtempSync(`${target}.partial-`);
  const python = process.env.PYTHON ?? "python3";
  const requirements = requirementsByName[name] as string[];
  try {
    if (spawnSync("uv", ["--version"]).status === 0) {
      run(python, "-m", "venv", "--without-pip", partial);
      run("uv", "pip", "install", "--python", partial, ...requirements);
    } else {
      run(python, "-m", "venv", partial);
      run(path.join(partial, "bin/python"), "-m", "pip", "install", "--no-compile", ...requirements);
    }
    if (!fs.existsSync(target)) fs.renameSync(partial, target);
  } finally {
    fs.rmSync(partial, { recursive: true, force: true });
  }
}

const uninstallable = new Set();

/** Call it inside `describe`. Returns the environment's interpreter. If that cannot be installed, the tests are skipped. */
export function needEnvironment(name) {
  const folder = environmentPath(name);
  before(function () {
    this.timeout(0);
    try {
      if (!fs.existsSync(folder) && !uninstallable.has(name)) install(name);
    } catch (error) {
      uninstallable.add(name);
      console.error(`\nCould not install the environment "${name}". ${error.message}`);
    }
    if (!fs.existsSync(folder)) this.skip();
  });
  return path.join(folder, "bin/python");
}
