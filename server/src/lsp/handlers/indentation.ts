import { DocumentOnTypeFormattingRequest } from "vscode-languageserver/node";
import { indentationEditAt } from "../../ide/navigation/indentation";
import { editsWithin } from "../edits";
import { onDocumentRequest } from "../requests";
import type { Session } from "../session";

export function handleIndentation(session: Session): void {
  onDocumentRequest(
    session,
    DocumentOnTypeFormattingRequest.type,
    ["position"],
    ({ workspace, path, document }, { position, ch }) => {
      const edit = indentationEditAt(workspace, path, document.offsetAt(position), ch);
      return (edit && editsWithin(document, [edit])) ?? [];
    },
  );
}
