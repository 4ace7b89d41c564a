import path from "node:path";
import ignore from "ignore";
import type { Variables } from "../environment/environment-layout";
import { type EntryKind, type FileSystem, readTextIfAny } from "./file-system";
import { excludeFilesOf, trackedPathsOf } from "./git";
import { relativePosix } from "./paths";

/** Whether an ignore file ignores a path (true), takes it back (false) or says nothing. */
type IgnoreFile = (target: string, kind: EntryKind) => boolean | undefined;

/** What git would ignore in one folder. */
export interface IgnoreRules {
  /** Weakest first. */
  readonly ignoreFiles: readonly IgnoreFile[];
  readonly isTracked: (target: string) => boolean;
}

export const NO_IGNORE_RULES: IgnoreRules = { ignoreFiles: [], isTracked: () => false };

/** The rules in `folder`, given those in the folder above it. */
export function ignoreRulesIn(
  files: FileSystem,
  variables: Variables,
  above: IgnoreRules,
  folder: string,
): IgnoreRules {
  const listing = files.list(folder);
  const isTop = listing.has(".git");
  const paths = isTop ? excludeFilesOf(folder, variables) : [];
  if (listing.has(".gitignore")) paths.push(path.join(folder, ".gitignore"));
  if (paths.length === 0) return above;
  let tracked: ReadonlySet<string> | undefined;
  return {
    ignoreFiles: [...above.ignoreFiles, ...paths.map((file) => readIgnoreFile(files, file, folder))],
    isTracked: isTop
      ? (target) => (tracked ??= trackedPathsOf(folder)).has(relativePosix(folder, target))
      : above.isTracked,
  };
}

export function matchesIgnoreRules({ ignoreFiles }: IgnoreRules, target: string, kind: EntryKind): boolean {
  return ignoreFiles.reduce((verdict, ignoreFile) => ignoreFile(target, kind) ?? verdict, false);
}

function readIgnoreFile(files: FileSystem, file: string, folder: string): IgnoreFile {
  files.stamps.noteSetUpFile(file);
  const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(readTextIfAny(file) ?? "");
  return (target, kind) => {
    const { ignored, unignored } = rules.test(relativePosix(folder, target) + (kind === "directory" ? "/" : ""));
    return ignored || (unignored ? false : undefined);
  };
}
