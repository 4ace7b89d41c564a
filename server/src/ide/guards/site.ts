import type { Trace } from "../../checker/engine/trace";
import type { Analysis } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { ancestorsOf, homeOf, isTarget, siteOf } from "../semantics/sites";

/** An expression, with what lies around it. */
export interface Site {
  readonly analysis: Analysis;
  readonly node: ast.Expression;
  /** From its parent outwards, to the module. */
  readonly ancestors: readonly ast.Node[];
  /** The module, class or function whose body it is in. */
  readonly home: Scope;
  /** `home`, or the lambda or comprehension inside it. */
  readonly scope: Scope;
  /** Of `home`. */
  readonly trace: Trace;
}

/** Absent for a node that is not in the file's tree. */
export function tracedSiteOf(analysis: Analysis, trace: Trace, node: ast.Expression): Site | undefined {
  const site = siteOf(analysis, node);
  return site && { analysis, node, ancestors: ancestorsOf(site), home: homeOf(site.scope), scope: site.scope, trace };
}

export function contains(outer: ast.Span | undefined, inner: ast.Span): boolean {
  return outer !== undefined && outer.start <= inner.start && inner.end <= outer.end;
}

export function blockContains(block: ast.Block, inner: ast.Span): boolean {
  return block.some((statement) => contains(statement, inner));
}

/** `node` is the site's own, or one of its ancestors. */
export function parentOf({ ancestors }: Site, node: ast.Node): ast.Node | undefined {
  return ancestors[ancestors.indexOf(node) + 1];
}

/** The ancestors that lie inside the site's own body, innermost first. */
export function ancestorsInBody({ ancestors, home }: Site): ast.Node[] {
  return ancestors.slice(0, ancestors.indexOf(home.node));
}

export function textOf({ analysis }: Site, span: ast.Span): string {
  return analysis.file.source.slice(span);
}

/** The span with the parentheses that group the node, if it has them. */
export function groupedSpan(site: Site, node: ast.Node): ast.Span | undefined {
  const { text } = site.analysis.file.source;
  const parent = parentOf(site, node);
  if (parent?.kind === "Argument" && parent.start === node.start) return undefined;
  const opening = /\(\s*$/.exec(text.slice(Math.max(0, node.start - LONGEST_GAP), node.start));
  const closing = /^\s*\)/.exec(text.slice(node.end, node.end + LONGEST_GAP));
  if (!opening || !closing) return undefined;
  const start = node.start - opening[0].length;
  const isInComment = site.analysis.file.parsed.comments.some(
    (comment) => comment.start < start && start < comment.end,
  );
  return isInComment ? undefined : { start, end: node.end + closing[0].length };
}

/** The white space between a parenthesis and what it holds. */
const LONGEST_GAP = 200;

/** Whether the expression is inside an f-string field like `{x=}`, which prints its own text. */
export function isEchoed(site: Site): boolean {
  const { text } = site.analysis.file.source;
  return site.ancestors.some(
    (outer) =>
      outer.kind === "FormattedString" &&
      outer.fields.some((field) => contains(field, site.node) && /^[\s)]*=/.test(text.slice(field.end, outer.end))),
  );
}

/** Whether the expression is only assigned to or deleted, and has no value of its own. */
export function isOnlyWritten(site: Site): boolean {
  const linked = siteOf(site.analysis, site.node);
  return linked !== undefined && isTarget(linked) && !isStored(site);
}

/** Whether the expression is both read and assigned to, as the left side of `+=` is. */
export function isStored({ node, ancestors: [parent] }: Site): boolean {
  return parent?.kind === "AugmentedAssign" && parent.target === node;
}

/** The innermost statement around the expression. */
export function statementOf({ ancestors }: Site): ast.Statement | undefined {
  return ancestors.find((outer, i): outer is ast.Statement => blockHolding(ancestors[i + 1], outer) !== undefined);
}

/** The block of `owner` that has the statement. */
export function blockHolding(owner: ast.Node | undefined, statement: ast.Node): ast.Block | undefined {
  if (!owner || owner.kind === "Lambda") return undefined;
  const blocks = [
    "body" in owner ? owner.body : [],
    "orElse" in owner ? owner.orElse : [],
    "finalBody" in owner ? owner.finalBody : [],
  ];
  return blocks.find((block) => block.some((each) => each === statement));
}
