/** Evaluating an expression for its truth, which splits the flow in two. */
import { staticValue } from "../../scopes/static-conditions";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { isInstanceOf, type Type } from "../../types/type";
import { filterArms, optionalOf } from "../../types/union";
import { inferCallee, inferCallTo } from "../calls/call";
import { inferDirective } from "../calls/special-calls";
import { isNoneConstant } from "../declarations/call-syntax";
import { typedDictShape } from "../declarations/typed-dicts";
import { applyEffects } from "../effects/after-call";
import { spellingOf } from "../effects/events";
import { type Body, quietly } from "../engine/body";
import { finish, infer } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { type Delta, UNREACHABLE } from "../flow/state";
import { lastNameOf } from "../project-index/kinds";
import { joinTypes } from "../relations/join";
import { narrowByProperty } from "../summaries/helpers";
import { neverReturns } from "../summaries/returns";
import { narrowByModuleFlag } from "./module-flags";
import { type Cause, narrowPlace, narrowReference } from "./narrow";
import { narrowByCall } from "./narrow-call";
import { narrowByComparison } from "./narrow-comparison";
import { narrowByTruth } from "./narrow-value";

/** The deltas are from the state that evaluating the condition leaves. */
export interface Branches {
  readonly type: Type;
  readonly whenTrue: Delta;
  readonly whenFalse: Delta;
}

export function inferCondition(body: Body, node: ast.Expression, expected?: Type): Branches {
  if (node.kind === "Unary" && node.operator === "not") {
    const { whenTrue, whenFalse } = inferCondition(body, node.operand);
    return { type: finish(body, node, body.checker.standard.bool), whenTrue: whenFalse, whenFalse: whenTrue };
  }
  if (node.kind === "Logical") {
    const branches = logicalBranches(body, node, expected);
    finish(body, node, branches.type, expected);
    return branches;
  }
  if (node.kind !== "Call") {
    const type = infer(body, node, expected);
    return exclusiveBranches(body, node, type) ?? split(body, node, type, undefined);
  }
  body.trace?.onExpression?.(body, node);
  const directive = inferDirective(body, node);
  if (directive) return split(body, node, finish(body, node, directive), undefined);
  const callee = inferCallee(body, node);
  const inner = isBoolCall(callee) && node.args.length === 1 ? node.args[0] : undefined;
  if (inner && !inner.star)
    return { ...inferCondition(body, inner.value), type: finish(body, node, body.checker.standard.bool) };
  return split(body, node, finish(body, node, inferCallTo(body, node, callee, expected), expected), callee);
}

function isBoolCall(callee: Type): boolean {
  return callee.kind === "class" && callee.instance.kind === "instance" && callee.instance.cls.known === "bool";
}

function split(body: Body, node: ast.Expression, type: Type, callee: Type | undefined): Branches {
  const { flow } = body;
  if (callee && type.kind === "never" && neverReturns(body.checker, callee))
    return { type, whenTrue: UNREACHABLE, whenFalse: UNREACHABLE };
  const known = staticValue(node, body.file.scope.target);

  const written = applyEffects(body, node);
  believeTest(body, node);
  const mark = flow.mark();
  const branchOf = (branch: boolean): Delta => {
    if (known === !branch) return UNREACHABLE;
    const cause = { condition: node, branch };
    if (known === undefined) narrowByTest(body, node, type, callee, cause);
    for (const { place, whenTrue, whenFalse } of written) {
      const left = branch ? whenTrue : whenFalse;
      if (place.fact?.type && left.kind !== "never")
        narrowPlace(body, place, place.fact.type, { filter: () => left, isExtended: true }, cause);
    }
    return flow.take(mark);
  };
  return { type, whenTrue: branchOf(true), whenFalse: branchOf(false) };
}

