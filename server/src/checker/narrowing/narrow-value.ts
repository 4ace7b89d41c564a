/** Narrowing by a value's truth, identity, equality, membership or length. */
import { MAX_TUPLE_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";
import { declaredLiteral, intersectionOf, NEVER, nominalInstance, tupleOf } from "../../types/create";
import { itemsAtLength, shortestLength } from "../../types/tuples";
import {
  isDynamic,
  isEnumLiteral,
  isInstanceOf,
  isVariadicVariable,
  type LiteralType,
  returnTypeOf,
  stringValueOf,
  type Type,
} from "../../types/type";
import { armsOf, filterArms, mapArms, unionOf, unionOfDistinct } from "../../types/union";
import { findMember } from "../declarations/class-members";
import { derivesFrom, isFinalClass, shapeOf, tupleShapeOf } from "../declarations/classes";
import { literalArms } from "../declarations/enums";
import { isSingletonClass } from "../declarations/special-forms";
import { typedDictShape } from "../declarations/typed-dicts";
import type { Checker } from "../engine/checker";
import { cached, defineSlot } from "../engine/type-cache";
import { itemOfIterable } from "../expressions/iteration";
import { specialMethod } from "../members/members";
import { isAssignable } from "../relations/assignable";
import { upperBoundOf } from "../relations/runtime-class";

const TRUTH = defineSlot<undefined, boolean | undefined>((checker, type) => {
  const tuple = tupleShapeOf(checker, type);
  const method = specialMethod(checker, type, "__bool__")?.type;
  if (tuple && !method) return shortestLength(tuple) > 0 ? true : tuple.elements.length === 0 ? false : undefined;
  const result = method?.kind === "function" && typeof method.returns !== "function" ? returnTypeOf(method) : undefined;
  if (method) return result?.kind === "literal" && typeof result.value === "boolean" ? result.value : undefined;
  if (type.kind !== "instance" || type.cls.known === "object" || shapeOf(checker, type.cls).isProtocol)
    return undefined;
  return specialMethod(checker, type, "__len__") ? undefined : true;
});

/** Whether every value of the arm is true, every one is false, or neither. */
export function truthOf(checker: Checker, arm: Type): boolean | undefined {
  switch (arm.kind) {
    case "none":
      return false;
    case "literal":
      return isEnumLiteral(arm)
        ? shapeOf(checker, arm.cls).mro.some(({ cls }) => cls.known === "int" || cls.known === "str")
          ? undefined
          : cached(checker, TRUTH, nominalInstance(arm.cls), undefined)
        : Boolean(arm.value);
    case "instance":
    case "tuple":
      return cached(checker, TRUTH, arm, undefined);
    case "class":
    case "module":
    case "overloaded":
    case "function":
      return true;
    default:
      return undefined;
  }
}

export function narrowByTruth(checker: Checker, type: Type, branch: boolean): Type {
  return mapArms(type, (arm) => {
    if (isInstanceOf(arm, "bool")) return checker.standard.literal(branch);
    if (arm.kind === "variable")
      return narrowVariable(checker, arm, (bound) =>
        filterArms(bound, (choice) => truthOf(checker, choice) !== !branch || (!branch && choice.kind === "instance")),
      );
    return truthOf(checker, arm) === !branch ? NEVER : arm;
  });
}

/** A variable is narrowed through its bound, and stays itself as well. */
export function narrowVariable(checker: Checker, variable: Type, narrow: (bound: Type) => Type): Type {
  const bound = upperBoundOf(checker, variable);
  const narrowed = narrow(bound);
  return narrowed === bound ? variable : mapArms(narrowed, (arm) => intersectionOf([variable, arm]));
}

/** Whether the type has exactly one value. */
export function isSingleton(checker: Checker, type: Type): boolean {
  if (type.kind === "literal") return isEnumLiteral(type) || typeof type.value === "boolean";
  return type.kind === "none" || (type.kind === "instance" && isSingletonClass(type.cls));
}

/** What is left of a type once one value, of a literal or singleton type, is ruled out. */
function without(checker: Checker, type: Type, value: Type): Type {
  const identity = value.kind === "literal" ? declaredLiteral(value) : value;
  return mapArms(type, (arm) => {
    if (arm.kind === "literal") return declaredLiteral(arm) === identity ? NEVER : arm;
    if (arm === value) return NEVER;
    if (arm.kind === "variable") return narrowVariable(checker, arm, (bound) => without(checker, bound, value));
    if (arm.kind === "intersection") return arm.parts.includes(value) || arm.parts.includes(identity) ? NEVER : arm;
    const members =
      arm.kind === "instance" && value.kind === "literal" && arm.cls === value.cls
        ? literalArms(checker, arm)
        : undefined;
    return members ? unionOfDistinct(members.filter((member) => member !== identity)) : arm;
  });
}

export function narrowByIdentity(checker: Checker, type: Type, other: Type, branch: boolean): Type {
  const [only, second] = (other.kind === "instance" ? literalArms(checker, other) : undefined) ?? [];
  if (only && !second) return narrowByIdentity(checker, type, only, branch);
  if (!isSingleton(checker, other)) return narrowByOtherIdentity(checker, type, other, branch);
  if (!branch) return without(checker, type, other);
  const value = other.kind === "literal" ? declaredLiteral(other) : other;
  return mapArms(type, (arm) => {
    if (arm.kind === "variable")
      return narrowVariable(checker, arm, (bound) => narrowByIdentity(checker, bound, other, true));
    // What is not known stays so, or a default of `None` tested for would spread to everything that the value meets.
    if (isDynamic(arm)) return other.kind === "none" ? arm : value;
    if (arm.kind === "intersection")
      return arm.parts.every((part) => narrowByIdentity(checker, part, other, true).kind !== "never") ? arm : NEVER;
    return isAssignable(checker, value, arm) ? (arm.kind === "literal" ? arm : value) : NEVER;
  });
}

function narrowByOtherIdentity(checker: Checker, type: Type, other: Type, branch: boolean): Type {
  if (other.kind === "class" && other.form === "bare") {
    const isSame = (arm: Type): boolean =>
      arm.kind === "class" &&
      arm.instance.kind === "instance" &&
      other.instance.kind === "instance" &&
      arm.instance.cls === other.instance.cls;
    const isExact = (arm: Type): boolean =>
      arm.kind === "class" &&
      (arm.form !== "subclasses" || (arm.instance.kind === "instance" && isFinalClass(checker, arm.instance.cls)));
    if (!branch) return filterArms(type, (arm) => !(isSame(arm) && isExact(arm)));
    return mapArms(type, (arm) =>
      isDynamic(arm) || arm.kind === "variable" || (arm.kind === "class" && arm.instance.kind === "variable")
        ? arm
        : isSame(arm) || isAssignable(checker, other, arm)
          ? other
          : NEVER,
    );
  }
  // Beside other arms, a plain `object` is the marker that `object()` made for this very test.
  if (!branch && isInstanceOf(other, "object") && type.kind === "union")
    return filterArms(type, (arm) => arm !== other);
  if (!branch || isDynamic(other)) return type;
  const narrowed = filterArms(type, (arm) =>
    armsOf(other).some((value) => isAssignable(checker, value, arm) || isAssignable(checker, arm, value)),
  );
  return narrowed.kind === "never" ? type : narrowed;
}

function hasCustomEquality(checker: Checker, arm: Type): boolean {
  return (
    arm.kind !== "instance" ||
    shapeOf(checker, arm.cls).hasUnknownBase ||
    findMember(checker, arm.cls, "__eq__")?.owner.known === ""
  );
}

export function narrowByEquality(checker: Checker, type: Type, other: Type, branch: boolean): Type {
  if (other.kind === "none") return narrowByIdentity(checker, type, other, branch);
  if (other.kind === "literal")
    return branch ? mapArms(type, (arm) => equalTo(checker, arm, other)) : without(checker, type, other);
  if (!branch) return type;
  const values = armsOf(other);
  if (values.length > 0 && values.every((value) => value.kind === "literal" || value.kind === "none"))
    return unionOf(values.map((value) => narrowByEquality(checker, type, value, true)));
  const mayBeNone = values.some(
    (value) => value.kind === "none" || isDynamic(value) || value.kind === "variable" || isInstanceOf(value, "object"),
  );
  return mayBeNone || values.length === 0 ? type : filterArms(type, (arm) => arm.kind !== "none");
}

function equalTo(checker: Checker, arm: Type, value: LiteralType): Type {
  if (arm.kind === "none") return NEVER;
  if (arm.kind === "literal") {
    if (arm.cls === value.cls) return arm.value === value.value ? arm : NEVER;
    // An `IntEnum` member equals its number, and `True` equals 1.
    const isNumeric = typeof arm.value !== "string" && typeof value.value !== "string";
    return isEnumLiteral(arm) !== isEnumLiteral(value) || (isNumeric && Number(arm.value) === Number(value.value))
      ? arm
      : NEVER;
  }
  if (arm.kind === "literalString" && value.cls.known === "str") return value;
  if (arm.kind !== "instance") return arm;
  if (arm.cls === value.cls) return isEnumLiteral(value) && !literalArms(checker, arm) ? arm : value;
  const isUnrelated =
    !hasCustomEquality(checker, arm) &&
    isEnumLiteral(value) &&
    !derivesFrom(checker, value.cls, arm.cls) &&
    shapeOf(checker, arm.cls).isEnum;
  return isUnrelated ? NEVER : arm;
}

/** `x in container`. `values` are the container's items, when the expression lists them all. */
export function narrowByMembership(
  checker: Checker,
  type: Type,
  container: Type,
  values: readonly Type[] | undefined,
  branch: boolean,
): Type {
  const isExact = (value: Type): boolean => value.kind === "literal" || value.kind === "none";
  if (!branch)
    return (values ?? [])
      .filter((value) => isExact(value) || isSingleton(checker, value))
      .reduce((rest, value) => without(checker, rest, value), type);
  const item = values
    ? unionOf(values)
    : mapArms(container, (arm) => itemOfIterable(checker, arm) ?? checker.standard.object);
  if (item.kind === "never" || armsOf(item).some(isDynamic)) return type;
  const narrowed = narrowByEquality(checker, type, item, true);
  if (armsOf(item).every(isExact))
    return filterArms(
      narrowed,
      (arm) => isExact(arm) || isDynamic(arm) || !armsOf(narrowed).some(isExact) || isAssignable(checker, item, arm),
    );
  const fitting = filterArms(narrowed, (arm) =>
    armsOf(item).some((value) => isAssignable(checker, value, arm) || isAssignable(checker, arm, value)),
  );
  return fitting.kind === "never" ? narrowed : fitting;
}

/** `"key" in x`, where the arms of `x` are TypedDicts. */
export function narrowByKey(checker: Checker, type: Type, keyType: Type, branch: boolean): Type {
  const key = stringValueOf(keyType);
  if (key === undefined) return type;
  const isDeclared = armsOf(type).some((arm) => typedDictShape(checker, arm)?.items.has(key));
  return filterArms(type, (arm) => {
    const shape = typedDictShape(checker, arm);
    if (!shape) return true;
    return branch
      ? shape.items.has(key) || (shape.extra ? shape.extra.type.kind !== "never" : !isDeclared)
      : shape.items.get(key)?.isRequired !== true;
  });
}

const LENGTH_TESTS: Partial<Record<ast.ComparisonOperator, (length: number, limit: number) => boolean>> = {
  "==": (length, limit) => length === limit,
  "!=": (length, limit) => length !== limit,
  "<": (length, limit) => length < limit,
  "<=": (length, limit) => length <= limit,
  ">": (length, limit) => length > limit,
  ">=": (length, limit) => length >= limit,
};

export function narrowByLength(
  checker: Checker,
  type: Type,
  operator: ast.ComparisonOperator,
  limit: number,
  branch: boolean,
): Type {
  const test = LENGTH_TESTS[operator];
  if (!test || limit > MAX_TUPLE_LENGTH) return type;
  return mapArms(type, (arm) => {
    const tuple = arm.kind === "variable" ? undefined : tupleShapeOf(checker, arm);
    if (!tuple) return arm;
    const shortest = shortestLength(tuple);
    if (tuple.variadic < 0) return test(shortest, limit) === branch ? arm : NEVER;
    if (operator !== (branch ? "==" : "!="))
      return [shortest, Math.max(shortest, limit), shortest + limit + 1].some(
        (length) => test(length, limit) === branch,
      )
        ? arm
        : NEVER;
    const items = itemsAtLength(tuple, limit);
    return !items ? NEVER : arm.kind === "tuple" && !tuple.elements.some(isVariadicVariable) ? tupleOf(items) : arm;
  });
}
