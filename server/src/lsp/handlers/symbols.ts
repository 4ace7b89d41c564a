import {
  type DocumentSymbol,
  DocumentSymbolRequest,
  type SymbolInformation,
  SymbolKind,
  WorkspaceSymbolRequest,
} from "vscode-languageserver/node";
import {
  documentSymbolsOf,
  type OutlineKind,
  type OutlineSymbol,
  workspaceSymbols,
} from "../../ide/navigation/symbols";
import { onDocumentRequest, onRequest } from "../requests";
import type { Session } from "../session";

const KINDS: Record<OutlineKind, SymbolKind> = {
  class: SymbolKind.Class,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  property: SymbolKind.Property,
  field: SymbolKind.Field,
  variable: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  alias: SymbolKind.Interface,
};

export function handleSymbols(session: Session): void {
  onDocumentRequest(session, DocumentSymbolRequest.type, [], ({ workspace, path, document }) => {
    const asTree = ({ name, kind, span, nameSpan, children }: OutlineSymbol): DocumentSymbol => ({
      name,
      kind: KINDS[kind],
      range: document.rangeOf(span),
      selectionRange: document.rangeOf(nameSpan),
      children: children.map(asTree),
    });
    const asList = ({ name, kind, span, children }: OutlineSymbol, containerName?: string): SymbolInformation[] => [
      { name, kind: KINDS[kind], containerName, location: { uri: document.uri, range: document.rangeOf(span) } },
      ...children.flatMap((child) => asList(child, name)),
    ];
    const symbols = documentSymbolsOf(workspace, path).filter(({ nameSpan }) => document.holds(nameSpan.start));
    return session.client.symbolTree ? symbols.map(asTree) : symbols.flatMap((symbol) => asList(symbol));
  });

  onRequest(session, WorkspaceSymbolRequest.type, ["query"], ({ query }, run) =>
    run(function* () {
      const found: SymbolInformation[] = [];
      for (const workspace of session.folders.workspaces) {
        for (const symbol of yield* workspaceSymbols(workspace, query)) {
          const location = session.locate(workspace, symbol);
          if (location)
            found.push({ name: symbol.name, kind: KINDS[symbol.kind], containerName: symbol.container, location });
        }
      }
      return found;
    }),
  );
}
