// Runs the built command.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { makeFolder } from "../project/folders";

export const CLI = path.join(__dirname, "../../dist/cli.js");

const XDG_CACHE_HOME = makeFolder();

export function taipan(cwd, args, env = {}, cli = CLI) {
  return spawnSync(process.execPath, [cli, ...args], { cwd, env: { XDG_CACHE_HOME, ...env }, encoding: "utf8" });
}

export const report = (root, ...args) => JSON.parse(taipan(root, ["check", "--output-format", "json", ...args]).stdout);
