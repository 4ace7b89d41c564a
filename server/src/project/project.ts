import path from "node:path";
import {
  editFile,
  forgetFile,
  forgetModules,
  noticeEntries,
  releaseFindings,
  sweepAfterEdits,
} from "../checker/check/invalidation";
import { Recorder } from "../checker/engine/basis";
import { Checker } from "../checker/engine/checker";
import type { ModuleHost, ModuleLocation, SourceFile } from "../checker/engine/host";
import { WatchedTable } from "../checker/engine/watched-table";
import type { StrictCode } from "../diagnostics/messages/strict";
import { GRAFTS_PER_SWEEP, MAX_GRAFTS } from "../limits";
import { bindModule } from "../scopes/binder";
import type { Target } from "../scopes/scope";
import { copyStrings, graftOnto } from "../syntax/graft";
import { parseDeferred, type ParsedFile, parseFile, type ParseOptions } from "../syntax/parser";
import { reparseFunctions } from "../syntax/reparse-functions";
import { SourceText } from "../syntax/source-text";
import { dependenciesOf, type Dependency, dependencyProviding } from "./dependencies/dependencies";
import { pluginModulesOf } from "./dependencies/entry-points";
import type { Environment } from "./environment/environment";
import { type FileSystem, modifiedTimeOf } from "./files/file-system";
import { isWithin } from "./files/paths";
import { FileError } from "./files/source-encoding";
import { type ImportHost, ImportResolver, type SearchPath } from "./imports/import-resolver";
import { isNotebookFile } from "./notebooks/notebook-file";
import { ProjectIndex } from "./project-index";
import { FileRules, haveSameRules } from "./settings/file-rules";
import { type FileSettings, type Settings, settingsForFile } from "./settings/settings";
import type { ModuleLifetime } from "./stubs/stub-pack";

export interface ProjectSetup {
  readonly root: string;
  readonly settings: Settings;
  readonly environment: Environment | undefined;
  readonly target: Target;
  /** Where the target version came from, in words that follow "from". */
  readonly versionSource: string;
  readonly searchPath: SearchPath;
  /** See `WorkspaceOptions`. */
  readonly isCheckedOnce: boolean;
}

/** A folder with its own settings, environment and checker, and the files that it has read. */
export class Project implements ModuleHost, ImportHost {
  readonly root: string;
  readonly environment: Environment | undefined;
  readonly target: Target;
  readonly recorder: Recorder;
  private readonly loaded = new Map<string, SourceFile>();
  /** The texts of files that have been searched but not parsed. */
  private readonly searched = new Map<string, string>();
  private readonly failures = new Map<string, FileError>();
  private readonly fileSettings = new Map<string, FileSettings>();
  private readonly fileRules = new WeakMap<SourceFile, FileRules>();
  private readonly graftCounts = new WeakMap<SourceFile, number>();
  private readonly plugins = new Map<string, readonly string[]>();
  private readonly installedAt: ReadonlyMap<string, number | undefined>;
  private currentResolver: ImportResolver | undefined;
  private currentChecker: Checker | undefined;
  private currentIndex: ProjectIndex | undefined;
  private currentDependencies: readonly Dependency[] | undefined;

  constructor(
    readonly files: FileSystem,
    readonly setup: ProjectSetup,
    private readonly listFiles: (folder: string) => readonly string[],
  ) {
    this.root = setup.root;
    this.environment = setup.environment;
    this.target = setup.target;
    this.recorder = new Recorder({ followsEdits: !setup.isCheckedOnce });
    this.installedAt = new Map(setup.environment?.sitePackages.map((folder) => [folder, modifiedTimeOf(folder)]));
  }

  /** A new one takes over when imports may lead elsewhere. */
  get checker(): Checker {
    return (this.currentChecker ??= new Checker(this));
  }

  /** What the project's files say that it needs, in their order. They are read on first use. */
  get dependencies(): readonly Dependency[] {
    const { surroundings } = this.setup.searchPath;
    this.recorder.noteInput({ kind: "answer", detail: "dependencies" });
    return (this.currentDependencies ??= dependenciesOf(
      this.files,
      surroundings,
      this.environment?.sitePackages ?? [],
    ));
  }

