import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { Markup } from "../markup";

export interface Hover extends Markup {
  /** What the hover is about. */
  readonly span: Span;
}

/** An empty span is a cursor. Any other is a selection, which has a hover only if it selects an expression. */
export function hoverAt(_workspace: Workspace, _path: string, _span: Span): Hover | undefined {
  return undefined;
}
