/** Which standard modules export which names, from the index that scripts/index-stubs.ts writes at build time. */
import fs from "node:fs";
import type { Target } from "../../scopes/scope";
import { NEWEST_VERSION, OLDEST_VERSION } from "../../syntax/version";
import { bundledFile } from "./stub-pack";

export type ExportKind = "class" | "function" | "variable" | "module";

/** `targets` has the `targetBit` of each target that has the name. A module has no `from`. */
export type IndexEntry = readonly [name: string, from: string, kind: ExportKind, targets: number];

export const STANDARD_NAMES_FILE = "typeshed.names";
export const INDEXED_PLATFORMS = ["linux", "darwin", "win32"];

/** A target that is not indexed counts as the nearest that is. */
export function targetBit({ version, platform }: Target): number {
  const row = Math.min(Math.max(version, OLDEST_VERSION), NEWEST_VERSION) - OLDEST_VERSION;
  return 1 << (row * INDEXED_PLATFORMS.length + Math.max(0, INDEXED_PLATFORMS.indexOf(platform)));
}

export function readStandardNames(target: Target): IndexEntry[] {
  const { entries } = JSON.parse(fs.readFileSync(bundledFile(STANDARD_NAMES_FILE), "utf8")) as {
    entries: IndexEntry[];
  };
  const bit = targetBit(target);
  return entries.filter(([, , , targets]) => targets & bit);
}
