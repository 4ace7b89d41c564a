import path from "node:path";
import { type FileSystem, readTextIfAny } from "../files/file-system";
import { installedDistributions } from "./import-names";

/** The modules that the installed distributions list under `[group]` in their `entry_points.txt`. */
export function pluginModulesOf(files: FileSystem, sitePackages: readonly string[], group: string): string[] {
  return [...installedDistributions(files, sitePackages).values()].flatMap((metadata) => {
    const sections = readTextIfAny(path.join(metadata, "entry_points.txt"))?.split(/^(?=\[)/m) ?? [];
    const section = sections.find((each) => each.startsWith(`[${group}]`)) ?? "";
    return section.match(/(?<==\s*)[\w.]+/g) ?? [];
  });
}
