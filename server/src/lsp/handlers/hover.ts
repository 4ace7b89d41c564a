import { type Hover, HoverRequest, type Range, RequestType } from "vscode-languageserver/node";
import { hoverAt } from "../../ide/hover/hover";
import { inFormat } from "../capabilities";
import { REVEAL_TYPE_REQUEST, type RevealTypeParams, type RevealTypeResult } from "../protocol";
import { type DocumentRequest, onDocumentRequest } from "../requests";
import type { Session } from "../session";

const REVEAL_TYPE = new RequestType<RevealTypeParams, RevealTypeResult, void>(REVEAL_TYPE_REQUEST);

export function handleHover(session: Session): void {
  const hoverOver = ({ workspace, path, document }: DocumentRequest, range: Range): Hover | null => {
    const lineAt = (offset: number): string => {
      if (!document.holds(offset)) return "a line of another cell";
      const line = document.positionAt(offset).line + 1;
      // A cell's URI has a fragment of its own.
      const isLinked = session.client.lineLinks && session.client.hoverFormat === "markdown";
      return isLinked && !document.uri.includes("#") ? `[line ${line}](<${document.uri}#L${line}>)` : `line ${line}`;
    };
    const hover = hoverAt(workspace, path, document.spanOf(range), lineAt);
    return hover
      ? { contents: inFormat(hover, session.client.hoverFormat), range: document.rangeOf(hover.span) }
      : null;
  };
  onDocumentRequest(session, HoverRequest.type, ["position"], (request, { position }) =>
    hoverOver(request, { start: position, end: position }),
  );
  onDocumentRequest(session, REVEAL_TYPE, ["range"], (request, { range }) => hoverOver(request, range));
}
