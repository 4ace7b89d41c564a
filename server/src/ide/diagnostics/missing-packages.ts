import { dependencyProviding } from "../../project/dependencies/dependencies";
import type { Workspace } from "../../project/workspace";
import { viewOf } from "../semantics/view";

/** The declared dependencies that the file imports at its top level, and that are not installed. */
export function missingPackagesOf(workspace: Workspace, path: string): string[] {
  const view = viewOf(workspace, path);
  if (view?.file.origin !== "workspace") return [];
  const { project, file } = view;
  const modules = file.parsed.tree.body.flatMap((statement) => {
    if (statement.kind === "ImportFrom") return statement.module.level === 0 ? [statement.module] : [];
    return statement.kind === "Import" ? statement.modules.map(({ module }) => module) : [];
  });
  const missing = modules.flatMap(({ parts }) => {
    const names = parts.map(({ text }) => text);
    if (project.resolveImport(file, 0, names) && !project.isUninstalled(file, names)) return [];
    const dependency = dependencyProviding(project.dependencies, names.join("."));
    return dependency && !dependency.isInstalled ? [dependency.name] : [];
  });
  return [...new Set(missing)];
}
