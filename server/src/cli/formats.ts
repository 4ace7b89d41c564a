import picocolors from "picocolors";
import { formatGithub, formatGitlab, formatSarif, repositoryTop } from "./ci-formats";
import { excerptOf } from "./excerpt";
import { columnOf, type Entry, type Place, type Report, type Summary } from "./report";
import { printable } from "./terminal";

export const OUTPUT_FORMATS = ["full", "concise", "json", "github", "gitlab", "sarif"] as const;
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
      return withSummary(formatGithub.bind(undefined, repositoryTop()));
    case "gitlab":
      return formatGitlab(repositoryTop(), report.entries);
    case "sarif":
      return formatSarif(repositoryTop(), report.entries);
    case "json":
      return formatJson(report);
  }
}

function locationOf(place: Place): string {
  const { line, character } = place.range.start;
  const cell = place.cell === undefined ? "" : `cell ${place.cell}:`;
  return `${printable(place.file)}:${cell}${line + 1}:${columnOf(place, character)}`;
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

function formatJson({ entries, summary }: Report): string {
  const diagnostics = entries.map(({ file, cell, severity, code, message, range, related }) => ({
    file,
    cell,
    severity,
    code,
    message,
    range,
    related:
      related.length > 0
        ? related.map(({ file, cell, message, range }) => ({ file, cell, message, range }))
        : undefined,
  }));
  return `${JSON.stringify({ diagnostics, summary })}\n`;
}

function formatSummary({ files, errors, warnings, baselined }: Summary): string {
  const count = (number: number, noun: string) => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const found = errors === 0 ? "no errors" : count(errors, "error");
  const warned = warnings > 0 ? `, ${count(warnings, "warning")}` : "";
  return `Checked ${count(files, "file")}: ${found}${warned}${baselined ? ` (${baselined} in the baseline)` : ""}`;
}
