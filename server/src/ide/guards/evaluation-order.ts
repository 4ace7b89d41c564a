/** How far in front of an expression a check can go, and what has to go there with it to keep the order of events. */
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { contains } from "../editing/blocks";
import { hasEffects, isFixedMember, isStable, isStableScalar } from "./effects";
import { handlingOf } from "./handling";
import type { TracedSite } from "./site";

/** Something that runs before the expression does. */
interface Step {
  readonly node: ast.Node;
  /** `value` is only evaluated. A `formatted` value is also turned into text, and `done` is an action in its own right. */
  readonly role: "value" | "formatted" | "done";
}

/**
 * What `parent` runs before `child`. Absent when running the parent does not run the child exactly once: behind
 * `and`, in a branch, in a loop, or later.
 */
function stepsBefore(parent: ast.Node, child: ast.Node): Step[] | undefined {
  const values = (nodes: readonly (ast.Node | undefined)[]): Step[] =>
    nodes.flatMap((node) => (node ? [{ node, role: "value" as const }] : []));
  const done = (nodes: readonly ast.Node[]): Step[] => nodes.map((node) => ({ node, role: "done" }));
  const onlyIf = (first: ast.Node | undefined): Step[] | undefined => (child === first ? [] : undefined);
  const earlier = <T extends ast.Span>(nodes: readonly T[]): T[] => nodes.filter(({ end }) => end <= child.start);
  switch (parent.kind) {
    case "Logical":
      return onlyIf(parent.operands[0]);
    case "Conditional":
    case "IfBranch":
    case "Assert":
      return onlyIf(parent.test);
    case "If":
      return onlyIf(parent.branches[0]);
    case "For":
      return onlyIf(parent.iterable);
    case "Match":
      return onlyIf(parent.subject);
    case "Comprehension":
      return onlyIf(parent.clauses[0]);
    case "ComprehensionClause":
      return onlyIf(parent.iterable);
    case "Walrus":
      return onlyIf(parent.value);
    case "Parameter":
      return onlyIf(parent.defaultValue);
    case "Comparison":
      return child === parent.links[0].right ? values([parent.left]) : onlyIf(parent.left);
    case "Assign":
      return child === parent.value ? [] : [...values([parent.value]), ...done(earlier(parent.targets))];
    case "AnnotatedAssign":
      return child === parent.target ? values([parent.value]) : onlyIf(parent.value);
    case "AugmentedAssign":
      if (child === parent.target) return [];
      return parent.target.kind === "Name" ? values([parent.target]) : [{ node: parent.target, role: "formatted" }];
    case "Delete":
      return done(earlier(parent.targets));
    case "With":
      return parent.items.some(({ manager }) => manager === child)
        ? done(earlier(parent.items.map(({ manager }) => manager)))
        : undefined;
    case "FormattedString":
      return earlier(parent.fields).map((node) => ({ node, role: "formatted" }));
    case "Lambda":
    case "FunctionDef": {
      const decorators = parent.kind === "FunctionDef" ? parent.decorators : [];
      if (child.kind !== "Parameter" && !decorators.some((each) => each === child)) return undefined;
      return values([...earlier(decorators), ...earlier(parent.parameters).map((each) => each.defaultValue)]);
    }
    case "ClassDef":
      return child.start < (parent.body[0]?.start ?? 0)
        ? values(earlier([...parent.decorators, ...parent.args]))
        : undefined;
    case "While":
    case "Try":
    case "ExceptHandler":
    case "MatchCase":
    case "TypeAlias":
    case "TypeParameter":
    case "String":
    case "Module":
      return undefined;
    default: {
      const children: ast.Node[] = [];
      forEachChild(parent, (each) => void (each.kind !== "Identifier" && children.push(each)));
      return values(earlier(children));
    }
  }
}

/** The expression and those of its ancestors that cannot run without running it, innermost first. */
export function unconditionalAncestors({ node, ancestors }: TracedSite): ast.Node[] {
  const found: ast.Node[] = [node];
  for (const parent of ancestors) {
    if (!stepsBefore(parent, found.at(-1) ?? node)) break;
    found.push(parent);
  }
  return found;
}

/** What `root` evaluates before the site's expression. */
export function runsBefore(site: TracedSite, root: ast.Node): ast.Node[] {
  return stepsWithin(site, root).map(({ node }) => node);
}

function stepsWithin({ node, ancestors }: TracedSite, root: ast.Node): Step[] {
  let steps: Step[] = [];
  let child: ast.Node = node;
  for (const parent of ancestors) {
    if (child === root) break;
    steps = [...(stepsBefore(parent, child) ?? []), ...steps];
    child = parent;
  }
  return steps;
}

/**
 * The expressions that must be evaluated first, in order, if the site's is to be evaluated in front of `root`.
 * Absent when something that cannot be moved is in the way. `moved` are those that go in front anyway.
 */
export function mustGoFirst(
  site: TracedSite,
  root: ast.Node,
  moved: readonly ast.Expression[] = [],
): ast.Expression[] | undefined {
  const steps = stepsWithin(site, root).filter(({ node }) => !moved.some((each) => isOrHolds(node, each)));
  // Nothing can change a local. But where its error is caught the program goes on, so what ran before it has to run still.
  if (isStable(site, site.node) && site.node.kind === "Name" && !handlingOf(site)) return [];
  // What only reads may change places with other readers, but with nothing that has effects.
  const count = hasEffects(site, site.node)
    ? steps.length
    : steps.findLastIndex(({ node, role }) => role === "done" || hasEffects(site, node)) + 1;
  const first: ast.Expression[] = [];
  for (const { node, role } of steps.slice(0, count)) {
    const value = node.kind === "Argument" ? (node.star ? undefined : node.value) : (node as ast.Expression);
    if (!value || role === "done" || value.kind === "Starred" || value.kind === "Slice") return undefined;
    if (role === "formatted") {
      if (!isStableScalar(site, value)) return undefined;
    } else if (!isStable(site, value)) {
      const parent = site.ancestors.find((outer) => contains(outer, value));
      if (parent?.kind === "AugmentedAssign") return undefined;
      first.push(value.kind === "Attribute" && isFixedMember(site, value) ? value.value : value);
    }
  }
  return first;
}

function isOrHolds(step: ast.Node, expression: ast.Expression): boolean {
  return step === expression || (step.kind === "Argument" && step.value === expression);
}
