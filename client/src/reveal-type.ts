import {
  type CancellationToken,
  commands,
  type Hover,
  type Position,
  type Range,
  type TextDocument,
  window,
} from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { REVEAL_TYPE_REQUEST, type RevealTypeParams, type RevealTypeResult } from "../../server/src/lsp/protocol";

export async function revealType(client: LanguageClient): Promise<void> {
  const editor = window.activeTextEditor;
  if (!editor) return;
  if (await ask(client, editor.document, editor.selection)) await commands.executeCommand("editor.action.showHover");
  else void window.showInformationMessage("Select a Python expression to reveal its type.");
}

/** A hover inside the selection is about the selected expression, if it is one. */
export async function hoverForSelection(
  client: LanguageClient,
  document: TextDocument,
  position: Position,
  token: CancellationToken,
): Promise<Hover | undefined> {
  const editor = window.activeTextEditor;
  if (editor?.document !== document || editor.selection.isEmpty || !editor.selection.contains(position))
    return undefined;
  const hover = await ask(client, document, editor.selection, token).catch(() => undefined);
  // VS Code drops a hover whose range does not hold the pointer, and the selection may be wider than the expression.
  return hover && { contents: hover.contents, range: editor.selection };
}

async function ask(client: LanguageClient, document: TextDocument, range: Range, token?: CancellationToken) {
  const params: RevealTypeParams = {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
    range: client.code2ProtocolConverter.asRange(range),
  };
  const result = await (token
    ? client.sendRequest<RevealTypeResult>(REVEAL_TYPE_REQUEST, params, token)
    : client.sendRequest<RevealTypeResult>(REVEAL_TYPE_REQUEST, params));
  return client.protocol2CodeConverter.asHover(result);
}
