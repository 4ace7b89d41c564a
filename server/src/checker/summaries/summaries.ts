/** The few facts that come out of bodies: what an unannotated variable holds, and what a function returns. */
import type { FunctionBinding, Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { NEVER, NONE, ONE_OF, UNKNOWN } from "../../types/create";
import { isDynamic, isInstanceOf, returnTypeOf, type Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { isTrivialBody } from "../declarations/abstract-members";
import { definitionOf } from "../declarations/signatures";
import { createBody, type Observer } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf, statementsOf } from "../engine/reads";
import { infer } from "../expressions/infer";
import { hooks } from "../libraries/registry";
import { callableOf } from "../members/callees";
import { joinTypes, widenKeepingFalse } from "../relations/join";
import { runHome } from "../statements/statements";
import { readsFlow, sliceFor, stepAround } from "./slices";
import { type Step, stepsOf } from "./steps";

/** The type of an expression with nothing known of the flow around it. */
export function detachedType(checker: Checker, scope: Scope, node: ast.Expression): Type {
  return infer(createBody(checker, scope), node);
}

// An assignment that is part of the cycle adds nothing to what the other assignments say.
export const ASSIGNED_TYPE = defineQuery(computeAssignedType, (): Type => NEVER);

export function assignedType(checker: Checker, binding: VariableBinding): Type {
  return checker.ask(ASSIGNED_TYPE, binding.scope, binding);
}

function computeAssignedType(checker: Checker, { scope, node, value }: VariableBinding): Type {
  if (scope.kind === "comprehension" || scope.kind === "lambda") return UNKNOWN;
  if (value && !readsFlow(checker, scope, value)) return detachedType(checker, scope, value);
  const step = stepAround(checker, scope, node);
  if (!step) return UNKNOWN;
  let assigned: Type = NEVER;
  const onAssign = (target: ast.Expression, type: Type): void => {
    if (target === node) assigned = type;
  };
  const slice = sliceFor(checker, scope, { steps: [step] });
  runHome(createBody(checker, scope, { kind: "summary", slice, observer: { onAssign } }));
  return assigned;
}

export const RETURN_TYPE = defineQuery(returnTypeOrFallback, (): Type => UNKNOWN);

/** For a coroutine, what awaiting it gives. */
export function inferredReturnType(checker: Checker, binding: FunctionBinding): Type {
  return checker.ask(RETURN_TYPE, binding.scope, binding);
}

function returnTypeOrFallback(checker: Checker, binding: FunctionBinding): Type {
  const type = computeReturnType(checker, binding);
  if (!armsOf(type).includes(UNKNOWN)) return type;
  return hooks().unknownReturnType.flatMap((hook) => hook(checker, binding) ?? [])[0] ?? type;
}

function computeReturnType(checker: Checker, binding: FunctionBinding): Type {
  const { node } = binding;
  const { standard } = checker;
  for (const hook of hooks().returnType) {
    const type = hook(checker, binding);
    if (type) return type;
  }
  if (isPlaceholder(checker, binding)) return UNKNOWN;
  const scope = innerScopeOf(checker, binding);
  const { steps } = stepsOf(checker, scope);
  const exits = steps.filter((step) => step.node.kind === "Return" || step.isTrailing);
  const slice = sliceFor(checker, scope, { steps: node.isGenerator ? steps.filter(hasYield) : [], exits });
  const returns: Type[] = [];
  const yields: Type[] = [];
  const observer: Observer = {
    onYield: (type) => yields.push(type),
    onReturn({ value }) {
      const type = value ? infer(body, value) : NONE;
      if (body.flow.reach === "reachable" || type.kind !== "none") returns.push(type);
    },
  };
  const body = createBody(checker, scope, { kind: "summary", slice, observer });
  runHome(body);
  const fallsOff = body.flow.reach === "reachable" || (body.flow.reach === "impossible" && returns.length === 0);
  const joined = widenKeepingFalse(checker, joinTypes(checker, fallsOff ? [...returns, NONE] : returns));
  const returned = joined.kind === "never" && exits.some((step) => step.node.kind === "Return") ? UNKNOWN : joined;
  if (!node.isGenerator) return isChosenByArguments(binding, returned) ? unionOf([returned, ONE_OF]) : returned;
  const yielded = yields.length > 0 ? standard.widen(joinTypes(checker, yields)) : UNKNOWN;
  return node.isAsync
    ? standard.instance("typing.AsyncGenerator", [yielded, UNKNOWN])
    : standard.instance("typing.Generator", [yielded, UNKNOWN, returned]);
}

/** With one return type for every call, a union that unannotated arguments choose from would be wrong for each of them. */
function isChosenByArguments({ node, scope }: FunctionBinding, returned: Type): boolean {
  const arms = armsOf(returned);
  const parameters = node.parameters.slice(scope.kind === "class" ? 1 : 0);
  return (
    arms.length > 2 && arms.some(isDynamic) && !arms.includes(NONE) && parameters.some(({ annotation }) => !annotation)
  );
}

function hasYield({ inputs }: Step): boolean {
  let isFound = false;
  for (const input of inputs) forEachNode(input, ({ kind }) => (isFound ||= kind === "Yield" || kind === "YieldFrom"));
  return isFound;
}

/** A method that is only there to be overridden says nothing of what its overrides return. */
export function isPlaceholder(checker: Checker, binding: FunctionBinding): boolean {
  const body = statementsOf(checker, binding);
  const last = body.at(-1);
  const raised = last?.kind === "Raise" ? last.exception : undefined;
  const name = raised?.kind === "Call" ? raised.callee : raised;
  if (name?.kind === "Name" && name.text === "NotImplementedError" && isTrivialBody(body.slice(0, -1))) return true;
  const { owner, isAbstract, isOverload } = definitionOf(checker, binding);
  return isAbstract || isOverload || (owner !== undefined && isTrivialBody(body));
}

export const NEVER_RETURNS = defineQuery(
  (checker, binding: FunctionBinding) =>
    !binding.node.isGenerator &&
    mayNeverReturn(statementsOf(checker, binding)) &&
    inferredReturnType(checker, binding).kind === "never",
  () => false,
);

/** Whether the block ends in a way that might not go on. Most functions are ruled out here, with nothing inferred. */
function mayNeverReturn(block: ast.Block): boolean {
  const last = block.at(-1);
  if (block.some((statement) => statement.kind === "Return")) return false;
  if (last?.kind === "If")
    return last.branches.every(({ body }) => mayNeverReturn(body)) && mayNeverReturn(last.orElse);
  const callee = last?.kind === "ExpressionStatement" && last.value.kind === "Call" ? last.value.callee : undefined;
  return last?.kind === "Raise" || last?.kind === "Assert" || callee !== undefined;
}

/** Whether calling the value never returns, whatever the arguments. */
export function neverReturns(checker: Checker, callee: Type, isAwaited = false): boolean {
  const callable = callee.kind === "instance" ? callableOf(checker, callee) : callee;
  if (callable?.kind !== "function") return false;
  const binding = callable.definition?.binding;
  if (typeof callable.returns === "function")
    return (
      binding !== undefined && binding.node.isAsync === isAwaited && checker.ask(NEVER_RETURNS, binding.scope, binding)
    );
  const returns = returnTypeOf(callable);
  return (
    (isAwaited && isInstanceOf(returns, "typing.Coroutine") && returns.kind === "instance" ? returns.args[2] : returns)
      ?.kind === "never"
  );
}
