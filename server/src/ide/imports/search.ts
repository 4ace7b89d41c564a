/** What an import could bring into a file: from the workspace, the standard library and the installed packages. */
import type { Analysis, Workspace } from "../../project/workspace";
import { boundName, type Importable, importStatementOf } from "./importable";
import { fromImportedLibraries, fromInstalled, libraryModules, librariesOf } from "./libraries";
import { standardImports } from "./standard";
import { workspaceImports } from "./workspace";

/**
 * How far into installed packages a search goes. Each step reads more of their files, the first time that it is taken:
 * the modules that the file imports, the packages that the project declares or imports, or every package.
 */
export type ImportReach = "file" | "project" | "environment";

/** The imports that would bind `name`, likeliest first. */
export function importsOf(workspace: Workspace, analysis: Analysis, name: string, reach: ImportReach): Importable[] {
  return importables(workspace, analysis, (candidate) => candidate === name, reach);
}

/** The imports whose bound name `accepts` takes, likeliest first. */
export function importables(
  workspace: Workspace,
  analysis: Analysis,
  accepts: (name: string) => boolean,
  reach: ImportReach,
): Importable[] {
  const { project, file } = analysis;
  const inWorkspace = workspaceImports(workspace, analysis, accepts);
  const standard = standardImports(project);
  const libraries = librariesOf(analysis, inWorkspace);
  const candidates = [
    inWorkspace.borrowed,
    inWorkspace.own,
    standard.common,
    fromImportedLibraries(analysis, accepts),
    libraryModules(libraries.used),
    reach === "file" ? [] : fromInstalled(project, libraries.used, "used", accepts),
    standard.rare,
    libraryModules(libraries.other),
    reach === "environment" ? fromInstalled(project, libraries.other, "other", accepts) : [],
  ].flatMap((group) => group.filter((each) => accepts(boundName(each))));
  const isOwn = ({ module, name }: Importable) =>
    [module, module ? `${module}.${name}` : name].includes(file.moduleName);
  return [
    ...new Map(candidates.filter((each) => !isOwn(each)).map((each) => [importStatementOf(each), each])).values(),
  ];
}

/** The names that can follow `parts` in an import with `level` leading dots. With neither, the top-level modules. */
export function moduleNamesUnder(
  { project, file }: Analysis,
  level: number,
  parts: readonly string[],
): readonly string[] {
  if (level === 0 && parts.length === 0) return project.topLevelModuleNames(file);
  return project.resolveImport(file, level, parts)?.submoduleNames() ?? [];
}
