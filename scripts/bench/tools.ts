// Python, scratch folders and clocks.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const PYTHON_VERSION = "3.12";
export const python: string = runPython("import sys; print(sys.executable)", [], "python3").trim();

export function runPython(script: string, args: readonly string[], command = python): string {
  return execFileSync(command, ["-W", "ignore", "-c", script, ...args], { encoding: "utf8", maxBuffer: 2 ** 30 });
}

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "taipan-bench-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

export function scratchFolder(): string {
  return fs.mkdtempSync(path.join(scratch, "case-"));
}

/** A checker's environment variables, with `cache` for the user's cache folder. */
export function variablesWith(cache: string): NodeJS.ProcessEnv {
  return { ...process.env, XDG_CACHE_HOME: cache, PATH: [path.dirname(python), process.env.PATH].join(path.delimiter) };
}

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? NaN;
}
