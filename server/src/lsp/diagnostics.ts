import * as lsp from "vscode-languageserver/node";
import { splitByBaseline } from "../ide/diagnostics/baselined";
import { type Diagnostic, diagnosticsInSteps } from "../ide/diagnostics/diagnostics";
import { fadedCodeOf } from "../ide/navigation/faded-code";
import type { Steps } from "../ide/semantics/steps";
import type { Workspace } from "../project/workspace";
import { shownText } from "./capabilities";
import type { Document } from "./document";
import { linkToExplanation } from "./handlers/explanations";
import type { Session } from "./session";

export const SOURCE = "taipan";

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  information: lsp.DiagnosticSeverity.Information,
};
const TAGS = { unnecessary: lsp.DiagnosticTag.Unnecessary, deprecated: lsp.DiagnosticTag.Deprecated };

export type DocumentDiagnostics = Map<Document, lsp.Diagnostic[]>;

/** What to show in each of a file's documents. Those with nothing to show are left out. */
export function* reportOn(session: Session, path: string): Steps<DocumentDiagnostics> {
  const { workspace } = session.folders.of(path);
  const report: DocumentDiagnostics = new Map();
  const stored = mayServeStored(session, path) ? session.cache.takeDiagnostics(path) : undefined;
  // Someone who follows a definition into a library can do nothing about what is wrong there.
  if (!stored && (workspace.analysisOf(path)?.file.origin ?? "workspace") !== "workspace") return report;

  const add = (document: Document, diagnostic: lsp.Diagnostic) => {
    if (!report.get(document)?.push(diagnostic)) report.set(document, [diagnostic]);
  };
  const diagnostics = stored ?? (yield* diagnosticsInSteps(workspace, path));
  if (!stored) session.cache.storeIndex(path);
  const { unlisted, listed } = splitByBaseline(workspace, path, diagnostics);
  for (const diagnostic of unlisted) {
    const document = session.documentHolding(workspace, path, diagnostic.span.start);
    if (document) add(document, toProtocol(session, workspace, document, diagnostic));
  }

  const { diagnosticTags } = session.client;
  const open = session.openFiles.get(path);
  if (!open || stored || diagnosticTags.length === 0) return report;
  for (const diagnostic of diagnosticTags.includes(TAGS.unnecessary) ? listed : []) {
    const document = session.documentHolding(workspace, path, diagnostic.span.start);
    if (!document) continue;
    const faded: Diagnostic = {
      ...diagnostic,
      message: `${diagnostic.message}\nIt is in the baseline`,
      tags: ["unnecessary"],
    };
    add(document, { ...toProtocol(session, workspace, document, faded), severity: lsp.DiagnosticSeverity.Hint });
  }
  for (const { span, tag, message } of fadedCodeOf(workspace, path, diagnostics)) {
    if (!diagnosticTags.includes(TAGS[tag])) continue;
    for (const document of open.documents) {
      if (span.end <= document.span.start || document.span.end <= span.start) continue;
      add(document, {
        range: document.rangeOf(span),
        severity: lsp.DiagnosticSeverity.Hint,
        source: SOURCE,
        message: shownText(session.client, message),
        tags: [TAGS[tag]],
      });
    }
  }
  return report;
}

/** Stored diagnostics lack the faded code, so a client that shows it must be one that can be told again. */
function mayServeStored({ client, openFiles }: Session, path: string): boolean {
  return (
    !openFiles.has(path) ||
    !client.pullsDiagnostics ||
    client.refreshesDiagnostics ||
    client.diagnosticTags.length === 0
  );
}

export function toProtocol(
  session: Session,
  workspace: Workspace,
  document: Document,
  diagnostic: Diagnostic,
): lsp.Diagnostic {
  const { span, severity, code, message, related } = diagnostic;
  const { client } = session;
  const { relatedInformation, diagnosticTags } = client;
  const result: lsp.Diagnostic = {
    range: document.rangeOf(span),
    severity: SEVERITIES[severity],
    code,
    source: SOURCE,
    message: shownText(client, message),
  };
  if (client.codeLinks) result.codeDescription = { href: linkToExplanation(client, code) };
  const tags = diagnostic.tags?.map((tag) => TAGS[tag]).filter((tag) => diagnosticTags.includes(tag));
  if (tags?.length) result.tags = tags;
  if (relatedInformation && related.length > 0) {
    result.relatedInformation = related.flatMap((place) => {
      const location = session.locate(workspace, place);
      return location ? [{ location, message: shownText(client, place.message) }] : [];
    });
  }
  return result;
}
