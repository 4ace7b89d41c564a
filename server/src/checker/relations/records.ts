/** How records are built, merged and compared. */
import { MAX_RECORD_KEYS } from "../../limits";
import { instanceOf, nominalInstance, OPEN, tupleOf, UNKNOWN } from "../../types/create";
import { recordOf, withoutDetails } from "../../types/details";
import { type InstanceType, isDynamic, type RecordDetails, type RecordItem, type Type } from "../../types/type";
import { mapArms, unionOf } from "../../types/union";
import { itemFor, type TypedDictShape } from "../declarations/typed-dicts";
import { Checker } from "../engine/checker";
import { pickedFrom, placeholderFor } from "../leniency";
import { isAssignable } from "./assignable";
import { joinTypes } from "./join";
import { Solver } from "./solver";

/** A record is closed when all the code that can reach it has been seen, so that it has no other keys. */
export function recordWith(checker: Checker, items: RecordDetails["items"], extent: "open" | "closed"): InstanceType {
  const { standard } = checker;
  const types = [...items.values()].map(({ type }) => type);
  const values = joinTypes(checker, [mapArms(unionOf(types), (arm) => standard.widen(arm))]);
  const value = values.kind === "none" ? placeholderFor(UNKNOWN) : values;
  const dict = nominalInstance(standard.get("dict"), [standard.str, unionOf([value, OPEN])]);
  return recordOf(dict, { items, isClosed: extent === "closed" });
}

/** One record that stands for all of these. A key that they give different kinds of value tells nothing certain. */
export function mergeRecords(checker: Checker, records: readonly RecordDetails[]): Type {
  const columns = new Map<string, RecordItem[]>();
  for (const { items } of records)
    for (const [key, item] of items) if (!columns.get(key)?.push(item)) columns.set(key, [item]);
  const items = new Map<string, RecordItem>();
  for (const [key, column] of columns) {
    const types = [...new Set(column.map(({ type }) => type))];
    const type =
      types.length > 1
        ? joinTypes(
            checker,
            types.map((each) => checker.standard.widen(each)),
          )
        : unionOf(types);
    const isRequired = column.length === records.length && column.every((item) => item.isRequired);
    items.set(key, { type: types.length > 1 ? pickedFrom(type) : type, isRequired });
  }
  const merged = recordWith(checker, items, "open");
  return items.size > MAX_RECORD_KEYS ? withoutDetails(merged) : merged;
}

/** Whether a record may stand where a TypedDict is declared. */
export function fitsTypedDict(
  checker: Checker,
  { items }: RecordDetails,
  shape: TypedDictShape,
  solver?: Solver,
): boolean {
  return (
    [...shape.items].every(([key, { isRequired }]) => !isRequired || items.has(key)) &&
    [...items].every(([key, { type }]) => {
      const wanted = itemFor(shape, key);
      return wanted !== undefined && isAssignable(checker, opened(type), wanted.type, solver);
    })
  );
}

/** A container made in place has no declared item type, so it may serve as a container of anything that holds its items. */
export function opened(type: Type): Type {
  return mapArms(type, (arm) => {
    if (arm.kind === "tuple") return tupleOf(arm.elements.map(opened), arm.variadic);
    if (arm.kind !== "instance" || arm.details || !["list", "set", "dict"].includes(arm.cls.known)) return arm;
    return instanceOf(
      arm.cls,
      arm.args.map((arg) => (isDynamic(arg) ? arg : unionOf([opened(arg), OPEN]))),
    );
  });
}
