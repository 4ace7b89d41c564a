import type * as lsp from "vscode-languageserver/node";
import { type FileEdits, inTextOrder, type TextEdit } from "../ide/editing/edits";
import type { Workspace } from "../project/workspace";
import { OutdatedFileError } from "./disk";
import type { Span } from "../syntax/tree";
import type { Document } from "./document";
import type { Session } from "./session";

/** Absent when an edit cannot be made in this document. */
export function editsWithin(document: Document, edits: readonly TextEdit[]): lsp.TextEdit[] | undefined {
  if (!edits.every(({ span }) => document.canEdit(span))) return undefined;
  return inTextOrder(edits).map(({ span, newText }) => ({ range: document.rangeOf(span), newText }));
}

/** Absent when an edit cannot be made: a change is offered whole or not at all. Throws an `OutdatedFileError`. */
export function workspaceEdit(
  session: Session,
  workspace: Workspace,
  changes: readonly FileEdits[],
): lsp.WorkspaceEdit | undefined {
  const byDocument = new Map<Document, (lsp.TextEdit | lsp.SnippetTextEdit)[]>();
  for (const { path, edits } of changes) {
    if (!session.openFiles.has(path) && !workspace.isUpToDate(path)) throw new OutdatedFileError(path);
    for (const { span, newText, tabStop } of inTextOrder(edits)) {
      const document = session.documentHolding(workspace, path, span.start);
      if (!document) return undefined;
      // The line end that joins a cell to the next is not the cell's, so an edit of its last line stops short of it.
      const { end } = document.span;
      const takesJoint = span.end === end + 1;
      if (!document.canEdit(takesJoint ? { start: Math.min(span.start, end), end } : span)) return undefined;
      const text = takesJoint ? (span.start > end ? "\n" : "") + newText.replace(/\r?\n$/, "") : newText;
      const range = document.rangeOf(span);
      // An editor indents a snippet's lines to match what comes before it on its line.
      const isSnippet = tabStop && session.client.snippetEdits && !takesJoint && range.start.character === 0;
      const edit = isSnippet ? { range, snippet: snippetOf(newText, tabStop) } : { range, newText: text };
      if (!byDocument.get(document)?.push(edit)) byDocument.set(document, [edit]);
    }
  }
  const entries = [...byDocument];
  return session.client.versionedEdits
    ? { documentChanges: entries.map(([{ uri, version }, edits]) => ({ textDocument: { uri, version }, edits })) }
    : {
        changes: Object.fromEntries(
          entries.map(([{ uri }, edits]) => [uri, edits.filter((edit) => "newText" in edit)]),
        ),
      };
}

function snippetOf(text: string, { start, end }: Span): lsp.StringValue {
  const escaped = (from: number, to?: number): string => text.slice(from, to).replace(/[$}\\]/g, "\\$&");
  return { kind: "snippet", value: `${escaped(0, start)}\${1:${escaped(start, end)}}${escaped(end)}` };
}
