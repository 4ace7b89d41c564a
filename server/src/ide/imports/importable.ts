/** What an import could bring into a file: from the workspace, the standard library, and the libraries in use. */
import { exportedNames, exportList, resolveModule } from "../../checker/declarations/imports";
import type { ModuleLocation, SourceFile } from "../../checker/engine/host";
import { isIdentifier } from "../../project/imports/module-search";
import type { Project } from "../../project/project";
import { type ExportKind, readStandardNames } from "../../project/stubs/standard-names";
import type { Analysis, Workspace } from "../../project/workspace";
import type { SkimmedFile } from "../../project/workspace-names";
import type { NameSymbol } from "../../scopes/scope";

/** `from module import name as alias`, or `import name as alias`. */
export interface Importable {
  readonly name: string;
  /** Absent for a plain `import`. Never relative. */
  readonly module: string | undefined;
  /** The name that it goes by in this workspace, as `np` for `numpy`. */
  readonly alias: string | undefined;
  readonly kind: ExportKind;
}

/** The standard modules that people most often mean, likeliest first. */
export const COMMON_MODULES: readonly string[] = [
  ...["collections.abc", "collections", "typing", "pathlib", "dataclasses", "datetime", "enum", "functools"],
  ...["itertools", "contextlib", "abc", "decimal", "uuid", "math", "time", "os", "os.path", "sys", "re", "json", "io"],
  ...["copy", "logging", "random", "operator", "subprocess", "tempfile", "shutil", "argparse", "textwrap", "types"],
  ...["threading", "asyncio", "concurrent.futures", "queue", "fractions", "pprint", "urllib.parse", "unittest"],
  ...["unittest.mock", "warnings", "string", "heapq", "bisect", "statistics", "hashlib", "base64", "http", "zoneinfo"],
];

/** The imports that would bind `name`, likeliest first. */
export function importsOf(workspace: Workspace, analysis: Analysis, name: string): Importable[] {
  return importables(workspace, analysis, (candidate) => candidate === name);
}

/** The imports whose bound name `accepts` takes, likeliest first. No stub is read for it but those the file imports. */
export function importables(
  workspace: Workspace,
  analysis: Analysis,
  accepts: (name: string) => boolean,
): Importable[] {
  const { project, file } = analysis;
  const found = new Map<string, Importable>();
  const addAll = (candidates: readonly Importable[]): void => {
    for (const candidate of candidates) {
      if (!accepts(candidate.alias ?? candidate.name) || candidate.module === file.moduleName) continue;
      const { name, module = "", alias } = candidate;
      const key = `${module} ${name} ${alias}`;
      if (!found.has(key) && (module ? `${module}.${name}` : name) !== file.moduleName) found.set(key, candidate);
    }
  };
  const others = workspace.names.allBut(file.path);
  const offers = others.map((each) => offersOf(workspace, each)).filter((each) => each.project === project);
  const standard = standardImports(project);
  for (const { borrowed } of offers) addAll(borrowed);
  for (const { own } of offers) addAll(own);
  addAll(standard.common);
  addAll(fromImportedLibraries(analysis, accepts));
  addAll(standard.rare);
  addAll(
    project
      .topLevelModuleNames(file)
      .filter((name) => accepts(name) && !name.startsWith("_") && !project.standardModuleLifetime(name))
      .map((name) => importable(name, "", "module")),
  );
  return [...found.values()];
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

function importable(name: string, from: string, kind: ExportKind, alias?: string): Importable {
  return { name, module: from || undefined, alias, kind };
}

const standardByProject = new WeakMap<Project, { common: Importable[]; rare: Importable[] }>();

function standardImports(project: Project): { common: Importable[]; rare: Importable[] } {
  const known = standardByProject.get(project);
  if (known) return known;
  const common = new Map(COMMON_MODULES.map((module) => [module, [] as Importable[]]));
  const rare: Importable[] = [];
  for (const [name, from, kind] of readStandardNames(project.target)) {
    // Before 3.9, the abstract classes of `collections.abc` cannot be subscripted.
    const isUsable = from !== "collections.abc" || project.target.version >= 309;
    ((isUsable && common.get(from || name)) || rare).push(importable(name, from, kind));
  }
  const imports = {
    common: [...common.values()].flat(),
    rare: rare.toSorted((a, b) => Number(a.module !== undefined) - Number(b.module !== undefined)),
  };
  standardByProject.set(project, imports);
  return imports;
}

interface Offers {
  readonly project: Project;
  /** The module itself, what it defines, and what a package passes on from its submodules. */
  readonly own: readonly Importable[];
  /** Its imports of other code, which show how this workspace likes to import it. */
  readonly borrowed: readonly Importable[];
}

const offersByFile = new WeakMap<SkimmedFile, Offers>();

function offersOf(workspace: Workspace, skimmed: SkimmedFile): Offers {
  const known = offersByFile.get(skimmed);
  if (known) return known;
  const project = workspace.projectOf(skimmed.path);
  const module = project.moduleNameOf(skimmed.path);
  const parts = module.split(".");
  const own: Importable[] = [];
  const borrowed: Importable[] = [];
  const isImportable = parts.every(isIdentifier) && !/(^|\.)(test_\w*|conftest|setup|__main__)$/.test(module);
  if (isImportable) {
    own.push(importable(parts.at(-1) ?? "", parts.slice(0, -1).join("."), "module"));
    for (const [name, kind] of skimmed.definitions) own.push(importable(name, module, kind));
  }
  const isPackage = isImportable && /__init__\.pyi?$/.test(skimmed.path);
  for (const { from, name, alias } of skimmed.imports) {
    const kind = from ? guessKind(name) : "module";
    if (isPackage && (from.startsWith(".") || from.startsWith(`${module}.`)))
      own.push(importable(alias ?? name, module, kind));
    else if (!from.startsWith(".") && from !== "__future__" && (alias || !name.includes(".")))
      borrowed.push(importable(name, from, kind, alias === name ? undefined : alias));
  }
  const isPublic = ({ name, alias = name }: Importable): boolean => !alias.startsWith("_") && isIdentifier(alias);
  const offers = { project, own: own.filter(isPublic), borrowed: borrowed.filter(isPublic) };
  offersByFile.set(skimmed, offers);
  return offers;
}

function guessKind(name: string): ExportKind {
  return /^[^a-z]+$/.test(name) ? "variable" : /^[A-Z]/.test(name) ? "class" : "function";
}

function fromImportedLibraries({ checker, file }: Analysis, accepts: (name: string) => boolean): Importable[] {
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
  return kind === "class" || kind === "function" || kind === "variable" ? kind : guessKind(name);
}
