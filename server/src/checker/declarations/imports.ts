/** What imports lead to, and which names a module offers. */
import { blockIn, importsIn, lookupName } from "../../scopes/lookup";
import type { Binding, ExportStep, ImportBinding, ImportFromBinding, NameSymbol, Scope } from "../../scopes/scope";
import { hasHiddenNames } from "../../syntax/cells";
import type * as ast from "../../syntax/tree";
import { moduleTypeOf } from "../../types/create";
import type { ModuleType } from "../../types/type";
import type { Checker } from "../engine/checker";
import type { ModuleLocation, SourceFile } from "../engine/host";
import { defineQuery, haveSameItems } from "../engine/queries";
import { loadModule, noteRead, textOf } from "../engine/reads";
import { meaningOf } from "./meanings";

export type ImportTarget =
  | { readonly kind: "symbol"; readonly symbol: NameSymbol }
  | { readonly kind: "module"; readonly location: ModuleLocation }
  /** The module was found, and has no such name. */
  | { readonly kind: "missing"; readonly location: ModuleLocation }
  | { readonly kind: "unresolved" };

export function moduleType(checker: Checker, location: ModuleLocation): ModuleType {
  let type = checker.moduleTypes.get(location);
  if (!type) checker.moduleTypes.set(location, (type = moduleTypeOf(location)));
  return type;
}

export function locationOf(type: ModuleType): ModuleLocation {
  return type.module as ModuleLocation;
}

export function resolveModule(
  checker: Checker,
  scope: Scope,
  name: ast.ModuleName,
  length = name.parts.length,
): ModuleLocation | undefined {
  const parts = name.parts.slice(0, length).map((part) => part.text);
  return parts.includes("") ? undefined : checker.host.resolveImport(checker.fileOf(scope), name.level, parts);
}

export function importTarget(checker: Checker, binding: ImportBinding | ImportFromBinding): ImportTarget {
  if (binding.kind === "import") {
    const { module, alias } = binding.node;
    const isFound = alias !== undefined || resolveModule(checker, binding.scope, module) !== undefined;
    const location = isFound ? resolveModule(checker, binding.scope, module, alias ? undefined : 1) : undefined;
    return location ? { kind: "module", location } : { kind: "unresolved" };
  }
  const location = resolveModule(checker, binding.scope, binding.statement.module);
  if (!location) return { kind: "unresolved" };
  const name = binding.node.name.text;
  // In a package's own `__init__`, `from . import x` can only mean the submodule.
  const submodule =
    loadModule(checker, location)?.scope === binding.scope.module ? location.submodule(name) : undefined;
  return submodule ? { kind: "module", location: submodule } : moduleMember(checker, location, name);
}

export function moduleMember(checker: Checker, location: ModuleLocation, name: string): ImportTarget {
  const file = loadModule(checker, location);
  const symbol = file && exportedSymbol(checker, file, name);
  if (symbol && !importsItself(checker, location, symbol)) return { kind: "symbol", symbol };
  const submodule = location.submodule(name);
  if (submodule) return { kind: "module", location: submodule };
  const stub = location.supplement?.();
  const inStub = stub && exportedSymbol(checker, stub, name);
  if (inStub) return { kind: "symbol", symbol: inStub };
  const isOpaque = file ? hasOpaqueStarImport(checker, file) : location.kind !== "namespace";
  return isOpaque ? { kind: "unresolved" } : { kind: "missing", location };
}

/** A package's star import brings back the `from . import name` of one of its modules, which found the submodule. */
function importsItself(checker: Checker, location: ModuleLocation, { name, bindings }: NameSymbol): boolean {
  const [binding] = bindings;
  return (
    bindings.length === 1 &&
    binding?.kind === "importFrom" &&
    binding.node.name.text === name &&
    location.submodule(name) !== undefined &&
    resolveModule(checker, binding.scope, binding.statement.module) === location
  );
}

/** The symbol that `from module import name` finds, through star imports too. */
export function exportedSymbol(checker: Checker, file: SourceFile, name: string): NameSymbol | undefined {
  noteRead(checker, file);
  const standardTwin = standardTwinOf(checker, file);
  const standard = standardTwin && exportedSymbol(checker, standardTwin, name);
  if (standard) return standard;
  const symbol = file.scope.symbols.get(name);
  return symbol && isExported(file, symbol) ? symbol : starImportedSymbol(checker, file, name);
}