/** A test against `None` shows that its author has seen a variable of unknown type hold that. */
function believeTest(body: Body, node: ast.Expression): void {
  const { flow } = body;
  if (node.kind !== "Comparison" || node.left.kind !== "Name" || flow.recordsFilters) return;
  const [{ operator, right }] = node.links;
  const place =
    isNoneConstant(right) && (operator === "is" || operator === "is not")
      ? placeOf(body, node.left, "existing")
      : undefined;
  const fact = place?.fact;
  // A value that has already passed such a test is only being tested again.
  if (!place || fact?.type !== UNKNOWN || fact.whole !== UNKNOWN || fact.truth || flow.givenVersions?.has(fact.version))
    return;
  // That a function copes with `None` does not show that any one caller passes it, and so gets it back.
  if (body.slice && body.observer?.onReturn && place.symbol.bindings[0]?.kind === "parameter") return;
  const type = optionalOf(UNKNOWN);
  flow.set(place, {
    ...fact,
    type,
    whole: type,
    reason: flow.isTracing ? { kind: "believed", test: node } : undefined,
  });
}

function narrowByTest(body: Body, node: ast.Expression, type: Type, callee: Type | undefined, cause: Cause): void {
  if (node.kind === "Comparison") return narrowByComparison(body, node, cause);
  if (node.kind === "Call" && callee) narrowByCall(body, node, callee, type, cause);
  if (node.kind === "Attribute") narrowByProperty(body, node, cause);
  if (node.kind === "Name" && isInstanceOf(type, "bool")) narrowByModuleFlag(body, node, cause);
  if (node.kind === "Walrus" && node.value.kind === "Comparison") narrowByComparison(body, node.value, cause);
  narrowTruth(body, node, cause);
}

export function narrowTruth(body: Body, node: ast.Expression, cause: Cause): void {
  const { branch: truth, isExtended } = cause;
  narrowReference(body, node, { filter: (type) => narrowByTruth(body.checker, type, truth), truth, isExtended }, cause);
}

function logicalBranches(body: Body, node: ast.Logical, expected: Type | undefined): Branches {
  const { checker, flow } = body;
  const goesOnWhen = node.operator === "and";
  const start = flow.mark();
  const exits: Delta[] = [];
  const types: Type[] = [];
  for (const operand of node.operands) {
    if (flow.reach === "unreachable") break;
    // In `items or []`, the left operand says what the display is meant to be.
    const hint =
      expected ??
      (!goesOnWhen && (operand.kind === "List" || operand.kind === "Dict") && types.length > 0
        ? filterArms(joinTypes(checker, types), (arm) => !typedDictShape(checker, arm))
        : undefined);
    const { type, whenTrue, whenFalse } = inferCondition(body, operand, hint);
    const isLast = operand === node.operands.at(-1);
    const exit = goesOnWhen ? whenFalse : whenTrue;
    if (isLast || exit.reach !== "unreachable") types.push(isLast ? type : narrowByTruth(checker, type, !goesOnWhen));
    exits.push(flow.extended(start, exit));
    flow.apply(goesOnWhen ? whenTrue : whenFalse);
  }
  const through = flow.take(start);
  const exit = flow.merge(exits);
  return {
    type: joinTypes(checker, types),
    whenTrue: goesOnWhen ? through : exit,
    whenFalse: goesOnWhen ? exit : through,
  };
}

/** Goes on after an expression whose branches met again. Unless one of them assigned or ended, nothing has changed. */
function rejoin(body: Body, clock: number, branches: readonly Delta[]): void {
  if (
    branches.some(
      ({ facts, reach }) => reach === "unreachable" || facts.some((fact) => fact !== undefined && fact.version > clock),
    )
  )
    body.flow.join(branches);
}

export function inferLogical(body: Body, node: ast.Logical, expected: Type | undefined): Type {
  const { clock } = body.flow;
  const { type, whenTrue, whenFalse } = logicalBranches(body, node, expected);
  rejoin(body, clock, [whenTrue, whenFalse]);
  return type;
}

export function inferConditional(body: Body, node: ast.Conditional, expected: Type | undefined): Type {
  const { clock } = body.flow;
  const { type, branches } = conditionalBranches(body, node, expected);
  rejoin(
    body,
    clock,
    branches.map(({ end }) => end),
  );
  return type;
}

