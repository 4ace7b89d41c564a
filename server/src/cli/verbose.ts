import { kindOnDisk } from "../project/files/file-system";
import type { Project } from "../project/project";
import { formatVersion } from "../syntax/version";
import { printable } from "./terminal";

/** What `--verbose` prints. */
export function describeProject({ root, environment, target, setup }: Project): string {
  const { project, installed, editables } = setup.searchPath;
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
    `  Settings: ${setup.settings.file?.path ?? "none"}`,
    `  Environment: ${environment ? `${environment.prefix} (from ${environment.foundBy})` : "none found"}`,
    `  Target: Python ${formatVersion(target.version)} (from ${setup.versionSource}) on ${target.platform}`,
    "  Search path:",
    ...searched.map((place) => `    ${place}`),
  ];
  return lines.map((line) => `${printable(line)}\n`).join("");
}
