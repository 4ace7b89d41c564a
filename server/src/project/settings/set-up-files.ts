/** The files that may change any project's bounds, settings, environment or list of files. */
import path from "node:path";
import { BASELINE_FILE_NAME } from "../baseline/baseline-file";
import { isRequirementsFile } from "../dependencies/requirements";
import { ENVIRONMENT_FOLDER_NAMES, isEnvironmentFolder } from "../environment/discovery";
import { MANAGER_FILE_NAMES } from "../environment/environment-managers";
import { VERSION_FILE_NAMES } from "../environment/shims";
import type { DiskChange, FileSystem } from "../files/file-system";
import { PYTEST_FILE_NAMES } from "../imports/source-folders";
import { SETTINGS_FILE_NAMES } from "./project-finder";

const SET_UP_NAMES = [
  ...SETTINGS_FILE_NAMES,
  ...PYTEST_FILE_NAMES,
  BASELINE_FILE_NAME,
  ...ENVIRONMENT_FOLDER_NAMES,
  ...MANAGER_FILE_NAMES,
  ...VERSION_FILE_NAMES,
  ...["pyvenv.cfg", ".gitignore"],
];

/** Globs of the files whose changes the workspace wants to hear of. */
export const WATCHED_FILES: readonly string[] = [
  "**/*.{py,pyi,pyx,pth,so,pyd,dist-info}",
  "**/*requirements*.{txt,in}",
  "**/requirements/*.{txt,in}",
  `**/{${SET_UP_NAMES.join(",")},py.typed}`,
];

export function changesSetUp(files: FileSystem, change: DiskChange): boolean {
  const name = path.basename(change.path);
  if (name === "setup.py" || ENVIRONMENT_FOLDER_NAMES.includes(name)) return change.kind !== "changed";
  if (change.kind === "created" && isEnvironmentFolder(change.path)) return true;
  if (files.stamps.isSetUpFile(change.path)) return true;
  return SET_UP_NAMES.includes(name) || isRequirementsFile(change.path) || /\.(pth|dist-info)$/.test(name);
}
