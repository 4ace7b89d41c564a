import picocolors from "picocolors";
import { excerptOf } from "./excerpt";
import type { Entry, Place, Report, Summary } from "./report";
import { printable } from "./terminal";

export const OUTPUT_FORMATS = ["full", "concise", "json", "github"] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

type Colours = ReturnType<typeof picocolors.createColors>;

export function formatReport(report: Report, format: OutputFormat, inColour: boolean): string {
  const colours = picocolors.createColors(inColour);
  const withSummary = (formatEntry: (entry: Entry, colours: Colours) => string) =>
    `${report.entries.map((entry) => `${formatEntry(entry, colours)}\n`).join("")}${formatSummary(report.summary)}\n`;
  switch (format) {
    case "full":
      return withSummary(formatFull);
    case "concise":
      return withSummary(formatConcise);
    case "github":
      return withSummary(formatGithub);
    case "json":
      return formatJson(report);
  }
}

/** People count columns from one, in characters. */
function columnOf({ lineText = "" }: Place, character: number): number {
  return Array.from(lineText.slice(0, character)).length + 1;
}

function locationOf(place: Place): string {
  const { line, character } = place.range.start;
  return `${printable(place.file)}:${line + 1}:${columnOf(place, character)}`;
}

function paintOf({ severity }: Entry, colours: Colours): (text: string) => string {
  return { error: colours.red, warning: colours.yellow, information: colours.blue }[severity];
}

function formatHeadline(entry: Entry, message: string, colours: Colours): string {
  const severity = paintOf(entry, colours)(entry.severity);
  return `${colours.bold(locationOf(entry))}: ${severity}: ${printable(message)} ${colours.dim(`[${entry.code}]`)}`;
}

function formatConcise(entry: Entry, colours: Colours): string {
  return formatHeadline(
    entry,
    entry.message.replace(/([.?:]?)\n\s*/g, (_, stop: string) => `${stop || "."} `),
    colours,
  );
}

function formatFull(entry: Entry, colours: Colours): string {
  const [headline = "", ...details] = entry.message.split("\n");
  const width = Math.max(...[entry, ...entry.related].map(({ range }) => String(range.start.line + 1).length));
  const quote = (place: Place, mark: string, paint: (text: string) => string): string[] => {
    const excerpt = excerptOf(place);
    if (excerpt === undefined) return [];
    const gutter = (label: string) => colours.dim(`  ${label.padStart(width)} |`);
    return [
      `${gutter(String(place.range.start.line + 1))} ${excerpt.text}`,
      `${gutter("")} ${" ".repeat(excerpt.indent)}${paint(mark.repeat(excerpt.width))}`,
    ];
  };
  return [
    formatHeadline(entry, headline, colours),
    ...quote(entry, "^", paintOf(entry, colours)),
    ...details.map((detail) => `  ${printable(detail)}`),
    ...entry.related.flatMap((place) => [
      `  ${locationOf(place)}: ${printable(place.message)}`,
      ...quote(place, "-", colours.cyan),
    ]),
    "",
  ].join("\n");
}

function formatGithub(entry: Entry): string {
  const escapeData = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
  const escapeProperty = (text: string) => escapeData(text).replace(/[:,]/g, encodeURIComponent);
  const { start, end } = entry.range;
  // GitHub takes columns only for an annotation on one line.
  const columns = `,col=${columnOf(entry, start.character)},endColumn=${columnOf(entry, end.character)}`;
  const lines = `line=${start.line + 1},endLine=${end.line + 1}${start.line === end.line ? columns : ""}`;
  const level = entry.severity === "information" ? "notice" : entry.severity;
  return `::${level} file=${escapeProperty(entry.file)},${lines},title=taipan (${entry.code})::${escapeData(entry.message)}`;
}

function formatJson({ entries, summary }: Report): string {
  const diagnostics = entries.map(({ file, severity, code, message, range, related }) => ({
    file,
    severity,
    code,
    message,
    range,
    related: related.length > 0 ? related.map(({ file, message, range }) => ({ file, message, range })) : undefined,
  }));
  return `${JSON.stringify({ diagnostics, summary })}\n`;
}

function formatSummary({ files, errors, warnings }: Summary): string {
  const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const found = errors === 0 ? "no errors" : count(errors, "error");
  return `Checked ${count(files, "file")}: ${found}${warnings > 0 ? `, ${count(warnings, "warning")}` : ""}`;
}
