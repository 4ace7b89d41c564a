import type { Variables } from "../environment/environment-layout";
import type { Settings } from "../settings/settings";
import { type FileSystem, kindOnDisk, realPathOf } from "./file-system";
import { type IgnoreRules, ignoreRulesIn, matchesIgnoreRules, NO_IGNORE_RULES } from "./ignore-rules";
import { beforeGlob } from "./path-patterns";
import { ancestorsOf, entryIn, isPythonFile, isWithin } from "./paths";

export interface ListingContext {
  readonly files: FileSystem;
  readonly variables: Variables;
  settingsIn(folder: string): Settings;
  /** The outermost folder whose `.gitignore` counts where there is no repository. */
  topOf(folder: string): string;
}

interface Visit {
  readonly folder: string;
  /** The folder, with links resolved. */
  readonly real: string;
  /** Those of the folder above. */
  readonly ignoreRules: IgnoreRules;
  /** The folder is ignored, and is visited only for the files in it that git tracks. */
  readonly isIgnored: boolean;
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
    const { folder, real, overruled } = visit;
    if (seen.has(real)) continue;
    seen.add(real);
    if (files.isUnlistable(folder)) found.add(folder);
    const settings = context.settingsIn(folder);
    const ignoreRules = ignoreRulesIn(files, context.variables, visit.ignoreRules, folder);
    const excluders = [...new Set([settings, visit.settings])].filter((each) => each !== overruled);

    for (const [name, kind] of files.list(folder)) {
      if (name.startsWith(".") || (kind === "file" ? !isPythonFile(name) : SKIPPED_FOLDERS.has(name))) continue;
      const entry = entryIn(folder, name);
      if (excluders.some(({ exclude }) => exclude?.(entry))) continue;
      const isIgnored =
        settings.respectGitignore !== false && (visit.isIgnored || matchesIgnoreRules(ignoreRules, entry, kind));
      if (isIgnored && !ignoreRules.isTracked(entry)) continue;
      if (kind === "file") {
        if (include === "skipInclude" || settings.include?.(entry) !== false) found.add(entry);
      } else if (!files.list(entry).has("pyvenv.cfg") && !files.list(entry).has("conda-meta")) {
        const inPlace = entryIn(real, name);
        const target = files.links.has(entry) ? realPathOf(entry) : inPlace;
        // A link to a folder above it is a loop, and would bring in more than was asked for.
        if (isWithin(real, target)) continue;
        const queue = target === inPlace ? pending : linked;
        queue.push({ folder: entry, real: target, ignoreRules, isIgnored, settings, overruled });
      }
    }
  }
  return withoutRepeats(files, [...found].sort());
}

/** All that the settings include in these folders, and beyond them where a folder's own `include` leads out. */
export function listIncludedFiles(context: ListingContext, folders: readonly string[]): string[] {
  const outside = folders.flatMap((folder) => {
    const { file, include, exclude, includedFolders = [] } = context.settingsIn(folder);
    if (file?.folder !== folder) return [];
    const starts = includedFolders.filter((each) => !isWithin(each, folder)).map(beforeGlob);
    return listPythonFiles(context, starts.filter(kindOnDisk), "skipInclude").filter(
      (each) => include?.(each) && !exclude?.(each),
    );
  });
  return [...new Set([...listPythonFiles(context, folders, "applyInclude"), ...outside])].sort();
}

/** Drops the links to files that are listed anyway. */
function withoutRepeats(files: FileSystem, found: string[]): string[] {
  const isLink = (file: string) => files.links.has(file);
  if (!found.some(isLink)) return found;
  const seen = new Set(found.filter((file) => !isLink(file)).map(realPathOf));
  return found.filter((file) => {
    if (!isLink(file)) return true;
    const real = realPathOf(file);
    return !seen.has(real) && seen.add(real);
  });
}

function firstVisit(context: ListingContext, start: string): Visit {
  const ancestors = ancestorsOf(start);
  const top = ancestors.find((folder) => context.files.list(folder).has(".git")) ?? context.topOf(start);
  const above = ancestors.slice(1, ancestors.indexOf(top) + 1).reverse();
  const rules = above.reduce(
    (outer, folder) => ignoreRulesIn(context.files, context.variables, outer, folder),
    NO_IGNORE_RULES,
  );
  const settings = context.settingsIn(start);
  return {
    folder: start,
    real: realPathOf(start),
    ignoreRules: matchesIgnoreRules(rules, start, "directory") ? { ...rules, ignoreFiles: [] } : rules,
    isIgnored: false,
    settings,
    overruled: start !== settings.file?.folder && settings.exclude?.(start) ? settings : undefined,
  };
}
