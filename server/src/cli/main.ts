// The entry point of every command but `taipan server`, and of a check's further threads.
import { parentPort, workerData } from "node:worker_threads";
import { InvalidArgumentError, Option } from "commander";
import { Workspace } from "../project/workspace";
import { type CheckOptions, runCheck } from "./check";
import { runExplain } from "./explain";
import { OUTPUT_FORMATS } from "./formats";
import { type Job, runJob } from "./jobs";
import { addServerCommand, createProgram, runProgram } from "./program";
import { runReveal } from "./reveal";
import { tuneV8 } from "./v8-flags";

const program = createProgram();

program
  .command("check")
  .description("check Python files; exits 0 with no errors, 1 with some, and 2 when it cannot run")
  .argument("[paths...]", "files, notebooks and folders (default: what the settings include, from the current folder)")
  .addOption(new Option("--output-format <format>", "how to print").choices(OUTPUT_FORMATS).default("full"))
  .option("--python <path>", "the interpreter or environment whose packages are imported")
  .option("--python-version <3.X>", "the version of Python to check for")
  .option("--strict", "turn on the checks that are off by default")
  .addOption(new Option("--fix", "first apply the fixes that cannot change a run or hide a mistake").conflicts("watch"))
  .option("--unsafe-fixes", "with --fix or --diff, also widen annotations to fit the values that they are given")
  .addOption(
    new Option("--diff", "print those fixes as a diff, and change nothing").conflicts(["watch", "outputFormat"]),
  )
  .addOption(
    new Option(
      "--write-baseline",
      "list today's errors and warnings in taipan-baseline.json, which hides them from later checks",
    ).conflicts(["watch", "diff", "baseline", "pruneBaseline"]),
  )
  .addOption(
    new Option("--prune-baseline", "remove the baseline's entries that are no longer needed, and add none").conflicts([
      "watch",
      "diff",
      "baseline",
    ]),
  )
  .option("--no-baseline", "also show what the baseline lists")
  .option(
    "--jobs <count>",
    "how many threads share the files (default: more than one only for a large check)",
    parseCount,
  )
  .option("--no-cache", "check every file, and store nothing")
  .option("--cache-dir <folder>", "where results are kept for later checks (default: in the user's cache folder)")
  .option("--watch", "check again whenever a file changes")
  .option("--verbose", "show each project's settings, environment and search path")
  .action(async (paths: string[], options: CheckOptions) => {
    await runCheck(paths, options);
    // Left to end by itself, the thread would first run the garbage collection that V8 has scheduled.
    if (!options.watch) process.exit();
  });

program
  .command("reveal")
  .description("print the type at a place, and why it is that type; exits 1 when nothing there has a type")
  .argument("<file:line:column>", "counted from one, as `check` prints them")
  .option("--python <path>", "the interpreter or environment whose packages are imported")
  .option("--python-version <3.X>", "the version of Python to check for")
  .action(runReveal);

program
  .command("explain")
  .description("say what a diagnostic's code means, with an example")
  .argument("[code]", "such as union-attr (default: list them all)")
  .action(runExplain);

// Only for the help: the launcher runs that command from the other bundle.
addServerCommand(program);

function parseCount(text: string): number {
  if (!/^[1-9]\d?$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1 to 99.");
  return Number(text);
}

tuneV8();

const { job } = (workerData ?? {}) as { job?: Job };
if (job) parentPort?.postMessage(runJob(new Workspace(job.options), job));
else runProgram(program);