/** A vendored `typing_extensions`, or a copy of `typing` or of the stubs, declares what only the bundled stubs may. */
export function standardTwinOf(checker: Checker, { origin, moduleName, isStub }: SourceFile): SourceFile | undefined {
  if (origin === "standardLibrary") return undefined;
  const name =
    isStub || moduleName.endsWith(".typing_extensions")
      ? moduleName.slice(moduleName.lastIndexOf(".") + 1)
      : moduleName;
  const isCopy = name === "typing" || name === "typing_extensions" || (name === "builtins" && isStub);
  return isCopy && (name === moduleName || name === "typing_extensions" || moduleName.endsWith(`stdlib.${name}`))
    ? loadModule(checker, checker.host.standardModule(name))
    : undefined;
}

/** A stub re-exports an import only as `import a as a` or `from m import a as a`, or by listing it in `__all__`. */
function isExported(file: SourceFile, symbol: NameSymbol): boolean {
  if (symbol.bindings.length === 0) return false;
  if (!file.isStub || symbol.bindings.some(isReexport)) return true;
  const steps = file.scope.exportList;
  if (!steps) return false;
  const added = ADDED_NAMES.get(steps) ?? new Set(steps.flatMap((step) => (step.kind === "add" ? step.name : [])));
  ADDED_NAMES.set(steps, added);
  return added.has(symbol.name);
}

const ADDED_NAMES = new WeakMap<readonly ExportStep[], ReadonlySet<string>>();

function isReexport(binding: Binding): boolean {
  if (binding.kind === "import") return binding.node.alias !== undefined;
  if (binding.kind !== "importFrom") return true;
  const { level, parts } = binding.statement.module;
  return binding.node.alias?.text === binding.node.name.text || (level > 0 && parts.length === 0);
}

function starSources(checker: Checker, file: SourceFile): (ModuleLocation | undefined)[] {
  noteRead(checker, file);
  return file.scope.starImports.map((statement) => resolveModule(checker, file.scope, statement.module));
}

/** Visits the files behind star imports, last import first, going on through those for which `visit` is true. */
function walkStarImports(checker: Checker, file: SourceFile, visit: (source: SourceFile | undefined) => boolean): void {
  const seen = new Set([file]);
  const pending = starSources(checker, file);
  while (pending.length > 0) {
    const location = pending.pop();
    const source = loadModule(checker, location);
    if (source ? seen.has(source) : location?.kind === "namespace") continue;
    if (visit(source) && source) pending.push(...starSources(checker, source));
    if (source) seen.add(source);
  }
}

export function starImportedSymbol(checker: Checker, file: SourceFile, name: string): NameSymbol | undefined {
  if (file.scope.starImports.length === 0) return undefined;
  let found: NameSymbol | undefined;
  walkStarImports(checker, file, (source) => {
    if (found || !source) return false;
    const listed = exportList(checker, source);
    if (listed?.names.has(name) !== true && (listed?.isComplete === true || name.startsWith("_"))) return false;
    const symbol = source.scope.symbols.get(name);
    if (symbol && isExported(source, symbol) && !isImportedFrom(checker, symbol, file)) found = symbol;
    return true;
  });
  return found;
}

/** A submodule may import from its package what an earlier star import has put there. That is no source of the name. */
function isImportedFrom(checker: Checker, { bindings }: NameSymbol, file: SourceFile): boolean {
  return bindings.every(
    (binding) =>
      binding.kind === "importFrom" &&
      !binding.node.alias &&
      loadModule(checker, resolveModule(checker, binding.scope, binding.statement.module)) === file,
  );
}

/** Whether a star import, or a notebook's `%run`, may bring in names that cannot be seen. */
export function hasOpaqueStarImport(checker: Checker, file: SourceFile): boolean {
  if (file.isNotebook && hasHiddenNames(textOf(checker, file.scope))) return true;
  if (file.scope.starImports.length === 0) return false;
  let isOpaque = false;
  walkStarImports(checker, file, (source) => {
    if (!source) isOpaque = true;
    return true;
  });
  return isOpaque;
}

/** A submodule that `from package import *` binds, because the package's `__all__` lists it. */
export function starImportedModule(checker: Checker, file: SourceFile, name: string): ModuleLocation | undefined {
  for (const location of starSources(checker, file)) {
    const source = loadModule(checker, location);
    const submodule =
      source &&
      (exportList(checker, source)?.names.has(name) ?? importsSubmodule(source, name)) &&
      location?.submodule(name);
    if (submodule) return submodule;
  }
  return undefined;
}

