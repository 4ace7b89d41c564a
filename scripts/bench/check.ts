// Runs a checker's command from the outside, as a user would.
import { spawnSync } from "node:child_process";
import type { Checker } from "./checkers";
import { python, scratchFolder, variablesWith } from "./tools";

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

export interface CheckOptions {
  readonly target?: string;
  /** By default an empty folder, which makes the check a cold one. */
  readonly cache?: string;
  readonly secondsAllowed?: number;
}

export function check(checker: Checker, folder: string, options: CheckOptions = {}): Check {
  const { target = ".", cache = scratchFolder(), secondsAllowed = 3600 } = options;
  const command = [...checker.command(), ...checker.checkArguments, target];
  const { status, stdout, stderr } = spawnSync(python, ["-c", METER, String(secondsAllowed), ...command], {
    cwd: folder,
    env: variablesWith(cache),
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  const used = JSON.parse(stderr.trim().split("\n").at(-1) ?? "") as Omit<Check, "errors">;
  const isFinished = (status === 0 || status === 1) && stdout.trim() !== "";
  return { ...used, errors: isFinished ? checker.errorsIn(stdout) : undefined };
}

export function finishedCheck(checker: Checker, folder: string, options?: CheckOptions): Check {
  const result = check(checker, folder, options);
  if (!result.errors) throw new Error(`${checker.name} did not finish its check`);
  return result;
}
