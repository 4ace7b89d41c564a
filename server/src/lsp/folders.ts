import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { expandHome } from "../project/environment/environment-layout";
import { Workspace, type WorkspaceOptions } from "../project/workspace";
import { type EditorSettings, readSettings } from "./settings";

export interface Folder {
  /** Absent for the stand-in that holds the settings when the editor has no folder open. */
  readonly path: string | undefined;
  readonly settings: EditorSettings;
}

export interface ServedFolder extends Folder {
  readonly workspace: Workspace;
}

/** The editor's folders. Those that agree on the interpreter and the version share a workspace, and so its memory. */
export class Folders {
  all: readonly [ServedFolder, ...ServedFolder[]];
  workspaces: readonly Workspace[];

  constructor(private readonly isTrusted: boolean) {
    const workspace = new Workspace({ folders: [], isEditor: true, trusted: isTrusted });
    this.all = [{ path: undefined, settings: readSettings(undefined), workspace }];
    this.workspaces = [workspace];
  }

  /** Returns the workspaces that are new, and so know of no open buffer. */
  configure(folders: readonly Folder[]): Workspace[] {
    const groups = new Map<string, { options: WorkspaceOptions; members: Folder[] }>();
    for (const folder of folders) {
      const options = {
        folders: [],
        isEditor: true,
        python: interpreterIn(folder, folder.settings.python),
        fallbackPython: interpreterIn(folder, folder.settings.fallbackPython),
        extraPaths: folder.settings.extraPaths.map((written) => pathIn(folder, written)),
        pythonVersion: folder.settings.pythonVersion,
        trusted: this.isTrusted,
      };
      const key = JSON.stringify(options);
      groups.set(key, { options, members: [...(groups.get(key)?.members ?? []), folder] });
    }

    const previous = this.workspaces;
    const served: ServedFolder[] = [];
    this.workspaces = [...groups.values()].map(({ options, members }, index) => {
      const withFolders = { ...options, folders: members.flatMap(({ path }) => path ?? []) };
      previous[index]?.configure(withFolders);
      const workspace = previous[index] ?? new Workspace(withFolders);
      served.push(...members.map((folder) => ({ ...folder, workspace })));
      return workspace;
    });
    const [first = this.all[0], ...others] = served;
    this.all = [first, ...others];
    return this.workspaces.slice(previous.length);
  }

  /** The innermost folder that holds the path. */
  holding(path: string): ServedFolder | undefined {
    const holders = this.all.filter((folder) => folder.path !== undefined && isInside(path, folder.path));
    return holders.sort((a, b) => (b.path?.length ?? 0) - (a.path?.length ?? 0))[0];
  }

  /** Untitled buffers and files elsewhere go with the first folder. */
  of(path: string): ServedFolder {
    return this.all.length === 1 ? this.all[0] : (this.holding(path) ?? this.all[0]);
  }
}

function pathIn({ path = homedir() }: Folder, written: string): string {
  return resolve(
    path,
    expandHome(written, { HOME: homedir() }).replace("${workspaceFolder}", () => path),
  );
}

function interpreterIn(folder: Folder, python: string | undefined): string | undefined {
  if (python === undefined) return undefined;
  const inFolder = pathIn(folder, python);
  const isCommandName = !/[\\/]/.test(python) && !existsSync(inFolder);
  return isCommandName ? python : inFolder;
}

function isInside(path: string, folder: string): boolean {
  const rest = relative(folder, path);
  return isAbsolute(path) && !isAbsolute(rest) && rest.split(sep)[0] !== "..";
}