/** A branch has no type when it adds nothing to the result. */
export function conditionalBranches(
  body: Body,
  node: ast.Conditional,
  expected: Type | undefined,
): { type: Type; branches: { end: Delta; type: Type | undefined }[] } {
  const { flow } = body;
  const { whenTrue, whenFalse } = inferCondition(body, node.test);
  const mark = flow.mark();
  const run = (entry: Delta, value: ast.Expression, other: Delta): { end: Delta; type: Type | undefined } => {
    if (entry.reach === "unreachable") return { end: entry, type: undefined };
    flow.apply(entry);
    const type = infer(body, value, expected);
    // An impossible `None` is the only part of an impossible branch that would do harm.
    const counts = entry.reach === "reachable" || other.reach !== "reachable" || type.kind !== "none";
    return { end: flow.take(mark), type: counts ? type : undefined };
  };
  const branches = [run(whenTrue, node.whenTrue, whenFalse), run(whenFalse, node.whenFalse, whenTrue)];
  return {
    type: joinTypes(
      body.checker,
      branches.flatMap(({ type }) => type ?? []),
    ),
    branches,
  };
}

/** `x or "text"` and `x if x else "text"` are true, even where nothing is known of `x`. */
export function isAlwaysTrue(node: ast.Expression | undefined): boolean {
  const isTrueLiteral = (each: ast.Expression | undefined): boolean =>
    (each?.kind === "String" || each?.kind === "Number") && Boolean(each.value);
  if (node?.kind === "Logical") return node.operator === "or" && isTrueLiteral(node.operands.at(-1));
  if (node?.kind !== "Conditional") return false;
  const tested = spellingOf(node.test);
  return tested !== undefined && tested === spellingOf(node.whenTrue) && isTrueLiteral(node.whenFalse);
}

/** Whether the expression is, by its form, there for its truth. */
export function isCondition(node: ast.Expression): boolean {
  if (node.kind === "Call")
    return ["isinstance", "issubclass", "callable", "hasattr", "bool"].includes(lastNameOf(node.callee) ?? "");
  if (node.kind === "Logical") return node.operator === "and" || node.operands.every(isCondition);
  return node.kind === "Comparison" || (node.kind === "Unary" && node.operator === "not");
}

/** `(a is None) != (b is None)` and its kin, which have been inferred already: four cases, two on each side. */
function exclusiveBranches(body: Body, node: ast.Expression, type: Type): Branches | undefined {
  const link =
    node.kind === "Comparison" ? node.links[node.links.length - 1] : node.kind === "Binary" ? node : undefined;
  if (!link || (node.kind !== "Binary" && (node.kind !== "Comparison" || node.links.length > 1))) return undefined;
  const isSame = link.operator === "==" || link.operator === "is";
  const isBoolean = (side: ast.Expression): boolean => side.kind !== "Logical" && isCondition(side);
  if (!isBoolean(node.left) || !isBoolean(link.right) || !(isSame || ["!=", "is not", "^"].includes(link.operator)))
    return undefined;
  if (!body.checker.host.extendedNarrowing(body.file)) return undefined;
  const { flow } = body;
  const start = flow.mark();
  const left = peekCondition(body, node.left);
  const casesAfter = (first: Delta): Omit<Branches, "type"> => {
    flow.apply(first);
    const right = peekCondition(body, link.right);
    const cases = { whenTrue: flow.extended(start, right.whenTrue), whenFalse: flow.extended(start, right.whenFalse) };
    flow.rewind(start);
    return cases;
  };
  const [afterTrue, afterFalse] = [casesAfter(left.whenTrue), casesAfter(left.whenFalse)];
  const same = flow.merge([afterTrue.whenTrue, afterFalse.whenFalse]);
  const different = flow.merge([afterTrue.whenFalse, afterFalse.whenTrue]);
  return { type, whenTrue: isSame ? same : different, whenFalse: isSame ? different : same };
}

/** The branches of a condition that has been inferred already: this look reports and records nothing. */
export function peekCondition(body: Body, node: ast.Expression): Branches {
  return quietly(body, () => inferCondition(body, node));
}
