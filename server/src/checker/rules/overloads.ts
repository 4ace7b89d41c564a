/** A run of `@overload` definitions, with the implementation that follows it. */
import type { FunctionBinding } from "../../scopes/scope";
import { isTypeCheckingFlag } from "../../scopes/static-conditions";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { changeFunction, dynamicArgument } from "../../types/create";
import { substituteFunction } from "../../types/substitute";
import { type FunctionDefinition, type FunctionType, isGradual, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { shapeOf } from "../declarations/classes";
import { decoratedType, overloadsBefore } from "../declarations/functions";
import { definitionOf, hasReceiver } from "../declarations/signatures";
import { type Body, locationIn, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { withoutFirst } from "../members/bind-self";
import { isAssignable } from "../relations/assignable";
import { isSignatureAssignable } from "../relations/callables";
import { parameterFault, writtenResult } from "./signature-faults";

/** Checks the run that ends with this definition, if one does. */
export function checkOverloads(body: Body, last: FunctionDefinition): void {
  const { checker } = body;
  const { binding, name } = last;
  const { bindings } = binding.symbol;
  const next = last.isOverload ? bindings[bindings.indexOf(binding) + 1] : undefined;
  if (next?.kind === "function") return;
  const overloads = overloadsBefore(checker, binding).map((each) => definitionOf(checker, each));
  const [first] = overloads;
  if (!first) return;
  const implementation = last.isOverload ? undefined : last;
  if (overloads.length === 1) return report(body, "singleOverload", first.binding.node.name, { name });
  if (!implementation && !next && needsImplementation(body, overloads))
    report(body, "missingImplementation", first.binding.node.name, { name });
  checkMarks(body, overloads, implementation);
  const odd = [...overloads, last].find(({ role }) => role !== first.role);
  if (odd) {
    const decorator = [first.role, odd.role].includes("staticMethod") ? "staticmethod" : "classmethod";
    return report(body, "mixedOverloadRoles", odd.binding.node.name, { name, decorator });
  }
  checkReachable(body, overloads);
  if (implementation) checkImplementation(body, overloads, implementation);
}

function needsImplementation({ checker, file }: Body, overloads: readonly FunctionDefinition[]): boolean {
  const isExempt = ({ owner, isAbstract, binding }: FunctionDefinition): boolean =>
    isAbstract ||
    (owner !== undefined && shapeOf(checker, owner).isProtocol) ||
    pathTo(file.scope.node, binding.node.start).some(isForCheckersOnly);
  return !file.isStub && !overloads.some(isExempt);
}

function isForCheckersOnly(node: ast.Node): boolean {
  return node.kind === "IfBranch" && isTypeCheckingFlag(node.test);
}

/** `@final` and `@override` speak for the whole set, from the implementation or else from the first overload. */
function checkMarks(
  body: Body,
  overloads: readonly FunctionDefinition[],
  implementation: FunctionDefinition | undefined,
): void {
  const place = implementation ? "the implementation of an overloaded method" : "the first of a method's overloads";
  for (const { binding, isFinal, isOverride } of implementation ? overloads : overloads.slice(1)) {
    if (isFinal || isOverride)
      report(body, "misplacedDecorator", binding.node.name, { name: isFinal ? "final" : "override", place });
  }
}

function signatureOf(checker: Checker, binding: FunctionBinding): FunctionType | undefined {
  const type = decoratedType(checker, binding);
  return type.kind === "function" ? type : undefined;
}

/** An overload is dead when an earlier one takes all its calls. With `Any` in either, that cannot be told. */
function checkReachable(body: Body, overloads: readonly FunctionDefinition[]): void {
  const { checker } = body;
  const inputs = overloads.map(({ binding }) => {
    const signature = signatureOf(checker, binding);
    const isExact = signature?.typeParameters.length === 0 && !signature.parameters.some(({ type }) => isGradual(type));
    return isExact ? changeFunction(signature, { role: "parameterList" }) : undefined;
  });
  overloads.forEach(({ binding, name }, i) => {
    const later = inputs[i];
    const takesAll = (earlier: FunctionType | undefined): boolean =>
      !!earlier && !!later && keepsNames(earlier, later) && isSignatureAssignable(checker, earlier, later, undefined);
    const index = inputs.slice(0, i).findIndex(takesAll);
    const winner = overloads[index]?.binding;
    if (winner)
      report(body, "unreachableOverload", binding.node.name, {
        name,
        index: index + 1,
        declared: locationIn(checker, winner.scope, winner.node.name),
      });
  });
}

/** Assignability overlooks names that start with an underscore, which a call can still tell apart. */
function keepsNames(earlier: FunctionType, later: FunctionType): boolean {
  return later.parameters.every(({ mode, name }, i) => mode !== "standard" || earlier.parameters[i]?.name === name);
}

/** The implementation's variables and an overload's are unrelated, so each may stand for anything. */
function loosened(signature: FunctionType, definition: FunctionDefinition): FunctionType {
  const erased = substituteFunction(signature, (variable) => dynamicArgument(variable));
  return hasReceiver(definition) ? withoutFirst(erased) : erased;
}

function checkImplementation(
  body: Body,
  overloads: readonly FunctionDefinition[],
  implementation: FunctionDefinition,
): void {
  const { checker } = body;
  const { binding, name } = implementation;
  const signature = signatureOf(checker, binding);
  if (!signature) return;
  const offer = loosened(signature, implementation);
  const accepts = (argument: Type, parameter: Type): boolean => isAssignable(checker, argument, parameter);
  for (const [i, overload] of overloads.entries()) {
    const declared = signatureOf(checker, overload.binding);
    if (!declared) continue;
    const promise = loosened(declared, overload);
    const [given, wanted] = [writtenResult(offer), writtenResult(promise)];
    const fault =
      parameterFault(checker, offer, promise, { accepts, comparesNames: !offer.isGradual, comparesOptional: true }) ??
      (given && wanted && !mayProduce(checker, given, wanted) ? { kind: "result" as const, given, wanted } : undefined);
    if (fault)
      return report(body, "implementationMismatch", binding.node.name, {
        name,
        index: i + 1,
        fault,
        declared: locationIn(checker, overload.binding.scope, overload.binding.node.name),
      });
  }
}

/** The overload's result is among the implementation's, or is wider than it need be. */
function mayProduce(checker: Checker, implemented: Type, promised: Type): boolean {
  const [given, wanted] = [awaitedResult(implemented), awaitedResult(promised)];
  if (given && wanted) return mayProduce(checker, given, wanted);
  return (
    isAssignable(checker, promised, implemented) ||
    armsOf(implemented).every((arm) =>
      isAssignable(checker, arm.kind === "guard" ? checker.standard.bool : arm, promised),
    ) ||
    (promised.kind === "guard" && implemented.kind === "guard")
  );
}

function awaitedResult(type: Type): Type | undefined {
  return type.kind === "instance" && ["typing.Coroutine", "types.CoroutineType"].includes(type.cls.known)
    ? type.args[2]
    : undefined;
}
