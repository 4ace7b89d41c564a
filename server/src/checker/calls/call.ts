import { MAX_IMPLICIT_CALLS } from "../../limits";
import type * as ast from "../../syntax/tree";

import { asArgument, changeFunction, NEVER, UNKNOWN } from "../../types/create";
import {
  type FunctionType,
  Has,
  isDynamic,
  type OverloadedType,
  returnTypeOf,
  signaturesOf,
  type Type,
} from "../../types/type";
import { armsOf, expandAliases, filterArms, suitingArms, unionOf } from "../../types/union";
import { lookUpInRecord } from "../containers/records";
import { type Body, createBody, report, withOutput } from "../engine/body";
import type { Checker } from "../engine/checker";
import { checkDeprecatedFunction } from "../expressions/deprecation";
import { finish, infer } from "../expressions/infer";
import { markImmediateLambdas } from "../expressions/lambdas";
import { inferSubscript } from "../expressions/subscripts";
import { narrowedLookUp } from "../flow/places";
import { hooks } from "../libraries/registry";
import { callableOf } from "../members/callees";
import { specialMethod } from "../members/members";
import { joinTypes } from "../relations/join";
import { culpritOf } from "../relations/mismatch";
import { upperBoundOf } from "../relations/runtime-class";
import { runRules } from "../rules/registry";
import { type Argument, prepareArguments, settleArguments, typedArgument } from "./arguments";
import { construct } from "./constructors";
import { matchByConversion } from "./converted";
import { fixedResultOf } from "./fixed-results";
import { checkFollowedCall, followedCall, followedResult } from "./follow";
import { isMatch, matchSignature, NO_NODE, type Outcome } from "./match-signature";
import { closestOverload, resolveOverloads } from "./overloads";
import { isPlainlyAccepted } from "./plain-call";
import { reportFailure, reportNoOverload } from "./report-call";
import { inferDirective, inferSpecialCall, refinedResult } from "./special-calls";

export function inferCall(body: Body, node: ast.Call, expected: Type | undefined): Type {
  const type = inferDirective(body, node) ?? inferCallTo(body, node, inferCallee(body, node), expected);
  if (type.kind !== "union") return type;
  return narrowedLookUp(body, node, hooks().unionResult.flatMap((hook) => hook(body.checker, type) ?? [])[0] ?? type);
}

export function inferCallee(body: Body, node: ast.Call): Type {
  if (node.callee.kind === "Lambda") body.calledAtOnce.push(node.callee);
  return node.callee.kind === "Subscript"
    ? finish(body, node.callee, inferSubscript(body, node.callee, true))
    : infer(body, node.callee);
}

/** `isDiscarded`: nothing reads the result, so an unannotated function's return type need not be worked out. */
export function inferCallTo(
  body: Body,
  node: ast.Call,
  given: Type,
  expected: Type | undefined,
  isDiscarded = false,
): Type {
  const special = inferSpecialCall(body, node, given);
  if (special) return special;
  const isSkipped =
    isDiscarded &&
    given.kind === "function" &&
    typeof given.returns === "function" &&
    !given.definition?.binding.node.isAsync;
  const callee = isSkipped ? changeFunction(given, { returns: UNKNOWN }) : given;
  const fixed = body.findings ? undefined : fixedResultOf(body, callee, node);
  if (fixed) return fixed;
  markImmediateLambdas(body, node, callee);
  const args = prepareArguments(body, node.args);
  let result: Type | undefined;
  for (const hook of hooks().call) result ??= hook(body, node, callee, args, expected);
  result ??= callType(body, callee, args, node, expected);
  settleArguments(body, args);
  runRules(body, "call", node, callee, args);
  if (result.flags & Has.OpenOnTop) return lookUpInRecord(body, node, result);
  return result.kind === "instance" && result.cls.known ? refinedResult(body, node, callee, result, expected) : result;
}

/** Calls a value of any type, reporting at `site` what goes wrong. The caller settles the arguments. */
export function callType(body: Body, callee: Type, args: readonly Argument[], site: ast.Node, expected?: Type): Type {
  if (callee.kind === "function" || callee.kind === "overloaded")
    return callSignatures(body, callee, args, site, expected);
  if (callee.kind === "class") return construct(body, callee, args, site, expected);
  if (isDynamic(callee) || callee.kind === "never") return callee;
  const whole = suitingArms(expandAliases(callee), (arm) => tryCall(body, arm, args) !== undefined);
  const faulty = filterArms(whole, (arm) => arm.kind !== "class" && !callableOf(body.checker, arm));
  if (faulty.kind !== "never") {
    // A decorator is called with no call being written.
    const called = site.kind === "Call" ? site.callee : site.kind === "Name" ? site : undefined;
    const culprit = called && culpritOf(called, whole, faulty);
    report(body, "notCallable", culprit?.node ?? site, { type: whole, faulty, culprit });
  }
  const start = body.findings?.length ?? 0;
  const results = armsOf(whole).map((arm) => {
    if (armsOf(faulty).includes(arm)) return NEVER;
    const bound = upperBoundOf(body.checker, arm);
    const target =
      arm.kind === "class" ? arm : bound.kind === "class" ? bound : (callableOf(body.checker, arm) ?? UNKNOWN);
    if (target.kind === "function" && arm.kind === "instance") checkDeprecatedFunction(body, site, target.definition);
    // The arms of a union often refuse the same argument, which is one mistake.
    const { findings, trace } = body;
    const output = { findings: findings && findings.length > start ? [] : findings, trace };
    return withOutput(body, output, () => callType(body, target, args, site, expected));
  });
  return faulty === whole ? UNKNOWN : joinTypes(body.checker, results);
}

