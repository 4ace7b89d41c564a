import path from "node:path";
import { type Diagnostic, diagnosticsOf } from "../ide/diagnostics/diagnostics";
import { type Fingerprint, fingerprintOf } from "../project/baseline/fingerprint";
import { relativePosix } from "../project/files/paths";
import { isNotebookFile } from "../project/notebooks/notebook-file";
import { bundledStubs } from "../project/stubs/stub-pack";
import type { Workspace } from "../project/workspace";
import type { Position, SourceText } from "../syntax/source-text";
import type { Span } from "../syntax/tree";
import { cellsOf } from "./cells";

/** A place in a file, with all that is needed to print it once the file has been let go. */
export interface Place {
  readonly file: string;
  /** In a notebook, the cell that `range` is within, counted from one. */
  readonly cell: number | undefined;
  /** As in LSP: zero-based, in UTF-16 units. */
  readonly range: { readonly start: Position; readonly end: Position };
  /** The range's first line. Absent when the file could not be read. */
  readonly lineText: string | undefined;
  readonly message: string;
}

export interface Entry extends Place {
  readonly severity: Diagnostic["severity"];
  readonly code: string;
  readonly related: readonly Place[];
  readonly fingerprint: Fingerprint;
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

export function entriesOf(workspace: Workspace, file: string): Entry[] {
  const project = workspace.projectOf(file);
  const cells = isNotebookFile(file) ? cellsOf(file) : [];
  const placeOf = (target: string, span: Span, message: string): Place => {
    const cell = target === file ? cells.findLast(({ start }) => start <= span.start) : undefined;
    const lines = linesOf(cell?.source ?? project.fileAt(target)?.source, span, cell?.start ?? 0);
    return { file: displayPath(target), cell: cell?.number, ...lines, message };
  };
  return diagnosticsOf(workspace, file).map(({ span, severity, code, message, related }) => ({
    ...placeOf(file, span, message),
    severity,
    code,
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
