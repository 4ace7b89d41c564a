/** What Taipan takes from another type checker's settings. Nothing that is wrong there is worse than a warning. */
import type { SourceFile } from "../../../checker/engine/host";
import type { Culprit, Finding } from "../../../diagnostics/finding";
import type { StrictCode } from "../../../diagnostics/messages/strict";
import type * as ast from "../../../syntax/tree";
import type { PythonVersion } from "../../../syntax/version";
import { pathTo } from "../../../syntax/walk";
import type { Type } from "../../../types/type";
import { parseVersion, type SeveritySetting } from "../settings";
import type { SettingsFile } from "../settings-file";

/** What one tool's settings and comments ask for in one file. */
export interface ToolRules {
  /** Nothing but a syntax error is reported there. */
  readonly silencesFile: boolean;
  readonly strictCodes: readonly StrictCode[];
  readonly reportsUnusedIgnores: boolean;
  /** `def f(x: int = None)` declares `int | None`. */
  readonly hasImplicitOptional: boolean;
  /** The most that is said of code inside a function without annotations. */
  readonly untypedCeiling: SeveritySetting;
  /** The most that the tool would say of a finding. */
  ceilingFor(finding: Finding, code: string): SeveritySetting;
}

export interface UnusedKey {
  readonly file: SettingsFile;
  readonly key: string;
}

/** Empty for a table or a list. */
export const textOf = (value: unknown): string => (typeof value === "object" ? "" : String(value));

export function versionOf(file: SettingsFile, key: string, value: unknown): PythonVersion | undefined {
  // Unquoted, 3.10 is the number 3.1.
  const version = value === undefined ? undefined : parseVersion(value === 3.1 ? "3.10" : textOf(value));
  if (typeof version !== "string") return version;
  file.report("warning", [key], version);
  return undefined;
}

const SETTINGS_COMMENT = /#[ \t]*(mypy|pyright):(?![ \t]*ignore(?![\w-]))(.*)/g;

/** Few texts have any, and searching for the words alone is several times quicker than the pattern. */
const settingsCommentMatches = (text: string): RegExpExecArray[] =>
  /mypy:|pyright:/.test(text) ? [...text.matchAll(SETTINGS_COMMENT)] : [];

/** Differs between two texts whose `# mypy:` and `# pyright:` comments may set different things. */
export const settingsCommentsIn = (text: string): string =>
  settingsCommentMatches(text)
    .map(([comment]) => comment)
    .join("\n");

/** The `name=value` items of a tool's comments. A bare name has no value. */
export function commentSettings({ source, parsed }: SourceFile, tool: string): [string, string | undefined][] {
  return settingsCommentMatches(source.text)
    .filter(({ 1: name, index }) => name === tool && parsed.comments.some(({ start }) => start === index))
    .flatMap(({ 2: items = "" }) => [
      ...items.replace(/#.*/, "").matchAll(/([\w-]+)\s*(?:=\s*(?:"([^"]*)"|([^,]*)))?/g),
    ])
    .map(([, name = "", quoted, bare]) => [name, quoted ?? bare?.trim()]);
}

export function isInUntypedFunction({ parsed }: SourceFile, offset: number): boolean {
  return pathTo(parsed.tree, offset).some(
    (node) => node.kind === "FunctionDef" && offset >= (node.body[0]?.start ?? node.end) && !hasAnnotation(node),
  );
}

export function hasAnnotation({ returns, parameters }: ast.FunctionDef): boolean {
  return returns !== undefined || parameters.some(({ annotation }) => annotation !== undefined);
}

/** Whether all would be well if the value could not be `None`. */
export function isAboutNone({ data }: Finding): boolean {
  const { culprit, faulty, receiver, source } = data as {
    culprit?: Culprit;
    faulty?: Type;
    receiver?: Type;
    source?: Type;
  };
  return (culprit?.faulty ?? faulty ?? source ?? receiver)?.kind === "none";
}
