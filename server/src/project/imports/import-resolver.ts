import path from "node:path";
import type { Basis, Recorder } from "../../checker/engine/basis";
import type { ModuleLocation, SourceFile } from "../../checker/engine/host";
import type { PythonVersion } from "../../syntax/version";
import type { FileSystem } from "../files/file-system";
import { ancestorsOf, isWithin } from "../files/paths";
import { HowRun, type SourceReader } from "./how-run";
import {
  canAffectImports,
  type ModuleCandidate,
  candidateIn,
  type Choice,
  choose,
  importNameOf,
  isIdentifier,
  moduleNamesIn,
  packageAt,
  READ_FROM_SOURCE,
  type SearchFolder,
  type Tier,
} from "./module-search";

export interface SearchPath {
  /** The project's root and the folders around it, nearest first. */
  readonly surroundings: readonly string[];
  /** The user's own folders, which come before the standard library. */
  readonly project: readonly string[];
  /** Site-packages, and what `.pth` files add. */
  readonly installed: readonly string[];
  readonly editables: ReadonlyMap<string, string>;
  /** The top-level modules in zip files. They are not unpacked, so they count as compiled. */
  readonly zipped?: ReadonlyMap<string, string>;
  /** The interpreter's own library, which is read only for documentation and definitions. */
  readonly standardSource: string | undefined;
}

/** Python has loaded these before any user code runs, or their source does not say what they mean to a checker. */
const NEVER_SHADOWED = new Set([
  ...["builtins", "sys", "os", "io", "abc", "codecs", "time", "stat", "site", "posixpath", "_collections_abc"],
  ...["__future__", "typing", "typing_extensions", "types", "collections", "_typeshed"],
]);

interface Module extends ModuleLocation, Choice {}

/** The folders that a name is looked up in, and what each name has led to. */
interface Lookup {
  readonly folders: readonly SearchFolder[];
  readonly found: Map<string, Module | undefined>;
}

/** Where an import starts, and the names that it was found by. */
interface Start {
  readonly module: Module | undefined;
  readonly basis: Basis | undefined;
}

/** What the resolver needs of its project. */
export interface ImportHost extends SourceReader {
  /** Whether the project declares a dependency that is imported by this name. */
  dependsOn(module: string): boolean;
  readonly recorder: Recorder;
}

const inTier = (tier: Tier, folders: readonly string[]) => folders.map((folder) => ({ path: folder, tier }));

/** Finds modules by name, and names files. It holds until `isUpsetBy` says otherwise. */
export class ImportResolver {
  private readonly modules = new Map<string, Module>();
  private readonly lookups = new Map<string | Module, Lookup>();
  /** For each importing file, by an import's first name or else its level. */
  private starts = new WeakMap<SourceFile, Map<string | number, Start>>();
  /** `__init__.py` and `py.typed` matter to every name. */
  private readonly askedNames = new Set(["__init__", "py"]);
  private readonly projectFolders: readonly string[];
  /** Every folder that a dotted name can start in, deepest first. */
  private readonly roots: readonly string[];
  readonly howRun: HowRun;

  constructor(
    private readonly files: FileSystem,
    private readonly searchPath: SearchPath,
    private readonly version: PythonVersion,
    private readonly host: ImportHost,
  ) {
    // The modules of a package are not top-level ones: its `logging.py` must not hide the standard library's.
    this.projectFolders = searchPath.project.filter((folder) => !files.isPackage(folder));
    const { installed, standardSource } = searchPath;
    this.roots = [...this.projectFolders, ...installed, files.stubs.standardLibrary, files.stubs.thirdParty]
      .concat(standardSource ?? [])
      .sort((a, b) => b.length - a.length);
    this.howRun = new HowRun(files, host, searchPath.surroundings, this.projectFolders);
  }

  resolve(from: SourceFile, level: number, parts: readonly string[]): ModuleLocation | undefined {
    return this.descend(this.startOf(from, level || (parts[0] ?? "")), level > 0 ? parts : parts.slice(1));
  }

  private startOf(from: SourceFile, start: string | number): Module | undefined {
    const { recorder } = this.host;
    let starts = this.starts.get(from);
    if (!starts) this.starts.set(from, (starts = new Map<string | number, Start>()));
    let known = starts.get(start);
    if (!known) {
      const firstRead = recorder.open();
      const module = typeof start === "number" ? this.enclosingPackage(from, start) : this.topLevelModule(from, start);
      starts.set(start, (known = { module, basis: recorder.close(firstRead) }));
    }
    recorder.note(known.basis);
    return known.module;
  }

