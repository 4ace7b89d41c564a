/** `check --fix` and `check --diff`. */
import fs from "node:fs";
import { structuredPatch } from "diff";
import picocolors from "picocolors";
import { countOf } from "../diagnostics/wording";
import { fixAnnotations } from "../ide/fixes/fix-all";
import { causeOf, decodeSource, FileError, writeSourceFile } from "../project/files/source-encoding";
import type { Workspace } from "../project/workspace";
import { Progress } from "./progress";
import { displayPath } from "./report";
import { isTerminal, printable, wantsColour, write } from "./terminal";

interface Change {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

interface FixOptions {
  readonly unsafeFixes?: boolean;
}

interface FixPlan {
  readonly changes: readonly Change[];
  /** How many diagnostics the changes are for. */
  readonly count: number;
}

const BYTE_ORDER_MARK = "\ufeff";

/** Each file's fixes are verified with those before it in place. The workspace is left as it was. */
function planFixes(workspace: Workspace, files: readonly string[], { unsafeFixes }: FixOptions): FixPlan {
  const chosen = new Set(files);
  const changes = new Map<string, Change>();
  const progress = new Progress(files.length);
  let done = 0;
  let count = 0;
  for (const file of files) {
    progress.show(++done);
    const fixed = fixAnnotations(workspace, file, {
      allows: unsafeFixes ? ["safe", "unsafe"] : ["safe"],
      mayChange: (path) => chosen.has(path),
    });
    count += fixed.count;
    for (const [path, after] of fixed.texts) {
      changes.set(path, { path, before: changes.get(path)?.before ?? workspace.textOf(path) ?? "", after });
      workspace.open(path, after);
    }
  }
  progress.finish();
  for (const path of changes.keys()) workspace.close(path);
  return { changes: files.flatMap((file) => changes.get(file) ?? []), count };
}

/** Returns whether every file could be written. */
export function applyFixes(workspace: Workspace, files: readonly string[], options: FixOptions): boolean {
  const { changes, count } = planFixes(workspace, files, options);
  const written = changes.filter((change) => {
    try {
      replaceFile(change);
      return true;
    } catch (error) {
      write("stderr", `${printable(`taipan: Cannot fix ${displayPath(change.path)}: ${causeOf(error)}`)}\n`);
      return false;
    }
  });
  workspace.noticeDiskChanges(written.map(({ path }) => ({ path, kind: "changed" })));
  const isComplete = written.length === changes.length;
  write("stderr", isComplete ? summary("Fixed", count, changes) : `Changed ${countOf(written.length, "file")}\n`);
  return isComplete;
}

function replaceFile({ path, before, after }: Change): void {
  if (decodeSource(fs.readFileSync(path)) !== before) throw new FileError("It changed while it was being checked");
  writeSourceFile(path, after);
}

export function previewFixes(workspace: Workspace, files: readonly string[], options: FixOptions): void {
  const { changes, count } = planFixes(workspace, files, options);
  for (const change of changes) write("stdout", diffOf(change));
  write("stderr", summary("Would fix", count, changes));
}

function summary(verb: string, count: number, changes: readonly Change[]): string {
  return count === 0
    ? "Nothing to fix\n"
    : `${verb} ${countOf(count, "problem")} in ${countOf(changes.length, "file")}\n`;
}

/** In a pipe the lines are exactly the file's, so that `patch` can apply them. */
function diffOf({ path, before, after }: Change): string {
  const { bold, cyan, green, red } = picocolors.createColors(wantsColour());
  const shown = (line: string): string =>
    isTerminal("stdout") ? line.replace(/\r$/, "").split("\t").map(printable).join("\t") : line;
  const name = nameInDiff(displayPath(path));
  // Decoding drops the mark, but to `patch` it is part of the first line.
  const mark =
    !isTerminal("stdout") && fs.readFileSync(path, "utf8").startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const { hunks } = structuredPatch(name, name, mark + before, mark + after, "", "", { context: 3 });
  const lines = hunks.flatMap((hunk) => [
    cyan(`@@ -${hunk.oldStart},${hunk.oldLines} +${hunk.newStart},${hunk.newLines} @@`),
    ...hunk.lines.map((line) => (line.startsWith("+") ? green : line.startsWith("-") ? red : String)(shown(line))),
  ]);
  return [bold(`--- ${name}`), bold(`+++ ${name}`), ...lines, ""].join("\n");
}

/** `patch` takes a name to end at its first space, unless a tab follows the name. */
function nameInDiff(path: string): string {
  const name = printable(path);
  return name.includes(" ") ? `${name}\t` : name;
}
