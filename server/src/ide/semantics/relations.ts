/** How types relate, and what a type is made of. */
import type { Checker } from "../../checker/engine/checker";
import { isAssignable as isAssignableWith } from "../../checker/relations/assignable";
import { upperBoundOf } from "../../checker/relations/runtime-class";
import { isDynamic, type Type } from "../../types/type";
import { armsOf } from "../../types/union";

export { asAncestor, tupleShapeOf } from "../../checker/declarations/classes";
export { itemFor, typedDictShape } from "../../checker/declarations/typed-dicts";
export { itemOfIterable } from "../../checker/expressions/iteration";
export { literalArms } from "../../checker/libraries/enums";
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
