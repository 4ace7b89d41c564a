/** Whether new imports would make modules wait for each other while they load. */
import type { SourceFile } from "../../../checker/engine/host";
import { code } from "../../../diagnostics/wording";
import type { Workspace } from "../../../project/workspace";
import type * as ast from "../../../syntax/tree";
import { isTypeCheckingTest, type WantedImport } from "../../editing/add-import";
import { ancestorsOf, siteOf } from "../../semantics/sites";
import { type View, viewOf } from "../../semantics/view";
import { refuse } from "../refactoring";

export function isTypeOnly(file: SourceFile, node: ast.Node): boolean {
  const site = siteOf({ file }, node);
  return !!site && ancestorsOf(site).some((outer) => outer.kind === "IfBranch" && isTypeCheckingTest(outer.test));
}

/** The workspace's modules that loading the file loads directly. The packages that it is in have begun already. */
export function modulesLoadedBy({ project }: View, file: SourceFile): SourceFile[] {
  const loaded = file.scope.imports.flatMap((statement) => {
    if (isTypeOnly(file, statement)) return [];
    const modules = statement.kind === "Import" ? statement.modules.map(({ module }) => module) : [statement.module];
    return modules.flatMap(({ level, parts }) => {
      const words = parts.map(({ text }) => text);
      const packages = words
        .slice(1)
        .map((_, i) => project.resolveImport(file, level, words.slice(0, i + 1)))
        .filter((outer) => !file.moduleName.startsWith(`${outer?.name}.`));
      const location = project.resolveImport(file, level, words);
      const names = statement.kind === "ImportFrom" ? statement.names : [];
      const members = names.map(({ name }) => location?.submodule(name.text) ?? location);
      return [...packages, ...(members.length > 0 ? members : [location])];
    });
  });
  const files = [...new Set(loaded)].flatMap((location) => location?.load() ?? []);
  return files.filter((each) => each.origin === "workspace" && each !== file);
}

/** Refuses if one of the imports that the file has gained leads back to it. */
export function checkNoCycle(workspace: Workspace, path: string, gained: readonly WantedImport[]): void {
  const view = viewOf(workspace, path);
  if (!view) return;
  const names = gained.flatMap(({ module, name }) => [module, `${module}.${name}`]);
  const cyclic = modulesLoadedBy(view, view.file).find(
    (each) => names.includes(each.moduleName) && leadsTo(view, each, path),
  );
  if (cyclic) refuse(`It would make ${code(view.file.moduleName)} and ${code(cyclic.moduleName)} import each other.`);
}

/** Whether loading `start` loads the file at `path`. */
function leadsTo(view: View, start: SourceFile, path: string): boolean {
  const reached = new Set([start]);
  for (const file of reached) {
    if (file.path === path) return true;
    for (const next of modulesLoadedBy(view, file)) reached.add(next);
  }
  return false;
}
