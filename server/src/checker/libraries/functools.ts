/** `partial`, `wraps`, `lru_cache` and `total_ordering`, whose stubs lose the signatures that they are given. */
import type * as ast from "../../syntax/tree";
import {
  ANY,
  asArgument,
  changeFunction,
  NONE,
  overloadedOf,
  parameterOf,
  signatureOf,
  UNKNOWN,
  withParameterType,
} from "../../types/create";
import { nextId } from "../../types/intern";
import { isSameType } from "../../types/same";
import { eraseVariables, substituteFunction, variablesIn } from "../../types/substitute";
import {
  type FunctionType,
  Has,
  type InstanceType,
  isInstanceOf,
  isPositional,
  type Parameter,
  returnTypeOf,
  signaturesOf,
  type Type,
} from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { type Argument, argumentType } from "../calls/arguments";
import { callType } from "../calls/call";
import { isMatch, matchSignature, type Outcome } from "../calls/match-signature";
import { knownCallee } from "../calls/special-calls";
import { memberType, synthesizedMember, writtenMember } from "../declarations/class-members";
import { hasClassDecorator, shapeOf } from "../declarations/classes";
import { decoratorName } from "../declarations/meanings";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { withoutFirst } from "../members/bind-self";
import { callableOf } from "../members/callees";
import { specialMethod } from "../members/members";
import { inheritedType } from "./dataclasses/fields";
import type { Library } from "./library";

const PARTIAL = "functools.partial";
const CACHED = "functools._lru_cache_wrapper";
const WRAPPED = "functools._Wrapped";

/** What calling one particular `partial` or cached function takes. */
const callsOf = new WeakMap<Type, Type>();
/** The last type made at each site, so that a loop meets the same one on each round. */
const madeAt = new WeakMap<ast.Node, { instance: InstanceType; target: Type; call: Type; copy: Type }>();

/** A copy of the instance that is related to other types as the original is, and differs only in its `__call__`. */
function withCall(instance: InstanceType, call: Type, flags = instance.flags): Type {
  const copy = { ...instance, id: nextId(), youth: nextId(), flags, derived: undefined, mark: 0, cache: undefined };
  callsOf.set(copy, call);
  return copy;
}

/** Like a literal's value, the signature is lost when the `partial` is stored where others may join it. */
function partialAt(site: ast.Node, instance: InstanceType, target: Type, call: Type): Type {
  const earlier = madeAt.get(site);
  if (earlier?.instance === instance && earlier.target === target && isSameType(earlier.call, call))
    return earlier.copy;
  const copy = withCall(instance, call, instance.flags | Has.Fresh);
  madeAt.set(site, { instance, target, call, copy });
  return copy;
}

function withAllOptional(signature: FunctionType): FunctionType {
  return changeFunction(signature, { parameters: signature.parameters.map((each) => ({ ...each, hasDefault: true })) });
}

/** A keyword can be given again, and since it is passed by name, no later parameter can be reached by position. */
function remainder(signature: FunctionType, { pairings, solver }: Outcome): FunctionType {
  const parameters: Parameter[] = [];
  let isPastKeyword = false;
  signature.parameters.forEach((parameter, i) => {
    const argument =
      isPositional(parameter) || parameter.mode === "keywordOnly"
        ? pairings.find((pairing) => pairing.argument.name === parameter.name && parameter.mode !== "positionalOnly")
            ?.argument
        : undefined;
    if (isPositional(parameter) && i < pairings.filter((pairing) => pairing.argument.name === undefined).length) return;
    isPastKeyword ||= argument !== undefined && parameter.mode === "standard";
    if (isPastKeyword && parameter.mode === "variadic") return;
    const mode = isPastKeyword && parameter.mode === "standard" ? "keywordOnly" : parameter.mode;
    // A keyword that was given replaces the default that the `def` has.
    parameters.push(argument ? { ...parameter, mode, hasDefault: true, node: undefined } : { ...parameter, mode });
  });
  const open = variablesIn(...parameters.filter(({ hasDefault }) => !hasDefault).map(({ type }) => type));
  return substituteFunction(changeFunction(signature, { parameters, role: "bound" }), (variable) =>
    solver?.solves(variable) && !open.some(({ declaration }) => declaration === variable.declaration)
      ? solver.final(asArgument(variable))
      : undefined,
  );
}

