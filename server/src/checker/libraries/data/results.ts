/** The data libraries annotate a result with all that it could ever be. Their users know which of those they get. */
import type { Scope } from "../../../scopes/scope";
import { ANY, instanceOf, NONE, tupleOf } from "../../../types/create";
import { isDynamic, isInstanceOf, type Type, type UnionType } from "../../../types/type";
import { armsOf, filterArms, mapArms, optionalOf, unionOf } from "../../../types/union";
import type { Checker } from "../../engine/checker";
import { anyArray, chosenByData } from "../../leniency";
import { importedInstance } from "../imported";
import { isArrayLike, isClassOf, packageOf } from "./packages";

const PACKAGES = new Set(["pandas", "matplotlib", "mpl_toolkits", "scipy", "seaborn", "sklearn"]);

export function usableResult(checker: Checker, scope: Scope, declared: Type): Type | undefined {
  const name = packageOf(checker, scope);
  if (PACKAGES.has(name)) return usable(checker, scope, declared);
  // Other libraries write `ArrayLike` for a result of the argument's own kind, which may be one of pandas's.
  return name !== "" && isArrayLike(declared) ? anyArray(importedInstance(checker, scope, "numpy.ndarray")) : undefined;
}

/** scipy and scikit-learn also take other libraries' arrays, under this name. Given numpy's, they give numpy's. */
function isPortableArray(type: Type): boolean {
  return type.kind === "instance" && /\.array_api_\w+\..*\.Array$/.test(type.cls.fullName);
}

/** A label may be of any class, and pandas says so with one of these. */
function isLabel(type: Type): boolean {
  return isInstanceOf(type, "typing.Hashable") || isInstanceOf(type, "object");
}

/** A union that lists every kind of value that a table can hold says nothing of this one. */
function isCell({ arms }: UnionType): boolean {
  return ["str", "float", "datetime.timedelta"].every((name) => arms.some((arm) => isInstanceOf(arm, name)));
}

/** `NaT` stands in for a date as `nan` does for a number, and has the same attributes. */
function withoutNaT(type: UnionType): Type {
  return filterArms(type, (arm) => arm.kind !== "instance" || arm.cls.name !== "NaTType");
}

function usable(checker: Checker, scope: Scope, type: Type): Type {
  const inner = (part: Type): Type => usable(checker, scope, part);
  if (isArrayLike(type) || isPortableArray(type)) {
    const array = importedInstance(checker, scope, "numpy.ndarray");
    return armsOf(type).includes(NONE) ? optionalOf(array) : array;
  }
  if (isLabel(type)) return ANY;
  if (type.kind === "union")
    return isCell(type) || type.arms.some(isLabel) ? ANY : chosenByData(mapArms(withoutNaT(type), inner));
  if (type.kind === "tuple") return tupleOf(type.elements.map(inner), type.variadic);
  return type.kind === "instance" && type.args.length > 0 && (type.cls.known || isClassOf(checker, type.cls, "pandas"))
    ? instanceOf(type.cls, type.args.map(inner))
    : type;
}

function isData(checker: Checker, arm: Type): boolean {
  return arm.kind === "instance" && (isClassOf(checker, arm.cls, "pandas") || isClassOf(checker, arm.cls, "numpy"));
}

/** Anyone's function may give a number for a column and a column for a frame, and its caller knows which it passed. */
export function resultByShape(checker: Checker, { arms }: UnionType): Type | undefined {
  const isPlain = (arm: Type): boolean =>
    arm === NONE || isDynamic(arm) || ["int", "float", "bool"].some((name) => isInstanceOf(arm, name));
  return arms.some((arm) => isData(checker, arm)) && arms.every((arm) => isPlain(arm) || isData(checker, arm))
    ? chosenByData(unionOf(arms))
    : undefined;
}
