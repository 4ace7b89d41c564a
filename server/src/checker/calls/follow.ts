/** Following a call into a function with unannotated parameters, for its result and for what it does with its arguments. */
import { MAX_CALL_DEPTH } from "../../limits";
import type { FunctionBinding, NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NEVER, NONE, UNKNOWN } from "../../types/create";
import { constructedWith } from "../../types/details";
import { STANDARD_YOUTH } from "../../types/intern";
import { type FunctionType, Has, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf, filterArms } from "../../types/union";
import { isSubclassOf } from "../declarations/classes";
import { type Body, type Given, quietly, report } from "../engine/body";
import { Checker } from "../engine/checker";
import { isFilledLater } from "../leniency";
import { lastNameOf } from "../project-index/kinds";
import { culpritOf } from "../relations/mismatch";
import { isTried } from "../statements/caught";
import { type Callee, type CallKey, callKeyFor, outlineOf, youthOf } from "../summaries/call-keys";
import { type Failure, failuresOf } from "../summaries/failures";
import { lambdaNamedBy } from "../summaries/lambda-calls";
import { resultOfCall } from "../summaries/returns";
import { type Argument, prepareArguments } from "./arguments";
import { followedFunction, givenArguments } from "./given";
import { calleeName } from "./report-call";

export interface FollowedCall {
  readonly callee: Callee;
  readonly signature: FunctionType;
  readonly args: readonly Argument[];
}

export function followedCall(
  body: Body,
  signature: FunctionType,
  args: readonly Argument[],
  site?: ast.Node,
): FollowedCall | undefined {
  const isLambda = !signature.definition && site?.kind === "Call" && signature.parameters[0]?.node !== undefined;
  const callee = isLambda ? lambdaNamedBy(body, site.callee) : followedFunction(body.checker, signature);
  return callee && { callee, signature, args };
}

function resultKey(body: Body, { callee, signature, args }: FollowedCall): CallKey | undefined {
  const depth = (body.given?.depth ?? 0) + 1;
  const types = depth <= MAX_CALL_DEPTH ? givenArguments(body, callee, signature, args)?.types : undefined;
  if (!types) return undefined;
  // The answer to an implicit call is kept on types, where no one module can answer for it.
  if (body === body.checker.quietBody && youthOf({ types, depth }) > STANDARD_YOUTH) return undefined;
  return callKeyFor(body.checker, body.home, callee, { types, depth });
}

/** `general` is what the function gives for any arguments. */
export function followedResult(body: Body, call: FollowedCall, general: Type): Type {
  const { callee, signature } = call;
  if (callee.kind === "function" && callee.node.name.text === "__init__")
    return withConstruction(body, call, callee, general);
  const isInferred = callee.kind === "lambda" || typeof signature.returns === "function";
  if (!isInferred || signature.typeParameters.length > 0 || !mayDependOnArguments(general)) return general;
  const key = resultKey(body, call);
  const result = key && resultOfCall(body.checker, key);
  if (!result || result.kind === "never") return general;
  return typeof signature.returns === "function" ? signature.returns(result) : result;
}

export function mayDependOnArguments(type: Type): boolean {
  if (isInstanceOf(type, "typing.Coroutine") && type.kind === "instance")
    return mayDependOnArguments(type.args[2] ?? type);
  return type.kind === "union" || (type.kind !== "function" && (type.flags & Has.Unknown) !== 0);
}

/** The instance remembers what it was given, for the attributes that are made from that. */
function withConstruction(
  body: Body,
  { signature, args }: FollowedCall,
  initializer: FunctionBinding,
  made: Type,
): Type {
  if (made.kind !== "instance" || made.args.length > 0) return made;
  const given = givenArguments(body, initializer, signature, args);
  // A `None` is there to be replaced, by code that we may not see.
  const kept = [...(given?.types ?? [])].filter(([symbol, type]) => given?.sources.has(symbol) && type.kind !== "none");
  const types = new Map(kept.map(([symbol, type]) => [symbol, body.checker.standard.widen(type)]));
  return kept.some(([, type]) => !isDynamic(type)) ? constructedWith(made, { initializer, given: types }) : made;
}