  get index(): ProjectIndex {
    return (this.currentIndex ??= new ProjectIndex(this.files, this, this.listFiles));
  }

  get resolver(): ImportResolver {
    return (this.currentResolver ??= new ImportResolver(this.files, this.setup.searchPath, this.target.version, this));
  }

  resolveImport(from: SourceFile, level: number, parts: readonly string[]): ModuleLocation | undefined {
    return this.resolver.resolve(from, level, parts);
  }

  dependsOn(module: string): boolean {
    return dependencyProviding(this.dependencies, module) !== undefined;
  }

  isUninstalled(from: SourceFile, parts: readonly string[]): boolean {
    if (this.environment === undefined || !this.resolver.hasOnlyStubs(from, parts)) return false;
    // The system's Python may well not be the one that runs the code.
    return !this.environment.isGuess || this.dependsOn(parts.join("."));
  }

  pluginModules(group: string): readonly string[] {
    const modules = this.plugins.get(group) ?? pluginModulesOf(this.files, this.environment?.sitePackages ?? [], group);
    this.plugins.set(group, modules);
    this.recorder.noteInput({ kind: "answer", detail: "plugins", key: group });
    return modules;
  }

  standardModule(name: string): ModuleLocation | undefined {
    return this.resolver.standardModule(name);
  }

  extendedNarrowing(file: SourceFile): boolean {
    return this.settingsFor(file.path).extendedNarrowing;
  }

  strictCodes(file: SourceFile): readonly StrictCode[] {
    return this.rulesFor(file).strictCodes;
  }

  hasImplicitOptional(file: SourceFile): boolean {
    return this.rulesFor(file).hasImplicitOptional;
  }

  rulesFor(file: SourceFile): FileRules {
    const rules = this.fileRules.get(file) ?? new FileRules(this.setup.settings, file);
    this.fileRules.set(file, rules);
    return rules;
  }

  settingsFor(file: string): FileSettings {
    const settings = this.fileSettings.get(file) ?? settingsForFile(this.setup.settings, file);
    this.fileSettings.set(file, settings);
    return settings;
  }

  /** Every name that `import` could start with in `from`. */
  topLevelModuleNames(from: SourceFile): string[] {
    return this.resolver.topLevelNames(from);
  }

  /** The `.py` file that a stub describes. */
  sourceBehind(stub: SourceFile): SourceFile | undefined {
    const source = stub.isStub ? this.resolver.sourceBehind(stub) : undefined;
    return source === undefined ? undefined : this.resolver.load(source);
  }

  /** The versions that have a standard module, whatever the target. */
  standardModuleLifetime(name: string): ModuleLifetime | undefined {
    return this.files.stubs.lifetimeOf(name);
  }

  /** Reads, parses and binds the file on first use. When it is absent, `failureOf` says why. */
  fileAt(file: string): SourceFile | undefined {
    if (!this.loaded.has(file) && !this.failures.has(file)) {
      const text = this.searched.get(file) ?? this.read(file);
      this.searched.delete(file);
      if (text instanceof FileError) this.failures.set(file, text);
      else if (this.originOf(file) === "workspace") this.load(file, text, this.parse(file, text));
      else this.load(file, text, parseDeferred(text, this.parseOptionsFor(file)));
    }
    return this.loaded.get(file);
  }

  textOf(file: string): string | undefined {
    const known = this.loaded.get(file)?.source.text ?? this.searched.get(file);
    if (known !== undefined) return known;
    const text = this.read(file);
    if (text instanceof FileError) return undefined;
    this.searched.set(file, text);
    return text;
  }

  isUpToDate(file: string): boolean {
    return this.textOf(file) === this.read(file);
  }

  failureOf(file: string): FileError | undefined {
    return this.failures.get(file);
  }

  /** The files read so far, stubs and libraries included. */
  loadedFiles(): Iterable<SourceFile> {
    return this.loaded.values();
  }

