import type { Trace } from "../../checker/engine/trace";
import type { Analysis } from "../../project/workspace";
import { lookupName } from "../../scopes/lookup";
import type { ParameterBinding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { blockHolding, contains, isNone, targetsOf } from "../editing/blocks";
import { ancestorsOf, homeOf, isTarget, siteOf } from "../semantics/sites";

/** An expression, with what lies around it. */
export interface TracedSite {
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
export function tracedSiteOf(analysis: Analysis, trace: Trace, node: ast.Expression): TracedSite | undefined {
  const site = siteOf(analysis, node);
  return site && { analysis, node, ancestors: ancestorsOf(site), home: homeOf(site.scope), scope: site.scope, trace };
}

/** Another expression of the same body. */
export function siteNear({ analysis, trace }: TracedSite, node: ast.Expression): TracedSite | undefined {
  return tracedSiteOf(analysis, trace, node);
}

/** `node` is the site's own, or one of its ancestors. */
export function parentOf({ ancestors }: TracedSite, node: ast.Node): ast.Node | undefined {
  return ancestors[ancestors.indexOf(node) + 1];
}

/** The ancestors that lie inside the site's own body, innermost first. */
export function ancestorsInBody({ ancestors, home }: TracedSite): ast.Node[] {
  return ancestors.slice(0, ancestors.indexOf(home.node));
}

export function textOf({ analysis }: TracedSite, span: ast.Span): string {
  return analysis.file.source.slice(span);
}

/** The span with the parentheses that group the node, if it has them. */
export function groupedSpan(site: TracedSite, node: ast.Node): ast.Span | undefined {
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
export function isEchoed(site: TracedSite): boolean {
  const { text } = site.analysis.file.source;
  return site.ancestors.some(
    (outer) =>
      outer.kind === "FormattedString" &&
      outer.fields.some((field) => contains(field, site.node) && /^[\s)]*=/.test(text.slice(field.end, outer.end))),
  );
}

/** Whether the expression is only assigned to or deleted, and has no value of its own. */
export function isOnlyWritten(site: TracedSite): boolean {
  const linked = siteOf(site.analysis, site.node);
  return linked !== undefined && isTarget(linked) && !isStored(site);
}

/** Whether the expression is both read and assigned to, as the left side of `+=` is. */
export function isStored({ node, ancestors: [parent] }: TracedSite): boolean {
  return parent?.kind === "AugmentedAssign" && parent.target === node;
}

/** Whether the use adds to the value: `total += 1`, `rows.append(row)`, `table[key] = value`. */
export function isAddedTo(site: TracedSite): boolean {
  const [parent, outer] = site.ancestors;
  if (parent?.kind === "AugmentedAssign") return parent.target === site.node && /^[-+|]$/.test(parent.operator);
  if (parent?.kind === "Subscript")
    return parent.value === site.node && outer?.kind === "Assign" && outer.targets.includes(parent);
  return (
    parent?.kind === "Attribute" && /^(append|appendleft|extend|insert|add|update|setdefault)$/.test(parent.name.text)
  );
}

/** The innermost statement around the expression. */
export function statementOf({ ancestors }: TracedSite): ast.Statement | undefined {
  return ancestors.find((outer, i): outer is ast.Statement => blockHolding(ancestors[i + 1], outer) !== undefined);
}

/** The statements of the site's module, class or function. */
export function bodyOf({ home: { node } }: TracedSite): ast.Block {
  return node.kind === "FunctionDef" || node.kind === "ClassDef" || node.kind === "Module" ? node.body : [];
}

/** The statements that follow one of the site's ancestors in its block. */
export function statementsAfter(site: TracedSite, statement: ast.Node): ast.Block {
  return blockHolding(parentOf(site, statement), statement)?.filter(({ start }) => start >= statement.end) ?? [];
}

/** The expression that a variable was last given, where one assignment reaches this read of it. */
export function assignedValueOf(site: TracedSite): TracedSite | undefined {
  let reason = site.trace.reasons.get(site.node);
  while (reason?.kind === "narrowed") reason = reason.previous;
  const value = reason?.kind === "assigned" ? reason.value : undefined;
  const source = value && siteNear(site, value);
  const holder = source?.ancestors[0];
  const isWhole =
    holder?.kind === "AnnotatedAssign" ||
    holder?.kind === "Walrus" ||
    (holder?.kind === "Assign" && !holder.targets.some(({ kind }) => kind === "Tuple" || kind === "List"));
  return isWhole ? source : undefined;
}

/** The parameter whose argument the name still holds. */
export function parameterOf({ node, scope }: TracedSite): ParameterBinding | undefined {
  const [first, ...others] = node.kind === "Name" ? (lookupName(scope, node.text)?.bindings ?? []) : [];
  const isReplaced = others.some(
    (other) => (other.kind === "variable" ? other.statement : other.node).end <= node.start,
  );
  return first?.kind === "parameter" && first.scope.kind === "function" && !isReplaced ? first : undefined;
}

/** Whether the name holds the argument of a parameter whose default is `None`. */
export function isOptionalArgument(site: TracedSite): boolean {
  return isNone(parameterOf(site)?.node.defaultValue);
}

/** Whether one of the block's own statements assigns to the site's place. */
export function isAssignedIn(site: TracedSite, block: ast.Block): boolean {
  const isPlace = (target: ast.Expression): boolean => textOf(site, target) === textOf(site, site.node);
  return block.some((statement) => statement.kind === "Assign" && targetsOf(statement).some(isPlace));
}
