import path from "node:path";
import ignore from "ignore";
import type { Settings } from "../settings/settings";
import { type FileSystem, kindOnDisk, readTextIfAny, realPathOf } from "./file-system";
import { ancestorsOf, isPythonFile, isWithin, relativePosix } from "./paths";

/** Whether a `.gitignore` ignores a path (true), takes it back (false) or says nothing. */
type IgnoreFile = (target: string, isFolder: boolean) => boolean | undefined;

export interface ListingContext {
  readonly files: FileSystem;
  settingsIn(folder: string): Settings;
  /** The outermost folder whose `.gitignore` counts where there is no repository. */
  topOf(folder: string): string;
}

interface Visit {
  readonly folder: string;
  /** Outermost first. */
  readonly ignoreFiles: readonly IgnoreFile[];
  /** The settings in force in the folder above, which may exclude a whole sub-project. */
  readonly settings: Settings;
  /** The settings whose excludes were overruled, by asking for a folder that they exclude. */
  readonly overruled: Settings | undefined;
}

const SKIPPED_FOLDERS = new Set(["__pycache__", "node_modules", "site-packages", "__pypackages__"]);

/**
 * The Python files at and beneath `starts`, and the folders there that cannot be read. A start is taken even if it is
 * excluded or ignored. `include` counts only when the starts are not the user's own choice.
 */
export function listPythonFiles(
  context: ListingContext,
  starts: readonly string[],
  include: "applyInclude" | "skipInclude",
): string[] {
  const { files } = context;
  const isFolder = (start: string) => (kindOnDisk(start) ?? files.kindOf(start)) === "directory";
  const found = new Set(starts.filter((start) => !isFolder(start)));
  const pending = starts.filter(isFolder).map((start) => firstVisit(context, start));
  // Links wait until the real folders are done, so that a file is listed under its own name where it can be.
  const linked: Visit[] = [];
  const seen = new Set<string>();

  for (let visit = pending.pop(); visit; visit = pending.pop() ?? linked.shift()) {
    const { folder, overruled } = visit;
    const real = realPathOf(folder);
    if (seen.has(real)) continue;
    seen.add(real);
    if (files.isUnlistable(folder)) found.add(folder);
    const settings = context.settingsIn(folder);
    const ignoreFiles = [...visit.ignoreFiles, ...readIgnoreFiles(files, folder)];
    const excluders = [...new Set([settings, visit.settings])].filter((each) => each !== overruled);

    for (const [name, kind] of files.list(folder)) {
      if (name.startsWith(".") || (kind === "file" ? !isPythonFile(name) : SKIPPED_FOLDERS.has(name))) continue;
      const entry = path.join(folder, name);
      if (excluders.some(({ exclude }) => exclude?.(entry))) continue;
      if (settings.respectGitignore !== false && isIgnored(ignoreFiles, entry, kind === "directory")) continue;
      if (kind === "file") {
        if (include === "skipInclude" || settings.include?.(entry) !== false) found.add(entry);
      } else if (!files.list(entry).has("pyvenv.cfg") && !files.list(entry).has("conda-meta")) {
        const target = realPathOf(entry);
        // A link to a folder above it is a loop, and would bring in more than was asked for.
        if (isWithin(real, target)) continue;
        const queue = target === path.join(real, name) ? pending : linked;
        queue.push({ folder: entry, ignoreFiles, settings, overruled });
      }
    }
  }
  return [...found].sort();
}

function firstVisit(context: ListingContext, start: string): Visit {
  const ancestors = ancestorsOf(start);
  const top = ancestors.find((folder) => context.files.list(folder).has(".git")) ?? context.topOf(start);
  const above = ancestors.slice(1, ancestors.indexOf(top) + 1).reverse();
  const ignoreFiles = above.flatMap((folder) => readIgnoreFiles(context.files, folder));
  const settings = context.settingsIn(start);
  return {
    folder: start,
    ignoreFiles: isIgnored(ignoreFiles, start, true) ? [] : ignoreFiles,
    settings,
    overruled: start !== settings.file?.folder && settings.exclude?.(start) ? settings : undefined,
  };
}

function readIgnoreFiles(files: FileSystem, folder: string): IgnoreFile[] {
  const listing = files.list(folder);
  const names = [listing.has(".git") ? [".git/info/exclude"] : [], listing.has(".gitignore") ? [".gitignore"] : []];
  return names.flat().map((name) => {
    const text = readTextIfAny(path.join(folder, name)) ?? "";
    const rules = ignore({ ignorecase: false, allowRelativePaths: true }).add(text);
    return (target, isFolder) => {
      const { ignored, unignored } = rules.test(relativePosix(folder, target) + (isFolder ? "/" : ""));
      return ignored || (unignored ? false : undefined);
    };
  });
}

function isIgnored(ignoreFiles: readonly IgnoreFile[], target: string, isFolder: boolean): boolean {
  return ignoreFiles.reduce((verdict, ignoreFile) => ignoreFile(target, isFolder) ?? verdict, false);
}