  /** Also those that were only searched, or could not be read. */
  pathsRead(): string[] {
    return [...this.loaded.keys(), ...this.failures.keys(), ...this.searched.keys()];
  }

  hasLoaded(file: string): boolean {
    return this.loaded.has(file);
  }

  /** Whether a package has been installed or removed since the project was set up. */
  hasEnvironmentChanged(): boolean {
    return [...this.installedAt].some(([folder, time]) => modifiedTimeOf(folder) !== time);
  }

  /** Whether `include` names a file that lies outside the project's folder. */
  includesOutside(file: string): boolean {
    return !isWithin(file, this.root) && this.setup.settings.include?.(file) === true;
  }

  /** Whether the file lies on the search path. */
  canImport(file: string): boolean {
    const { project, installed, editables, standardSource } = this.setup.searchPath;
    return [this.files.stubs.root, ...project, ...installed, ...editables.values(), standardSource].some(
      (folder) => folder !== undefined && isWithin(file, folder),
    );
  }

  /** Reads a file again if it has been read before, and returns the paths whose findings may have changed. */
  refresh(file: string): string[] {
    this.recorder.forgetReads();
    const grafted = this.graft(file);
    const affected = grafted ?? this.reread(file);
    if (!grafted) this.currentIndex?.forgetText(file);
    if (!this.recorder.followsEdits || this.currentResolver?.isUpsetByEdit(file))
      return [...affected, ...this.restart()];
    const checker = grafted ? undefined : this.currentChecker;
    return checker ? [...affected, ...pathsOf(noticeEntries(checker, file))] : affected;
  }

  /** Brings a loaded file up to date in place, if that can be done, and gives the paths that are affected. */
  private graft(path: string): string[] | undefined {
    const [file, checker] = [this.loaded.get(path), this.currentChecker];
    if (!file || !checker || file.origin !== "workspace" || !this.recorder.followsEdits) return undefined;
    const [old, text] = [{ parsed: file.parsed, text: file.source.text }, this.read(path)];
    if (text instanceof FileError || text === old.text || file.isNotebook !== this.isNotebook(path)) return undefined;
    const count = (this.graftCounts.get(file) ?? 0) + 1;
    if (count > MAX_GRAFTS || !haveSameRules(old.text, text)) return undefined;
    this.graftCounts.set(file, count);
    if (count % GRAFTS_PER_SWEEP === 0) sweepAfterEdits(checker, file);

    const graft =
      reparseFunctions(old, text, this.parseOptionsFor(path)) ??
      graftOnto(old, { parsed: this.parse(path, text), text });
    copyStrings(graft.splices);
    const affected = editFile(checker, file, graft, () => {
      file.parsed = graft.apply();
      file.source = new SourceText(text);
    });
    return affected ? pathsOf(affected) : [...this.replace(file, text), ...pathsOf(noticeEntries(checker, path))];
  }

  private reread(file: string): string[] {
    this.searched.delete(file);
    if (this.failures.has(file)) return this.retry(file);
    const old = this.loaded.get(file);
    if (old === undefined) return [];
    const text = this.read(file);
    if (text === old.source.text && old.isNotebook === this.isNotebook(file)) return [];
    return text instanceof FileError ? this.forget(old) : this.replace(old, text);
  }

  private replace(old: SourceFile, text: string): string[] {
    const affected = this.forget(old);
    this.currentIndex?.forgetText(old.path);
    this.load(old.path, text, this.parse(old.path, text));
    return affected;
  }

  /** Hears that a file or folder has come or gone, and returns the paths whose findings may have changed. */
  noticeEntry(entry: string): string[] {
    const affected = this.currentResolver?.isUpsetBy(entry) ? this.restart() : [];
    const restored = this.currentIndex?.restored.keys() ?? [];
    const beneath = [...this.pathsRead(), ...restored].filter((file) => isWithin(file, entry));
    const relisted = this.currentIndex?.noticeEntry(entry) ?? [];
    return [...affected, ...[...new Set([...beneath, ...relisted])].flatMap((file) => this.refresh(file))];
  }

