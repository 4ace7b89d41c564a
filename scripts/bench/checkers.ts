// How to start Taipan and each of its peers, and how to read their reports.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { python, PYTHON_VERSION } from "./tools";

export interface Checker {
  readonly name: string;
  /** The program, and the arguments that come before all others. */
  readonly command: () => readonly string[];
  readonly checkArguments: readonly string[];
  readonly serverArguments: readonly string[];
  /** The code of each error in a check's output. */
  readonly errorsIn: (output: string) => string[];
}

const ROOT = path.join(__dirname, "../..");
const PEERS_FOLDER = path.join(ROOT, ".cache/peers");
const FOR_VERSION = ["--python-version", PYTHON_VERSION];

export const TAIPAN: Checker = {
  name: "Taipan",
  command: () => [process.execPath, path.join(ROOT, "dist/cli.js")],
  checkArguments: ["check", "--output-format", "json", ...FOR_VERSION, "--python", python],
  serverArguments: ["server", "--stdio"],
  errorsIn: (output) =>
    (JSON.parse(output).diagnostics as { severity: string; code: string }[])
      .filter(({ severity }) => severity === "error")
      .map(({ code }) => code),
};

export const PEERS: readonly Checker[] = [
  {
    name: "ty",
    command: peerCommand("ty", "1.5.0"),
    checkArguments: ["check", "--output-format", "gitlab", ...FOR_VERSION, "--python", python],
    serverArguments: ["server"],
    errorsIn: (output) =>
      (JSON.parse(output) as { severity: string; check_name: string }[])
        .filter(({ severity }) => severity !== "info" && severity !== "minor")
        .map(({ check_name }) => check_name),
  },
  {
    name: "pyrefly",
    command: peerCommand("pyrefly", "1.5.3"),
    // Without a settings file it checks very little, so it gets the preset that `pyrefly init` would write.
    checkArguments: [
      ...["check", "--preset", "default", "--output-format", "json"],
      ...[...FOR_VERSION, "--python-interpreter-path", python],
    ],
    serverArguments: ["lsp"],
    errorsIn: (output) =>
      (JSON.parse(output).errors as { severity: string; name: string }[])
        .filter(({ severity }) => severity === "error")
        .map(({ name }) => name),
  },
  {
    name: "zuban",
    command: peerCommand("zuban", "0.11.1"),
    checkArguments: ["check", ...FOR_VERSION, "--python-executable", python],
    serverArguments: ["server"],
    errorsIn: (output) =>
      [...output.matchAll(/: error: .*?(?: {2}\[([\w-]+)\])?$/gm)].map(([, code = "other"]) => code),
  },
];

/** What each server is told when it asks for its settings. */
export const EDITOR_SETTINGS = {
  python: { pythonPath: python, pyrefly: { displayTypeErrors: "force-on", typeCheckingMode: "default" } },
  taipan: { python, pythonVersion: PYTHON_VERSION },
  ty: { configuration: { environment: { python, "python-version": PYTHON_VERSION } } },
};

/** The peer on the `PATH`. If there is none, pip installs the given version on first use. */
function peerCommand(name: string, version: string): Checker["command"] {
  let program: string | undefined;
  return () => [(program ??= spawnSync(name, ["--version"]).status === 0 ? name : install(name, version))];
}

function install(name: string, version: string): string {
  const folder = path.join(PEERS_FOLDER, `${name}-${version}`);
  const program = path.join(folder, "bin", name);
  if (fs.existsSync(program)) return program;
  console.error(`Installing ${name} ${version} into ${path.relative(ROOT, folder)}`);
  execFileSync(python, ["-m", "venv", folder]);
  execFileSync(path.join(folder, "bin/python"), ["-m", "pip", "install", "--quiet", `${name}==${version}`]);
  return program;
}

export function versionOf({ command }: Checker): string {
  const [program = "", ...args] = command();
  return /\d\S*/.exec(execFileSync(program, [...args, "--version"], { encoding: "utf8" }))?.[0] ?? "unknown";
}
