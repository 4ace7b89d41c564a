/** The one place where Taipan runs a program. */
import path from "node:path";
import { INTERPRETER_TIMEOUT_MS } from "../../limits";
import { causeOf } from "../files/source-encoding";
import { type EnvironmentLayout, layoutOfInterpreter, type Variables } from "./environment-layout";

type Answer = [string, string, number, Record<"purelib" | "platlib" | "stdlib", string>];
const QUESTION =
  "import json, sys, sysconfig; " +
  "print(json.dumps([sys.executable, sys.prefix, 300 + sys.version_info[1], sysconfig.get_paths()]))";

/** Asks an interpreter where it lives. A string says why there is no answer. */
export function askInterpreter(interpreter: string, variables: Variables): EnvironmentLayout | string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- seldom needed, and slow to load
  const { spawnSync } = require("node:child_process") as typeof import("node:child_process");
  // -I and -S keep the working folder, PYTHONPATH, sitecustomize and .pth files from being imported.
  const run = spawnSync(interpreter, ["-I", "-S", "-c", QUESTION], {
    cwd: path.parse(interpreter).root,
    env: variables,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "ignore"],
    timeout: INTERPRETER_TIMEOUT_MS,
    killSignal: "SIGKILL",
    windowsHide: true,
  });
  if (run.error) {
    const timedOut = (run.error as NodeJS.ErrnoException).code === "ETIMEDOUT";
    return timedOut ? "it did not answer in time" : `it cannot be run (${causeOf(run.error)})`;
  }
  try {
    const [executable, prefix, version, paths] = JSON.parse(run.stdout.trim().split("\n").at(-1) ?? "") as Answer;
    const sitePackages = [...new Set([paths.purelib, paths.platlib])];
    return (
      layoutOfInterpreter(executable, variables) ?? { prefix, version, sitePackages, standardLibrary: paths.stdlib }
    );
  } catch {
    return "it did not answer as Python 3 does";
  }
}
