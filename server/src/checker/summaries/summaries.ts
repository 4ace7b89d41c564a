/** What an assignment gives an unannotated variable. */
import type { Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NEVER, UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import { withContents } from "../containers/contents";
import { isNewContainer } from "../containers/uses";
import { createBody, type Given, type Observer } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { infer, peek } from "../expressions/infer";
import { runHome } from "../statements/statements";
import { readsFlow, sliceFor, stepAround } from "./slices";

/** The type of an expression with nothing known of the flow around it. */
export function detachedType(checker: Checker, scope: Scope, node: ast.Expression): Type {
  return infer(createBody(checker, scope), node);
}

// An assignment that is part of the cycle adds nothing to what the other assignments say.
const ASSIGNED_TYPE = defineQuery(
  (checker, binding: VariableBinding) => assignedUnder(checker, binding, undefined),
  (): Type => NEVER,
);

export function assignedType(checker: Checker, binding: VariableBinding): Type {
  return withContents(checker, binding, checker.ask(ASSIGNED_TYPE, binding.scope, binding));
}

/** Not memoised. `given` is for the parameters of the function that the assignment is in. */
export function assignedUnder(checker: Checker, binding: VariableBinding, given: Given | undefined): Type {
  const { scope, node, value, statement } = binding;
  if (scope.kind === "comprehension" || scope.kind === "lambda") return UNKNOWN;
  if (value && !given && !readsFlow(checker, scope, value)) return detachedType(checker, scope, value);
  const step = stepAround(checker, scope, node);
  if (!step) return UNKNOWN;
  let assigned: Type = NEVER;
  // Running the statement would ask what a new container goes on to hold, which is worked out from this answer.
  const isValueEnough = value !== undefined && statement.kind === "Assign" && isNewContainer(value);
  const observer: Observer = isValueEnough
    ? { onStatement: (reached) => reached === statement && (assigned = peek(body, value)) }
    : { onAssign: (target, type) => target === node && (assigned = type) };
  const goals = isValueEnough ? { steps: [], reads: [{ node: value, statement }] } : { steps: [step] };
  const slice = sliceFor(checker, scope, { ...goals, given });
  const body = createBody(checker, scope, { kind: "summary", slice, observer, given });
  runHome(body);
  return assigned;
}
