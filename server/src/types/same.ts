import { declaredLiteral } from "./create";
import { type FunctionType, Has, isDynamic, returnTypeOf, takesKeyword, type Type } from "./type";

/** Equality up to the order of arms, the freshness of literals, and `Any` against `Unknown`. */
export function isSameType(left: Type, right: Type): boolean {
  if (left === right) return true;
  if (((left.flags | right.flags) & Has.Structure) === 0) return false;
  switch (left.kind) {
    case "any":
    case "unknown":
      return isDynamic(right);
    case "literal":
      return right.kind === "literal" && declaredLiteral(left) === declaredLiteral(right);
    case "instance":
      // A fresh instance carries a signature of its own, as a `partial` does.
      if (left.flags & right.flags & Has.Fresh) return false;
      if (right.kind !== "instance" || left.details !== right.details) return false;
      return left.cls === right.cls && areSameTypes(left.args, right.args);
    case "alias":
      return right.kind === "alias" && left.alias === right.alias && areSameTypes(left.args, right.args);
    case "tuple":
      return right.kind === "tuple" && left.variadic === right.variadic && areSameTypes(left.elements, right.elements);
    case "class":
      return right.kind === "class" && isSameType(left.instance, right.instance);
    case "union":
      return right.kind === "union" && areSameSets(left.arms, right.arms);
    case "intersection":
      return right.kind === "intersection" && areSameSets(left.parts, right.parts);
    case "function":
      return right.kind === "function" && isSameSignature(left, right);
    case "overloaded":
      return right.kind === "overloaded" && areSameTypes(left.overloads, right.overloads);
    case "property":
      return right.kind === "property" && isSameType(left.getter, right.getter);
    case "guard":
      return right.kind === "guard" && left.form === right.form && isSameType(left.guarded, right.guarded);
    case "typeForm":
      return right.kind === "typeForm" && isSameType(left.denoted, right.denoted);
    default:
      return false;
  }
}

export function areSameTypes(left: readonly Type[], right: readonly Type[]): boolean {
  return left.length === right.length && left.every((type, i) => isSameType(type, right[i] ?? type));
}

function areSameSets(left: readonly Type[], right: readonly Type[]): boolean {
  if (left.length !== right.length) return false;
  const identical = new Set(right);
  return left.every((type) => identical.has(type) || right.some((other) => isSameType(type, other)));
}

function isSameSignature(left: FunctionType, right: FunctionType): boolean {
  if (left.parameters.length !== right.parameters.length || left.paramSpec !== right.paramSpec) return false;
  // Inferring a return type in order to compare it could run any amount of code, and the definition settles it.
  const isInferred = typeof left.returns === "function" || typeof right.returns === "function";
  if (isInferred ? left.definition !== right.definition : !isSameType(returnTypeOf(left), returnTypeOf(right)))
    return false;
  return left.parameters.every((parameter, i) => {
    const other = right.parameters[i];
    return (
      other?.mode === parameter.mode &&
      other.hasDefault === parameter.hasDefault &&
      (other.name === parameter.name || !takesKeyword(parameter)) &&
      isSameType(parameter.type, other.type)
    );
  });
}
