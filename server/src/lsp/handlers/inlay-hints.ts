import { InlayHintKind, InlayHintRequest } from "vscode-languageserver/node";
import { codeBlock } from "../../ide/display/markup";
import { inlayHintsIn } from "../../ide/navigation/inlay-hints";
import { inFormat } from "../capabilities";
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
          .map(({ offset, kind, label, tooltip, edits }) => ({
            position: document.positionAt(offset),
            kind: kind === "parameterNames" ? InlayHintKind.Parameter : InlayHintKind.Type,
            label: label.some(({ location }) => location)
              ? label.map(({ text, location }) => ({
                  value: text,
                  location: location && session.locate(workspace, location),
                }))
              : label.map(({ text }) => text).join(""),
            tooltip:
              tooltip &&
              inFormat({ markdown: codeBlock(tooltip, "taipan"), plainText: tooltip }, session.client.hoverFormat),
            paddingLeft: kind === "returnTypes" || kind === "narrowedTypes",
            textEdits: edits && editsWithin(document, edits),
          }));
      }),
  );
}
