import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { Diagnostic } from "../diagnostics";
import type { FileEdits } from "../edits";

export interface Fix {
  readonly title: string;
  /** What it mends. */
  readonly diagnostic: Diagnostic;
  readonly changes: readonly FileEdits[];
  /** It silences the line and mends nothing, so an editor's "auto fix" must not pick it. */
  readonly isSuppression?: boolean | undefined;
}

/** The verified fixes for the diagnostics that overlap or touch the span, best first. */
export function fixesIn(_workspace: Workspace, _path: string, _span: Span): Fix[] {
  return [];
}

/** All of the file's fixes that touch only annotations, as one change. */
export function fixAll(_workspace: Workspace, _path: string): FileEdits[] {
  return [];
}