/** Whether these arguments take the function down a branch that does not return, as a code given to `fail` does. */
export function exitsWithArguments(body: Body, node: ast.Call, signature: Type): boolean {
  if (signature.kind !== "function" || typeof signature.returns !== "function") return false;
  const callee = followedFunction(body.checker, signature);
  if (!callee || callee.node.isAsync || callee.node.isGenerator) return false;
  const { mayExit, tested } = outlineOf(body.checker, callee);
  if (!mayExit || tested.length === 0) return false;
  const key = quietly(body, () => resultKey(body, { callee, signature, args: prepareArguments(body, node.args) }));
  return key !== undefined && resultOfCall(body.checker, key)?.kind === "never";
}

/** Reports each argument that the function would fail on. */
export function checkFollowedCall(body: Body, { callee, signature, args }: FollowedCall, site: ast.Node): void {
  const { checker } = body;
  const depth = (body.given?.depth ?? 0) + 1;
  if (!body.findings || depth > MAX_CALL_DEPTH || body.flow.reach !== "reachable") return;
  if (checker.fileOf(callee.scope).origin !== "workspace") return;
  // Of several definitions, some may be for another platform or version.
  if (callee.kind === "function" && callee.symbol.bindings.length > 1) return;
  // Inside a followed call, only what is made from its own arguments is of interest.
  if (body.given && !passesVariable(body, site)) return;
  const given = givenArguments(body, callee, signature, args);
  const known = [...(given?.sources ?? [])].filter(
    ([symbol, argument]) =>
      armsOf(given?.types.get(symbol) ?? NEVER).some((arm) => arm === NONE || isExactly(checker, arm, argument)) &&
      !isFilledLater(body, argument.expression),
  );
  if (!given || known.length === 0) return;
  const failuresWith = (types: Given["types"]): readonly Failure[] =>
    failuresOf(checker, callKeyFor(checker, body.home, callee, { types, depth }));
  const failures = failuresWith(given.types);
  if (failures.length === 0 || isTried(body, site, "TypeError", "AttributeError")) return;
  const blamed = new Set<NameSymbol>();
  for (const failure of failures) {
    const failsWith = (symbol: NameSymbol, type: Type): boolean =>
      failuresWith(new Map(given.types).set(symbol, type)).some(({ span }) => span === failure.span);
    const involved = known.filter(([symbol]) => !failsWith(symbol, UNKNOWN));
    const mayBeNone = involved.find(([symbol]) => armsOf(given.types.get(symbol) ?? NEVER).includes(NONE));
    const [symbol, argument] = mayBeNone ?? involved.at(-1) ?? [];
    const type = symbol && given.types.get(symbol);
    if (!symbol || !argument || !type || blamed.has(symbol)) continue;
    const arms = filterArms(type, (arm) => !isDynamic(arm) && (arm === type || failsWith(symbol, arm)));
    const faulty = filterArms(arms, (arm) => arm === NONE || (failure.isCertain && isExactly(checker, arm, argument)));
    if (faulty.kind === "never") continue;
    blamed.add(symbol);
    report(body, "failsInCallee", argument.node, {
      callee: calleeName(signature, site),
      parameter: symbol.name,
      faulty,
      culprit: argument.expression && culpritOf(argument.expression, type, faulty),
      reason: failure.reason,
      path: failure.path,
      isCertain: failure.isCertain,
    });
  }
}

function passesVariable({ given, home }: Body, call: ast.Node): boolean {
  let isFound = false;
  for (const { value } of call.kind === "Call" ? call.args : []) {
    const symbol = value.kind === "Name" ? home.symbols.get(value.text) : undefined;
    isFound ||= symbol !== undefined && (given?.types.has(symbol) === true || symbol.bindings[0]?.kind === "variable");
  }
  return isFound;
}

/** A value that is declared to be of a class may be of a subclass, which has what an unannotated function needs. */
function isExactly(checker: Checker, arm: Type, { expression }: Argument): boolean {
  if (arm.kind !== "instance") return arm.kind === "literal" || arm.kind === "tuple";
  if (arm.cls.known)
    return !arm.cls.known.includes(".") && !isSubclassOf(checker, arm.cls, "BaseException") && arm.cls.known !== "type";
  return expression?.kind === "Call" && lastNameOf(expression.callee) === arm.cls.name;
}
