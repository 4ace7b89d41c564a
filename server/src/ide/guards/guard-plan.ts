/** The condition that a guard tests, and the variables that it needs so that nothing runs twice or out of order. */
import { MAX_BOUND_OPERANDS } from "../../limits";
import { parseFile } from "../../syntax/parser";
import type * as ast from "../../syntax/tree";
import { contains } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { hasLineToItself, replacement } from "../editing/layout";
import type { Check } from "./checks";
import { hasEffects, isRepeatable, isStable } from "./effects";
import { mustGoFirst, unconditionalAncestors } from "./evaluation-order";
import { freshName } from "./fresh-name";
import type { GuardOptions } from "./guards";
import { groupedSpan, isEchoed, isStored, textOf, type TracedSite, tracedSiteOf } from "./site";

/** A value, and the check that it must pass. */
export interface Guarded {
  readonly site: TracedSite;
  readonly check: Check;
}

export interface GuardVariable {
  readonly name: string;
  readonly value: string;
  readonly node: ast.Expression;
}

export interface GuardPlan {
  readonly values: readonly (Guarded & { readonly subject: string })[];
  /** In the order in which they must be evaluated. */
  readonly variables: readonly GuardVariable[];
  /** Each puts a variable where its value stood. */
  readonly replacements: readonly TextEdit[];
}

/** For a check that runs just before `root` does. Absent when it cannot safely run there. */
export function planBefore(root: ast.Node, values: readonly Guarded[], options: GuardOptions): GuardPlan | undefined {
  if (!values.every(({ site }) => unconditionalAncestors(site).includes(root))) return undefined;
  const bound: TracedSite[] = [];
  for (const { site } of values) {
    const first = mustGoFirst(
      site,
      root,
      bound.map(({ node }) => node),
    );
    if (!first || first.length > MAX_BOUND_OPERANDS) return undefined;
    const sites = first.flatMap((node) => tracedSiteOf(site.analysis, site.trace, node) ?? []);
    const needsName = !isRepeatable(site, site.node) || (options.alwaysBind === true && site.node.kind !== "Name");
    bound.push(...sites, ...(needsName ? [site] : []));
  }
  const isNested = (site: TracedSite): boolean =>
    bound.some((other) => other !== site && contains(other.node, site.node));
  // A new variable in a class body would be a new attribute, or even a member of an enum.
  if (
    bound.some(
      (site) => site.scope.kind === "class" || !canBeStoredBack(site, root) || isEchoed(site) || isNested(site),
    )
  )
    return undefined;
  const taken = new Set<string>();
  const variables = bound.map((site): GuardVariable => {
    const { node } = site;
    const name = node.kind === "Walrus" ? node.target.text : freshName(site, node, taken);
    taken.add(name);
    return { name, node, value: valueText(site, node.kind === "Walrus" ? node.value : node) };
  });
  return {
    values: values.map((value) => ({
      ...value,
      subject: variables.find(({ node }) => node === value.site.node)?.name ?? textOf(value.site, value.site.node),
    })),
    variables,
    replacements: bound.map((site, i) => replacement(replacedSpan(site), variables[i]?.name ?? "")),
  };
}

/** For a check that is part of an expression, so that `:=` has to do all the binding. */
export function inlinePlanBefore(
  root: ast.Node,
  values: readonly Guarded[],
  options: GuardOptions,
): GuardPlan | undefined {
  const plan = planBefore(root, values, options);
  return plan && canBindInline(plan) ? plan : undefined;
}

/** For values that can be written twice, where nothing has to be moved. */
export function planInPlace(values: readonly Guarded[]): GuardPlan {
  const named = values.map((value) => ({ ...value, subject: textOf(value.site, value.site.node) }));
  return { values: named, variables: [], replacements: [] };
}

/** The left side of `+=` can go into a variable only if a line below can put the result back in the same place. */
function canBeStoredBack(site: TracedSite, root: ast.Node): boolean {
  const { node, analysis } = site;
  if (!isStored(site)) return true;
  if (root.kind !== "AugmentedAssign" || (node.kind !== "Attribute" && node.kind !== "Subscript")) return false;
  const parts = node.kind === "Subscript" ? [node.value, node.index] : [node.value];
  const staysPut = (part: ast.Expression): boolean =>
    isStable(site, part) || (isRepeatable(site, part) && !hasEffects(site, root.value));
  return parts.every(staysPut) && hasLineToItself(analysis.file.source, root);
}

/** A name needs none of the parentheses that its value did, unless they are all that parts it from a keyword. */
function replacedSpan(site: TracedSite): ast.Span {
  const { text } = site.analysis.file.source;
  const grouped = groupedSpan(site, site.node);
  return grouped && !/\w/.test(text.charAt(grouped.start - 1) + text.charAt(grouped.end)) ? grouped : site.node;
}

/** The expression's text, in parentheses if it cannot follow `=` or `:=` without those that it stood in. */
function valueText(site: TracedSite, node: ast.Expression): string {
  const text = textOf(site, node);
  const { version } = site.scope.module.target;
  const isWhole = (): boolean => {
    const { tree, problems } = parseFile(`async def f():\n _ = ${text}`, { version, isStub: false });
    const [definition] = tree.body;
    return (
      problems.length === 0 &&
      tree.body.length === 1 &&
      definition?.kind === "FunctionDef" &&
      definition.body.length === 1
    );
  };
  const isLoose =
    node.kind === "Yield" || node.kind === "YieldFrom" || (node.kind === "Tuple" && !node.isParenthesized);
  return isLoose || (/[\r\n]/.test(text) && !isWhole()) ? `(${text})` : text;
}

/** With `inline`, each value is bound by `:=` where it is first tested. */
export function conditionText(
  plan: GuardPlan,
  way: "holds" | "fails",
  binding: "inline" | "earlier" = "earlier",
): string {
  const tests = plan.values.flatMap(({ site, check, subject }) => {
    const variable = binding === "inline" ? plan.variables.find(({ node }) => node === site.node) : undefined;
    return check.clauses.map((clause, i) =>
      clause[way](variable && i === 0 ? `(${variable.name} := ${variable.value})` : subject),
    );
  });
  return tests.join(way === "holds" ? " and " : " or ");
}

/** Whether `:=` can do all the binding. Python forbids it in a comprehension's iterables, and in its class's body. */
export function canBindInline({ values, variables }: GuardPlan): boolean {
  return variables.every(({ node }) => {
    const site = values.find((value) => value.site.node === node)?.site;
    const isIterable = site?.ancestors.some(
      (outer) => outer.kind === "ComprehensionClause" && contains(outer.iterable, node),
    );
    return site && !isIterable && (site.home.kind !== "class" || site.scope.kind === "lambda");
  });
}

export function titleFor(plan: GuardPlan, action: string): string {
  const variables = plan.variables.filter(({ node }) => node.kind !== "Walrus");
  if (variables.length === 0) return action.charAt(0).toUpperCase() + action.slice(1);
  return `Bind ${variables.map(({ name }) => `\`${name}\``).join(" and ")}, then ${action}`;
}
