/** The variance of a class's type parameters: as declared, or as the class uses them. */
import { changeFunction, NONE } from "../../types/create";
import {
  type ClassInfo,
  type FunctionType,
  hasVariables,
  returnTypeOf,
  signaturesOf,
  type Type,
  type TypeVariable,
  type Variance,
} from "../../types/type";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { memberType, ownMember, ownMemberNames } from "./class-members";
import { ownInstance, shapeOf, typeParametersOf } from "./classes";
import { typedDictShape } from "./typed-dicts";

/** Where a variable occurs: bit 1 for covariant positions, bit 2 for contravariant ones. */
export type Polarity = number;

export const OUTPUT: Polarity = 1;
export const INPUT: Polarity = 2;
const BOTH = OUTPUT | INPUT;

export function polarityOf(variance: Variance): Polarity {
  return variance === "covariant" ? OUTPUT : variance === "contravariant" ? INPUT : BOTH;
}

function varianceFrom(polarity: Polarity): Variance {
  return polarity === BOTH ? "invariant" : polarity === INPUT ? "contravariant" : "covariant";
}

export function varianceOf(checker: Checker, cls: ClassInfo, index: number): Variance {
  const declared = typeParametersOf(checker, cls)[index]?.declaration.variance ?? "invariant";
  return declared === "inferred" ? (usedVariances(checker, cls)[index] ?? "invariant") : declared;
}

const USED_VARIANCES = defineQuery(computeUsedVariances, (): readonly Variance[] => []);

/** The variances that the class's members and bases allow, whatever was declared. */
export function usedVariances(checker: Checker, cls: ClassInfo): readonly Variance[] {
  return checker.ask(USED_VARIANCES, cls.outerScope, cls);
}

/** Classes that mention each other are solved together, growing from "unused" until nothing changes. */
function computeUsedVariances(checker: Checker, root: ClassInfo): readonly Variance[] {
  const found = new Map<ClassInfo, Polarity[]>([[root, []]]);
  const lookup = (cls: ClassInfo, index: number): Polarity => {
    const declared = typeParametersOf(checker, cls)[index]?.declaration.variance ?? "invariant";
    if (declared !== "inferred" && cls !== root) return polarityOf(declared);
    if (!found.has(cls)) found.set(cls, []);
    return found.get(cls)?.[index] ?? 0;
  };
  for (let isStable = false; !isStable;) {
    isStable = true;
    for (const [cls, polarities] of found) {
      const uses = usesIn(checker, cls);
      typeParametersOf(checker, cls).forEach((variable, i) => {
        let polarity = polarities[i] ?? 0;
        for (const [type, position] of uses) polarity |= occurrences(type, variable, position, lookup);
        isStable &&= polarity === (polarities[i] ?? 0);
        polarities[i] = polarity;
      });
    }
  }
  return (found.get(root) ?? []).map(varianceFrom);
}

function usesIn(checker: Checker, cls: ClassInfo): [Type, Polarity][] {
  const shape = shapeOf(checker, cls);
  const uses: [Type, Polarity][] = [...shape.bases, shape.tupleBase ?? NONE].map((base) => [base, OUTPUT]);
  for (const item of typedDictShape(checker, ownInstance(checker, cls))?.items.values() ?? []) {
    uses.push([item.type, item.isReadOnly ? OUTPUT : BOTH]);
  }
  for (const name of ownMemberNames(checker, cls)) {
    const member =
      name === "__init__" || name === "__new__" || name === "__replace__" ? undefined : ownMember(checker, cls, name);
    if (!member) continue;
    const type = memberType(checker, member);
    const methods =
      type.kind === "property"
        ? [type.getter, type.setter ?? NONE]
        : member.storage === "class" && member.isDeclared
          ? [type]
          : [];
    if (methods.some((method) => method.kind === "function" || method.kind === "overloaded")) {
      for (const method of methods) {
        if (method.kind === "function" || method.kind === "overloaded")
          uses.push(...signaturesOf(method).map((signature): [Type, Polarity] => [withoutReceiver(signature), OUTPUT]));
      }
    } else {
      const isReadOnly =
        member.isFinal || member.readOnly !== undefined || (name.startsWith("_") && !name.endsWith("__"));
      uses.push([type, isReadOnly ? OUTPUT : BOTH]);
    }
  }
  return uses;
}

export function withoutReceiver(method: FunctionType): FunctionType {
  return method.role === "staticMethod"
    ? method
    : changeFunction(method, {
        parameters: method.parameters.slice(method.parameters[0]?.mode === "variadic" ? 0 : 1),
      });
}

function compose(outer: Polarity, inner: Polarity): Polarity {
  const flipped = ((inner & OUTPUT) << 1) | ((inner & INPUT) >> 1);
  return (outer & OUTPUT ? inner : 0) | (outer & INPUT ? flipped : 0);
}

/** The positions in which a type mentions a variable, given the position of the type itself. */
export function occurrences(
  type: Type,
  variable: TypeVariable,
  position: Polarity,
  lookup: (cls: ClassInfo, index: number) => Polarity,
): Polarity {
  if (!hasVariables(type) || position === 0) return 0;
  const within = (parts: readonly Type[], at = position): Polarity =>
    parts.reduce((sum, part) => sum | occurrences(part, variable, at, lookup), 0);
  switch (type.kind) {
    case "variable":
      return type === variable ? position : 0;
    case "instance":
      return type.args.reduce(
        (sum, arg, i) => sum | (hasVariables(arg) ? within([arg], compose(position, lookup(type.cls, i))) : 0),
        0,
      );
    case "alias":
      return within(type.args, compose(position, BOTH));
    case "tuple":
      return within(type.elements);
    case "union":
      return within(type.arms);
    case "overloaded":
      return within(type.overloads);
    case "class":
      return within([type.instance]);
    case "typeForm":
      return within([type.denoted]);
    case "guard":
      return within([type.guarded], type.form === "TypeIs" ? BOTH : position);
    case "function": {
      const inputs = [...type.parameters.map((parameter) => parameter.type), type.paramSpec ?? NONE];
      // The value of a `ParamSpec` is its parameters themselves, not a callable that takes them.
      return type.role === "parameterList"
        ? within(inputs)
        : within(inputs, compose(position, INPUT)) | within([resultWithin(type)]);
    }
    default:
      return 0;
  }
}

/** Functions with inferred returns may return each other without end, so such a result is not followed. */
function resultWithin(signature: FunctionType): Type {
  const result = returnTypeOf(signature);
  if (typeof signature.returns !== "function") return result;
  return mentionsFunction(result) ? NONE : result;
}

function mentionsFunction(type: Type): boolean {
  const parts =
    type.kind === "union"
      ? type.arms
      : type.kind === "instance"
        ? type.args
        : type.kind === "tuple"
          ? type.elements
          : [];
  return type.kind === "function" || type.kind === "overloaded" || parts.some(mentionsFunction);
}

export function declaredPolarity(checker: Checker): (cls: ClassInfo, index: number) => Polarity {
  return (cls, index) => polarityOf(varianceOf(checker, cls, index));
}
