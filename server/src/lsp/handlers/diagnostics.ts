import { DocumentDiagnosticReportKind, DocumentDiagnosticRequest } from "vscode-languageserver/node";
import { reportOn } from "../diagnostics";
import { onRequest } from "../requests";
import type { Session } from "../session";

export function handleDiagnostics(session: Session): void {
  // The request holds no position, so after an edit it is simply answered for the new text.
  onRequest(session, DocumentDiagnosticRequest.type, ["textDocument"], ({ textDocument }, run) =>
    run(function* () {
      const document = session.documentAt(textDocument.uri);
      const report = document ? [...(yield* reportOn(session, document.path))] : [];
      const items = report.find(([{ uri }]) => uri === document?.uri)?.[1] ?? [];
      return { kind: DocumentDiagnosticReportKind.Full, items };
    }),
  );
}
