import path from "node:path";
import { type Diagnostic, diagnosticsOf } from "../ide/diagnostics/diagnostics";
import { relativePosix } from "../project/files/paths";
import type { Project } from "../project/project";
import { bundledStubs } from "../project/stubs/stub-pack";
import type { Workspace } from "../project/workspace";
import type { Position } from "../syntax/source-text";
import type { Span } from "../syntax/tree";

/** A place in a file, with all that is needed to print it once the file has been let go. */
export interface Place {
  readonly file: string;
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
}

export interface Summary {
  readonly files: number;
  readonly errors: number;
  readonly warnings: number;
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
  return diagnosticsOf(workspace, file).map(({ span, severity, code, message, related }) => ({
    ...placeOf(project, file, span, message),
    severity,
    code,
    related: related.map((place) => placeOf(project, place.path, place.span, place.message)),
  }));
}

function placeOf(project: Project, file: string, span: Span, message: string): Place {
  const source = project.fileAt(file)?.source;
  const at = (offset: number) => source?.positionAt(offset) ?? { line: 0, character: 0 };
  const start = at(span.start);
  const lineText = source?.text.slice(source.lineStart(start.line), source.lineEnd(start.line));
  return { file: displayPath(file), range: { start, end: at(span.end) }, lineText, message };
}

export function summarize(files: number, entries: readonly Entry[]): Summary {
  const count = (severity: Entry["severity"]) => entries.filter((entry) => entry.severity === severity).length;
  return { files, errors: count("error"), warnings: count("warning") };
}