export function callSignatures(
  body: Body,
  callee: FunctionType | OverloadedType,
  args: readonly Argument[],
  site: ast.Node,
  expected: Type | undefined,
): Type {
  if (callee.kind === "function") {
    if (body.findings ? isPlainlyAccepted(body, callee, args) : callee.typeParameters.length === 0)
      return follow(body, callee, args, site, returnTypeOf(callee));
    const outcome = matchSignature(body, callee, args, { expected, isTrial: false });
    accept(body, callee, outcome, site);
    if (isMatch(outcome)) return follow(body, callee, args, site, outcome.returns());
    if (!matchByConversion(body, [callee], args)) reportFailure(body, outcome, site);
    return outcome.returns();
  }
  const outcome = resolveOverloads(body, callee, args, expected) ?? matchByConversion(body, callee.overloads, args);
  if (outcome) {
    accept(body, callee, outcome, site);
    if (site.kind === "Call") checkDeprecatedFunction(body, site.callee, outcome.signature.definition);
    return outcome.returns();
  }
  const closest = body.findings && closestOverload(body, callee.overloads, args);
  if (closest) {
    accept(body, callee, closest.outcome, site);
    if (closest.isClear) reportFailure(body, closest.outcome, site);
    else reportNoOverload(body, closest.outcome, closest.plausible, args, site);
  }
  return UNKNOWN;
}

/** `general` is what the signature gives for the call. */
function follow(body: Body, callee: FunctionType, args: readonly Argument[], site: ast.Node, general: Type): Type {
  const call = followedCall(body, callee, args, site);
  if (!call) return general;
  checkFollowedCall(body, call, site);
  return followedResult(body, call, general);
}

function accept(body: Body, callee: FunctionType | OverloadedType, outcome: Outcome, site: ast.Node): void {
  const { pairings, contexts, solver, signature } = outcome;
  pairings.forEach(({ argument }, i) => (argument.context = contexts[i]));
  const { trace } = body;
  if (!trace) return;
  for (const { argument, parameter } of pairings) {
    if (argument.expression) trace.expected.set(argument.expression, solver?.partial(parameter.type) ?? parameter.type);
  }
  if (site.kind !== "Call") return;
  trace.calls.set(site, {
    signatures: signaturesOf(callee),
    chosen: signature,
    isMatched: isMatch(outcome),
    solution: new Map(solver?.variables.map((variable) => [variable, solver.final(asArgument(variable))])),
    parameters: new Map(
      pairings.flatMap(({ argument, parameter }) => (argument.syntax ? [[argument.syntax, parameter]] : [])),
    ),
  });
}

export interface CallResult {
  readonly type: Type;
  /** The signature that took the call, when there was just one. */
  readonly signature: FunctionType | undefined;
}

/** Calls on trial, as operators do: nothing is reported, and a refusal gives nothing. */
export function tryCall(body: Body, callee: Type, args: readonly Argument[], expected?: Type): CallResult | undefined {
  const callable = callableOf(body.checker, callee);
  if (!callable || isDynamic(callable)) return callable && { type: callable, signature: undefined };
  if (callable.kind !== "function" && callable.kind !== "overloaded") {
    const results = armsOf(callable).map((arm) => tryCall(body, arm, args, expected));
    return results.every((result) => result !== undefined)
      ? { type: unionOf(results.map(({ type }) => type)), signature: undefined }
      : undefined;
  }
  const outcome =
    callable.kind === "function"
      ? matchSignature(body, callable, args, { expected, isTrial: true })
      : resolveOverloads(body, callable, args, expected);
  if (!outcome || !isMatch(outcome)) return undefined;
  outcome.pairings.forEach(({ argument }, i) => (argument.context = outcome.contexts[i]));
  const call = callable.kind === "function" && callee.kind !== "class" ? followedCall(body, callable, args) : undefined;
  return {
    type: call ? followedResult(body, call, outcome.returns()) : outcome.returns(),
    signature: outcome.signature,
  };
}

/** As `tryCall`, from no body in particular, with arguments whose types are known. */
export function callWithTypes(checker: Checker, callee: Type, types: readonly Type[]): CallResult | undefined {
  const { frame } = checker.queries;
  if (frame.implicitCalls >= MAX_IMPLICIT_CALLS) {
    frame.assumed++;
    return { type: UNKNOWN, signature: undefined };
  }
  frame.implicitCalls++;
  const result = tryCall(
    (checker.quietBody ??= createBody(checker, checker.standard.object.cls.outerScope)),
    callee,
    types.map((type) => typedArgument(type, NO_NODE)),
  );
  frame.implicitCalls--;
  return result;
}

/** Calls a special method of a value that is not a union. */
export function callMethod(
  checker: Checker,
  receiver: Type,
  name: string,
  types: readonly Type[],
): CallResult | undefined {
  const method = specialMethod(checker, receiver, name);
  return method && callWithTypes(checker, method.type, types);
}
