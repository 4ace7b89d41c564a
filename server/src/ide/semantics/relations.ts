/** How types relate, and what a type is made of. */
import type { Checker } from "../../checker/engine/checker";
import { isAssignable as isAssignableWith } from "../../checker/relations/assignable";
import { upperBoundOf } from "../../checker/relations/runtime-class";
import { nominalInstance, tupleOf } from "../../types/create";
import { isDynamic, type Type } from "../../types/type";
import { armsOf, shownArms, unionOf } from "../../types/union";

export { asAncestor, tupleShapeOf } from "../../checker/declarations/classes";
export { itemFor, typedDictShape } from "../../checker/declarations/typed-dicts";
export { itemOfIterable } from "../../checker/expressions/iteration";
export { literalArms } from "../../checker/declarations/enums";
export { runtimeInstance, upperBoundOf } from "../../checker/relations/runtime-class";

/** Type variables stand for themselves: nothing is solved. */
export function isAssignable(checker: Checker, source: Type, target: Type): boolean {
  return isAssignableWith(checker, source, target);
}

/** Whether a value could have both types, as far as their arms show. */
export function overlaps(checker: Checker, left: Type, right: Type): boolean {
  const isRelated = (one: Type, other: Type): boolean =>
    isDynamic(one) || isDynamic(other)
      ? one.kind !== "none" && other.kind !== "none"
      : isAssignable(checker, one, other) || isAssignable(checker, other, one);
  return armsOf(left).some((one) => armsOf(right).some((other) => one === other || isRelated(one, other)));
}

/** The arms of a union, the parts of an intersection, and the bound of a type variable. */
export function constituentsOf(checker: Checker, type: Type): Type[] {
  return armsOf(upperBoundOf(checker, type)).flatMap((arm) =>
    arm.kind === "intersection" ? arm.parts.flatMap((part) => constituentsOf(checker, part)) : [arm],
  );
}

/** The type and every type that it is built from. Return types that are inferred are not looked into. */
export function typesWithin(checker: Checker, type: Type): Type[] {
  const found = new Set([type]);
  for (const each of found) for (const part of ingredientsOf(checker, each)) found.add(part);
  return [...found];
}

function ingredientsOf(checker: Checker, type: Type): readonly Type[] {
  switch (type.kind) {
    case "instance":
    case "alias":
      return type.args;
    case "union":
      return type.arms;
    case "intersection":
      return type.parts;
    case "tuple":
      return type.elements;
    case "class":
      return [type.instance];
    case "variable":
      return [upperBoundOf(checker, type)];
    case "overloaded":
      return type.overloads;
    case "function":
      return [
        ...type.parameters.map((each) => each.type),
        ...(typeof type.returns === "function" ? [] : [type.returns]),
      ];
    default:
      return [];
  }
}

/** As a person would write it: `list[Base]` for `list[Base | Sub]`, and `float` for `float | Literal[0]`. */
export function withoutCoveredArms(checker: Checker, type: Type): Type {
  const simplify = (part: Type): Type => withoutCoveredArms(checker, part);
  if (type.kind === "tuple") return tupleOf(type.elements.map(simplify), type.variadic);
  if (type.kind === "instance") return type.args.length > 0 ? nominalInstance(type.cls, type.args.map(simplify)) : type;
  if (type.kind !== "union") return type;
  const arms = shownArms(type).map(simplify);
  // Of two arms that cover each other, as `list[Any]` and `list[int]` do, neither says all that the other does.
  const covers = (wide: Type, narrow: Type): boolean =>
    isAssignable(checker, narrow, wide) && !isAssignable(checker, wide, narrow);
  return unionOf(arms.filter((arm) => !arms.some((other) => covers(other, arm))));
}
