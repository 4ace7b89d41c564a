import { dependencyProviding } from "../dependencies/dependencies";
import { relativePosix } from "../files/paths";
import type { Project } from "../project";

/** Says that a module which cannot be imported belongs to a dependency that is declared, but not installed. */
export function describeUninstalled(project: Project, module: string): string | undefined {
  const dependency = dependencyProviding(project.dependencies, module);
  if (dependency === undefined || dependency.isInstalled) return undefined;
  const file = relativePosix(project.root, dependency.file);
  return `\`${dependency.name}\` is declared in ${file}, but is not installed\n${describeSearch(project)}`;
}

export function describeSearch({ environment, recorder }: Project): string {
  recorder.noteInput({ kind: "answer", detail: "search" });
  if (environment === undefined) return "No Python environment was found, so installed packages were not searched";
  return `Searched the environment ${environment.prefix} (from ${environment.foundBy})`;
}
