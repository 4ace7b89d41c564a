import fs from "node:fs";
import path from "node:path";
import { kindOnDisk } from "../project/files/file-system";
import { isWithin } from "../project/files/paths";
import { causeOf } from "../project/files/source-encoding";
import type { Project } from "../project/project";
import type { SettingsProblem } from "../project/settings/settings";
import { Workspace } from "../project/workspace";
import { applyFixes, previewFixes } from "./fix";
import { formatReport, type OutputFormat } from "./formats";
import { checkFiles } from "./jobs";
import { Progress } from "./progress";
import { displayPath, type Entry, entriesOf, summarize } from "./report";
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
  readonly diff?: boolean;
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
  options: Pick<CheckOptions, "python" | "pythonVersion" | "strict">,
): Workspace {
  const workspace = new Workspace({
    folders: foldersFor(paths),
    // A relative one is from the current folder, which may not be among the folders.
    python: options.python && fs.existsSync(options.python) ? path.resolve(options.python) : options.python,
    pythonVersion: options.pythonVersion,
    strict: options.strict,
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
  if (written.endsWith(".ipynb")) throw new UsageError(`Cannot check ${written}: notebooks are checked in the editor`);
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
  const problems = workspace.problems();
  for (const problem of problems) write("stderr", describeProblem(problem));
  if (problems.some(({ severity }) => severity === "error")) return 2;
  if (files.length === 0) {
    const where = paths?.map(displayPath).join(", ") ?? "the current folder";
    write("stderr", `taipan: No Python files to check in ${printable(where)}\n`);
    return 2;
  }

  if (options.diff) previewFixes(workspace, files);
  const isWritten = !options.fix || options.diff || applyFixes(workspace, files);

  const entriesByFile = options.watch
    ? checkKeeping(workspace, files)
    : await checkFiles(workspace, [...byProject.values()].flat(), options.jobs);
  const entries = files.flatMap((file) => entriesByFile.get(file) ?? []);
  const summary = summarize(files.length, entries);
  if (!options.diff) write("stdout", formatReport({ entries, summary }, options.outputFormat, wantsColour()));
  return !isWritten ? 2 : summary.errors > 0 ? 1 : 0;
}

/** What is worked out is kept for the next check. */
function checkKeeping(workspace: Workspace, files: readonly string[]): Map<string, Entry[]> {
  const progress = new Progress(files.length);
  const entriesByFile = new Map<string, Entry[]>();
  for (const file of files) {
    progress.show(entriesByFile.size + 1);
    entriesByFile.set(file, entriesOf(workspace, file));
  }
  progress.finish();
  return entriesByFile;
}

export function describeProblem({ path: file, line, severity, message }: SettingsProblem): string {
  const place = file === undefined ? "taipan" : `${displayPath(file)}:${line + 1}`;
  return `${printable(`${place}: ${severity}: ${message}`)}\n`;
}
