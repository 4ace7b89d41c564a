/** The environments that the interpreter picker lists, found by reading alone. */
import os from "node:os";
import { FileType, RelativePattern, Uri, workspace, type WorkspaceFolder } from "vscode";

export interface ListedEnvironment {
  /** As `taipan.python` takes it. */
  readonly path: string;
  readonly version: string | undefined;
}

/** Where pyenv, virtualenvwrapper, Pipenv and conda keep theirs, under the home folder. */
const SHARED_FOLDERS = [
  ".pyenv/versions",
  ".virtualenvs",
  ".local/share/virtualenvs",
  ".conda/envs",
  "miniconda3/envs",
  "miniforge3/envs",
  "anaconda3/envs",
];

/** The folder's own come first. */
export async function environmentsFor(folder: WorkspaceFolder | undefined): Promise<ListedEnvironment[]> {
  const pattern = folder && new RelativePattern(folder, "{*,*/*,*/*/*}/pyvenv.cfg");
  const own = (pattern ? await workspace.findFiles(pattern, null) : [])
    .map((marker) => Uri.joinPath(marker, ".."))
    .map((uri) => ({ uri, path: workspace.asRelativePath(uri, false) }))
    .sort((a, b) => a.path.localeCompare(b.path));
  const shared = await Promise.all(SHARED_FOLDERS.map(environmentsUnderHome));
  return Promise.all(
    [...own, ...shared.flat()].map(async ({ uri, path }) => ({ path, version: await versionOf(uri) })),
  );
}

async function environmentsUnderHome(folder: string): Promise<{ uri: Uri; path: string }[]> {
  const parent = Uri.joinPath(Uri.file(os.homedir()), folder);
  const names = (await entriesOf(parent)).filter(([, type]) => type & FileType.Directory);
  return names.map(([name]) => ({ uri: Uri.joinPath(parent, name), path: `~/${folder}/${name}` }));
}

async function versionOf(environment: Uri): Promise<string | undefined> {
  const marker = await workspace.fs.readFile(Uri.joinPath(environment, "pyvenv.cfg")).then(String, () => "");
  const libraries = (await entriesOf(Uri.joinPath(environment, "lib"))).map(([name]) => name).join("\n");
  return (/^version(?:_info)?\s*=\s*(\d+\.\d+(?:\.\d+)?)/m.exec(marker) ?? /^python(\d+\.\d+)/m.exec(libraries))?.[1];
}

/** None for a folder that does not exist. */
function entriesOf(folder: Uri): Thenable<[string, FileType][]> {
  return workspace.fs.readDirectory(folder).then(undefined, () => []);
}
