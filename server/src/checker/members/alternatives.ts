import { MAX_ALTERNATIVES } from "../../limits";
import { UNKNOWN } from "../../types/create";
import { isSameType } from "../../types/same";
import type { Type } from "../../types/type";
import type { Checker } from "../engine/checker";
import { suppliedBySeveral } from "../leniency";
import { joinTypes } from "../relations/join";

/**
 * The type of what several subclasses or callers each supply in their own way. A line that uses it may be meant for
 * only some of them, so it is wrong only if it is wrong for all.
 */
export function oneOf(checker: Checker, types: readonly Type[]): Type {
  const distinct: Type[] = [];
  for (const type of types) {
    const widened = checker.standard.widen(type);
    if (type.kind !== "never" && !distinct.some((other) => isSameType(other, widened))) distinct.push(widened);
    if (distinct.length > MAX_ALTERNATIVES) return UNKNOWN;
  }
  const joined = joinTypes(checker, distinct);
  if (joined.kind === "never") return UNKNOWN;
  return distinct.length > 1 && joined.kind === "union" ? suppliedBySeveral(joined) : joined;
}
