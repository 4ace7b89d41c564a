/** The stored form of a baseline. Every later release has to read what this one writes. */
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { parse, type ParseError } from "jsonc-parser";
import { SourceText } from "../../syntax/source-text";
import { causeOf, decodeText, FileError, writeSourceFile } from "../files/source-encoding";
import { isTable, type SettingsProblem } from "../settings/settings-file";
import type { Fingerprint } from "./fingerprint";

export const BASELINE_FILE_NAME = "taipan-baseline.json";

const VERSION = 1;

/** By each file's path from the baseline's folder, with forward slashes. A repeated diagnostic is listed as often. */
export type BaselineContent = ReadonlyMap<string, readonly Fingerprint[]>;

const REMEDY = "Restore it from version control, or delete it and run `taipan check --write-baseline`";

export function readBaselineFile(file: string): BaselineContent | SettingsProblem {
  const problem = (message: string, line = 0): SettingsProblem => ({ path: file, line, severity: "error", message });
  const damage = (cause: string, line?: number) => problem(`The baseline is damaged: ${cause}. ${REMEDY}`, line);
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(file);
  } catch (error) {
    return problem(`The baseline cannot be read: ${causeOf(error)}`);
  }
  const text = decodeText(bytes);
  const lineAt = (offset: number) => new SourceText(text).lineOf(offset);
  const undecoded = isUtf8(bytes) ? -1 : text.indexOf("\ufffd");
  if (undecoded >= 0) return damage("it is not valid UTF-8", lineAt(undecoded));
  const conflict = text.search(/^<{7} /m);
  if (conflict >= 0)
    return problem("The baseline has a merge conflict. Keep the entries of both sides", lineAt(conflict));

  const errors: ParseError[] = [];
  // Deleting a file's last entry by hand leaves a comma behind.
  const stored: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors[0]) return damage(text.trim() ? "it is not valid JSON" : "it is empty", lineAt(errors[0].offset));
  const { version, files } = isTable(stored) ? stored : { version: undefined, files: undefined };
  if (typeof version === "number" && version > VERSION)
    return problem(`The baseline has version ${version}, from a newer Taipan. This one reads ${VERSION}: upgrade it`);
  if (version !== VERSION) return damage(`it lacks "version": ${VERSION}`);
  if (!isTable(files)) return damage('it has no "files" object');

  const content = new Map<string, Fingerprint[]>();
  for (const [name, entries] of Object.entries(files)) {
    if (!Array.isArray(entries) || !entries.every(isFingerprint)) {
      const line = lineAt(Math.max(0, text.indexOf(JSON.stringify(name))));
      return damage(`each entry of ${JSON.stringify(name)} needs the strings "scope", "code" and "source"`, line);
    }
    content.set(name, entries);
  }
  return content;
}

function isFingerprint(value: unknown): value is Fingerprint {
  return isTable(value) && [value.scope, value.code, value.source].every((field) => typeof field === "string");
}

/** Throws a `FileError`. */
export function writeBaselineFile(file: string, content: BaselineContent): void {
  const text = formatBaseline(content);
  if (fs.existsSync(file)) return writeSourceFile(file, text);
  try {
    fs.writeFileSync(file, text);
  } catch (error) {
    throw new FileError(`The file cannot be written: ${causeOf(error)}`);
  }
}

/** One entry a line, in an order that owes nothing to positions or to the locale, so that a diff shows only what changed. */
function formatBaseline(content: BaselineContent): string {
  const quote = JSON.stringify;
  const lineOf = ({ scope, code, source }: Fingerprint) =>
    `      { "scope": ${quote(scope)}, "code": ${quote(code)}, "source": ${quote(source)} }`;
  const files = [...content]
    .filter(([, entries]) => entries.length > 0)
    .map(([name, entries]) => `    ${quote(name)}: [\n${entries.map(lineOf).sort().join(",\n")}\n    ]`)
    .sort();
  return `{\n  "version": ${VERSION},\n  "files": {${files.length > 0 ? `\n${files.join(",\n")}\n  ` : ""}}\n}\n`;
}
