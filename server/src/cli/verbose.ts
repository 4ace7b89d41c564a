import path from "node:path";
import { kindOnDisk } from "../project/files/file-system";
import type { Project } from "../project/project";
import { formatVersion } from "../syntax/version";
import { printable } from "./terminal";

/** What `--verbose` prints. */
export function describeProject({ root, environment, target, setup }: Project): string {
  const { project, installed, editables } = setup.searchPath;
  const { files = [], unusedKeys = [] } = setup.settings;
  const searched = [
    ...project.filter(kindOnDisk),
    "typeshed's standard library",
    "the importing script's folder",
    ...installed,
    ...[...editables].map(([name, location]) => `${location} (editable install of ${name})`),
    "typeshed's third-party stubs",
  ];
  const lines = [
    `Project ${root}`,
    `  Settings: ${files.map((each) => each.path).join(", ") || "none"}`,
    ...unusedKeys.map((unused) => `    "${unused.key}" in ${path.basename(unused.file.path)} has no meaning in Taipan`),
    `  Environment: ${environment ? `${environment.prefix} (from ${environment.foundBy})` : "none found"}`,
    `  Target: Python ${formatVersion(target.version)} (from ${setup.versionSource}) on ${target.platform}`,
    "  Search path:",
    ...searched.map((place) => `    ${place}`),
  ];
  return lines.map((line) => `${printable(line)}\n`).join("");
}