  /** Whether the module is described by stubs alone, with nothing installed for Python to import. */
  hasOnlyStubs(from: SourceFile, parts: readonly string[]): boolean {
    // A distribution begins where the namespace packages end: at `google.protobuf`.
    const depth = parts.findIndex((_, i) => this.resolve(from, 0, parts.slice(0, i + 1))?.kind !== "namespace");
    const [first = "", ...rest] = parts.slice(0, depth + 1);
    const file = this.descend(this.startOf(from, first), rest)?.file;
    if (file === undefined) return false;
    const { project, installed, editables } = this.searchPath;
    const stubFolders = [this.files.stubs.thirdParty, ...installed.map((site) => path.join(site, `${first}-stubs`))];
    if (!stubFolders.some((folder) => isWithin(file, folder))) return false;
    const isIn = (folder: string) => {
      const target = path.join(folder, first, ...rest);
      return candidateIn(this.files, { path: path.dirname(target), tier: "installed" }, path.basename(target));
    };
    if (this.searchPath.zipped?.has(first)) return false;
    return ![...project, ...installed].some(isIn) && ![...editables.keys()].map(importNameOf).includes(first);
  }

  standardModule(name: string): ModuleLocation | undefined {
    const [first = "", ...rest] = name.split(".");
    return this.descend(this.find(this.standardLookup(), "", first), rest);
  }

  topLevelNames(from: SourceFile): string[] {
    const editables = [...this.searchPath.editables.keys()].map(importNameOf);
    // Typeshed has stubs for many libraries that the user does not have.
    const folders = this.lookupFor(from).folders.filter(({ tier }) => tier !== "bundled");
    if (from.origin === "workspace" && path.isAbsolute(from.path)) {
      const { first, last } = this.howRun.foldersAddedBy(from.path);
      folders.push(...inTier("fallback", [...first, ...last]));
    }
    return [...new Set([...this.namesIn(folders, ""), ...editables])].sort();
  }

  /** The dotted name of a file, which does not depend on how it was reached. */
  moduleNameOf(file: string): string {
    const stem = file.slice(0, file.length - path.extname(file).length);
    const target = path.basename(stem) === "__init__" ? path.dirname(stem) : stem;
    for (const [name, location] of this.searchPath.editables) {
      if (isWithin(target, location)) return name + target.slice(location.length).replaceAll(path.sep, ".");
    }
    const root = this.roots.find((folder) => folder !== target && isWithin(target, folder));
    const names = path.relative(root ?? this.importRootOf(path.dirname(file)), target).split(path.sep);
    const parts = names.map((name) => name.replace(/-stubs$/, ""));
    return parts.slice(parts.slice(0, -1).findLastIndex((name) => !isIdentifier(name)) + 1).join(".");
  }

  /** The path of the `.py` file that a stub describes. */
  sourceBehind(stub: SourceFile): string | undefined {
    const { project, installed, standardSource, editables } = this.searchPath;
    const parts = stub.moduleName.split(".");
    const roots = stub.origin === "standardLibrary" ? [standardSource ?? []].flat() : [...project, ...installed];
    const editable = editables.get(parts[0] ?? "");
    for (const name of parts) this.host.recorder.noteName(name);
    return [
      stub.path.replace(/\.pyi$/, ""),
      ...roots.map((root) => path.join(root, ...parts)),
      ...(editable === undefined ? [] : [path.join(editable, ...parts.slice(1))]),
    ]
      .flatMap((stem) => [path.join(stem, "__init__.py"), `${stem}.py`])
      .find((file) => this.files.kindOf(file) === "file");
  }

  /** The folders that names have been looked up in. */
  searchedFolders(): Set<string> {
    return new Set([...this.lookups.values()].flatMap(({ folders }) => folders.map((folder) => folder.path)));
  }

  /** Whether an import may lead elsewhere, now that a file or folder has come or gone. */
  isUpsetBy(entry: string): boolean {
    this.lookups.clear();
    this.starts = new WeakMap();
    const { project, installed, editables } = this.searchPath;
    if ([...project, ...installed, ...editables.values()].some((folder) => isWithin(folder, entry))) return true;
    const name = path.basename(entry);
    return canAffectImports(name) && (this.askedNames.has(importNameOf(name)) || this.howRun.isUpsetByEntry(entry));
  }

  /** Whether an import may lead elsewhere, now that a file's text has changed. */
  isUpsetByEdit(file: string): boolean {
    return this.howRun.isUpsetByEdit(file);
  }

