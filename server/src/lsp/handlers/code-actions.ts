import {
  type CodeAction,
  type CodeActionContext,
  CodeActionKind,
  CodeActionRequest,
  type Command,
  type Diagnostic,
  ErrorCodes,
  ExecuteCommandRequest,
  type Range,
  ResponseError,
  WorkspaceEdit,
} from "vscode-languageserver/node";
import { diagnosticsInSteps } from "../../ide/diagnostics/diagnostics";
import { fixAll, fixesInSteps } from "../../ide/fixes/fixes";
import { APPLY_FIX_COMMAND, FIX_ALL, shownText } from "../capabilities";
import { toProtocol } from "../diagnostics";
import { workspaceEdit } from "../edits";
import { SELECT_INTERPRETER_COMMAND } from "../protocol";
import { type DocumentRequest, onDocumentRequest, onRequest } from "../requests";
import type { Session } from "../session";
import { refactoringActions } from "./refactorings";

export function handleCodeActions(session: Session): void {
  onDocumentRequest(session, CodeActionRequest.type, ["range", "context"], async (request, { range, context }) => {
    const isAskedFor = (kind: string) =>
      context.only?.some((asked) => asked === "" || `${kind}.`.startsWith(`${asked}.`));
    const fixes =
      (isAskedFor(CodeActionKind.QuickFix) ?? true) ? await quickFixes(session, request, range, context) : [];
    const refactorings = await refactoringActions(session, request, range, context);
    const actions = [
      ...fixes.filter(({ isSuppression }) => !isSuppression).map(({ action }) => action),
      ...refactorings,
      ...fixes.filter(({ isSuppression }) => isSuppression).map(({ action }) => action),
      // Editors ask at every move of the cursor, which is too often to fix a whole file unasked.
      ...(isAskedFor(FIX_ALL) ? fixAllActions(session, request) : []),
    ];
    return session.client.codeActionLiterals ? actions : actions.map(asCommand);
  });

  onRequest(session, ExecuteCommandRequest.type, ["command"], async ({ command, arguments: args }) => {
    const edit: unknown = args?.[0];
    if (command !== APPLY_FIX_COMMAND || !WorkspaceEdit.is(edit)) {
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `The only command is ${APPLY_FIX_COMMAND}, which takes an edit.`,
      );
    }
    await session.connection.workspace.applyEdit(edit);
    return null;
  });
}

async function quickFixes(
  session: Session,
  request: DocumentRequest,
  range: Range,
  context: CodeActionContext,
): Promise<{ action: CodeAction; isSuppression: boolean }[]> {
  const { workspace, path, document, run } = request;
  // The file is checked first, in steps of its own.
  const span = document.spanOf(range);
  await run(() => diagnosticsInSteps(workspace, path, { touching: span }));
  const fixes = await run(() => fixesInSteps(workspace, path, span), "offsets");
  const hasPreferred = new Set<string>();
  const actions = fixes.flatMap((fix) => {
    if (fix.hasBlank && !session.client.snippetEdits) return [];
    const edit = workspaceEdit(session, workspace, fix.changes);
    if (!edit) return [];
    const diagnostic = toProtocol(session, workspace, document, fix.diagnostic);
    const key = keyOf(diagnostic);
    const title = shownText(session.client, fix.title);
    const action: CodeAction = { title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], edit };
    if (session.client.preferredCodeActions && !fix.isSuppression && !hasPreferred.has(key)) action.isPreferred = true;
    hasPreferred.add(key);
    const others = fix.isSuppression ? interpreterActions(session, diagnostic) : [];
    return [...others, action].map((each) => ({ action: each, key, isSuppression: fix.isSuppression }));
  });

  // Diagnostics can overlap. When the client names some of those that have fixes, it means those.
  const named = new Set(context.diagnostics?.map(keyOf));
  const meant = actions.filter(({ key }) => named.has(key));
  return meant.length > 0 ? meant : actions;
}

/** Where a package is missing, the wrong environment is a likelier cause than anything in the code. */
function interpreterActions({ client }: Session, diagnostic: Diagnostic): CodeAction[] {
  const isMissing = diagnostic.code === "import-not-found" || diagnostic.code === "import-not-installed";
  if (!isMissing || !client.codeActionLiterals || !client.commands.includes(SELECT_INTERPRETER_COMMAND)) return [];
  const title = "Select another interpreter…";
  const command = { title, command: SELECT_INTERPRETER_COMMAND };
  return [{ title, kind: CodeActionKind.QuickFix, diagnostics: [diagnostic], command }];
}

function keyOf({ range: { start, end }, code }: Diagnostic): string {
  return [start.line, start.character, end.line, end.character, code].join();
}

function fixAllActions(session: Session, { workspace, path }: DocumentRequest): CodeAction[] {
  const changes = fixAll(workspace, path);
  const edit = changes.length > 0 && workspaceEdit(session, workspace, changes);
  return edit ? [{ title: "Apply all safe fixes", kind: FIX_ALL, edit }] : [];
}

/** The protocol's first form of a code action, for clients that know no other. */
function asCommand({ title, edit }: CodeAction): Command {
  return { title, command: APPLY_FIX_COMMAND, arguments: [edit] };
}