function callPartial(
  body: Body,
  node: ast.Call,
  [first, ...given]: readonly Argument[],
  expected: Type | undefined,
): Type | undefined {
  const { checker } = body;
  if (!first || first.name !== undefined || [first, ...given].some(({ star, isOptional }) => star !== "" || isOptional))
    return undefined;
  if (expected && armsOf(expected).some((arm) => isInstanceOf(arm, PARTIAL))) return undefined;
  const target = callableOf(checker, argumentType(body, first));
  if (target?.kind !== "function" && target?.kind !== "overloaded") return undefined;
  const signatures = signaturesOf(target);
  if (signatures.some(({ paramSpec, parameters }) => paramSpec ?? parameters.some(({ isUnpacked }) => isUnpacked)))
    return undefined;
  const loose = overloadedOf(signatures.map(withAllOptional));
  if (body.findings) callType(body, loose, given, first.expression ?? node);
  const remaining = signatures.flatMap((signature) => {
    const outcome = matchSignature(body, withAllOptional(signature), given, { expected: undefined, isTrial: true });
    return isMatch(outcome) ? [remainder(signature, outcome)] : [];
  });
  const results = remaining.map((each) =>
    each.typeParameters.length > 0 ? eraseVariables(returnTypeOf(each)) : returnTypeOf(each),
  );
  const instance = checker.standard.instance(PARTIAL, [
    results.length > 0 ? checker.standard.widen(unionOf(results)) : UNKNOWN,
  ]);
  return remaining.length > 0 && instance.kind === "instance"
    ? partialAt(node, instance, target, overloadedOf(remaining))
    : instance;
}

/** Both wrappers bind as the function inside them would. */
function descriptorOf(checker: Checker, wrapper: InstanceType): Type | undefined {
  const call =
    callsOf.get(wrapper) ??
    (wrapper.cls.known === WRAPPED ? specialMethod(checker, wrapper, "__call__")?.type : undefined);
  if (call?.kind !== "function") return undefined;
  const role = call.definition?.owner?.known === "" ? call.definition.role : "function";
  const copy = withCall(wrapper, withoutFirst(call));
  const getter = (instance: Type, result: Type): FunctionType =>
    signatureOf(
      [parameterOf("instance", "positionalOnly", instance), parameterOf("owner", "positionalOnly", ANY)],
      result,
      { role: "bound" },
    );
  return overloadedOf([
    getter(NONE, role === "classMethod" ? copy : wrapper),
    getter(ANY, role === "staticMethod" ? wrapper : copy),
  ]);
}

const COMPARISONS = ["__lt__", "__le__", "__gt__", "__ge__"];

const DISPATCHERS = ["functools.singledispatch", "functools.singledispatchmethod"];

export const FUNCTOOLS: Library = {
  /** The function under `singledispatch` is only the fallback, and says nothing of what the registered ones return. */
  returnType: (checker, { node, scope }) =>
    node.decorators.some((each) => DISPATCHERS.includes(decoratorName(checker, scope, each))) ? UNKNOWN : undefined,
  member(checker, cls, name, written) {
    if (
      written ||
      name.length !== 6 ||
      !COMPARISONS.includes(name) ||
      !hasClassDecorator(checker, cls, "functools.total_ordering")
    )
      return undefined;
    const [root] = shapeOf(checker, cls).mro.flatMap((each) =>
      COMPARISONS.flatMap((other) => writtenMember(checker, each.cls, other) ?? []),
    );
    return root && synthesizedMember(cls, name, inheritedType(checker, cls, root.owner, memberType(checker, root)));
  },
  attribute(checker, receiver, name) {
    if (name === "__call__") return callsOf.get(receiver);
    const isWrapper =
      name === "__get__" &&
      receiver.kind === "instance" &&
      (receiver.cls.known === WRAPPED || receiver.cls.known === CACHED);
    return isWrapper ? descriptorOf(checker, receiver) : undefined;
  },
  call: (body, node, callee, args, expected) =>
    callee.kind === "class" && knownCallee(callee) === PARTIAL ? callPartial(body, node, args, expected) : undefined,
  decorated(_checker, given, result) {
    if (result.kind !== "instance" || result.cls.known !== CACHED || given.kind !== "function") return undefined;
    const isMethod = given.definition?.owner !== undefined && given.role !== "staticMethod";
    const parameters = given.parameters.map((each, i) =>
      isMethod && i === 0 ? withParameterType(each, UNKNOWN) : each,
    );
    const returns = given.typeParameters.length > 0 ? returnTypeOf(given) : (result.args[0] ?? UNKNOWN);
    // The variables of the method's class are substituted into the wrapper's type arguments, and would miss the signature.
    const isClosed = variablesIn(returns, ...parameters.map(({ type }) => type)).every((each) =>
      given.typeParameters.includes(each),
    );
    return isClosed ? withCall(result, changeFunction(given, { parameters, returns, role: "bound" })) : undefined;
  },
};
