import { type FoldingRange, FoldingRangeRequest } from "vscode-languageserver/node";
import { foldsOf } from "../../ide/navigation/folding";
import { onDocumentRequest } from "../requests";
import type { Session } from "../session";

export function handleFolding(session: Session): void {
  onDocumentRequest(session, FoldingRangeRequest.type, [], ({ workspace, path, document }) => {
    // A line has room for one fold marker, which goes to the outermost.
    const byLine = new Map<number, FoldingRange>();
    for (const { span, kind } of foldsOf(workspace, path)) {
      if (!document.holds(span.start)) continue;
      const { start, end } = document.rangeOf(span);
      if (end.line > (byLine.get(start.line)?.endLine ?? start.line))
        byLine.set(start.line, { startLine: start.line, endLine: end.line, kind });
    }
    return [...byLine.values()].sort((a, b) => a.startLine - b.startLine);
  });
}
