import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Checker } from "../checker/engine/checker";
import type { SourceFile } from "../checker/engine/host";
import type { Node } from "../syntax/tree";
import type { PythonVersion } from "../syntax/version";
import { BaselineFinder } from "./baseline/baseline-finder";
import { ScriptVersions } from "./dependencies/script-versions";
import { listIncludedFiles, listPythonFiles } from "./files/file-listing";
import { type DiskChange, FileSystem, type OpenBuffer, realPathOf } from "./files/file-system";
import { isPythonFile, isWithin, normalizePath } from "./files/paths";
import { isNotebookFile } from "./notebooks/notebook-file";
import { Project } from "./project";
import { ProjectFinder } from "./settings/project-finder";
import { ProjectPlanner, type WorkspaceOptions } from "./settings/project-setup";
import { changesSetUp } from "./settings/set-up-files";
import type { SettingsProblem } from "./settings/settings";
import { strippedDocstring } from "./stubs/stub-docstrings";
import { WorkspaceNames } from "./workspace-names";

export type { DiskChange, WorkspaceOptions };

/** Holds until the next change to the workspace. */
export interface Analysis {
  readonly project: Project;
  readonly checker: Checker;
  readonly file: SourceFile;
}

/** Where to look for changes. Each leaves out more than the one before, but none leaves out the settings. */
export type ScanReach = "everywhere" | "outsidePackages" | "outsideFolders";

/**
 * The folders that the user works in, divided into projects, with the editor's buffers laid over the disk.
 * Paths are absolute. Any other string names an untitled buffer, which belongs to the first folder.
 */
export class Workspace {
  /** Goes up whenever an answer may have changed. */
  revision = 0;
  private readonly files = new FileSystem();
  baselines = new BaselineFinder(this.files.stamps);
  private readonly scriptVersions = new ScriptVersions(this.files);
  private readonly projects = new Map<string, Project>();
  /** What these files had read is no longer on record, so any next change may bear on them. */
  private readonly forgottenOnTrial = new Set<string>();
  private folders: readonly { readonly path: string; readonly real: string }[] = [];
  private currentFinder: ProjectFinder | undefined;
  private currentPlanner: ProjectPlanner | undefined;
  private currentNames: WorkspaceNames | undefined;

  constructor(public options: WorkspaceOptions) {
    this.reload();
  }

  /** Replaces the options, keeping the open buffers. Free when nothing differs. */
  configure(options: WorkspaceOptions): void {
    // An interpreter that could not be used may have been made since.
    if (isDeepStrictEqual(options, this.options) && !this.currentPlanner?.problems.length) return;
    this.options = options;
    this.reload();
  }

  /** `open`, `update`, `close` and `noticeDiskChanges` return the paths whose diagnostics may have changed. */
  open(file: string, text: string, { isNotebook = false }: { isNotebook?: boolean } = {}): string[] {
    // Editors watch only their own folders, and most environments lie elsewhere.
    const isOutdated = [...this.projects.values()].some((project) => project.hasEnvironmentChanged());
    const reloaded = isOutdated ? this.reload() : [];
    return [...new Set([...reloaded, ...this.setBuffer(this.canonical(file), { text, isNotebook })])];
  }

  update(file: string, text: string): string[] {
    return this.open(file, text, this.files.buffers.get(this.canonical(file)));
  }

  close(file: string): string[] {
    const key = this.canonical(file);
    const affected = this.setBuffer(key, undefined);
    for (const project of this.projects.values()) project.release(key);
    return affected;
  }

  isOpen(file: string): boolean {
    return this.files.buffers.has(this.canonical(file));
  }

  /** The open files, untitled buffers and notebooks. */
  openPaths(): string[] {
    return [...this.files.buffers.keys()];
  }

  get buffers(): ReadonlyMap<string, OpenBuffer> {
    return this.files.buffers;
  }

  /** A file's text, which is not parsed for this. Absent when the file cannot be read. */
  textOf(target: string): string | undefined {
    return this.projectOf(target).textOf(this.canonical(target));
  }

  /** Compares what has been read with the disk. Pass the result to `noticeDiskChanges`, for it is given only once. */
  findDiskChanges(reach: ScanReach): DiskChange[] {
    const isWanted = (target: string) =>
      reach === "everywhere" ||
      this.files.stamps.isSetUpFile(target) ||
      (!isInstalled(target) && (reach === "outsidePackages" || !this.isInFolders(target)));
    // The folders above a project are listed only in search of settings, and some are as busy as `/tmp`.
    const isOnlyAbove = (entry: string) => {
      const projects = [...this.projects.values()];
      const isAbove = projects.some(({ root }) => isWithin(root, path.dirname(entry)));
      return isAbove && !this.isInFolders(entry) && !projects.some((project) => project.canImport(entry));
    };
    return this.files.takeChanges(isWanted).filter((change) => this.changesSetUp(change) || !isOnlyAbove(change.path));
  }

