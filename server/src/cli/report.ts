import path from "node:path";
import { diagnosticsOf } from "../ide/diagnostics/diagnostics";
import { fingerprintOf } from "../project/baseline/fingerprint";
import { passOver } from "../project/cache/clean-bodies";
import type { StoredDiagnostic, StoredPlace } from "../project/cache/snapshot";
import { relativePosix } from "../project/files/paths";
import { isNotebookFile } from "../project/notebooks/notebook-file";
import { bundledStubs } from "../project/stubs/stub-pack";
import type { Workspace } from "../project/workspace";
import type { SourceText } from "../syntax/source-text";
import type { Span } from "../syntax/tree";
import { cellsOf } from "./cells";

export interface Place extends StoredPlace {
  /** Its path, as it is shown. */
  readonly file: string;
}

export interface Entry extends StoredDiagnostic, Place {
  readonly related: readonly Place[];
}

export interface Summary {
  readonly files: number;
  readonly errors: number;
  readonly warnings: number;
  /** How many more a baseline hides, if any. */
  readonly baselined: number | undefined;
}

export interface Report {
  readonly entries: readonly Entry[];
  readonly summary: Summary;
}

/** From the current folder when the file lies beneath it. A bundled stub is named by its place in typeshed. */
export function displayPath(file: string): string {
  const stubs = bundledStubs();
  if (stubs.holds(file)) return `<typeshed>/${relativePosix(stubs.root, file)}`;
  const relative = relativePosix(process.cwd(), file);
  return /^\.\.(\/|$)/.test(relative) || path.isAbsolute(relative) ? file : relative || ".";
}

export function entriesOf(diagnostics: readonly StoredDiagnostic[]): Entry[] {
  return diagnostics.map((diagnostic) => ({
    ...diagnostic,
    file: displayPath(diagnostic.path),
    related: diagnostic.related.map((place) => ({ ...place, file: displayPath(place.path) })),
  }));
}

/** Checks the file, but for the bodies known to be `clean`. What it gives can be printed once the file has been let go. */
export function placedDiagnosticsOf(
  workspace: Workspace,
  file: string,
  clean: readonly number[] = [],
): StoredDiagnostic[] {
  const analysis = clean.length > 0 ? workspace.analysisOf(file) : undefined;
  const project = workspace.projectOf(file);
  const cells = isNotebookFile(file) ? cellsOf(file) : [];
  const placeOf = (target: string, span: Span, message: string): StoredPlace => {
    const cell = target === file ? cells.findLast(({ start }) => start <= span.start) : undefined;
    const lines = linesOf(cell?.source ?? project.fileAt(target)?.source, span, cell?.start ?? 0);
    return { path: target, span: { start: span.start, end: span.end }, cell: cell?.number, ...lines, message };
  };
  const diagnostics = diagnosticsOf(workspace, file, { functions: analysis && passOver(analysis, clean) });
  return diagnostics.map(({ span, severity, code, message, tags, related }) => ({
    ...placeOf(file, span, message),
    severity,
    code,
    tags,
    related: related.map((place) => placeOf(place.path, place.span, place.message)),
    fingerprint: fingerprintOf(project.fileAt(file), code, span),
  }));
}

/** `source` starts at the offset `base` of the text that `span` is in. */
function linesOf(source: SourceText | undefined, span: Span, base: number): Pick<Place, "range" | "lineText"> {
  const at = (offset: number) =>
    source?.positionAt(Math.min(offset - base, source.text.length)) ?? { line: 0, character: 0 };
  const start = at(span.start);
  const lineText = source?.text.slice(source.lineStart(start.line), source.lineEnd(start.line));
  return { range: { start, end: at(span.end) }, lineText };
}

/** People count columns from one, in characters. */
export function columnOf({ lineText = "" }: Place, character: number): number {
  return Array.from(lineText.slice(0, character)).length + 1;
}

export function reportOf(files: number, found: readonly Entry[], baselined: ReadonlySet<Entry>): Report {
  const entries = found.filter((entry) => !baselined.has(entry));
  const count = (severity: Entry["severity"]) => entries.filter((entry) => entry.severity === severity).length;
  const summary = { files, errors: count("error"), warnings: count("warning"), baselined: baselined.size || undefined };
  return { entries, summary };
}
