/** A script's inline metadata (PEP 723). */
import { parse } from "smol-toml";
import type { PythonVersion } from "../../syntax/version";
import { oldestAllowed } from "../settings/settings";
import { stringAt, stringsOf, valueAt } from "../settings/settings-file";
import { nameInRequirement } from "./requirements";

export interface ScriptMetadata {
  /** From `requires-python`. */
  readonly oldestVersion: PythonVersion | undefined;
  /** The names of distributions. */
  readonly dependencies: readonly string[];
}

const BLOCK = /^# \/\/\/ script[ \t]*\n((?:#(?: .*)?\n)+)# \/\/\/[ \t]*$/m;

export const scriptBlockIn = (text: string): string | undefined =>
  text.includes("# /// script") ? BLOCK.exec(text.replace(/\r\n?/g, "\n"))?.[1] : undefined;

/** Absent when there is no block, or it is not TOML, as while it is being typed. */
export function scriptMetadataIn(text: string): ScriptMetadata | undefined {
  const block = scriptBlockIn(text);
  if (block === undefined) return undefined;
  try {
    const table = parse(block.replace(/^# ?/gm, ""));
    return {
      oldestVersion: oldestAllowed(stringAt(table, "requires-python")),
      dependencies: stringsOf(valueAt(table, "dependencies")).flatMap((line) => nameInRequirement(line) ?? []),
    };
  } catch {
    return undefined;
  }
}