  /** Frees what only an open file needs. */
  release(file: string): void {
    const loaded = this.loaded.get(file);
    if (loaded && this.currentChecker) releaseFindings(this.currentChecker, loaded);
  }

  /** Frees all that has been read, which is read again when it is needed. */
  unload(): void {
    this.loaded.clear();
    this.searched.clear();
    this.failures.clear();
    this.currentChecker = undefined;
    this.currentIndex = undefined;
    this.restart();
  }

  private retry(file: string): string[] {
    const text = this.read(file);
    if (text instanceof FileError) {
      this.failures.set(file, text);
      return [file];
    }
    this.failures.delete(file);
    // Those who imported it in vain are not on record as its readers.
    return [file, ...this.restart()];
  }

  /** Starts over with a new resolver and checker, keeping the trees of the files whose names still hold. */
  private restart(): string[] {
    if (this.currentChecker) forgetModules(this.currentChecker, new Set(this.currentChecker.modules.values()));
    this.currentResolver = undefined;
    this.currentChecker = undefined;
    const affected = [...this.loaded.keys()];
    for (const [file, { moduleName }] of this.loaded) {
      if (moduleName !== this.moduleNameOf(file)) this.loaded.delete(file);
    }
    return affected;
  }

  private forget(file: SourceFile): string[] {
    const readers = this.currentChecker ? forgetFile(this.currentChecker, file) : [];
    this.loaded.delete(file.path);
    return [file.path, ...pathsOf(readers)];
  }

  private read(file: string): string | FileError {
    try {
      return this.files.readSource(file);
    } catch (error) {
      if (error instanceof FileError) return error;
      throw error;
    }
  }

  private parse(file: string, text: string): ParsedFile {
    return parseFile(text, this.parseOptionsFor(file));
  }

  private parseOptionsFor(file: string): ParseOptions {
    return { version: this.target.version, isStub: isStub(file), isNotebook: this.isNotebook(file) };
  }

  private load(file: string, text: string, parsed: ParsedFile): void {
    const { recorder } = this;
    const origin = this.originOf(file);
    const createTable = recorder.followsEdits && origin === "workspace" ? () => new WatchedTable(recorder) : undefined;
    // What the binder looks up is no read by whoever has asked for the file.
    const firstRead = recorder.open();
    const scope = bindModule(parsed.tree, this.target, { isStub: isStub(file), createTable });
    recorder.forgetReads(firstRead);
    this.loaded.set(file, {
      path: file,
      moduleName: this.moduleNameOf(file),
      isPackage: /^__init__\.pyi?$/.test(path.basename(file)),
      isStub: isStub(file),
      origin,
      isNotebook: this.isNotebook(file),
      source: new SourceText(text),
      parsed,
      scope,
    });
  }

  private isNotebook(file: string): boolean {
    return this.files.buffers.get(file)?.isNotebook ?? isNotebookFile(file);
  }

  moduleNameOf(file: string): string {
    return path.isAbsolute(file) ? this.resolver.moduleNameOf(file) : "__main__";
  }

  private originOf(file: string): SourceFile["origin"] {
    const { stubs } = this.files;
    if (stubs.holds(file)) return isWithin(file, stubs.standardLibrary) ? "standardLibrary" : "library";
    const { installed, editables, standardSource, surroundings } = this.setup.searchPath;
    const holds = (folder: string | undefined) => folder !== undefined && isWithin(file, folder);
    if (this.environment?.sitePackages.some(holds) || holds(standardSource)) return "library";
    if (surroundings.some(holds)) return "workspace";
    const editableFiles = [...editables.values()].flatMap((stem) => [stem, `${stem}.py`, `${stem}.pyi`]);
    return [...installed, ...editableFiles].some(holds) ? "library" : "workspace";
  }
}

const isStub = (file: string): boolean => file.endsWith(".pyi");
const pathsOf = (files: readonly SourceFile[]): string[] => files.map((file) => file.path);
