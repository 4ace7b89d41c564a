// Lists what each standard module exports on each target, in the format that project/standard-names.ts reads.
import { exportedNames, exportList } from "../server/src/checker/declarations/imports";
import { meaningOfSymbol } from "../server/src/checker/declarations/meanings";
import { Recorder } from "../server/src/checker/engine/basis";
import { Checker } from "../server/src/checker/engine/checker";
import type { ModuleLocation, SourceFile } from "../server/src/checker/engine/host";
import { FileSystem } from "../server/src/project/files/file-system";
import { ImportResolver } from "../server/src/project/imports/import-resolver";
import { moduleNamesIn } from "../server/src/project/imports/module-search";
import {
  type ExportKind,
  INDEXED_PLATFORMS,
  type IndexEntry,
  targetBit,
} from "../server/src/project/stubs/standard-names";
import { bindModule } from "../server/src/scopes/binder";
import type { NameSymbol, Target } from "../server/src/scopes/scope";
import { type ParsedFile, parseFile } from "../server/src/syntax/parser";
import { SourceText } from "../server/src/syntax/source-text";
import { NEWEST_VERSION, OLDEST_VERSION } from "../server/src/syntax/version";

/** Modules that programs reach by another name or not at all, and backports, which may not be installed. */
const NEVER_SUGGESTED =
  /(^|\.)_(?!_future__)|^(builtins|posix|nt|(posix|nt|generic)path|encodings|lib2to3|distutils|sre_\w+|pydoc_data|pyexpat|this|antigravity|typing_extensions)(\.|$)/;

const files = new FileSystem();
const recorder = new Recorder({ followsEdits: false });
const trees = new Map<string, ParsedFile>();

export function indexStubs(): IndexEntry[] {
  const entries = new Map<string, IndexEntry>();
  for (let version = OLDEST_VERSION; version <= NEWEST_VERSION; version++) {
    for (const platform of INDEXED_PLATFORMS) {
      const target = { version, platform };
      const checker = checkerFor(target);
      const add = (name: string, from: string, kind: ExportKind): void => {
        const key = `${from} ${name}`;
        entries.set(key, [name, from, kind, (entries.get(key)?.[3] ?? 0) | targetBit(target)]);
      };
      const visit = (module: string, location: ModuleLocation | undefined, above: ReadonlySet<NameSymbol>): void => {
        const file = NEVER_SUGGESTED.test(module) ? undefined : location?.load();
        if (!location || !file) return;
        const dot = module.lastIndexOf(".");
        add(module.slice(dot + 1), module.slice(0, Math.max(0, dot)), "module");
        const names = publicNames(checker, file);
        for (const [name, symbol] of names) {
          // What a package passes on from its submodule is imported from the package.
          if (!above.has(definitionOf(checker, symbol))) add(name, module, kindOf(checker, symbol));
        }
        const passedOn = new Set([...above, ...names.map(([, symbol]) => definitionOf(checker, symbol))]);
        for (const name of location.submoduleNames()) visit(`${module}.${name}`, location.submodule(name), passedOn);
      };
      for (const name of moduleNamesIn(files.list(files.stubs.standardLibrary)))
        visit(name, checker.host.standardModule(name), new Set());
    }
  }
  return [...entries.values()];
}

function publicNames(checker: Checker, file: SourceFile): [string, NameSymbol][] {
  const listed = exportList(checker, file);
  return [...exportedNames(checker, file)].filter(
    ([name, symbol]) =>
      !name.startsWith("_") &&
      (!listed?.isComplete || listed.names.has(name)) &&
      meaningOfSymbol(checker, symbol).kind !== "module" &&
      !isCheckOnly(symbol),
  );
}

function isCheckOnly({ bindings }: NameSymbol): boolean {
  return bindings.some(
    ({ node }) =>
      (node.kind === "ClassDef" || node.kind === "FunctionDef") &&
      node.decorators.some((decorator) => decorator.kind === "Name" && decorator.text === "type_check_only"),
  );
}

function definitionOf(checker: Checker, symbol: NameSymbol): NameSymbol {
  const meaning = meaningOfSymbol(checker, symbol);
  if (meaning.kind === "class") return meaning.cls.outerScope.symbols.get(meaning.cls.name) ?? symbol;
  return meaning.kind === "function" ? meaning.binding.symbol : meaning.kind === "variable" ? meaning.symbol : symbol;
}

function kindOf(checker: Checker, symbol: NameSymbol): ExportKind {
  const { kind } = meaningOfSymbol(checker, symbol);
  return kind === "function" ? kind : kind === "class" || kind === "alias" || kind === "special" ? "class" : "variable";
}

/** Sees only the standard library. Stubs may use any syntax, so one tree serves every target. */
function checkerFor(target: Target): Checker {
  const loaded = new Map<string, SourceFile>();
  const load = (path: string): SourceFile => {
    const known = loaded.get(path);
    if (known) return known;
    const text = files.readSource(path);
    const parsed = trees.get(path) ?? parseFile(text, { version: NEWEST_VERSION, isStub: true });
    trees.set(path, parsed);
    const file: SourceFile = {
      path,
      moduleName: resolver.moduleNameOf(path),
      isPackage: path.endsWith("__init__.pyi"),
      isStub: true,
      origin: "standardLibrary",
      isNotebook: false,
      source: new SourceText(text),
      parsed,
      scope: bindModule(parsed.tree, target, { isStub: true }),
    };
    loaded.set(path, file);
    return file;
  };
  const searchPath = { surroundings: [], project: [], installed: [], editables: new Map(), standardSource: undefined };
  const host = { fileAt: load, textOf: () => undefined, dependsOn: () => false, recorder };
  const resolver = new ImportResolver(files, searchPath, target.version, host);
  return new Checker({
    recorder,
    target,
    index: { pathsWith: () => [], fileWith: () => undefined, lists: () => false, noticeGraft: () => undefined },
    sourceBehind: () => undefined,
    extendedNarrowing: () => false,
    strictCodes: () => [],
    hasImplicitOptional: () => false,
    isUninstalled: () => false,
    pluginModules: () => [],
    resolveImport: (from, level, parts) => resolver.resolve(from, level, parts),
    standardModule: (name) => resolver.standardModule(name),
  });
}
