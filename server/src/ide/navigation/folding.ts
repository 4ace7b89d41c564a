import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";

/** Folding hides the lines after the span's first, up to and with its last. */
export interface Fold {
  readonly span: Span;
  readonly kind?: "imports" | "comment" | "region";
}

export function foldsOf(_workspace: Workspace, _path: string): Fold[] {
  return [];
}