  /** Whether a file that is not open still has the text that was read from it. */
  isUpToDate(target: string): boolean {
    return this.projectOf(target).isUpToDate(this.canonical(target));
  }

  /** A change may name a folder. */
  noticeDiskChanges(changes: readonly DiskChange[]): string[] {
    if (changes.some((change) => this.changesSetUp(change))) return this.reload();
    return this.changed(
      changes.flatMap((change) => {
        const key = this.canonical(change.path);
        const isReplacedFolder = change.kind !== "changed" && this.files.wasFolder(key);
        return this.refresh(key, { isReplacedFolder });
      }),
    );
  }

  /**
   * Runs `action` as if the files had these texts. Analyses and nodes obtained before or during it are stale after it,
   * but offsets are not.
   */
  withEdits<T>(texts: ReadonlyMap<string, string>, action: () => T): T {
    const edits = [...texts].map(([file, text]) => {
      const key = this.canonical(file);
      const before = this.files.buffers.get(key);
      return { key, text, before, closedText: before ? undefined : this.textOf(key) };
    });
    const swap = (key: string, buffer: OpenBuffer | undefined): void => {
      for (const file of this.setBuffer(key, buffer)) this.forgottenOnTrial.add(file);
    };
    try {
      for (const { key, text, before } of edits) swap(key, { text, isNotebook: before?.isNotebook ?? false });
      return action();
    } finally {
      for (const { key, before, closedText } of edits) {
        // The disk is not read again: a change there would slip in unnoticed, under the offsets that the caller holds.
        swap(key, closedText === undefined ? before : { text: closedText, isNotebook: isNotebookFile(key) });
        if (before === undefined) this.files.buffers.delete(key);
      }
    }
  }

  /** Absent when the file cannot be read. */
  analysisOf(target: string): Analysis | undefined {
    const project = this.projectOf(target);
    const file = project.fileAt(this.canonical(target));
    return file && { project, checker: project.checker, file };
  }

  /** A library's file belongs to a project that uses it. */
  projectOf(target: string): Project {
    const key = this.canonical(target);
    const first = () => this.projectIn(this.folders[0]?.path ?? path.dirname(this.files.stubs.root));
    if (!path.isAbsolute(key)) return first();
    if (this.isInFolders(key) && !isInstalled(key) && !this.files.stubs.holds(key)) return this.ownProjectOf(key);
    const includer = this.folders
      .map((folder) => this.projectIn(folder.path))
      .find((each) => each.includesOutside(key));
    if (includer) return includer;
    const users = [...this.projects.values()].filter((project) => project.canImport(key));
    const user = users.find((project) => project.hasLoaded(key)) ?? users[0];
    if (user) return user;
    return first().canImport(key) ? first() : this.ownProjectOf(key);
  }

  /** The Python files to check, sorted: under `paths`, or else all that the settings include. */
  listFiles(paths?: readonly string[]): string[] {
    const outlineIn = (folder: string) => this.finder.outlineOf(this.finder.rootOf(folder) ?? folder);
    const context = {
      files: this.files,
      variables: this.options.variables ?? process.env,
      settingsIn: (folder: string) => outlineIn(folder).settings,
      topOf: (folder: string) => outlineIn(folder).surroundings.at(-1) ?? folder,
    };
    const starts = (paths ?? this.options.folders).map((start) => this.canonical(start));
    return paths ? listPythonFiles(context, starts, "skipInclude") : listIncludedFiles(context, starts);
  }

  /** What is wrong with the options and with the settings files read so far. Defaults stand in for what is wrong. */
  problems(): SettingsProblem[] {
    for (const folder of this.folders) this.projectIn(folder.path);
    return [...this.planner.problems, ...this.finder.problems()];
  }

  /** Writes a bundled stub out, with the text that was parsed, so that an editor can open it. Other paths pass through. */
  pathOnDisk(file: string): string {
    return this.files.stubs.holds(file) ? this.files.stubs.extract(file) : file;
  }

  /** The docstring that was stripped from a bundled stub's module, class, function or assignment statement. */
  stubDocstring(file: SourceFile, node: Node): string | undefined {
    return strippedDocstring(file, node);
  }

  /** The folders whose contents the answers so far rest on. */
  foldersRead(): string[] {
    return this.files.foldersRead();
  }

