import { MAX_RECORD_ARMS, MAX_STRUCTURAL_ARMS } from "../../limits";
import { declaredLiteral, nominalInstance, tupleOf } from "../../types/create";
import { recordIn, withoutDetails } from "../../types/details";
import { Has, isDynamic, isEnumLiteral, type Type } from "../../types/type";
import { filterArms, mapArms, unionOf } from "../../types/union";
import { literalArms } from "../declarations/enums";
import type { Checker } from "../engine/checker";
import { mergeRecords } from "./records";

/** The union of types that meet in the flow, without the arms that only repeat what another says better. */
export function joinTypes(checker: Checker, types: readonly Type[]): Type {
  let joined = withDetailsMerged(checker, unionOf(types), MAX_RECORD_ARMS);
  if (joined.kind !== "union") return joined;
  const { arms } = joined;
  const first = arms.find((arm) => arm.kind === "literal" && isEnumLiteral(arm));
  if (first?.kind === "literal") {
    const whole = nominalInstance(first.cls);
    const isMember = (arm: Type): boolean => arm.kind === "literal" && arm.cls === first.cls;
    if (arms.filter(isMember).length === literalArms(checker, whole)?.length)
      joined = mapArms(joined, (arm) => (isMember(arm) ? whole : arm));
  }
  if (arms.length > MAX_STRUCTURAL_ARMS || !arms.some(mayBeSubsumed)) return joined;
  return filterArms(
    joined,
    (arm) => !mayBeSubsumed(arm) || !arms.some((other) => other !== arm && isSubsumed(arm, other)),
  );
}

/** The same for the items of one container, where all the records become one. */
export function joinItems(checker: Checker, types: readonly Type[]): Type {
  return joinTypes(checker, [withDetailsMerged(checker, unionOf(types), 1)]);
}

function withDetailsMerged(checker: Checker, type: Type, mostRecords: number): Type {
  if (type.kind !== "union" || !type.arms.some((arm) => arm.kind === "instance" && arm.details)) return type;
  const { arms } = type;
  const records = arms.flatMap((arm) => recordIn(arm) ?? []);
  const merged = records.length > mostRecords ? mergeRecords(checker, records) : undefined;
  return mapArms(type, (arm) => {
    if (arm.kind !== "instance" || !arm.details) return arm;
    if (arm.details.kind === "record") return merged ?? arm;
    return arms.some((other) => other !== arm && other.kind === "instance" && other.cls === arm.cls)
      ? withoutDetails(arm)
      : arm;
  });
}

function mayBeSubsumed(arm: Type): boolean {
  return (
    arm.kind === "intersection" || arm.kind === "tuple" || (arm.kind === "instance" && (arm.flags & Has.Unknown) !== 0)
  );
}

/** An empty display beside a container of the same class, or an intersection beside one of its parts. */
function isSubsumed(arm: Type, other: Type): boolean {
  if (arm.kind === "intersection") return arm.parts.includes(other);
  if (arm.kind === "tuple")
    return arm.elements.length === 0 && other.kind === "tuple" && other.variadic === 0 && other.elements.length === 1;
  if (arm.kind !== "instance" || other.kind !== "instance" || arm.cls !== other.cls) return false;
  return arm.args.every((arg) => arg.kind === "unknown") && !other.args.every(isDynamic);
}

/** As `widen`, but a `False`, `0` or `""` beside values of other classes stays: it stands for "none", and tests as false. */
export function widenKeepingFalse({ standard }: Checker, type: Type): Type {
  if (type.kind !== "union") return standard.widen(type);
  const hasSeveralTuples = type.arms.filter(({ kind }) => kind === "tuple").length > 1;
  // Of `(True, value)` and `(False, error)`, the flag says which it is.
  const widenItem = (item: Type): Type =>
    item.kind === "literal" && item.cls.known === "bool" ? declaredLiteral(item) : standard.widen(item);
  return mapArms(type, (arm) => {
    if (arm.kind === "tuple" && hasSeveralTuples) return tupleOf(arm.elements.map(widenItem), arm.variadic);
    if (arm.kind !== "literal" || arm.value || isEnumLiteral(arm)) return standard.widen(arm);
    const isOther = (other: Type): boolean =>
      other.kind !== "none" && !isDynamic(other) && (other.kind !== "literal" || other.cls !== arm.cls);
    return type.arms.some(isOther) ? declaredLiteral(arm) : standard.widen(arm);
  });
}
