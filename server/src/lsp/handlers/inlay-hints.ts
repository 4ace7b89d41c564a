import { InlayHintKind, InlayHintRequest } from "vscode-languageserver/node";
import { inlayHintsIn } from "../../ide/navigation/inlay-hints";
import { editsWithin } from "../edits";
import { onDocumentRequest } from "../requests";
import type { Session } from "../session";

export function handleInlayHints(session: Session): void {
  onDocumentRequest(
    session,
    InlayHintRequest.type,
    ["range"],
    ({ workspace, path, document, settings, run }, { range }) =>
      run(function* () {
        const hints = yield* inlayHintsIn(workspace, path, document.spanOf(range), settings.inlayHints);
        return hints
          .filter(({ offset }) => document.holds(offset))
          .map(({ offset, kind, label, edits }) => ({
            position: document.positionAt(offset),
            kind: kind === "parameterNames" ? InlayHintKind.Parameter : InlayHintKind.Type,
            label: label.trim(),
            paddingLeft: label.startsWith(" "),
            paddingRight: label.endsWith(" "),
            textEdits: edits && editsWithin(document, edits),
          }));
      }),
  );
}
