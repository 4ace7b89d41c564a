import path from "node:path";
import type { PythonVersion } from "../../syntax/version";
import { ENVIRONMENT_FOLDER_NAMES, isEnvironmentFolder } from "../environment/discovery";
import type { Variables } from "../environment/environment-layout";
import { type FileSystem, readTextIfAny } from "../files/file-system";
import { ancestorsOf, isWithin } from "../files/paths";
import { sourceFoldersOf } from "../imports/source-folders";
import { readMypySettings } from "./foreign/mypy-settings";
import { readPyrightSettings } from "./foreign/pyright-settings";
import { mergeSettings } from "./merge-settings";
import { oldestAllowed, readSettings, type Settings } from "./settings";
import { SettingsFile, type SettingsProblem, stringAt, valueAt } from "./settings-file";

/** In the order in which each tool tries them. */
const PYRIGHT_FILE_NAMES = ["pyrightconfig.json", "pyproject.toml"];
const MYPY_FILE_NAMES = ["mypy.ini", ".mypy.ini", "pyproject.toml", "setup.cfg"];

export const SETTINGS_FILE_NAMES: readonly string[] = [
  ...new Set(["taipan.toml", ...PYRIGHT_FILE_NAMES, ...MYPY_FILE_NAMES]),
];

/** What the files in and above a project's root say about it. */
export interface ProjectOutline {
  readonly root: string;
  /** The root, then each folder above it as far as the outermost project or workspace folder. */
  readonly surroundings: readonly string[];
  readonly settings: Settings;
  /** From `requires-python`. */
  readonly oldestVersion: PythonVersion | undefined;
  /** Where the packaging settings say that the packages are. */
  readonly packageFolders: readonly string[];
}

/** Divides the tree into projects, and reads each settings file once. */
export class ProjectFinder {
  private readonly roots = new Map<string, string | undefined>();
  private readonly outlines = new Map<string, ProjectOutline>();
  private readonly settingsFiles = new Map<string, SettingsFile>();
  private readonly settings = new Map<string, Settings | undefined>();

  constructor(
    private readonly files: FileSystem,
    private readonly folders: readonly string[],
    private readonly variables: Variables,
  ) {}

  /** The nearest folder that is marked as a project, else the outermost workspace folder that holds `folder`. */
  rootOf(folder: string): string | undefined {
    if (!this.roots.has(folder)) this.roots.set(folder, this.findRoot(folder));
    return this.roots.get(folder);
  }

  outlineOf(root: string): ProjectOutline {
    const outline = this.outlines.get(root) ?? this.readOutline(root);
    this.outlines.set(root, outline);
    return outline;
  }

  problems(): SettingsProblem[] {
    return [...this.settingsFiles.values()].flatMap((file) => file.problems.toSorted((a, b) => a.line - b.line));
  }

  private findRoot(folder: string): string | undefined {
    if (this.isInner(folder)) return this.isMarked(folder) ? folder : this.rootOf(path.dirname(folder));
    const ancestors = this.ancestorsInReach(folder);
    const marked = ancestors.find((ancestor) => this.isMarked(ancestor));
    return marked ?? ancestors.findLast((ancestor) => this.folders.includes(ancestor));
  }

  private readOutline(root: string): ProjectOutline {
    const ancestors = this.ancestorsInReach(root);
    const outermost = ancestors.findLastIndex((folder) => this.folders.includes(folder) || this.isMarked(folder));
    const surroundings = ancestors.slice(0, Math.max(outermost, 0) + 1);
    return {
      root,
      surroundings,
      settings: this.settingsIn(surroundings),
      oldestVersion: firstFound(surroundings, (folder) => this.oldestVersion(folder)),
      packageFolders: this.packageFolders(root),
    };
  }

  /** Above the workspace, the search ends at a repository's top. */
  private ancestorsInReach(start: string): string[] {
    const ancestors = ancestorsOf(start);
    const top = ancestors.findIndex((folder) => !this.isInner(folder) && this.files.list(folder).has(".git"));
    return top < 0 ? ancestors : ancestors.slice(0, top + 1);
  }

  private isInside(folder: string): boolean {
    return this.folders.some((outer) => isWithin(folder, outer));
  }

  /** Beneath a workspace folder, and not one itself. */
  private isInner(folder: string): boolean {
    return this.isInside(folder) && !this.folders.includes(folder);
  }

