import { LSPErrorCodes, PrepareRenameRequest, RenameRequest, ResponseError } from "vscode-languageserver/node";
import { renameAt, renameTargetAt } from "../../ide/navigation/rename";
import { moduleAt } from "../../ide/refactorings/modules/move-module";
import { faultOf } from "../../ide/refactorings/recheck-plan";
import { MAX_FILES_RECHECKED_FOR_FIX } from "../../limits";
import { shownText } from "../capabilities";
import { workspaceEdit } from "../edits";
import { onDocumentRequest } from "../requests";
import type { Session } from "../session";
import { moduleRenameEdit, warn } from "./refactorings";

export function handleRename(session: Session): void {
  const refuse = (reason: string): never => {
    throw new ResponseError(LSPErrorCodes.RequestFailed, shownText(session.client, reason));
  };

  onDocumentRequest(session, PrepareRenameRequest.type, ["position"], ({ workspace, path, document }, { position }) => {
    const offset = document.offsetAt(position);
    const target = moduleAt(workspace, path, offset) ?? renameTargetAt(workspace, path, offset);
    if (!target) return null;
    return "refusal" in target ? refuse(target.refusal) : document.rangeOf(target.span);
  });

  onDocumentRequest(
    session,
    RenameRequest.type,
    ["position", "newName"],
    ({ workspace, path, document, run }, { position, newName }) =>
      run(function* () {
        const module = moduleAt(workspace, path, document.offsetAt(position));
        if (module) {
          const edit = moduleRenameEdit(session, workspace, module, newName);
          return "refusal" in edit ? refuse(edit.refusal) : edit;
        }
        const result = yield* renameAt(workspace, path, document.offsetAt(position), newName);
        if (!result) return null;
        if ("refusal" in result) return refuse(result.refusal);
        const { changes } = result;
        const isRechecked = changes.length <= MAX_FILES_RECHECKED_FOR_FIX;
        const warning = result.doubt ?? (isRechecked ? faultOf(workspace, { changes, mends: true }) : undefined);
        if (warning) warn(session, `Look over the rename. ${warning}`);
        return (
          workspaceEdit(session, workspace, changes) ??
          refuse("This name is set by a notebook's magic, which cannot be rewritten.")
        );
      }),
  );
}