  /** The one spelling under which a file is known: by way of a workspace folder if it can be, else its real path. */
  canonical(target: string): string {
    if (!path.isAbsolute(target)) return target;
    const normal = normalizePath(target);
    if (this.isInFolders(normal) || this.files.stubs.holds(normal)) return normal;
    // A file that is itself a link keeps its place among its neighbours.
    const real = normalizePath(
      isPythonFile(normal) ? path.join(realPathOf(path.dirname(normal)), path.basename(normal)) : realPathOf(normal),
    );
    const folder = this.folders.find((each) => isWithin(real, each.real));
    return folder ? path.join(folder.path, real.slice(folder.real.length)) : real;
  }

  get names(): WorkspaceNames {
    return (this.currentNames ??= new WorkspaceNames(this.files, () => this.listFiles()));
  }

  private get finder(): ProjectFinder {
    const folders = this.folders.map((folder) => folder.path);
    return (this.currentFinder ??= new ProjectFinder(this.files, folders, this.options.variables ?? process.env));
  }

  private get planner(): ProjectPlanner {
    return (this.currentPlanner ??= new ProjectPlanner(this.files, this.options, (target) => this.canonical(target)));
  }

  private isInFolders(target: string): boolean {
    return this.folders.some((folder) => isWithin(target, folder.path));
  }

  /** A script that asks for another Python than its project has is checked in a project for that version. */
  private ownProjectOf(file: string): Project {
    const usual = this.projectIn(path.dirname(file));
    const version = this.scriptVersions.of(file);
    return version === undefined || version === usual.target.version
      ? usual
      : this.projectIn(path.dirname(file), version);
  }

  private projectIn(folder: string, scriptVersion?: PythonVersion): Project {
    const root = this.finder.rootOf(folder) ?? folder;
    const outline = this.finder.outlineOf(root);
    const part = outline.settings.executionEnvironments?.find((each) => isWithin(folder, each.root));
    const key = `${root}\0${part?.root}\0${scriptVersion}`;
    const project =
      this.projects.get(key) ??
      new Project(this.files, this.planner.plan(outline, part, scriptVersion), (top) => this.listFiles([top]));
    this.projects.set(key, project);
    return project;
  }

  private reload(): string[] {
    const loaded = [...this.projects.values()].flatMap((project) => [...project.loadedFiles()]);
    this.folders = this.options.folders
      .map((folder) => normalizePath(folder))
      .map((folder) => ({ path: folder, real: normalizePath(realPathOf(folder)) }));
    this.projects.clear();
    this.files.forgetListings();
    this.files.stamps.clear();
    this.scriptVersions.forgetAll();
    this.currentFinder = undefined;
    this.currentPlanner = undefined;
    this.currentNames = undefined;
    this.baselines = new BaselineFinder(this.files.stamps);
    this.revision++;
    return [...new Set([...loaded.map((file) => file.path), ...this.files.buffers.keys()])];
  }

  private setBuffer(key: string, buffer: OpenBuffer | undefined): string[] {
    const old = this.files.buffers.get(key);
    if (old?.text === buffer?.text && old?.isNotebook === buffer?.isNotebook) return [];
    if (buffer) this.files.buffers.set(key, buffer);
    else this.files.buffers.delete(key);
    this.currentNames?.forgetFile(key);
    this.scriptVersions.forget(key);
    const isOnlyText = (old && buffer) || !path.isAbsolute(key);
    const affected = isOnlyText ? [...this.projects.values()].flatMap((each) => each.refresh(key)) : this.refresh(key);
    return this.changed([key, ...affected]);
  }

  private refresh(key: string, { isReplacedFolder = false } = {}): string[] {
    const entries = this.files.refresh(key);
    this.scriptVersions.forget(key);
    if (isReplacedFolder) this.files.forgetListings(key);
    const noticed = isReplacedFolder ? [...entries, key] : entries;
    if (noticed.length > 0) this.baselines.noticeEntries();
    if (noticed.length > 0) this.currentNames = undefined;
    else this.currentNames?.forgetFile(key);
    const affected = [...this.projects.values()].flatMap((project) => [
      ...noticed.flatMap((entry) => project.noticeEntry(entry)),
      ...project.refresh(key),
    ]);
    const isNews = entries.length > 0 && this.isInFolders(key);
    return isNews && (isPythonFile(key) || this.files.kindOf(key) === "directory") ? [key, ...affected] : affected;
  }

  private changesSetUp(change: DiskChange): boolean {
    return changesSetUp(this.files, { ...change, path: this.canonical(change.path) });
  }

  private changed(affected: readonly string[]): string[] {
    const all = new Set([...affected, ...this.forgottenOnTrial]);
    this.forgottenOnTrial.clear();
    if (all.size > 0) this.revision++;
    return [...all];
  }
}

const isInstalled = (target: string): boolean => /[\\/](site|dist)-packages[\\/]/.test(target);
