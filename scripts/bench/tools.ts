// Runs Taipan or pyright from the outside, as a user would.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export type Tool = "taipan" | "pyright";

const root = path.join(__dirname, "../..");
const taipan = path.join(root, "dist/cli.js");
const pyright = path.join(root, "node_modules/pyright");

export const PYTHON_VERSION = "3.12";
export const python = runPython("import sys; print(sys.executable)", [], "python3").trim();

export function runPython(script: string, args: readonly string[], command = python): string {
  return execFileSync(command, ["-W", "ignore", "-c", script, ...args], { encoding: "utf8", maxBuffer: 2 ** 30 });
}

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "taipan-bench-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

export function scratchFolder(): string {
  return fs.mkdtempSync(path.join(scratch, "case-"));
}

export function serverArguments(tool: Tool): string[] {
  return tool === "taipan" ? [taipan, "server", "--stdio"] : [path.join(pyright, "langserver.index.js"), "--stdio"];
}

/** Node cannot ask for a child's peak memory, so Python runs the child and prints what it used. */
const METER = `
import json, resource, subprocess, sys, time
start = time.perf_counter()
try:
    status = subprocess.call(sys.argv[2:], timeout=float(sys.argv[1]))
except subprocess.TimeoutExpired:
    status = 124
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
megabytes = usage.ru_maxrss / 1024 ** (2 if sys.platform == "darwin" else 1)
print("\\n" + json.dumps({"seconds": time.perf_counter() - start, "megabytes": megabytes}), file=sys.stderr)
sys.exit(status)
`;

export interface Check {
  readonly seconds: number;
  readonly megabytes: number;
  /** The code of each error. Absent when the tool crashed or ran out of time. */
  readonly errors: readonly string[] | undefined;
}

type Reported = readonly { severity: string; code?: string; rule?: string }[];

export function check(tool: Tool, folder: string, secondsAllowed = 3600): Check {
  const args =
    tool === "taipan"
      ? [taipan, "check", ".", "--output-format", "json", "--python-version", PYTHON_VERSION, "--python", python]
      : [
          path.join(pyright, "index.js"),
          ".",
          "--outputjson",
          "--pythonversion",
          PYTHON_VERSION,
          "--pythonpath",
          python,
        ];
  const { status, stdout, stderr } = spawnSync(
    python,
    ["-c", METER, String(secondsAllowed), process.execPath, ...args],
    {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    },
  );
  const used = JSON.parse(stderr.trim().split("\n").at(-1) ?? "") as Omit<Check, "errors">;
  if ((status !== 0 && status !== 1) || stdout.trim() === "") return { ...used, errors: undefined };
  const report = JSON.parse(stdout) as { diagnostics?: Reported; generalDiagnostics?: Reported };
  const errors = (report.diagnostics ?? report.generalDiagnostics ?? []).filter(({ severity }) => severity === "error");
  return { ...used, errors: errors.map(({ code, rule }) => code ?? rule ?? "other") };
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? NaN;
}
