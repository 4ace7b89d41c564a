import { MAX_IMPLICIT_CALLS } from "../../limits";
import { UNKNOWN } from "../../types/create";
import { isDynamic, type Type } from "../../types/type";
import { mapArms } from "../../types/union";
import { constructorAsCallable } from "../calls/constructors";
import type { Checker } from "../engine/checker";
import { upperBoundOf } from "../relations/runtime-class";
import { specialMethod } from "./members";

/** The signatures that calling the value runs: a function, overloads, a union of those, or something dynamic. */
export function callableOf(checker: Checker, type: Type, depth = 0): Type | undefined {
  if (type.kind === "function" || type.kind === "overloaded" || isDynamic(type)) return type;
  if (depth > MAX_IMPLICIT_CALLS) return UNKNOWN;
  if (type.kind === "class") return constructorAsCallable(checker, type);
  if (type.kind === "intersection")
    return type.parts.map((part) => callableOf(checker, part, depth + 1)).find((callable) => callable !== undefined);
  if (type.kind === "union") {
    const callables = new Map(type.arms.map((arm) => [arm, callableOf(checker, arm, depth + 1)]));
    return [...callables.values()].includes(undefined)
      ? undefined
      : mapArms(type, (arm) => callables.get(arm) ?? UNKNOWN);
  }
  const bound = upperBoundOf(checker, type);
  if (bound !== type && bound.kind !== "instance") return callableOf(checker, bound, depth + 1);
  const method = specialMethod(checker, type, "__call__");
  return method && callableOf(checker, method.type, depth + 1);
}
