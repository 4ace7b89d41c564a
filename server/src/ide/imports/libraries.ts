/** What installed packages offer to import. */
import type { ModuleLocation, SourceFile } from "../../checker/engine/host";
import { InstalledNames, type SearchDepth } from "../../project/installed-names";
import type { Project } from "../../project/project";
import { kindBySpelling } from "../../project/skim";
import type { ExportKind } from "../../project/stubs/standard-names";
import type { Analysis } from "../../project/workspace";
import type { NameSymbol } from "../../scopes/scope";
import { exportedNames, exportList, resolveModule } from "../semantics/modules";
import { type Importable, importable } from "./importable";
import { packageOf, type WorkspaceImports } from "./workspace";

/** The aliases that these packages' own manuals use, and that nearly all code follows. */
const USUAL_ALIASES: readonly (readonly [module: string, alias: string])[] = [
  ["numpy", "np"],
  ["pandas", "pd"],
  ["polars", "pl"],
  ["matplotlib.pyplot", "plt"],
  ["seaborn", "sns"],
  ["networkx", "nx"],
  ["tensorflow", "tf"],
  ["xarray", "xr"],
];

/** The top-level modules that are not standard: those that the project declares and then those it imports, and the rest. */
export function librariesOf({ project, file }: Analysis, workspace: WorkspaceImports): Record<SearchDepth, string[]> {
  const own = new Set([packageOf(file.moduleName), ...workspace.ownPackages]);
  const all = project
    .topLevelModuleNames(file)
    .filter((name) => !name.startsWith("_") && !own.has(name) && !project.standardModuleLifetime(name));
  const importedHere = file.scope.imports
    .flatMap((statement) =>
      statement.kind === "Import" ? statement.modules.map(({ module }) => module) : [statement.module],
    )
    .flatMap(({ level, parts }) => (level === 0 ? (parts[0]?.text ?? []) : []));
  const declared = project.dependencies.flatMap(({ importNames }) => importNames.map(packageOf));
  const used = new Set([...declared, ...importedHere, ...workspace.importedPackages]);
  const available = new Set(all);
  return { used: [...used].filter((name) => available.has(name)), other: all.filter((name) => !used.has(name)) };
}

export function libraryModules(libraries: readonly string[]): Importable[] {
  const aliased = USUAL_ALIASES.filter(([module]) => libraries.includes(packageOf(module)));
  return [
    ...libraries.map((name) => importable(name, "", "module")),
    ...aliased.map(([module, alias]) => importable(module, "", "module", alias)),
  ];
}

const namesByProject = new WeakMap<Project, InstalledNames>();

/** A name near the top of its package is likelier than one deep in another. */
export function fromInstalled(
  project: Project,
  libraries: readonly string[],
  depth: SearchDepth,
  accepts: (name: string) => boolean,
): Importable[] {
  const names = namesByProject.get(project) ?? new InstalledNames(project.setup.searchPath);
  namesByProject.set(project, names);
  return libraries
    .flatMap((library) => names.in(library, depth).filter(({ name }) => accepts(name)))
    .sort((left, right) => left.module.split(".").length - right.module.split(".").length)
    .map(({ name, module, kind }) => importable(name, module, kind));
}

/** The checker has read these modules anyway, so their names are exact. */
export function fromImportedLibraries({ checker, file }: Analysis, accepts: (name: string) => boolean): Importable[] {
  checker.moduleFor(file);
  const modules = new Map<string, ModuleLocation | undefined>();
  for (const statement of file.scope.imports) {
    const names = statement.kind === "Import" ? statement.modules.map(({ module }) => module) : [statement.module];
    for (const name of names.filter(({ level }) => level === 0))
      modules.set(name.parts.map(({ text }) => text).join("."), resolveModule(checker, file.scope, name));
  }
  return [...modules].flatMap(([module, location]) => {
    const source = location?.load();
    if (source?.origin !== "library" && module !== "typing_extensions") return [];
    const listed = source && exportList(checker, source);
    return [...(source ? exportedNames(checker, source) : [])]
      .filter(([name]) => accepts(name) && !name.startsWith("_"))
      .filter(([name, symbol]) => (listed?.isComplete ? listed.names.has(name) : !isOnlyUsed(source, symbol)))
      .map(([name, symbol]) => importable(name, module, kindOf(symbol)));
  });
}

/** Whether a module imports the symbol for its own use, and not to pass it on. */
export function isOnlyUsed(file: SourceFile | undefined, { bindings }: NameSymbol): boolean {
  if (!file || file.isStub) return false;
  const [top] = file.moduleName.split(".");
  return bindings.every((binding) => {
    if (binding.kind !== "importFrom") return binding.kind === "import";
    const { level, parts } = binding.statement.module;
    const isPassedOn = file.isPackage && (level > 0 || parts[0]?.text === top);
    return !isPassedOn && binding.node.alias?.text !== binding.node.name.text;
  });
}

function kindOf({ name, bindings }: NameSymbol): ExportKind {
  const kind = bindings.at(-1)?.kind;
  return kind === "class" || kind === "function" || kind === "variable" ? kind : kindBySpelling(name);
}
