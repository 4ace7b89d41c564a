import type { Checker } from "../checker/checker";
import type { SourceFile } from "../checker/host";
import type { Span } from "../syntax/tree";
import type { Project } from "./project";
import type { SettingsProblem } from "./settings";

export interface WorkspaceOptions {
  /** Absolute paths. There may be none. */
  readonly folders: readonly string[];
  /** An interpreter or an environment's folder: a command name, or a path, absolute or from the first folder. */
  readonly python?: string | undefined;
  /** As the user wrote it: `3.12`. One that cannot be used shows up in `problems()`. */
  readonly pythonVersion?: string | undefined;
  /** When false, no program inside a folder is run. The default is true. */
  readonly trusted?: boolean | undefined;
  /** The default is `process.env`. */
  readonly variables?: Readonly<Record<string, string | undefined>> | undefined;
}

/** Holds until the next change to the workspace. */
export interface Analysis {
  readonly project: Project;
  readonly checker: Checker;
  readonly file: SourceFile;
}

export interface DiskChange {
  readonly path: string;
  readonly kind: "created" | "changed" | "deleted";
}

/** Paths are absolute. Any other string names an untitled buffer, which belongs to the first folder. */
export class Workspace {
  /** Goes up whenever an answer may have changed. */
  revision = 0;
  constructor(public options: WorkspaceOptions) {}
  /** Replaces the options, keeping the open buffers. Free when nothing differs. */
  configure(_options: WorkspaceOptions): void {}
  /** `open`, `update`, `close` and `noticeDiskChanges` return the paths whose diagnostics may have changed. */
  open(_path: string, _text: string, _kind: { isNotebook?: boolean } = {}): string[] { return []; }
  update(_path: string, _text: string): string[] { return []; }
  close(_path: string): string[] { return []; }
  noticeDiskChanges(_changes: readonly DiskChange[]): string[] { return []; }
  isOpen(_path: string): boolean { return false; }
  /** Runs `action` as if the files had these texts. */
  withEdits<T>(_texts: ReadonlyMap<string, string>, action: () => T): T { return action(); }
  /** Absent when the file cannot be read. */
  analysisOf(_path: string): Analysis | undefined { return undefined; }
  projectOf(_path: string): Project { throw new Error("No project"); }
  /** The Python files to check, sorted: under `paths`, or else all that the settings include. */
  listFiles(_paths?: readonly string[]): string[] { return []; }
  /** What is wrong with the options and with the settings files read so far. Defaults stand in for what is wrong. */
  problems(): SettingsProblem[] { return []; }
  /** Writes a bundled stub out, with the text that was parsed, so that an editor can open it. Other paths pass through. */
  pathOnDisk(path: string): string { return path; }
  /** The docstring that was stripped from a bundled stub's module, class, function or assignment. */
  stubDocstring(_file: SourceFile, _node: Span): string | undefined { return undefined; }
}

/** Globs of the files whose changes the workspace wants to hear of. */
export const WATCHED_FILES: readonly string[] = ["**/*.{py,pyi,pth}", "**/{pyproject.toml,taipan.toml}"];
