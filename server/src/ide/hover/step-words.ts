/** One step of a type's history, as a phrase that starts in lower case. */
import type { Reason } from "../../checker/engine/trace";
import { MAX_EXCERPT_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { isInstanceOf, type Type } from "../../types/type";
import { armsOf, unionOfDistinct } from "../../types/union";
import { excerptOf } from "../display/excerpt";
import { codeSpan, inSeries } from "../display/markup";
import { isAssignable, overlaps } from "../semantics/relations";
import { checksIn, type Narrowed } from "../semantics/traces";
import { armsRemovedBy, type HistoryStep, onlyRemoves } from "./paths";
import type { LineNamer } from "./places";
import type { HoverSite } from "./subject";
import { isExpression } from "./target";

export interface Telling extends HoverSite {
  /** The type that is being explained. */
  readonly type: Type;
  readonly lineAt: LineNamer;
  readonly typeText: (type: Type) => string;
}

type Assigned = Extract<Reason, { kind: "assigned" }>;
type Forgotten = Extract<Reason, { kind: "forgotten" }>;

/** Absent for a step that explains nothing. */
export function stepWords(telling: Telling, step: HistoryStep): string | undefined {
  if (step.kind === "narrowed") return checkWords(telling, step);
  if (step.kind === "believed")
    return `taken to be possibly \`None\`, since ${quoted(telling, step.test)} on ${telling.lineAt(step.test.start)} tests for that`;
  if (step.kind === "forgotten") return forgettingWords(telling, step);
  return step.target.kind === "Call"
    ? `set by the call ${quoted(telling, step.target)} on ${telling.lineAt(step.target.start)}`
    : assignmentWords(telling, step);
}

/** Innermost first, without the node. */
export function ancestorsOfNode({ file }: HoverSite, node: ast.Node): ast.Node[] {
  const path = pathTo(file.parsed.tree, node.start);
  return path.slice(0, Math.max(0, path.indexOf(node))).reverse();
}

function quoted({ file }: HoverSite, node: ast.Node): string {
  return codeSpan(excerptOf(file, node));
}

function checkWords(telling: Telling, check: Narrowed): string {
  const { checker, typeText } = telling;
  const removed = armsRemovedBy(checker, check);
  const { words, holds } = conditionOf(telling, check);
  const { recalled, previous } = check;
  const isRecalled = recalled?.kind === "narrowed" && recalled !== previous && !keptCondition(telling, check.condition);
  const also = isRecalled ? `, together with ${conditionOf(telling, recalled).words}` : "";
  if (onlyRemoves(checker, check) && removed.length > 0 && removed.length <= armsOf(check.after).length + 1)
    return `${codeSpan(typeText(unionOfDistinct(removed)))} ruled out by ${words}${also}`;
  // "When `not isinstance(…)` fails" would be a double negative.
  const test = holds || !check.branch ? { words, holds } : conditionOf(telling, check, "withoutNot");
  if (check.after.kind === "never") return `nothing is left once ${test.words} ${test.holds ? "holds" : "fails"}`;
  const narrowed = `narrowed to ${codeSpan(typeText(check.after))}`;
  return test.holds ? `${narrowed} by ${test.words}${also}` : `${narrowed} when ${test.words} fails${also}`;
}

/** What a flag that is being tested was computed from. */
function keptCondition({ trace }: Telling, flag: ast.Node): ast.Expression | undefined {
  const reason = flag.kind === "Name" ? trace.reasons.get(flag) : undefined;
  if (reason?.kind !== "assigned" || reason.value?.kind === "Constant") return undefined;
  return isInstanceOf(reason.type, "bool") || reason.value?.kind === "Logical" ? reason.value : undefined;
}

/** The condition in words, and whether the step is on the side where it holds. */
function conditionOf(
  telling: Telling,
  { condition, branch }: Narrowed,
  form: "asWritten" | "withoutNot" = "asWritten",
): { words: string; holds: boolean } {
  const { file, lineAt } = telling;
  const line = `on ${lineAt(condition.start)}`;
  if (!isExpression(condition))
    return { words: `${codeSpan(`case ${excerptOf(file, condition)}`)} ${line}`, holds: branch };
  const [parent] = ancestorsOfNode(telling, condition);
  const isNegated = form === "asWritten" && parent?.kind === "Unary" && parent.operator === "not";
  const isBare = !isNegated && condition.kind !== "Call" && condition.kind !== "Comparison";
  const kept = keptCondition(telling, condition);
  const meaning = kept && kept.end <= condition.start ? ` (${quoted(telling, kept)} from ${lineAt(kept.start)})` : "";
  return {
    words: `${isBare ? "the test of " : ""}${codeSpan(excerptOf(file, isNegated ? parent : condition, 2 * MAX_EXCERPT_LENGTH))} ${line}${meaning}`,
    holds: branch !== isNegated,
  };
}

function checkName(telling: Telling, check: Narrowed): string {
  const { words } = conditionOf(telling, check);
  return words.startsWith("the ") ? words : `the check ${words}`;
}

function assignmentWords(telling: Telling, step: Assigned): string {
  const { checker, lineAt, typeText } = telling;
  const { target, value, type } = step;
  const ancestors = ancestorsOfNode(telling, target);
  const isEvident =
    type === telling.type ||
    type.kind === "none" ||
    value?.kind === "Constant" ||
    value?.kind === "Number" ||
    value?.kind === "String";
  const undone = checksIn(step.replaced).filter((check) => isUndoneBy(telling, check, type));
  const inherited = checksIn(value && telling.trace.reasons.get(value)).filter((check) => onlyRemoves(checker, check));
  return [
    `${bindingWords(telling, step, ancestors)} on ${lineAt(target.start)}`,
    isFromEarlierRound(telling, step, ancestors) ? " (in an earlier round of the loop)" : "",
    isEvident ? "" : `, which gives ${codeSpan(typeText(type))}`,
    inherited.length > 0 ? `, with ${inSeries(inherited.map((check) => checkWords(telling, check)))}` : "",
    undone.length > 0 ? `; that undid ${inSeries(undone.map((check) => checkName(telling, check)))}` : "",
  ].join("");
}

/** Code that converts the arm which it has just found, or fills in a `None`, has lost nothing by it. */
function isUndoneBy(telling: Telling, check: Narrowed, assigned: Type): boolean {
  const { checker } = telling;
  const isDoubtful =
    assigned.kind === "none" || (assigned.kind === "union" && overlaps(checker, assigned, check.after));
  return (
    isDoubtful &&
    check.after.kind !== "none" &&
    bringsBack(telling, check) &&
    !isAssignable(checker, assigned, check.after)
  );
}

function bringsBack({ checker, type }: Telling, check: Narrowed): boolean {
  return !isAssignable(checker, type, check.after);
}

function bindingWords(telling: Telling, { value }: Assigned, ancestors: readonly ast.Node[]): string {
  if (value) return `assigned ${quoted(telling, value)}`;
  const binder = ancestors.find(({ kind }) => kind !== "Tuple" && kind !== "List" && kind !== "Starred");
  switch (binder?.kind) {
    case "For":
    case "ComprehensionClause":
      return `taken from the items of ${quoted(telling, binder.iterable)}`;
    case "Assign":
      return `unpacked from ${quoted(telling, binder.value)}`;
    case "AugmentedAssign":
      return `changed by ${codeSpan(`${binder.operator}= ${excerptOf(telling.file, binder.value)}`)}`;
    case "With":
      return "bound by `with`";
    case "ExceptHandler":
      return "caught by `except`";
    default:
      return binder?.kind.endsWith("Pattern") ? "captured by `case`" : "assigned";
  }
}

function isFromEarlierRound(
  { node, ancestors: around }: Telling,
  { target, value }: Assigned,
  ancestors: readonly ast.Node[],
): boolean {
  if (ancestors.some(({ kind }) => kind === "ComprehensionClause" || kind === "Conditional")) return false;
  const isLater = (value ?? (ancestors[0]?.kind === "AugmentedAssign" ? ancestors[0] : target)).end > node.start;
  return (
    isLater && around.some((outer) => (outer.kind === "For" || outer.kind === "While") && ancestors.includes(outer))
  );
}

function forgettingWords(telling: Telling, { cause, previous }: Forgotten): string | undefined {
  const { lineAt } = telling;
  const lost = lostSteps(telling, previous, new Set());
  if (lost.length === 0) return undefined;
  const checks = lost.flatMap((step) => (step.kind === "narrowed" ? checkName(telling, step) : []));
  const stores = lost.flatMap((step) =>
    step.kind === "assigned" ? `the assignment on ${lineAt(step.target.start)}` : [],
  );
  const subject = inSeries([...new Set([...checks, ...stores])]);
  const isPlural = new Set([...checks, ...stores]).size > 1;
  if (cause.kind === "Lambda" || cause.kind === "FunctionDef" || cause.kind === "ClassDef")
    return `${subject} ${isPlural ? "do" : "does"} not protect ${closureWords(telling, cause)}`;
  if (cause.kind !== "Name" && cause.kind !== "Attribute" && cause.kind !== "Subscript")
    return `${subject} may no longer hold after ${quoted(telling, cause)} on ${lineAt(cause.start)}`;
  const change = ancestorsOfNode(telling, cause).some(({ kind }) => kind === "Delete") ? "deleted" : "assigned";
  return `${subject} ${isPlural ? "were" : "was"} undone when ${quoted(telling, cause)} was ${change} on ${lineAt(cause.start)}`;
}

/** The steps that had made the type narrower than it is now. */
function lostSteps(telling: Telling, reason: Reason | undefined, seen: Set<Reason>): HistoryStep[] {
  if (!reason || seen.has(reason)) return [];
  seen.add(reason);
  const { checker, type } = telling;
  switch (reason.kind) {
    case "narrowed":
      return checksIn(reason).filter((check) => bringsBack(telling, check));
    case "assigned":
      return isAssignable(checker, type, checker.standard.widen(reason.type)) ? [] : [reason];
    case "joined":
      return reason.branches.some((branch) => !branch.type || isAssignable(checker, type, branch.type))
        ? []
        : reason.branches.flatMap((branch) => lostSteps(telling, branch.reason, seen)).slice(-3);
    case "believed":
      return [];
    case "forgotten":
      return lostSteps(telling, reason.previous, seen);
  }
}

function closureWords(telling: Telling, closure: ast.Lambda | ast.FunctionDef | ast.ClassDef): string {
  const { node, trace, lineAt } = telling;
  const name = closure.kind === "Lambda" ? "the lambda" : codeSpan(closure.name.text);
  const symbol = node.kind === "Name" ? trace.symbols.get(node) : undefined;
  const later = symbol?.bindings.find(
    (binding) =>
      (binding.kind === "variable" && binding.value ? binding.value.end : binding.node.start) > closure.start ||
      binding.scope !== symbol.scope,
  );
  const change = later ? `is assigned on ${lineAt(later.node.start)}` : "has changed";
  return `${name}, which may run after ${quoted(telling, node)} ${change}`;
}
