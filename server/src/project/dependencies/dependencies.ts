import type { FileSystem } from "../files/file-system";
import { installedDistributions, installedImportNames, likelyImportNames, normalizeDistribution } from "./import-names";
import { type Requirement, requirementsIn } from "./requirements";

/** A distribution that a project declares. */
export interface Dependency extends Requirement {
  readonly isInstalled: boolean;
  /** From its metadata when it is installed. Otherwise they are guesses, and may be dotted. */
  readonly importNames: readonly string[];
}

/** `folders` are the project's root and those around it, nearest first. */
export function dependenciesOf(
  files: FileSystem,
  folders: readonly string[],
  sitePackages: readonly string[],
): Dependency[] {
  const installed = installedDistributions(files, sitePackages);
  const dependencies = new Map<string, Dependency>();
  for (const requirement of folders.flatMap((folder) => requirementsIn(files, folder))) {
    const key = normalizeDistribution(requirement.name);
    // Poetry and conda list the interpreter among the dependencies.
    if (key === "python" || dependencies.has(key)) continue;
    const metadata = installed.get(key);
    const recorded = metadata === undefined ? [] : installedImportNames(metadata);
    const importNames = recorded.length > 0 ? recorded : likelyImportNames(key);
    dependencies.set(key, { ...requirement, isInstalled: metadata !== undefined, importNames });
  }
  return [...dependencies.values()];
}

/** The dependency that a dotted module name belongs to. */
export function dependencyProviding(dependencies: readonly Dependency[], module: string): Dependency | undefined {
  return dependencies.find(({ importNames }) => importNames.some((name) => isModuleWithin(module, name)));
}

/** Guessed names are in lower case, whatever the module's is. */
export function isModuleWithin(module: string, importName: string): boolean {
  return `${module.toLowerCase()}.`.startsWith(`${importName.toLowerCase()}.`);
}
