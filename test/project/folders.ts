// Real folders and environments for tests.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { diagnosticsOf } from "../../server/src/ide/diagnostics/diagnostics";
import { Workspace } from "../../server/src/project/workspace";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "taipan-test-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

export function writeFiles(root, files) {
  for (const [name, content] of Object.entries<string | Buffer>(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

export function makeFolder(files = {}) {
  return writeFiles(fs.mkdtempSync(path.join(scratch, "case-")), files);
}

let interpreter;
export function realPython() {
  interpreter ??= execFileSync("python3", ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).trim();
  return interpreter;
}

/** Runs `python -m venv`, installs `files` in it, and returns its site-packages. */
export function makeEnvironment(prefix, files = {}, flags = []) {
  execFileSync(realPython(), ["-m", "venv", "--without-pip", ...flags, prefix]);
  const [library] = fs.readdirSync(path.join(prefix, "lib"));
  return writeFiles(path.join(prefix, "lib", library, "site-packages"), files);
}

/** A workspace that sees nothing of this machine's Python unless the options say so. */
export function workspaceIn(root, options = {}) {
  return new Workspace({ folders: [root], variables: {}, ...options });
}

/** Each diagnostic as `line: code`, counting lines from one. */
export function codesIn(workspace, file) {
  const source = workspace.analysisOf(file)?.file.source;
  return diagnosticsOf(workspace, file).map(({ span, code }) => `${(source?.lineOf(span.start) ?? 0) + 1}: ${code}`);
}

export function moduleFrom(workspace, from, name) {
  const { project, file } = workspace.analysisOf(from);
  const level = /^\.*/.exec(name)[0].length;
  return project.resolveImport(file, level, name.slice(level).split(".").filter(Boolean));
}

/** Where an import leads: a path from `root`, `site/…`, `typeshed/…`, or the kind of a module that has no file. */
export function resolved(workspace, root, from, name) {
  const module = moduleFrom(workspace, path.join(root, from), name);
  const file = module?.load()?.path;
  if (file === undefined) return module?.kind;
  return path
    .relative(root, file)
    .replace(/.*site-packages/, "site")
    .replace(/.*typeshed-\w+/, "typeshed");
}
