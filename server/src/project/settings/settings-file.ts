import fs from "node:fs";
import { dirname } from "node:path";
import { parse as parseJson, type ParseError, printParseErrorCode } from "jsonc-parser";
import { parse as parseToml, TomlError } from "smol-toml";
import { causeOf, decodeText } from "../files/source-encoding";

export interface SettingsProblem {
  /** The settings file; absent when the fault is in an option. */
  readonly path: string | undefined;
  /** Zero-based. */
  readonly line: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}

export type Table = Readonly<Record<string, unknown>>;

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A string, or the strings in a list, less the empty ones. */
export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === "string" && item !== "");
}

export function isStringList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

export function valueAt(table: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isTable(value) && Object.hasOwn(value, key) ? value[key] : undefined), table);
}

export function stringAt(table: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(table, ...keys);
  return typeof value === "string" ? value : undefined;
}

/** A TOML, JSON or INI file as nested tables. One that is broken is empty, and has a problem that says why. */
export class SettingsFile {
  readonly folder: string;
  readonly content: unknown;
  readonly problems: SettingsProblem[] = [];
  private readonly text: string = "";

  /** A broken file that speaks of Taipan is an error in any case. */
  constructor(
    readonly path: string,
    private readonly severityIfBroken: SettingsProblem["severity"],
  ) {
    this.folder = dirname(path);
    try {
      this.text = decodeText(fs.readFileSync(path)).replace(/\r\n?/g, "\n");
      const undecoded = this.text.indexOf("\ufffd");
      if (undecoded < 0) this.content = this.parse();
      else this.reportBroken(this.lineAt(undecoded), "This line is not valid UTF-8; save the file as UTF-8");
    } catch (error) {
      if (!(error instanceof TomlError)) this.reportBroken(0, `The file cannot be read: ${causeOf(error)}`);
      else this.reportBroken(error.line - 1, error.message.replace(/ document|\n[^]*/g, ""));
    }
  }

  /** The problem is placed by looking for each of `keys` after the one before it. */
  report(severity: SettingsProblem["severity"], keys: readonly string[], message: string): void {
    let offset = 0;
    for (const key of keys) {
      const escaped = key.replace(/[^\w-]/g, "\\$&");
      const pattern = new RegExp(String.raw`(?<=^[^#\n]*)(?<![\w-])${escaped}["']?[ \t]*[=:.\]]`, "gm");
      pattern.lastIndex = offset;
      offset = pattern.exec(this.text)?.index ?? offset;
    }
    this.problems.push({ path: this.path, line: this.lineAt(offset), severity, message });
  }

  private parse(): unknown {
    if (this.text.includes("\0"))
      throw new Error("it is binary, or UTF-16 without a byte-order mark; save it as UTF-8");
    if (/(\.toml|Pipfile)$/.test(this.path)) return parseToml(this.text);
    if (!this.path.endsWith(".json")) return parseIni(this.text);
    const errors: ParseError[] = [];
    const content: unknown = parseJson(this.text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [first] = errors;
    if (first === undefined) return content;
    const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
    this.reportBroken(this.lineAt(first.offset), `Invalid JSON: ${cause.toLowerCase()}`);
    return undefined;
  }

  private reportBroken(line: number, cause: string): void {
    const [, lookAlike] = LOOK_ALIKES.find(([pattern]) => pattern.test(this.text.split("\n")[line] ?? "")) ?? [];
    const message = lookAlike ? `${cause}. This line has ${lookAlike}` : cause;
    const severity = this.text.includes("tool.taipan") ? "error" : this.severityIfBroken;
    this.problems.push({ path: this.path, line, severity, message });
  }

  private lineAt(offset: number): number {
    return this.text.slice(0, offset).split("\n").length - 1;
  }
}

/** Python's `configparser` dialect, where a line that is indented further than a key goes on with its value. */
function parseIni(text: string): Table {
  const sections = new Map<string, Map<string, string>>();
  let section: Map<string, string> | undefined;
  let open: { key: string; indent: number } | undefined;
  for (const line of text.split("\n")) {
    const [content, indent] = [line.trim(), line.search(/\S/)];
    if (/^([#;]|$)/.test(content)) continue;
    if (open && indent > open.indent) {
      section?.set(open.key, `${section.get(open.key)}\n${content}`.trim());
      continue;
    }
    const name = /^\[(.+)\]/.exec(content)?.[1];
    if (name !== undefined) sections.set(name, (section = sections.get(name) ?? new Map()));
    const [, key, value = ""] = (name === undefined && /^([^=:]+)[=:](.*)/.exec(content)) || [];
    open = key === undefined ? undefined : { key: key.trim().toLowerCase(), indent };
    if (open) section?.set(open.key, value.trim());
  }
  return Object.fromEntries([...sections].map(([name, items]) => [name, Object.fromEntries(items)]));
}

/** Word processors and web pages put these in, and they look just like the characters that were meant. */
const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u2007\u202f]/, "a no-break space; type a plain space in its place"],
  [/[\u200b-\u200d\u2060\ufeff]/, "an invisible character; type the line again"],
  [/[\u2018\u2019\u201c\u201d]/, "a curly quote; type a straight one in its place"],
];
