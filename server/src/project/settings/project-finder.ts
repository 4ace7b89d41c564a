import path from "node:path";
import type { PythonVersion } from "../../syntax/version";
import { ENVIRONMENT_FOLDER_NAMES, isEnvironmentFolder } from "../environment/discovery";
import { type FileSystem, readTextIfAny } from "../files/file-system";
import { ancestorsOf, isWithin } from "../files/paths";
import { sourceFoldersOf } from "../imports/source-folders";
import { readMypySettings, readPyrightSettings } from "./foreign-settings";
import { oldestAllowed, readSettings, type Settings } from "./settings";
import { isTable, SettingsFile, type SettingsProblem, stringAt, valueAt } from "./settings-file";

/** Other tools' settings, in the order in which they are tried. */
const FOREIGN_SETTINGS = [
  { name: "pyrightconfig.json", keys: [], read: readPyrightSettings },
  { name: "pyproject.toml", keys: ["tool", "pyright"], read: readPyrightSettings },
  { name: "pyproject.toml", keys: ["tool", "basedpyright"], read: readPyrightSettings },
  { name: "mypy.ini", keys: ["mypy"], read: readMypySettings },
  { name: ".mypy.ini", keys: ["mypy"], read: readMypySettings },
  { name: "pyproject.toml", keys: ["tool", "mypy"], read: readMypySettings },
  { name: "setup.cfg", keys: ["mypy"], read: readMypySettings },
];

export const SETTINGS_FILE_NAMES: readonly string[] = [
  ...new Set(["taipan.toml", ...FOREIGN_SETTINGS.map(({ name }) => name)]),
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
  ) {}

  /** The nearest folder that is marked as a project, else the outermost workspace folder that holds `folder`. */
  rootOf(folder: string): string | undefined {
    if (!this.roots.has(folder)) {
      const ancestors = this.ancestorsInReach(folder);
      const marked = ancestors.find((ancestor) => this.isMarked(ancestor));
      this.roots.set(folder, marked ?? ancestors.findLast((ancestor) => this.folders.includes(ancestor)));
    }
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

  private readOutline(root: string): ProjectOutline {
    const ancestors = this.ancestorsInReach(root);
    const outermost = ancestors.findLastIndex((folder) => this.folders.includes(folder) || this.isMarked(folder));
    const surroundings = ancestors.slice(0, Math.max(outermost, 0) + 1);
    const nearest = <T>(find: (folder: string) => T | undefined): T | undefined =>
      surroundings.reduce<T | undefined>((found, folder) => found ?? find(folder), undefined);
    return {
      root,
      surroundings,
      settings:
        nearest((folder) => this.ownSettings(folder)) ?? nearest((folder) => this.foreignSettings(folder)) ?? {},
      oldestVersion: nearest((folder) => this.oldestVersion(folder)),
      packageFolders: this.packageFolders(root),
    };
  }

  /** Above the workspace, the search ends at a repository's top. */
  private ancestorsInReach(start: string): string[] {
    const ancestors = ancestorsOf(start);
    const isInner = (folder: string) => this.isInside(folder) && !this.folders.includes(folder);
    const top = ancestors.findIndex((folder) => !isInner(folder) && this.files.list(folder).has(".git"));
    return top < 0 ? ancestors : ancestors.slice(0, top + 1);
  }

  private isInside(folder: string): boolean {
    return this.folders.some((outer) => isWithin(folder, outer));
  }

  private isMarked(folder: string): boolean {
    const listing = this.files.list(folder);
    if (SETTINGS_FILE_NAMES.some((name) => listing.get(name) === "file")) return true;
    // Packages have modules called `setup`, and home folders have environments that belong to no project.
    if (listing.has("setup.py") && this.hasSetupScript(folder)) return true;
    if (!this.isInside(folder) && !listing.has(".git") && !listing.has("requirements.txt")) return false;
    return ENVIRONMENT_FOLDER_NAMES.some((name) => listing.has(name) && isEnvironmentFolder(path.join(folder, name)));
  }

  private hasSetupScript(folder: string): boolean {
    const script = this.files.isPackage(folder) ? undefined : readTextIfAny(path.join(folder, "setup.py"));
    return /\b(setuptools|distutils)\b/.test(script ?? "");
  }

  private fileIn(folder: string, name: string): SettingsFile | undefined {
    if (this.files.list(folder).get(name) !== "file") return undefined;
    const location = path.join(folder, name);
    // A nested pyproject.toml may be a template or a test's fixture, and must not stop the check.
    const isOutermost = this.folders.some((inner) => isWithin(inner, folder));
    const essential = name === "taipan.toml" || (name === "pyproject.toml" && isOutermost);
    this.files.stamps.noteSetUpFile(location);
    const file = this.settingsFiles.get(location) ?? new SettingsFile(location, essential);
    this.settingsFiles.set(location, file);
    return file;
  }

  private ownSettings(folder: string): Settings | undefined {
    const own = this.fileIn(folder, "taipan.toml");
    if (own) return this.once(own, () => readSettings(own, []));
    const shared = this.fileIn(folder, "pyproject.toml");
    if (!shared || valueAt(shared.content, "tool", "taipan") === undefined) return undefined;
    return this.once(shared, () => readSettings(shared, ["tool", "taipan"]));
  }

  private foreignSettings(folder: string): Settings | undefined {
    for (const { name, keys, read } of FOREIGN_SETTINGS) {
      const file = this.fileIn(folder, name);
      const table = valueAt(file?.content, ...keys);
      if (file && isTable(table))
        return this.once(file, () =>
          read(file, table, (target) => this.fileIn(path.dirname(target), path.basename(target))),
        );
    }
    return undefined;
  }

  /** Several projects may inherit one file's settings, whose problems are to be reported once. */
  private once(file: SettingsFile, read: () => Settings): Settings {
    const settings = this.settings.get(file.path) ?? read();
    this.settings.set(file.path, settings);
    return settings;
  }

  private oldestVersion(folder: string): PythonVersion | undefined {
    const pyproject = this.fileIn(folder, "pyproject.toml")?.content;
    return oldestAllowed(
      stringAt(pyproject, "project", "requires-python") ??
        stringAt(pyproject, "tool", "poetry", "dependencies", "python") ??
        stringAt(this.fileIn(folder, "setup.cfg")?.content, "options", "python_requires"),
    );
  }

  private packageFolders(root: string): string[] {
    const setupScript = this.files.list(root).has("setup.py") ? readTextIfAny(path.join(root, "setup.py")) : undefined;
    const folders = sourceFoldersOf((name) => this.fileIn(root, name)?.content, setupScript);
    return folders.map((folder) => path.resolve(root, folder));
  }
}
