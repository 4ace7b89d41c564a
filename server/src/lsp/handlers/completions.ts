import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  CompletionRequest,
  CompletionResolveRequest,
  InsertTextMode,
} from "vscode-languageserver/node";
import type { Completion, CompletionKind } from "../../ide/completions/completion";
import { completionsAt } from "../../ide/completions/completions";
import type { TextEdit } from "../../ide/editing/edits";
import { type ClientFeatures, documentationIn } from "../capabilities";
import type { Document } from "../document";
import { editsWithin } from "../edits";
import { onDocumentRequest, onRequest } from "../requests";
import type { Session } from "../session";

const KINDS: Record<CompletionKind, CompletionItemKind> = {
  variable: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  field: CompletionItemKind.Field,
  property: CompletionItemKind.Property,
  function: CompletionItemKind.Function,
  method: CompletionItemKind.Method,
  class: CompletionItemKind.Class,
  typeParameter: CompletionItemKind.TypeParameter,
  module: CompletionItemKind.Module,
  enum: CompletionItemKind.Enum,
  enumMember: CompletionItemKind.EnumMember,
  keyword: CompletionItemKind.Keyword,
  keywordArgument: CompletionItemKind.Variable,
  literal: CompletionItemKind.Value,
  text: CompletionItemKind.Text,
};

export function handleCompletions(session: Session): void {
  const { client } = session;
  // Editors resolve items of the list that they are showing, so only the latest is kept.
  let latest = { id: 0, items: [] as readonly Completion[] };

  onDocumentRequest(
    session,
    CompletionRequest.type,
    ["position"],
    ({ workspace, path, document, settings }, { position, context }) => {
      const options = { insertGuards: settings.insertGuards, triggerCharacter: context?.triggerCharacter };
      const { items, isIncomplete } = completionsAt(workspace, path, document.offsetAt(position), options);
      latest = { id: latest.id + 1, items };
      const digits = String(items.length).length;
      return {
        isIncomplete,
        items: items.map((completion, index) => {
          const item = toItem(client, document, completion);
          item.sortText = String(index).padStart(digits, "0");
          if (completion.documentation) item.data = [latest.id, index];
          return item;
        }),
      };
    },
  );

  onRequest(session, CompletionResolveRequest.type, ["label"], (item) => {
    const [id, index] = Array.isArray(item.data) ? (item.data as number[]) : [];
    const completion = id === latest.id && index !== undefined ? latest.items[index] : undefined;
    const documentation = documentationIn(completion?.documentation?.(), client.completionFormat);
    return documentation ? { ...item, documentation } : item;
  });
}

function toItem(client: ClientFeatures, document: Document, completion: Completion): CompletionItem {
  const { label, labelDetail, labelDescription, span, insertText = label, filterText, additionalEdits } = completion;
  const kind = KINDS[completion.kind];
  const item: CompletionItem = {
    label,
    // Every client knows the kinds of the protocol's first version.
    kind:
      kind <= CompletionItemKind.Reference || client.completionKinds.includes(kind) ? kind : CompletionItemKind.Value,
    filterText,
    textEdit: { range: document.rangeOf(span), newText: insertText },
  };
  // Its later lines are indented already.
  if (/[\r\n]/.test(insertText)) item.insertTextMode = InsertTextMode.asIs;
  if (labelDetail || labelDescription) {
    if (client.completionLabelDetails) item.labelDetails = { detail: labelDetail, description: labelDescription };
    else item.detail = [labelDetail && label + labelDetail, labelDescription].filter(Boolean).join("  ");
  }
  if (additionalEdits?.length)
    item.additionalTextEdits = editsWithin(document, additionalEdits) ?? importAtTop(document, additionalEdits);
  if (completion.isDeprecated && client.completionTags) item.tags = [CompletionItemTag.Deprecated];
  return item;
}

/** A completion can edit only its own cell, so a line that would go into an earlier one goes to the top of this one. */
function importAtTop(document: Document, edits: readonly TextEdit[]) {
  const top = { start: document.span.start, end: document.span.start };
  const isImportLine = ({ span, newText }: TextEdit) => span.start === span.end && /^\s*(import|from) /.test(newText);
  return editsWithin(
    document,
    edits.map((edit) =>
      !document.holds(edit.span.start) && isImportLine(edit)
        ? { span: top, newText: `${edit.newText.trim()}\n` }
        : edit,
    ),
  );
}
