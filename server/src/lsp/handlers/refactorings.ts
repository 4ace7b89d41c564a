import { dirname } from "node:path";
import {
  type CodeAction,
  type CodeActionContext,
  CodeActionResolveRequest,
  CodeActionTriggerKind,
  CreateFile,
  LSPErrorCodes,
  MessageType,
  Range,
  RenameFile,
  ResponseError,
  ShowMessageNotification,
  TextEdit,
  WillRenameFilesRequest,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import type { Refusal } from "../../ide/navigation/rename";
import { type ModuleAtCursor, planModuleRename, planMoves } from "../../ide/refactorings/modules/move-module";
import { faultOf, firstThatHolds } from "../../ide/refactorings/recheck-plan";
import { type Plan, Refused } from "../../ide/refactorings/refactoring";
import { carryOut, type Offered, refactoringsAt } from "../../ide/refactorings/refactorings";
import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import { shownText } from "../capabilities";
import { uriOf } from "../document";
import { workspaceEdit } from "../edits";
import { carryOutOnThread } from "../refactoring-thread";
import { type DocumentRequest, onRequest } from "../requests";
import type { Session } from "../session";

/** What an action that has no edit yet carries, to be found again. */
interface ActionData {
  readonly uri: string;
  readonly version: number | null;
  readonly range: Range;
  readonly title: string;
}

export function handleRefactorings(session: Session): void {
  onRequest(session, CodeActionResolveRequest.type, [], async (action, _, token) => {
    const data = action?.data as Partial<ActionData> | undefined;
    if (typeof data?.uri !== "string" || !Range.is(data.range)) return action;
    session.disk.scanEverywhere();
    const document = session.documentAt(data.uri);
    if (!document || document.version !== data.version)
      throw new ResponseError(LSPErrorCodes.ContentModified, "The document has changed.");
    const { workspace } = session.folders.of(document.path);
    const offered = { kind: action.kind ?? "", title: data.title ?? "" };
    const edit = await editFor(session, { workspace, document, token }, document.spanOf(data.range), offered);
    if (!("refusal" in edit)) return { ...action, edit };
    warn(session, `${data.title}: ${edit.refusal}`);
    return { ...action, disabled: { reason: shownText(session.client, edit.refusal) } };
  });

  // The files move whatever the answer, so a problem that the edits leave is a warning and not a refusal.
  onRequest(session, WillRenameFilesRequest.type, ["files"], ({ files }) => {
    session.disk.scanEverywhere();
    const moves = files.map(({ oldUri, newUri }) => ({ from: session.pathOf(oldUri), to: session.pathOf(newUri) }));
    if (!moves[0]) return null;
    const { workspace } = session.folders.of(moves[0].from);
    try {
      const plan = planMoves(workspace, moves);
      const keepsFolders = moves.every(({ from, to }) => dirname(from) === dirname(to));
      if (plan.changes.length === 0 && keepsFolders) return null;
      const fault = faultOf(workspace, { ...plan, mends: true });
      if (fault) warn(session, `The imports are updated, but look over the move. ${fault}`);
      return (plan.changes.length > 0 && workspaceEdit(session, workspace, plan.changes)) || null;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      warn(session, `The imports are not updated. ${error.message}`);
      return null;
    }
  });
}

export function warn({ connection, client }: Session, message: string): void {
  void connection.sendNotification(ShowMessageNotification.type, {
    type: MessageType.Warning,
    message: shownText(client, message),
  });
}

export async function refactoringActions(
  session: Session,
  request: DocumentRequest,
  range: Range,
  { only, triggerKind }: CodeActionContext,
): Promise<CodeAction[]> {
  const { client } = session;
  const { workspace, path, document } = request;
  const span = document.spanOf(range);
  // Editors ask at every move of the cursor, which is too often to work out and recheck each refactoring.
  const isAsked = client.resolvesEdits || only !== undefined || triggerKind === CodeActionTriggerKind.Invoked;
  const offers = refactoringsAt(workspace, path, span, only).filter(({ kind }) => isAsked || kind === "quickfix");
  const actions = offers.map(async ({ kind, title }): Promise<CodeAction[]> => {
    const action = { kind, title: shownText(client, title) };
    const data: ActionData = { uri: document.uri, version: document.version, range, title };
    // Organising runs on every save, where having nothing to do must pass in silence.
    const isDeferred = client.resolvesEdits && (kind.startsWith("refactor") || kind === "source.annotate");
    if (isDeferred) return [{ ...action, data }];
    const edit = await editFor(session, request, span, { kind, title });
    if (!("refusal" in edit)) return [{ ...action, edit }];
    return client.disabledActions ? [{ ...action, disabled: { reason: shownText(client, edit.refusal) } }] : [];
  });
  return (await Promise.all(actions)).flat();
}

/** Annotating a file tries many changes on it and on its readers, which can take seconds. */
async function editFor(
  session: Session,
  { workspace, document, token }: Pick<DocumentRequest, "workspace" | "document" | "token">,
  span: Span,
  offered: Offered,
): Promise<WorkspaceEdit | Refusal> {
  const { path } = document;
  if (offered.kind !== "source.annotate") return editOf(session, workspace, carryOut(workspace, path, span, offered));
  const plan = await carryOutOnThread(workspace, { path, span, offered }, token);
  if (!session.isCurrent(document)) throw new ResponseError(LSPErrorCodes.ContentModified, "The document has changed.");
  return editOf(session, workspace, plan);
}

export function moduleRenameEdit(
  session: Session,
  workspace: Workspace,
  module: ModuleAtCursor,
  newName: string,
): WorkspaceEdit | Refusal {
  return editOf(
    session,
    workspace,
    firstThatHolds(workspace, () => [planModuleRename(workspace, module, newName)]),
  );
}

function editOf(session: Session, workspace: Workspace, plan: Plan | Refusal): WorkspaceEdit | Refusal {
  if ("refusal" in plan) return plan;
  const { changes, newFiles = [], moves = [] } = plan;
  const { fileOperations } = session.client;
  if (newFiles.length > 0 && !fileOperations.includes("create")) return { refusal: "This editor cannot create files." };
  if (moves.length > 0 && !fileOperations.includes("rename")) return { refusal: "This editor cannot rename files." };
  const edit = workspaceEdit(session, workspace, changes);
  if (!edit) return { refusal: "The change would reach across a notebook's cells, or into a magic." };
  if (newFiles.length + moves.length === 0) return edit;
  const start = { line: 0, character: 0 };
  return {
    documentChanges: [
      ...newFiles.flatMap(({ path, text }) => [
        CreateFile.create(uriOf(path)),
        { textDocument: { uri: uriOf(path), version: null }, edits: [TextEdit.insert(start, text)] },
      ]),
      ...(edit.documentChanges ?? []),
      ...moves.map(({ from, to }) => RenameFile.create(uriOf(from), uriOf(to))),
    ],
  };
}