  private topLevelModule(from: SourceFile, name: string): Module | undefined {
    if (NEVER_SHADOWED.has(name)) return this.find(this.standardLookup(), "", name);
    const usual = this.find(this.lookupFor(from), "", name);
    // `handlers/redis.py` that imports `redis` means the library.
    if (usual?.file === from.path) return this.find(this.libraryLookup(), "", name) ?? usual;
    if (from.origin !== "workspace" || !path.isAbsolute(from.path)) return usual;

    const { howRun } = this;
    const findIn = (folders: readonly string[]) => {
      const lookup = folders.length > 0 && this.lookup(`+${folders.join("\0")}`, () => inTier("project", folders));
      const module = lookup ? this.find(lookup, "", name) : undefined;
      return module?.file === from.path ? undefined : module;
    };
    const added = howRun.foldersAddedBy(from.path);
    const inserted = findIn(added.first);
    if (inserted?.file !== undefined) return inserted.file === usual?.file ? usual : inserted;

    const folder = path.dirname(from.path);
    const beside = findIn([folder]);
    const isRival = usual !== undefined && beside?.file !== undefined && beside.file !== usual.file;
    // The project's own folders keep their order, in which `typings/` comes first.
    if (isRival && !this.projectFolders.includes(folder) && howRun.isScriptFolder(folder)) return beside;
    if (usual?.file !== undefined) return usual;

    const later = inserted ?? findIn(added.last) ?? findIn(howRun.foldersAddedBefore(from.path));
    if (later?.file !== undefined) return later;
    const isBeside = () => howRun.mayRunOutsidePackage(from.path) && !this.host.dependsOn(name);
    return usual ?? later ?? (beside && isBeside() ? beside : undefined);
  }

  private descend(start: Module | undefined, parts: readonly string[]): Module | undefined {
    let module = start;
    for (const name of parts) {
      if (module === undefined) break;
      const parent: Module = module;
      module = this.submoduleOf(parent, name);
      // Nothing on disk says which submodules an extension module makes.
      if (module === undefined && parent.kind === "compiled") return parent;
    }
    return module;
  }

  private submoduleOf(parent: Module, name: string): Module | undefined {
    const lookup = this.lookups.get(parent) ?? this.lookup(parent, () => parent.submoduleFolders);
    return this.find(lookup, parent.name, name);
  }

  private enclosingPackage(from: SourceFile, level: number): Module | undefined {
    const folder = path.isAbsolute(from.path) ? ancestorsOf(path.dirname(from.path))[level - 1] : undefined;
    return folder === undefined ? undefined : this.packageIn(folder, from);
  }

  private packageIn(folder: string, from: SourceFile): Module | undefined {
    const name = this.moduleNameOf(path.join(folder, "__init__.py"));
    const [first = "", ...rest] = name.split(".");
    // Going by name brings in the package's other folders: the rest of a namespace, or what partial stubs leave out.
    const named = this.descend(this.find(this.lookupFor(from), "", first), rest);
    if (named?.submoduleFolders.some((each) => each.path === folder)) return named;
    const tier = from.origin === "standardLibrary" ? "standardLibrary" : "project";
    const choice = choose(this.files, [packageAt(this.files, { path: path.dirname(folder), tier }, folder)]);
    return choice && this.moduleFor(name, choice);
  }

  private find({ folders, found }: Lookup, parent: string, name: string): Module | undefined {
    if (folders.length > 1 || folders[0]?.tier !== "standardLibrary") this.host.recorder.noteName(name);
    const known = found.get(name);
    if (known !== undefined || found.has(name) || name === "") return known;
    this.askedNames.add(name);
    const fullName = parent === "" ? name : `${parent}.${name}`;
    const choice = choose(this.files, this.candidates(folders, fullName, name));
    const module = choice && this.moduleFor(fullName, choice);
    found.set(name, module);
    return module;
  }

  private candidates(folders: readonly SearchFolder[], fullName: string, name: string): ModuleCandidate[] {
    const { files } = this;
    const isTopLevel = fullName === name;
    const candidates: (ModuleCandidate | undefined)[] = [];
    for (const folder of folders) {
      if (folder.tier === "standardLibrary" && !this.isInStandardLibrary(fullName)) continue;
      // Stubs of a backport say nothing of whether a removed module can be imported.
      if (folder.tier === "bundled" && isTopLevel && files.stubs.lifetimeOf(name)) continue;
      if (isTopLevel && files.list(folder.path).has(`${name}-stubs`)) {
        const installedTier = READ_FROM_SOURCE.includes(name) ? "supplement" : "stubPackage";
        const tier = folder.tier === "installed" ? installedTier : folder.tier;
        candidates.push(candidateIn(files, { path: folder.path, tier }, `${name}-stubs`));
      }
      candidates.push(candidateIn(files, folder, name));
    }
    for (const [mapped, location] of this.searchPath.editables) {
      if (mapped === fullName) {
        candidates.push(
          candidateIn(files, { path: path.dirname(location), tier: "installed" }, path.basename(location)),
        );
      } else if (mapped.startsWith(`${fullName}.`)) {
        candidates.push({ tier: "installed", kind: "namespace", file: undefined, folder: undefined });
      }
    }
    const archive = this.searchPath.zipped?.get(fullName);
    if (archive) candidates.push({ tier: "installed", kind: "compiled", file: archive, folder: undefined });
    return candidates.filter((candidate) => candidate !== undefined);
  }

