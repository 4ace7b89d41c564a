/** Describes a project's files, folders and answers as they are now. */
import type { Input } from "../../checker/engine/basis";
import { isWithin } from "../files/paths";
import { describeSearch } from "../imports/describe-search";
import type { FactName } from "../imports/how-run";
import { canAffectImports, saysItContinues } from "../imports/module-search";
import type { Project } from "../project";
import type { Workspace } from "../workspace";
import { digestOf } from "./digest";
import { outlineOf } from "./outline";
import type { PortablePaths } from "./portable-paths";
import type { FileRecord, FolderRecord } from "./snapshot";

export interface CacheContext {
  readonly workspace: Workspace;
  readonly project: Project;
  readonly paths: PortablePaths;
}

/** Whether it is one of the editor's buffers, or holds one. The disk then does not tell what it is. */
export function isUnderEdit({ project }: CacheContext, target: string): boolean {
  const { buffers } = project.files;
  return buffers.size > 0 && [...buffers.keys()].some((file) => isWithin(file, target));
}

export function stampOf(context: CacheContext, target: string): string {
  return isUnderEdit(context, target) ? "edited 0" : context.project.files.stamps.note(target);
}

export function textDigestOf({ project }: CacheContext, file: string): string {
  return digestOf(project.textOf(file) ?? "\0unreadable");
}

/** `known` saves working out again what an earlier record has for the same text. */
export function fileRecordOf(context: CacheContext, file: string, known?: FileRecord): FileRecord {
  const { project } = context;
  const { index } = project;
  const stamp = stampOf(context, file);
  const digest = textDigestOf(context, file);
  const parsed = project.hasLoaded(file) ? project.fileAt(file) : undefined;
  const kept = known?.digest === digest ? known.outline : undefined;
  return {
    stamp,
    digest,
    outline: kept ?? (parsed?.origin === "workspace" ? outlineOf(parsed) : undefined),
    isIndexed: index.lists(file),
    keys: index.packedKeysOf(file),
  };
}

export function folderRecordOf(context: CacheContext, folder: string): FolderRecord {
  const stamp = stampOf(context, folder);
  const names = [...context.project.files.list(folder)]
    .filter(([name]) => name !== "__pycache__" && canAffectImports(name))
    .map(([name, kind]) => (kind === "directory" ? `${name}.` : name));
  return { stamp, names: names.sort().join("/") };
}

/** The project's files among those that a suggestion may import from. */
export function importableFiles({ workspace, project }: CacheContext): string[] {
  return workspace.names.allPaths().filter((file) => workspace.projectOf(file) === project);
}

export function answerDigestOf(context: CacheContext, question: Omit<Input, "kind">): string {
  return digestOf(context.paths.describe(answerTo(context, question)));
}

function answerTo(context: CacheContext, { detail, path = "", key = "" }: Omit<Input, "kind">): unknown {
  const { project } = context;
  switch (detail) {
    case "dependencies":
      return project.dependencies;
    case "plugins":
      return project.pluginModules(key);
    case "search":
      return describeSearch(project);
    case "importable files":
      return importableFiles(context);
    case "package mark":
      return saysItContinues(project.files, path);
    case "how run":
      return project.resolver.howRun.fact(path, key as FactName);
    default:
      throw new Error(`The cache has no question "${detail}"`);
  }
}