  private isMarked(folder: string): boolean {
    const listing = this.files.list(folder);
    if (SETTINGS_FILE_NAMES.some((name) => listing.get(name) === "file")) return true;
    // Packages have modules called `setup`, and home folders have environments that belong to no project.
    if (/\b(setuptools|distutils)\b/.test(this.setupScriptIn(folder) ?? "")) return true;
    if (!this.isInside(folder) && !listing.has(".git") && !listing.has("requirements.txt")) return false;
    return ENVIRONMENT_FOLDER_NAMES.some((name) => listing.has(name) && isEnvironmentFolder(path.join(folder, name)));
  }

  private setupScriptIn(folder: string): string | undefined {
    const hasOne = this.files.list(folder).has("setup.py") && !this.files.isPackage(folder);
    return hasOne ? readTextIfAny(path.join(folder, "setup.py")) : undefined;
  }

  private fileIn(folder: string, name: string): SettingsFile | undefined {
    if (this.files.list(folder).get(name) !== "file") return undefined;
    const location = path.join(folder, name);
    // A nested pyproject.toml may be a template or a test's fixture, and must not stop the check.
    const isOutermost = this.folders.some((inner) => isWithin(inner, folder));
    const isEssential = name === "taipan.toml" || (name === "pyproject.toml" && isOutermost);
    this.files.stamps.noteSetUpFile(location);
    const file = this.settingsFiles.get(location) ?? new SettingsFile(location, isEssential ? "error" : "warning");
    this.settingsFiles.set(location, file);
    return file;
  }

  /** Taipan's settings, pyright's and mypy's, each from the nearest folder that has them. */
  private settingsIn(surroundings: readonly string[]): Settings {
    const nearest = (tool: string, names: readonly string[], read: (file: SettingsFile) => Settings | undefined) =>
      firstFound(surroundings, (folder) =>
        firstFound(names, (name) => {
          const file = this.fileIn(folder, name);
          return file && this.once(`${tool} ${file.path}`, () => read(file));
        }),
      );
    const open = (target: string) => this.fileIn(path.dirname(target), path.basename(target));
    const own = nearest("taipan", ["taipan.toml", "pyproject.toml"], readOwnSettings);
    const foreign =
      own?.borrowSettings === false
        ? []
        : [
            nearest("pyright", PYRIGHT_FILE_NAMES, (file) => readPyrightSettings(file, open)),
            nearest("mypy", MYPY_FILE_NAMES, (file) => readMypySettings(file, this.variables)),
          ];
    const key = [own, ...foreign].map((each) => each?.file?.path).join("\0");
    return (
      this.once(key, () =>
        mergeSettings(
          own,
          foreign.flatMap((each) => each ?? []),
        ),
      ) ?? {}
    );
  }

  /** Several projects may inherit one file's settings, whose problems are to be reported once. */
  private once(key: string, read: () => Settings | undefined): Settings | undefined {
    if (!this.settings.has(key)) this.settings.set(key, read());
    return this.settings.get(key);
  }

  private oldestVersion(folder: string): PythonVersion | undefined {
    const pyproject = this.fileIn(folder, "pyproject.toml")?.content;
    return oldestAllowed(
      stringAt(pyproject, "project", "requires-python") ??
        stringAt(pyproject, "tool", "poetry", "dependencies", "python") ??
        stringAt(this.fileIn(folder, "setup.cfg")?.content, "options", "python_requires") ??
        /\bpython_requires\s*=\s*["']([^"']*)/.exec(this.setupScriptIn(folder) ?? "")?.[1],
    );
  }

  private packageFolders(root: string): string[] {
    const folders = sourceFoldersOf((name) => this.fileIn(root, name)?.content, this.setupScriptIn(root));
    return folders.map((folder) => path.resolve(root, folder));
  }
}

function readOwnSettings(file: SettingsFile): Settings | undefined {
  if (path.basename(file.path) === "taipan.toml") return readSettings(file, []);
  return valueAt(file.content, "tool", "taipan") === undefined ? undefined : readSettings(file, ["tool", "taipan"]);
}

function firstFound<T>(places: readonly string[], find: (place: string) => T | undefined): T | undefined {
  return places.reduce<T | undefined>((found, place) => found ?? find(place), undefined);
}
