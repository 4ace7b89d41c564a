/** Guards that make a condition longer: `x is not None and …`, or `x is None or …`. */
import type * as ast from "../../syntax/tree";
import { isInstanceOf } from "../../types/type";
import { blockContains, contains, endsInExit, statementsWithin } from "../editing/blocks";
import { indentationAt, insertion } from "../editing/layout";
import { NOT_NONE } from "./checks";
import { hasEffects, isRepeatable } from "./effects";
import { unconditionalAncestors } from "./evaluation-order";
import { conditionText, type Guarded, inlinePlanBefore, type GuardPlan, planInPlace, titleFor } from "./guard-plan";
import type { Guard, GuardOptions } from "./guards";
import { isNoneExpected, mayBeQuiet } from "./intent";
import type { Rank } from "./rank";
import { isRefusal, mayRefuse } from "./refusals";
import { givesUp, quantifierOver, safeTruthOf } from "./safe-truth";
import { bodyOf, groupedSpan, isAssignedIn, parentOf, statementsAfter, textOf, type TracedSite } from "./site";

/** What joins the check to the test. With `and` the test is false for the bad value, and with `or` it is true. */
type Joint = "and" | "or";

export function conditionGuards(values: readonly Guarded[], options: GuardOptions): Guard[] {
  const site = values[0]?.site;
  if (!site) return [];
  const condition = unconditionalAncestors(site).find((node) => node !== site.node && isCondition(site, node));
  const test = condition ?? lateInChain(site, values);
  const plan = condition ? inlinePlanBefore(condition, values, options) : planInPlace(values);
  if (!test || !plan) return [];

  const safeTruth = safeTruthOf(site, test);
  const joint = safeTruth === undefined ? undefined : safeTruth ? "or" : "and";
  // A chain that stops early is false today, so it may not become true.
  if (!condition && joint !== "and") return [];
  const firstValue = condition && values.length === 1 ? jointForFirstValue(site, test) : undefined;
  const guardWith = (way: Joint, rank: Rank): Guard[] =>
    leadsToOtherUse(site, test, way, options) ? [] : [lengthened(site, test, plan, way, rank)];
  const idiom = firstValue ? guardWith(firstValue, "idiom") : [];
  return !joint || joint === firstValue ? idiom : [...idiom, ...guardWith(joint, rankOf(site, test, plan, options))];
}

/** Whether the value is used in a test, so that anything that stands in for it decides which way that goes. */
export function isInCondition(site: TracedSite): boolean {
  return [site.node, ...site.ancestors].some(
    (node) =>
      isCondition(site, node) && parentOf(site, node)?.kind !== "Return" && parentOf(site, node)?.kind !== "Lambda",
  );
}

/** Whether the longer condition would only send the bad value into a branch where it fails again. */
function leadsToOtherUse(site: TracedSite, test: ast.Node, joint: Joint, { otherUses }: GuardOptions): boolean {
  const { owner, isNegated } = ownerOf(site, test);
  const takesBranch = (joint === "or") !== isNegated;
  return (
    owner?.kind === "IfBranch" &&
    takesBranch &&
    (otherUses?.sites ?? []).some(({ node }) => blockContains(owner.body, node))
  );
}

/** Whether only the truth of the expression matters, or it is a `bool` anyway, in a longer condition or as a predicate's result. */
function isCondition(site: TracedSite, node: ast.Node): boolean {
  const parent = parentOf(site, node);
  switch (parent?.kind) {
    case "IfBranch":
    case "While":
    case "Conditional":
    case "Assert":
      return parent.test === node;
    case "MatchCase":
      return parent.guard === node;
    case "ComprehensionClause":
      return parent.conditions.some((condition) => condition === node);
    case "Logical": {
      const outer = parentOf(site, parent);
      return (
        isBoolean(site, node) || isCondition(site, parent) || (outer?.kind === "Unary" && outer.operator === "not")
      );
    }
    case "Return": {
      const expected = parent.value && site.trace.expected.get(parent.value);
      return expected !== undefined && isInstanceOf(expected, "bool") && isBoolean(site, node);
    }
    case "Comprehension":
      return parent.element === node && quantifierOver(site, parent) !== undefined;
    case "Lambda":
      return parent.body === node && isBoolean(site, node);
    default:
      return false;
  }
}

function isBoolean({ trace }: TracedSite, node: ast.Node): boolean {
  const type = trace.types.get(node);
  return node.kind === "Comparison" || (type !== undefined && isInstanceOf(type, "bool"));
}

/** `low <= x < high` is false whenever its last comparison is skipped, so a check on `high` can go in front of it all. */
function lateInChain(site: TracedSite, values: readonly Guarded[]): ast.Node | undefined {
  const [chain] = site.ancestors;
  const isLate = chain?.kind === "Comparison" && !unconditionalAncestors(site).includes(chain);
  // An item might not be there until the earlier comparisons have held.
  const cannotFail = isRepeatable(site, site.node) && !textOf(site, site.node).includes("[");
  return isLate && values.length === 1 && cannotFail && !hasEffects(site, chain) ? chain : undefined;
}

