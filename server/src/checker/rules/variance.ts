/** The variance that a class declares for its type parameters, against how its bases and methods use them. */
import type * as ast from "../../syntax/tree";
import { changeFunction, NONE } from "../../types/create";
import type { ClassInfo, FunctionDefinition, FunctionType, Type, TypeVariable } from "../../types/type";
import { armsOf } from "../../types/union";
import { shapeOf, typeParametersOf } from "../declarations/classes";
import { declaredReturnType } from "../declarations/signatures";
import {
  declaredPolarity,
  INPUT,
  occurrences,
  OUTPUT,
  type Polarity,
  polarityOf,
  usedVariances,
  withoutReceiver,
} from "../declarations/variance";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";

/** The variance that the variable was declared with, if that limits where it may occur. */
function limitOf({ declaration: { variance } }: TypeVariable): "covariant" | "contravariant" | undefined {
  return variance === "covariant" || variance === "contravariant" ? variance : undefined;
}

function isMisplaced(checker: Checker, type: Type, variable: TypeVariable, position: Polarity): boolean {
  const allowed = polarityOf(limitOf(variable) ?? "invariant");
  return (occurrences(type, variable, position, declaredPolarity(checker)) & ~allowed) !== 0;
}

export function checkBaseVariance(body: Body, cls: ClassInfo, base: Type, node: ast.Expression): void {
  for (const variable of typeParametersOf(body.checker, cls)) {
    const variance = limitOf(variable);
    if (variance && isMisplaced(body.checker, base, variable, OUTPUT))
      return report(body, "varianceInBase", node, { name: variable.declaration.name, variance, base });
  }
}

/** A protocol is matched by its members, so any other variance than theirs would contradict that match. */
export function checkProtocolVariance(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  typeParametersOf(checker, cls).forEach(({ declaration: { name, variance, variety } }, i) => {
    // A `ParamSpec` or `TypeVarTuple` has no way to declare a variance on most versions of Python.
    if (variance === "inferred" || (variety !== "type" && variance === "invariant")) return;
    const used = usedVariances(checker, cls)[i];
    if (used && used !== variance && !(variance === "invariant" && hasPrivateVariable(cls)))
      report(body, "protocolVariance", node.name, { name, cls, variance, used });
  });
}

/** Inference takes such a variable to be read-only, which the protocol's author need not. */
function hasPrivateVariable({ bodyScope }: ClassInfo): boolean {
  return [...(bodyScope?.symbols.values() ?? [])].some(
    ({ name, bindings }) => name.startsWith("_") && !name.endsWith("__") && bindings[0]?.kind === "variable",
  );
}

/**
 * A `TypeVar` is reported only where it is the whole type, as the other checkers do: immutable containers commonly take
 * an `Iterable[T_co]` to build a new one.
 */
export function checkMethodVariance(body: Body, definition: FunctionDefinition, signature: FunctionType): void {
  const { checker } = body;
  const { owner, name: method, binding, role } = definition;
  const isHidden = method === "__init__" || (method.startsWith("_") && !method.endsWith("__"));
  if (!owner || role !== "function" || isHidden) return;
  for (const variable of typeParametersOf(checker, owner)) {
    const variance = limitOf(variable);
    if (!variance || shapeOf(checker, owner).isProtocol) continue;
    const { name, variety } = variable.declaration;
    const inputs = withoutReceiver(signature);
    const returns = declaredReturnType(signature) ?? NONE;
    const isFaulty = (type: Type, position: Polarity): boolean =>
      (variety !== "type" || (position === OUTPUT ? armsOf(type) : [type]).includes(variable)) &&
      isMisplaced(checker, type, variable, position);
    const parameter = inputs.parameters.find(({ type }) => isFaulty(type, INPUT));
    if (parameter || isFaulty(changeFunction(inputs, { parameters: [], returns: NONE }), OUTPUT))
      report(body, "varianceInMethod", parameter?.node?.annotation ?? binding.node.name, { name, variance });
    else if (binding.node.returns && isFaulty(returns, OUTPUT))
      report(body, "varianceInMethod", binding.node.returns, { name, variance });
  }
}
