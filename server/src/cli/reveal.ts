import { hoverAt } from "../ide/hover/hover";
import { isNotebookFile } from "../project/notebooks/notebook-file";
import type { SourceText } from "../syntax/source-text";
import { type CheckOptions, describeProblem, existingPath, workspaceFor } from "./check";
import { printable, UsageError, write } from "./terminal";

const NOTHING_THERE = 1;
const BROKEN_SETTINGS = 2;

export function runReveal(place: string, options: Pick<CheckOptions, "python" | "pythonVersion">): void {
  const [, written, line, column] = /^(.+):(\d+):(\d+):?$/s.exec(place) ?? [];
  if (written === undefined) throw new UsageError(`Expected FILE:LINE:COLUMN, as in app.py:12:5, but got ${place}`);
  const path = existingPath(written);
  if (isNotebookFile(path)) throw new UsageError(`${written} is a notebook: hover over the place in the editor`);
  const workspace = workspaceFor([path], options);
  const analysis = workspace.analysisOf(path);
  if (!analysis) {
    const failure = workspace.projectOf(path).failureOf(workspace.canonical(path));
    throw new UsageError(`${written}: ${failure?.message ?? "The file cannot be read"}`);
  }
  const problems = workspace.problems();
  for (const problem of problems) write("stderr", describeProblem(problem));
  if (problems.some(({ severity }) => severity === "error")) {
    process.exitCode = BROKEN_SETTINGS;
    return;
  }
  const offset = offsetOf(analysis.file.source, written, Number(line), Number(column));
  const hover = hoverAt(workspace, path, { start: offset, end: offset });
  if (hover) return write("stdout", `${hover.plainText.split("\n").map(printable).join("\n")}\n`);
  write("stderr", `taipan: Nothing at ${printable(place)} has a type\n`);
  process.exitCode = NOTHING_THERE;
}

/** People count lines and columns from one, and columns in characters. */
function offsetOf(source: SourceText, name: string, line: number, column: number): number {
  if (line < 1 || line > source.lineCount) throw new UsageError(`${name} has no line ${line}`);
  const start = source.lineStart(line - 1);
  const characters = Array.from(source.text.slice(start, source.lineEnd(line - 1)));
  if (column < 1 || column > characters.length + 1)
    throw new UsageError(`Line ${line} of ${name} has no column ${column}`);
  return start + characters.slice(0, column - 1).join("").length;
}
