import fs from "node:fs";
import path from "node:path";
import { usualShelfFolder } from "../project/cache/shelf";
import { kindOnDisk } from "../project/files/file-system";
import { isWithin } from "../project/files/paths";
import { causeOf } from "../project/files/source-encoding";
import { isNotebookFile } from "../project/notebooks/notebook-file";
import type { Project } from "../project/project";
import type { SettingsProblem } from "../project/settings/settings";
import { Workspace } from "../project/workspace";
import { applyBaselines, type CheckResults, pruneBaselines, writeBaselines } from "./baseline";
import { type CheckOutcome, checkWithCache } from "./cached-check";
import { applyFixes, previewFixes } from "./fix";
import { formatReport, type OutputFormat } from "./formats";
import { Progress } from "./progress";
import { displayPath, entriesOf, type Entry, placedDiagnosticsOf, reportOf } from "./report";
import { printable, UsageError, wantsColour, write } from "./terminal";
import { describeProject } from "./verbose";
import { watch } from "./watch";

export interface CheckOptions {
  readonly outputFormat: OutputFormat;
  readonly python?: string;
  readonly pythonVersion?: string;
  readonly strict?: boolean;
  readonly jobs?: number;
  readonly watch?: boolean;
  readonly verbose?: boolean;
  readonly fix?: boolean;
  readonly unsafeFixes?: boolean;
  readonly diff?: boolean;
  /** False for `--no-baseline`. */
  readonly baseline: boolean;
  readonly writeBaseline?: boolean;
  readonly pruneBaseline?: boolean;
  /** False for `--no-cache`. */
  readonly cache: boolean;
  readonly cacheDir?: string;
}

export async function runCheck(written: readonly string[], options: CheckOptions): Promise<void> {
  const paths = written.map(existingPath);
  const workspace = workspaceFor(paths, options);
  const chosen = paths.length > 0 ? paths : undefined;
  const check = () => checkOnce(workspace, chosen, options);
  if (options.watch) watch(workspace, chosen, check);
  else process.exitCode = await check();
}

export function workspaceFor(
  paths: readonly string[],
  options: Pick<CheckOptions, "python" | "pythonVersion" | "strict" | "watch" | "fix" | "diff">,
): Workspace {
  const workspace = new Workspace({
    folders: foldersFor(paths),
    // A relative one is from the current folder, which may not be among the folders.
    python: options.python && fs.existsSync(options.python) ? path.resolve(options.python) : options.python,
    pythonVersion: options.pythonVersion,
    strict: options.strict,
    isCheckedOnce: !options.watch && !options.fix && !options.diff,
  });
  const optionProblem = workspace.problems().find((problem) => problem.path === undefined);
  if (optionProblem) throw new UsageError(optionProblem.message);
  return workspace;
}

export function existingPath(written: string): string {
  try {
    fs.statSync(written);
  } catch (error) {
    throw new UsageError(`Cannot check ${written}: ${causeOf(error)}`);
  }
  if (kindOnDisk(written) === undefined) throw new UsageError(`Cannot check ${written}: it is not a file or a folder`);
  return path.resolve(written);
}

/** The current folder stands for the paths beneath it. A path elsewhere brings its own. */
function foldersFor(paths: readonly string[]): string[] {
  const here = process.cwd();
  const own = (target: string) => (kindOnDisk(target) === "directory" ? target : path.dirname(target));
  return paths.length === 0 ? [here] : [...new Set(paths.map((each) => (isWithin(each, here) ? here : own(each))))];
}

/** Returns the exit code. */
async function checkOnce(
  workspace: Workspace,
  paths: readonly string[] | undefined,
  options: CheckOptions,
): Promise<number> {
  const files = workspace.listFiles(paths);
  const byProject = new Map<Project, string[]>();
  for (const file of files) {
    const project = workspace.projectOf(file);
    if (!byProject.has(project)) byProject.set(project, []);
    byProject.get(project)?.push(file);
  }
  if (options.verbose) for (const project of byProject.keys()) write("stderr", describeProject(project));
  for (const file of options.baseline ? files : []) workspace.baselines.baselineFor(file);
  const problems = [...workspace.problems(), ...workspace.baselines.problems];
  for (const problem of problems) write("stderr", describeProblem(problem));
  if (problems.some(({ severity }) => severity === "error")) return 2;
  if (files.length === 0) {
    const where = paths?.map(displayPath).join(", ") ?? "the current folder";
    write("stderr", `taipan: No Python files to check in ${printable(where)}\n`);
    return 2;
  }

  const fixable = files.filter((file) => !isNotebookFile(file));
  if (options.diff) previewFixes(workspace, fixable, options);
  const isWritten = !options.fix || options.diff || applyFixes(workspace, fixable, options);

  const outcome = options.watch
    ? checkKeeping(workspace, files)
    : await checkWithCache(workspace, byProject, { folder: cacheFolderFor(options), threads: options.jobs });
  if (options.verbose && outcome.reused > 0)
    write("stderr", `From the cache: ${outcome.reused} of ${files.length} files\n`);
  const entriesByFile = new Map([...outcome.diagnostics].map(([file, found]) => [file, entriesOf(found)]));
  const entries = files.flatMap((file) => entriesByFile.get(file) ?? []);
  const starts = (paths ?? workspace.options.folders).map((start) => workspace.canonical(start));
  const report = reportOf(files.length, entries, useBaselines({ workspace, starts, entriesByFile }, options));
  if (!options.diff) write("stdout", formatReport(report, options.outputFormat, wantsColour()));
  outcome.store();
  return !isWritten ? 2 : report.summary.errors > 0 ? 1 : 0;
}

/** Fixes leave the checker with answers whose reads are not on record. */
function cacheFolderFor({ cache, cacheDir, fix, diff }: CheckOptions): string | undefined {
  if (!cache || fix || diff) return undefined;
  return cacheDir === undefined ? usualShelfFolder() : path.resolve(cacheDir);
}

/** Returns the diagnostics to hide. */
function useBaselines(results: CheckResults, options: CheckOptions): ReadonlySet<Entry> {
  if (options.writeBaseline) return writeBaselines(results);
  if (options.pruneBaseline) return pruneBaselines(results);
  return options.baseline ? applyBaselines(results) : new Set();
}

/** What is worked out is kept for the next check. */
function checkKeeping(workspace: Workspace, files: readonly string[]): CheckOutcome {
  const progress = new Progress(files.length);
  const diagnostics = new Map(
    files.map((file, i) => {
      progress.show(i + 1);
      return [file, placedDiagnosticsOf(workspace, file)];
    }),
  );
  progress.finish();
  return { diagnostics, reused: 0, store: () => undefined };
}

export function describeProblem({ path: file, line, severity, message }: SettingsProblem): string {
  const place = file === undefined ? "taipan" : `${displayPath(file)}:${line + 1}`;
  return `${printable(`${place}: ${severity}: ${message}`)}\n`;
}
