/** A variable whose value a condition decided is a join of the two outcomes, which a later test tells apart again. */
import { MAX_CORRELATED_BRANCHES } from "../../limits";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { isInstanceOf, type Type } from "../../types/type";
import { withoutNone } from "../../types/union";
import { isNoneConstant } from "../declarations/call-syntax";
import { declaredBinding } from "../declarations/symbols";
import type { Body } from "../engine/body";
import { finish, peek } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { type Delta, isSharedVariable } from "../flow/state";
import { assignTo, expectedTypeOf } from "../statements/assignments";
import { conditionalBranches, inferCondition, isCondition } from "./conditions";

interface Outcome {
  readonly delta: Delta;
  readonly truth: boolean | undefined;
  /** What is left of the variable's type. */
  readonly narrow: (type: Type) => Type;
}

/** Runs `target = value` if the value is of such a kind, and says whether it was. */
export function assignOutcomes(body: Body, target: ast.Name, value: ast.Expression): boolean {
  if (value.kind === "Conditional" && isNoneConstant(value.whenTrue) !== isNoneConstant(value.whenFalse)) {
    body.trace?.onExpression?.(body, value);
    const expected = expectedTypeOf(body, target);
    const { type, branches } = conditionalBranches(body, value, expected);
    const outcomes = branches.map(({ end, type: chosen }) => ({
      delta: end,
      truth: undefined,
      narrow: (whole: Type) =>
        !chosen || (chosen !== NONE && withoutNone(chosen) !== chosen)
          ? whole
          : chosen === NONE
            ? NONE
            : withoutNone(whole),
    }));
    assignEach(body, target, value, finish(body, value, type, expected), outcomes);
    return true;
  }
  if (!isCondition(value) && !isPredicateCall(body, value)) return false;
  const { type, whenTrue, whenFalse } = inferCondition(body, value, expectedTypeOf(body, target));
  const narrow = (whole: Type): Type => whole;
  assignEach(body, target, value, type, [
    { delta: whenTrue, truth: true, narrow },
    { delta: whenFalse, truth: false, narrow },
  ]);
  return true;
}

/**
 * Variables that were unpacked from one of several tuples are a join of those, so that a test of `error` in
 * `value, error = parse()` says what `value` is. `columns` has, for each target, its item in each tuple.
 */
export function keepTuplesApart(
  body: Body,
  targets: readonly ast.Expression[],
  columns: readonly (readonly Type[])[],
): void {
  const { flow } = body;
  const [tuples = []] = columns;
  if (tuples.length > MAX_CORRELATED_BRANCHES) return;
  const variables = targets.flatMap((target, i) => {
    const place = target.kind === "Name" ? placeOf(body, target, "existing") : undefined;
    const isPlain = place?.fact && !declaredBinding(place.symbol) && !isSharedVariable(place.symbol);
    return isPlain ? [{ place, fact: place.fact, items: columns[i] ?? [] }] : [];
  });
  if (variables.length < 2) return;
  const start = flow.mark();
  const ends = tuples.map((_, tuple) => {
    for (const { place, fact, items } of variables) flow.assign(place, items[tuple], fact?.reason);
    return flow.take(start);
  });
  flow.join(ends);
  for (const { place, fact } of variables)
    if (place.fact && fact) flow.set(place, { ...place.fact, type: fact.type, whole: fact.whole, reason: fact.reason });
}

function isPredicateCall(body: Body, node: ast.Expression): boolean {
  const callee =
    node.kind === "Call" && node.callee.kind === "Name" && node.args.length > 0 ? peek(body, node.callee) : undefined;
  if (callee?.kind !== "function" || typeof callee.returns === "function") return false;
  return callee.returns.kind === "guard" || isInstanceOf(callee.returns, "bool");
}

function assignEach(
  body: Body,
  target: ast.Name,
  value: ast.Expression,
  type: Type,
  outcomes: readonly Outcome[],
): void {
  const { flow } = body;
  const start = flow.mark();
  flow.join(
    outcomes.map(({ delta }) => ({ ...delta, reach: delta.reach === "unreachable" ? delta.reach : start.reach })),
  );
  assignTo(body, target, type, value);
  const place = placeOf(body, target, "create");
  const fact = place?.fact;
  const places = outcomes.flatMap(({ delta }) => delta.places);
  if (!place || !fact?.type || places.length === 0 || places.some(({ symbol }) => symbol === place.symbol)) return;
  if (outcomes.some(({ delta }) => delta.reach !== "reachable")) return;
  const whole = fact.type;
  flow.rewind(start);
  const ends = outcomes.map(({ delta, truth, narrow }) => {
    flow.apply(delta);
    flow.assign(place, narrow(whole), fact.reason, truth);
    return flow.take(start);
  });
  flow.join(ends, value);
  if (place.fact) flow.set(place, { ...place.fact, type: whole, whole, reason: fact.reason });
}
