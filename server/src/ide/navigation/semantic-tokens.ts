import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { Steps } from "../steps";

/** These are the names that editors' themes know. */
export const TOKEN_TYPES = [
  "namespace",
  "class",
  "enum",
  "enumMember",
  "type",
  "typeParameter",
  "function",
  "method",
  "decorator",
  "property",
  "parameter",
  "variable",
  "keyword",
] as const;

export const TOKEN_MODIFIERS = [
  "declaration",
  "readonly",
  "static",
  "abstract",
  "async",
  "deprecated",
  "defaultLibrary",
] as const;

export interface SemanticToken {
  /** On one line. */
  readonly span: Span;
  readonly type: (typeof TOKEN_TYPES)[number];
  readonly modifiers: readonly (typeof TOKEN_MODIFIERS)[number][];
}

/** In any order, without overlaps. */
export function* semanticTokensIn(_workspace: Workspace, _path: string, _span: Span): Steps<SemanticToken[]> {
  yield;
  return [];
}
