import {
  type SemanticTokens,
  SemanticTokensBuilder,
  SemanticTokensRangeRequest,
  SemanticTokensRequest,
} from "vscode-languageserver/node";
import { semanticTokensIn, TOKEN_MODIFIERS, TOKEN_TYPES } from "../../ide/navigation/semantic-tokens";
import type { Span } from "../../syntax/tree";
import { type DocumentRequest, onDocumentRequest } from "../requests";
import type { Session } from "../session";

export function handleSemanticTokens(session: Session): void {
  onDocumentRequest(session, SemanticTokensRequest.type, [], (request) => tokensIn(request, request.document.span));
  onDocumentRequest(session, SemanticTokensRangeRequest.type, ["range"], (request, { range }) =>
    tokensIn(request, request.document.spanOf(range)),
  );
}

function tokensIn({ workspace, path, document, run }: DocumentRequest, within: Span): Promise<SemanticTokens> {
  return run(function* () {
    const tokens = yield* semanticTokensIn(workspace, path, within);
    const builder = new SemanticTokensBuilder();
    for (const { span, type, modifiers } of tokens.toSorted((a, b) => a.span.start - b.span.start)) {
      // What stands in for a notebook's magic is not the user's text.
      if (!document.canEdit(span)) continue;
      const { line, character } = document.positionAt(span.start);
      const bits = modifiers.reduce((sum, modifier) => sum | (1 << TOKEN_MODIFIERS.indexOf(modifier)), 0);
      builder.push(line, character, span.end - span.start, TOKEN_TYPES.indexOf(type), bits);
    }
    return { data: builder.build().data };
  });
}
