/** What a function with no return annotation gives: for any call, or for one whose arguments are known. */
import type { FunctionBinding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import { NEVER, NONE, UNKNOWN } from "../../types/create";
import { type FunctionDefinition, isDynamic, isGradual, isInstanceOf, returnTypeOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { isTrivialBody } from "../declarations/abstract-members";
import { isNoneConstant } from "../declarations/call-syntax";
import { definitionOf } from "../declarations/signatures";
import { createBody, type Given, type Observer } from "../engine/body";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf, statementsOf } from "../engine/reads";
import { infer } from "../expressions/infer";
import { chosenByArguments, inferredIn, noneForNone, reliedOn } from "../leniency";
import { hooks } from "../libraries/registry";
import { callableOf } from "../members/callees";
import { isPropertyReliedOn } from "../members/relied-on";
import { subclassesOf } from "../project-index/subclasses";
import { joinTypes, widenKeepingFalse } from "../relations/join";
import { runHome } from "../statements/statements";
import { type CallKey, outlineOf } from "./call-keys";
import { runLambda } from "./lambda-calls";
import { sliceFor } from "./slices";
import { type Step, stepsOf } from "./steps";

const RETURN_TYPE = defineQuery(
  (checker, binding: FunctionBinding) => returnedBy(checker, binding, undefined),
  (): Type => UNKNOWN,
);

/** For a coroutine, what awaiting it gives. */
export function inferredReturnType(checker: Checker, binding: FunctionBinding): Type {
  return checker.ask(RETURN_TYPE, binding.scope, binding);
}

const CALL_RESULT = defineQuery(
  (checker, { callee, given }: CallKey): Type | undefined =>
    callee.kind === "lambda"
      ? checker.standard.widen(runLambda(checker, callee, { kind: "expression", given }).type)
      : returnedBy(checker, callee, given),
  () => undefined,
);

/** `Never` says that the call does not return. Absent inside a cycle. */
export function resultOfCall(checker: Checker, key: CallKey): Type | undefined {
  return checker.ask(CALL_RESULT, key.owner, key);
}

function returnedBy(checker: Checker, binding: FunctionBinding, given: Given | undefined): Type {
  const type = returnedByBody(checker, binding, given);
  if (!armsOf(type).includes(UNKNOWN)) return type;
  return hooks().unknownReturnType.flatMap((hook) => hook(checker, binding) ?? [])[0] ?? type;
}

function returnedByBody(checker: Checker, binding: FunctionBinding, given: Given | undefined): Type {
  const { node } = binding;
  const { standard } = checker;
  for (const hook of hooks().returnType) {
    const type = hook(checker, binding);
    if (type) return type;
  }
  if (isOnlyToBeOverridden(checker, binding)) return UNKNOWN;
  const { returns, yields, isNonePassedOn } = runToExits(checker, binding, given);
  const joined = widenKeepingFalse(checker, joinTypes(checker, returns));
  // A `return` whose value has no type is part of a cycle, or is given something that does not suit it.
  const isOptional = joined.kind === "union" && joined.arms.includes(NONE);
  const trusted = isOptional && isPropertyReliedOn(checker, binding) ? reliedOn(joined) : joined;
  const known = isOptional && isNonePassedOn ? noneForNone(joined) : trusted;
  const returned = joined.kind === "never" && returns.length > 0 ? UNKNOWN : known;
  const guessed = (type: Type): Type => inferredIn(checker, binding.scope, type);
  if (!node.isGenerator)
    return guessed(
      returned.kind === "union" && isUndecided(checker, binding, given) ? chosenByArguments(returned) : returned,
    );
  const yielded = yields.length > 0 ? guessed(standard.widen(joinTypes(checker, yields))) : UNKNOWN;
  return node.isAsync
    ? standard.instance("typing.AsyncGenerator", [yielded, UNKNOWN])
    : standard.instance("typing.Generator", [yielded, UNKNOWN, returned]);
}

function runToExits(
  checker: Checker,
  binding: FunctionBinding,
  given: Given | undefined,
): Record<"returns" | "yields", Type[]> & { isNonePassedOn: boolean } {
  const scope = innerScopeOf(checker, binding);
  const { steps } = stepsOf(checker, scope);
  const yielding = binding.node.isGenerator ? steps.filter(hasYield) : [];
  const returning = steps.filter((step) => step.node.kind === "Return" || step.isTrailing);
  const deciding = given ? steps.filter((step) => testsAny(step, given)) : [];
  const slice = sliceFor(checker, scope, {
    steps: [],
    exits: [...yielding, ...returning, ...deciding],
    given,
    isToEnd: true,
  });
  const yields: Type[] = [];
  // In a loop, the last round counts.
  const byStatement = new Map<ast.Return, Type>();
  const observer: Observer = {
    onYield: (type) => yields.push(type),
    onReturn(node) {
      const type = node.value ? infer(body, node.value) : NONE;
      byStatement.set(node, body.flow.reach === "reachable" || type.kind !== "none" ? type : NEVER);
    },
  };
  const body = createBody(checker, scope, { kind: "summary", slice, observer, given });
  runHome(body);
  const { reach } = body.flow;
  const returns = [...byStatement.values()];
  const reachesEnd = reach === "reachable" || (reach === "impossible" && returns.every(({ kind }) => kind === "never"));
  const givingNone = [...byStatement].filter(([, type]) => armsOf(type).includes(NONE));
  const isNonePassedOn =
    !reachesEnd && givingNone.length > 0 && givingNone.every(([node]) => isForNoneOnly(scope, node, given));
  return { returns: reachesEnd ? [...returns, NONE] : returns, yields, isNonePassedOn };
}

/** Whether the `return` stands under `if parameter is None`, and nothing says that this call passes `None`. */
function isForNoneOnly(scope: Scope, statement: ast.Return, given: Given | undefined): boolean {
  return pathTo(scope.node, statement.start).some((outer) => {
    const test = outer.kind === "IfBranch" ? outer.test : undefined;
    if (test?.kind !== "Comparison" || test.left.kind !== "Name") return false;
    const [{ operator, right }] = test.links;
    const symbol = scope.symbols.get(test.left.text);
    const [parameter, ...others] = symbol?.bindings ?? [];
    if (operator !== "is" || !isNoneConstant(right) || !symbol || parameter?.kind !== "parameter") return false;
    const passed = given?.types.get(symbol);
    const isUnseen = passed ? isDynamic(passed) : !parameter.node.annotation && !parameter.node.defaultValue;
    return isUnseen && others.every(({ node }) => node.start > statement.start);
  });
}

function testsAny(step: Step, { types }: Given): boolean {
  return step.fork?.tests.includes(step) === true && [...types.keys()].some(({ name }) => step.keys.includes(name));
}

/** Whether the function tests a parameter of which nothing is known. */
function isUndecided(checker: Checker, binding: FunctionBinding, given: Given | undefined): boolean {
  const { node, scope } = binding;
  const inner = innerScopeOf(checker, binding);
  const { tested } = outlineOf(checker, binding);
  return node.parameters.slice(scope.kind === "class" ? 1 : 0).some(({ name, annotation }) => {
    const symbol = inner.symbols.get(name.text);
    const type = symbol && given?.types.get(symbol);
    return (
      !annotation &&
      tested.includes(name.text) &&
      (!type || isGradual(type) || isInstanceOf(type, "str") || isInstanceOf(type, "bool"))
    );
  });
}

function hasYield({ inputs }: Step): boolean {
  let isFound = false;
  for (const input of inputs) forEachNode(input, ({ kind }) => (isFound ||= kind === "Yield" || kind === "YieldFrom"));
  return isFound;
}

/** Such a method says nothing of what its overrides return. */
export function isOnlyToBeOverridden(checker: Checker, binding: FunctionBinding): boolean {
  const block = statementsOf(checker, binding);
  const definition = definitionOf(checker, binding);
  const { owner, isAbstract, isOverload } = definition;
  const last = block.at(-1);
  if (last?.kind !== "Raise" || !isTrivialBody(block.slice(0, -1)))
    return isAbstract || isOverload || (owner !== undefined && isTrivialBody(block));
  const raised = last.exception?.kind === "Call" ? last.exception.callee : last.exception;
  if (isAbstract || (raised?.kind === "Name" && raised.text === "NotImplementedError")) return true;
  return isOverridden(checker, definition);
}

/** Whether some subclass in the project has a member of its own by the method's name. */
export function isOverridden(checker: Checker, { owner, name, binding }: FunctionDefinition): boolean {
  if (!owner || checker.fileOf(binding.scope).origin !== "workspace") return false;
  return subclassesOf(checker, owner).some(({ bodyScope }) => bodyScope?.symbols.has(name));
}

const NEVER_RETURNS = defineQuery(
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