/** What the test is part of, past any `and`, `or` and `not`, and whether those turn it round. */
function ownerOf(site: TracedSite, test: ast.Node): { owner: ast.Node | undefined; isNegated: boolean } {
  const parent = parentOf(site, test);
  if (parent?.kind !== "Logical" && parent?.kind !== "Unary") return { owner: parent, isNegated: false };
  const { owner, isNegated } = ownerOf(site, parent);
  return { owner, isNegated: isNegated !== (parent.kind === "Unary") };
}

/** In `if x > best: best = x`, `None` means that there is no value yet, so it must go the way that assigns one. */
function jointForFirstValue(site: TracedSite, test: ast.Node): Joint | undefined {
  const { owner, isNegated } = ownerOf(site, test);
  const statement = owner && parentOf(site, owner);
  if (owner?.kind !== "IfBranch" || statement?.kind !== "If" || mayRefuse(site, [statement])) return undefined;
  const otherwise = endsInExit(owner.body) ? statementsAfter(site, statement) : statement.orElse;
  const takesBranch = isAssignedIn(site, owner.body) ? true : isAssignedIn(site, otherwise) ? false : undefined;
  const isComparison = test.kind === "Comparison" && /^[<>]/.test(test.links[0].operator);
  if (takesBranch === undefined || (!isComparison && !takesBranch)) return undefined;
  return takesBranch === isNegated ? "and" : "or";
}

function rankOf(site: TracedSite, test: ast.Node, { values }: GuardPlan, { otherUses }: GuardOptions): Rank {
  const { owner } = ownerOf(site, test);
  const isWhole = (otherUses?.sites ?? []).every(({ node }) => contains(owner, node));
  if (!isWhole || values.some(({ check }) => check !== NOT_NONE) || !mayBeQuiet(site, bodyOf(site)))
    return "alternative";
  // A loop that moves the value on, as along a linked list, ends when there is no more.
  if (owner?.kind === "While" && isAssignedIn(site, statementsWithin(owner.body))) return "idiom";
  if (owner?.kind === "Comprehension" || owner?.kind === "ComprehensionClause") return "quiet";
  const joinsOwnGuard = owner?.kind === "IfBranch" && givesUp(owner.body);
  const raises =
    owner?.kind === "IfBranch" && owner.body.some((each) => isRefusal(site, each) && each.kind !== "Return");
  return joinsOwnGuard || (isNoneExpected(site) && !raises && owner?.kind !== "Assert") ? "quiet" : "alternative";
}

function lengthened(site: TracedSite, test: ast.Node, plan: GuardPlan, joint: Joint, rank: Rank): Guard {
  const { source } = site.analysis.file;
  const parent = parentOf(site, test);
  const grouped = groupedSpan(site, test);
  const isLoose =
    test.kind === "Walrus" || test.kind === "Yield" || test.kind === "Conditional" || test.kind === "Logical";
  const span = isLoose ? (grouped ?? test) : test;
  const isInOtherOperator = parent?.kind === "Unary" || (parent?.kind === "Logical" && parent.operator !== joint);
  const wrapsAll = isInOtherOperator && (isLoose || !grouped);
  const wrapsTest = isLoose && !grouped;
  // In a condition that has an operand to a line, the check gets a line of its own.
  const startsOwnLine = new RegExp(`^\\s*(${joint}\\s+)?$`).test(lineBefore(site, span.start));
  const gap =
    parent?.kind === "Logical" && !wrapsAll && startsOwnLine && !lineBefore(site, span.start, 1).endsWith("\\")
      ? source.lineBreak + indentationAt(source, span.start)
      : " ";
  const way = joint === "and" ? "holds" : "fails";
  const opening = `${wrapsAll ? "(" : ""}${conditionText(plan, way, "inline")}${gap}${joint} ${wrapsTest ? "(" : ""}`;
  const closing = (wrapsAll ? ")" : "") + (wrapsTest ? ")" : "");
  return {
    form: "condition",
    rank,
    title: titleFor(plan, `add \`${conditionText(plan, way)}\` to the condition`),
    edits: [insertion(span.start, opening), ...plan.replacements, ...(closing ? [insertion(span.end, closing)] : [])],
  };
}

/** The text of the offset's line up to it, or with `linesUp`, the whole of an earlier line. */
function lineBefore({ analysis: { file } }: TracedSite, offset: number, linesUp = 0): string {
  const line = file.source.lineOf(offset) - linesUp;
  return file.source.text.slice(file.source.lineStart(line), Math.min(offset, file.source.lineEnd(line)));
}