/** Importing from a submodule binds its name in the package's `__init__`. */
export function importsSubmodule(file: SourceFile, name: string): boolean {
  if (!file.isPackage) return false;
  const prefix = `${file.moduleName}.${name}.`;
  const leadsThere = ({ level, parts }: ast.ModuleName): boolean =>
    level === 1
      ? parts[0]?.text === name
      : level === 0 && `${parts.map((part) => part.text).join(".")}.`.startsWith(prefix);
  return importsIn(file.scope).some((statement) =>
    statement.kind === "ImportFrom"
      ? leadsThere(statement.module)
      : statement.modules.some(({ module }) => leadsThere(module)),
  );
}

export interface ExportList {
  readonly names: ReadonlySet<string>;
  readonly isComplete: boolean;
}

const EXPORT_LIST = defineQuery(
  computeExportList,
  (): ExportList => ({ names: new Set(), isComplete: false }),
  (left, right) =>
    left?.isComplete === right?.isComplete && haveSameItems([...(left?.names ?? [])], [...(right?.names ?? [])]),
);

/** The module's `__all__`, if it has one. */
export function exportList(checker: Checker, file: SourceFile): ExportList | undefined {
  noteRead(checker, file);
  return checker.ask(EXPORT_LIST, file.scope, file);
}

function computeExportList(checker: Checker, file: SourceFile): ExportList | undefined {
  if (blockIn(file.scope).length === 0 || !file.scope.exportList) return undefined;
  const names = new Set<string>();
  let isComplete = true;
  const include = (location: ModuleLocation | undefined): void => {
    const source = loadModule(checker, location);
    const list = source && exportList(checker, source);
    for (const name of list?.names ?? []) names.add(name);
    isComplete &&= list?.isComplete ?? false;
  };
  for (const step of file.scope.exportList) {
    if (step.kind === "add") names.add(step.name);
    else if (step.kind === "remove") names.delete(step.name);
    else if (step.kind === "addImported") include(resolveModule(checker, file.scope, step.statement.module));
    else if (step.kind === "addModule") {
      const meaning = meaningOf(checker, file.scope, step.module);
      include(meaning.kind === "module" ? meaning.location : undefined);
    } else isComplete = false;
  }
  return { names, isComplete };
}

/** Every name that can be imported from the file, submodules aside. */
export function exportedNames(checker: Checker, file: SourceFile): Map<string, NameSymbol> {
  const names = new Map<string, NameSymbol>();
  const addFrom = (source: SourceFile | undefined): boolean => {
    for (const name of source?.scope.symbols.keys() ?? []) {
      const symbol = names.has(name) ? undefined : exportedSymbol(checker, file, name);
      if (symbol) names.set(name, symbol);
    }
    return true;
  };
  addFrom(file);
  walkStarImports(checker, file, addFrom);
  return names;
}

export function builtinSymbol(checker: Checker, name: string): NameSymbol | undefined {
  const { builtins, builtinSymbols } = checker.standard;
  const known = builtinSymbols.get(name);
  // The stub declares `function` for checkers alone.
  if (known || (name.startsWith("_") && !name.startsWith("__")) || name === "function") return known;
  const symbol = builtins && exportedSymbol(checker, builtins, name);
  if (symbol) builtinSymbols.set(name, symbol);
  return symbol;
}

/** The symbol for a name that no scope of the file binds. */
export function ambientSymbol(checker: Checker, scope: Scope, name: string): NameSymbol | undefined {
  return starImportedSymbol(checker, checker.fileOf(scope), name) ?? builtinSymbol(checker, name);
}

export function resolveName(checker: Checker, scope: Scope, name: string): NameSymbol | undefined {
  return lookupName(scope, name) ?? ambientSymbol(checker, scope, name);
}

/** `builtins` and `typing_extensions` are left out, so that one name stands for a thing wherever it is imported from. */
export function fullNameIn(file: SourceFile, scope: Scope, name: string): string {
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    const { node } = outer;
    if (outer.kind !== "typeParameters" && (node.kind === "ClassDef" || node.kind === "FunctionDef"))
      name = `${node.name.text}.${name}`;
  }
  if (file.moduleName === "builtins") return name;
  return `${file.moduleName === "typing_extensions" ? "typing" : file.moduleName}.${name}`;
}
