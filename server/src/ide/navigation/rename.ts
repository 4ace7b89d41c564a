import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { FileEdits } from "../edits";
import type { Steps } from "../steps";

/** Why not, in a sentence for the user. */
export interface Refusal {
  readonly refusal: string;
}

/** The name that a rename here would change. Absent when there is no name at the offset. */
export function renameTargetAt(
  _workspace: Workspace,
  _path: string,
  _offset: number,
): { readonly span: Span } | Refusal | undefined {
  return undefined;
}

/** Absent when there is no name at the offset. */
export function* renameAt(
  _workspace: Workspace,
  _path: string,
  _offset: number,
  _newName: string,
): Steps<{ readonly changes: readonly FileEdits[] } | Refusal | undefined> {
  yield;
  return undefined;
}
