/** The formats that code hosts read. They name a file from the top of its repository, wherever the check was run. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { withoutLayout } from "../project/baseline/fingerprint";
import { explanationOf } from "../project/explanations";
import { kindOnDisk } from "../project/files/file-system";
import { ancestorsOf, isWithin, relativePosix } from "../project/files/paths";
import { columnOf, type Entry, type Place } from "./report";
import { printable } from "./terminal";
import { VERSION } from "./version";

/** A checkout that was downloaded as an archive has no `.git`, and only the CI service knows its top. */
export function repositoryTop(): string {
  const here = process.cwd();
  const { GITHUB_WORKSPACE, CI_PROJECT_DIR } = process.env;
  return (
    ancestorsOf(here).find((folder) => kindOnDisk(path.join(folder, ".git"))) ??
    [GITHUB_WORKSPACE, CI_PROJECT_DIR].find((folder) => folder && isWithin(here, path.resolve(folder))) ??
    here
  );
}

function nameFrom(top: string, { file }: Place): string {
  const absolute = path.resolve(file);
  return isWithin(absolute, top) ? relativePosix(top, absolute) : absolute;
}

/** Hosts know a notebook only as JSON, so the message has to say where in it to look. */
function messageOf({ cell, range, message }: Place): string {
  return cell === undefined ? message : `Cell ${cell}, line ${range.start.line + 1}: ${message}`;
}

function linesOf({ cell, range }: Place): { first: number; last: number } {
  return cell === undefined ? { first: range.start.line + 1, last: range.end.line + 1 } : { first: 1, last: 1 };
}

export function formatGithub(top: string, entry: Entry): string {
  const escapeData = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
  const escapeProperty = (text: string) => escapeData(text).replace(/[:,]/g, encodeURIComponent);
  const { start, end } = entry.range;
  const { first, last } = linesOf(entry);
  // GitHub takes columns only for an annotation on one line.
  const hasColumns = first === last && entry.cell === undefined;
  const columns = `,col=${columnOf(entry, start.character)},endColumn=${columnOf(entry, end.character)}`;
  const place = `file=${escapeProperty(nameFrom(top, entry))},line=${first},endLine=${last}${hasColumns ? columns : ""}`;
  const level = entry.severity === "information" ? "notice" : entry.severity;
  return `::${level} ${place},title=taipan (${entry.code})::${escapeData(messageOf(entry))}`;
}

/** For each diagnostic, an identity that no other has and that lasts when lines move. Hosts tell new from old by it. */
function identitiesOf(top: string, entries: readonly Entry[]): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- seldom needed, and slow to load
  const { createHash } = require("node:crypto") as typeof import("node:crypto");
  const counts = new Map<string, number>();
  return entries.map((entry) => {
    const { scope, code, source } = entry.fingerprint;
    const key = JSON.stringify([nameFrom(top, entry), scope, code, withoutLayout(source)]);
    const repeats = counts.get(key) ?? 0;
    counts.set(key, repeats + 1);
    return createHash("sha256").update(`${key}${repeats}`).digest("hex");
  });
}

/** GitLab's Code Quality report. */
export function formatGitlab(top: string, entries: readonly Entry[]): string {
  const identities = identitiesOf(top, entries);
  const issues = entries.map((entry, i) => ({
    description: messageOf(entry),
    check_name: entry.code,
    fingerprint: identities[i],
    severity: { error: "major", warning: "minor", information: "info" }[entry.severity],
    location: { path: nameFrom(top, entry), lines: { begin: linesOf(entry).first, end: linesOf(entry).last } },
  }));
  return `${JSON.stringify(issues)}\n`;
}

/** SARIF 2.1.0. */
export function formatSarif(top: string, entries: readonly Entry[]): string {
  const identities = identitiesOf(top, entries);
  const rules = [...new Set(entries.map(({ code }) => code))].sort().map((id) => {
    const explanation = explanationOf(id);
    return {
      id,
      shortDescription: explanation && { text: explanation.summary },
      help: explanation && { text: explanation.plainText, markdown: explanation.markdown },
    };
  });
  const results = entries.map((entry, i) => ({
    ruleId: entry.code,
    level: entry.severity === "information" ? "note" : entry.severity,
    message: { text: sarifText(entry) },
    locations: [{ physicalLocation: sarifLocation(top, entry) }],
    relatedLocations: entry.related
      .filter(({ file }) => !file.startsWith("<typeshed>/"))
      .map((place, id) => ({ id, message: { text: sarifText(place) }, physicalLocation: sarifLocation(top, place) })),
    partialFingerprints: { "taipan/v1": identities[i] },
  }));
  const run = { tool: { driver: { name: "Taipan", version: VERSION, rules } }, columnKind: "utf16CodeUnits", results };
  const $schema = "https://json.schemastore.org/sarif-2.1.0.json";
  return `${JSON.stringify({ $schema, version: "2.1.0", runs: [run] })}\n`;
}

/** SARIF reads `[text](target)` as a link, and `{0}` as a placeholder. Other brackets are left, for readers that do not unescape. */
function sarifText(place: Place): string {
  return messageOf(place)
    .replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]")
    .replace(/\{\d+\}/g, "{$&}");
}

function sarifLocation(top: string, place: Place): object {
  const name = nameFrom(top, place);
  const uri = path.isAbsolute(name) ? pathToFileURL(name).href : name.split("/").map(encodeURIComponent).join("/");
  const { first, last } = linesOf(place);
  const { start, end } = place.range;
  const columns = place.cell === undefined && { startColumn: start.character + 1, endColumn: end.character + 1 };
  return { artifactLocation: { uri }, region: { startLine: first, endLine: last, ...columns } };
}