  private isInStandardLibrary(name: string): boolean {
    const lifetime = this.files.stubs.lifetimeOf(name);
    return lifetime !== undefined && lifetime.first <= this.version && this.version <= (lifetime.last ?? Infinity);
  }

  private moduleFor(importedAs: string, choice: Choice): Module {
    const folders = choice.submoduleFolders.map((folder) => folder.path);
    const key = [choice.kind === "source" ? choice.file : `${importedAs} ${choice.file}`, ...folders].join("\0");
    const known = this.modules.get(key);
    if (known) return known;
    const { file, kind, supplementFile } = choice;
    const module: Module = {
      ...choice,
      name: kind === "source" && file !== undefined ? this.moduleNameOf(file) : importedAs,
      load: () => (kind === "source" && file !== undefined ? this.load(file) : undefined),
      supplement: () => (supplementFile === undefined ? undefined : this.load(supplementFile)),
      submodule: (name) => this.submoduleOf(module, name),
      submoduleNames: () => [...new Set(this.namesIn(choice.submoduleFolders, `${module.name}.`))].sort(),
    };
    this.modules.set(key, module);
    return module;
  }

  load(file: string): SourceFile | undefined {
    const loaded = this.host.fileAt(file);
    if (loaded?.origin !== "standardLibrary") this.host.recorder.note(this.host.recorder.outlineOf(file));
    return loaded;
  }

  private namesIn(folders: readonly SearchFolder[], prefix: string): string[] {
    return folders.flatMap((folder) => {
      this.host.recorder.noteInput({ kind: "folder", path: folder.path });
      const names = moduleNamesIn(this.files.list(folder.path));
      return folder.tier === "standardLibrary"
        ? names.filter((name) => this.isInStandardLibrary(prefix + name))
        : names;
    });
  }

  private lookup(key: string | Module, folders: () => readonly SearchFolder[]): Lookup {
    let lookup = this.lookups.get(key);
    if (lookup === undefined) this.lookups.set(key, (lookup = { folders: folders(), found: new Map() }));
    return lookup;
  }

  private standardLookup(): Lookup {
    return this.lookup("standard", () => inTier("standardLibrary", [this.files.stubs.standardLibrary]));
  }

  /** A library may depend on the user's own package, but the user's modules never hide standard ones from it. */
  private libraryLookup(): Lookup {
    return this.lookup("library", () => [
      ...this.standardLookup().folders,
      ...inTier("sibling", this.projectFolders),
      ...this.thirdPartyFolders(),
    ]);
  }

  private thirdPartyFolders(): SearchFolder[] {
    return [...inTier("installed", this.searchPath.installed), ...inTier("bundled", [this.files.stubs.thirdParty])];
  }

  private lookupFor(from: SourceFile): Lookup {
    if (from.origin === "standardLibrary") return this.standardLookup();
    if (from.origin === "library") return this.libraryLookup();
    const { surroundings, project } = this.searchPath;
    const folder = path.isAbsolute(from.path) ? path.dirname(from.path) : (surroundings[0] ?? "");
    return this.lookup(folder, () => {
      // A script may be run from any folder above it.
      const above = this.howRun.foldersAround(folder).filter((each) => !this.files.isPackage(each));
      const folders = [
        ...inTier("project", this.projectFolders),
        ...this.standardLookup().folders,
        ...inTier("sibling", [this.importRootOf(folder)]),
        ...this.thirdPartyFolders(),
        ...inTier("fallback", [...above, ...project]),
      ];
      return folders.filter((each, index) => folders.findIndex((other) => other.path === each.path) === index);
    });
  }

  /** The folder that Python or pytest would put on `sys.path` to run a file in `folder`. */
  private importRootOf(folder: string): string {
    return ancestorsOf(folder).find((each) => !this.files.isPackage(each)) ?? folder;
  }
}
