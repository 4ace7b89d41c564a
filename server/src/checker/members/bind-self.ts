import { changeFunction, functionOf, overloadedOf } from "../../types/create";
import { substituteFunction, withTwinVariables } from "../../types/substitute";
import {
  type FunctionType,
  hasVariables,
  isDynamic,
  isPositional,
  type OverloadedType,
  signaturesOf,
  type Type,
} from "../../types/type";
import type { Checker } from "../engine/checker";
import { isAssignable } from "../relations/assignable";
import { Solver } from "../relations/solver";

/** The method with its first parameter given. Absent when an annotation on that parameter rules the receiver out. */
export function bindSelf(checker: Checker, given: FunctionType, receiver: Type): FunctionType | undefined {
  const declared = given.parameters[0];
  if (!declared || !isPositional(declared)) return changeFunction(given, { role: "bound" });
  const isUnchecked =
    declared.type === receiver ||
    isDynamic(declared.type) ||
    (declared.node !== undefined && !declared.node.annotation && given.typeParameters.length === 0);
  if (isUnchecked) return withoutFirst(given);
  if (given.typeParameters.length === 0 || !hasVariables(declared.type)) {
    return isAssignable(checker, receiver, declared.type) ? withoutFirst(given) : undefined;
  }
  const method = hasVariables(receiver) ? withTwinVariables(given) : given;
  const solver = new Solver(checker, method.typeParameters);
  if (!isAssignable(checker, receiver, method.parameters[0]?.type ?? receiver, solver)) return undefined;
  return withoutFirst(
    substituteFunction(method, (variable) => (solver.solves(variable) ? solver.valueOf(variable) : undefined)),
  );
}

export function withoutFirst({
  parameters,
  paramSpec,
  isGradual,
  returns,
  typeParameters,
  definition,
}: FunctionType): FunctionType {
  const rest = parameters[0] && isPositional(parameters[0]) ? parameters.slice(1) : parameters;
  return functionOf({ parameters: rest, paramSpec, isGradual, returns, typeParameters, definition, role: "bound" });
}

/** Keeps the overloads that accept the receiver. When none does, the call is still checked for its other arguments. */
export function bindMethod(checker: Checker, method: FunctionType | OverloadedType, receiver: Type): Type {
  const signatures = signaturesOf(method);
  const bound = signatures.flatMap((signature) => bindSelf(checker, signature, receiver) ?? []);
  return overloadedOf(bound.length > 0 ? bound : signatures.map(withoutFirst));
}
