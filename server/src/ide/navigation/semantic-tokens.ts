import type { BodyResult } from "../../checker/check/check-body";
import type { Workspace } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { occurrenceOf } from "../semantics/referents/occurrences";
import { forEachSiteOfBody, rootSite, type Site } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { type View, viewOf } from "../semantics/view";
import { type Look, lookOf } from "./token-looks";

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
  readonly span: ast.Span;
  readonly type: (typeof TOKEN_TYPES)[number];
  readonly modifiers: readonly (typeof TOKEN_MODIFIERS)[number][];
}

/** A body's result lasts until an edit bears on the body, and so do its tokens: an edit costs the tokens of one body. */
const tokensByResult = new WeakMap<BodyResult, BodyTokens>();

interface BodyTokens {
  /** They hold nodes, which move when an edit elsewhere does. */
  readonly tokens: (Look & { readonly node: ast.Node; readonly length: number })[];
  readonly nested: Site<ast.FunctionDef | ast.ClassDef>[];
}

const SOFT_KEYWORDS: Partial<Record<ast.Node["kind"], string>> = {
  Match: "match",
  MatchCase: "case",
  TypeAlias: "type",
};

/** In any order, without overlaps. */
export function* semanticTokensIn(workspace: Workspace, path: string, span: ast.Span): Steps<SemanticToken[]> {
  const view = viewOf(workspace, path);
  if (!view) return [];
  const { bodies } = view.checker.moduleFor(view.file);
  const found: SemanticToken[] = [];
  const overlaps = ({ start, end }: ast.Span) => start <= span.end && span.start <= end;
  const pending = [rootSite(view.file)];
  for (let owner = pending.pop(); owner; owner = pending.pop()) {
    const result = bodies.get(owner.node)?.result;
    let known = result && tokensByResult.get(result);
    if (!known) {
      known = tokensOfBody(view, owner);
      if (result) tokensByResult.set(result, known);
      yield;
    }
    for (const { node, length, type, modifiers } of known.tokens)
      if (overlaps(node)) found.push({ span: { start: node.start, end: node.start + length }, type, modifiers });
    for (const inner of known.nested) if (overlaps(inner.node)) pending.push(inner);
  }
  return found;
}

function tokensOfBody(view: View, owner: Site): BodyTokens {
  const body: BodyTokens = { tokens: [], nested: [] };
  forEachSiteOfBody(view.file, owner, (site) => {
    const { node, parent, scope, isType } = site;
    if (node.kind === "FunctionDef" || node.kind === "ClassDef") body.nested.push({ node, parent, scope, isType });
    const keyword = SOFT_KEYWORDS[node.kind];
    if (keyword) body.tokens.push({ node, length: keyword.length, type: "keyword", modifiers: [] });
    const occurrence = node.kind === "String" ? undefined : occurrenceOf(view, site);
    const look = occurrence && lookOf(view, occurrence);
    if (look) body.tokens.push({ node, length: node.end - node.start, type: look.type, modifiers: look.modifiers });
  });
  return body;
}
