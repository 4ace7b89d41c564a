import { nominalInstance } from "../../types/create";
import { recordIn } from "../../types/details";
import type { ClassInfo, InstanceType, Type } from "../../types/type";
import { derivesFrom } from "../declarations/classes";
import { anyValueOf, type TypedDictItem, typedDictShape, type TypedDictShape } from "../declarations/typed-dicts";
import type { Checker } from "../engine/checker";
import { assuming, isAssignable, isEquivalent } from "./assignable";
import { fitsTypedDict } from "./records";
import type { Solver } from "./solver";

export type ItemRules = Pick<TypedDictItem, "type" | "isRequired" | "isReadOnly">;

/** What the keys that a TypedDict does not list hold. */
export function extraItemOf(checker: Checker, { extra }: TypedDictShape): ItemRules {
  return extra ?? { type: checker.standard.object, isRequired: false, isReadOnly: true };
}

/** An item that can be written must match exactly, and one that can be deleted must not be required. */
export function isItemAssignable(checker: Checker, given: ItemRules, wanted: ItemRules, solver?: Solver): boolean {
  if (wanted.isRequired && !given.isRequired) return false;
  if (wanted.isReadOnly) return isAssignable(checker, given.type, wanted.type, solver);
  return (
    !given.isReadOnly &&
    given.isRequired === wanted.isRequired &&
    isEquivalent(checker, given.type, wanted.type, solver)
  );
}

export function isTypedDictAssignable(
  checker: Checker,
  source: Type,
  target: InstanceType,
  solver: Solver | undefined,
): boolean {
  const given = typedDictShape(checker, source);
  const wanted = typedDictShape(checker, target);
  const record = recordIn(source);
  if (record && wanted) return fitsTypedDict(checker, record, wanted, solver);
  if (!given || !wanted || source.kind !== "instance") return false;
  if (target.args.length === 0 && derivesFrom(checker, source.cls, target.cls)) return true;
  const [givenExtra, wantedExtra] = [extraItemOf(checker, given), extraItemOf(checker, wanted)];
  return assuming(
    checker,
    source,
    target,
    () =>
      [...wanted.items].every(
        ([key, item]) =>
          (wanted.isPartial && !given.items.has(key)) ||
          isItemAssignable(checker, given.items.get(key) ?? givenExtra, item, solver),
      ) &&
      [...given.items].every(
        ([key, item]) => wanted.items.has(key) || isItemAssignable(checker, item, wantedExtra, solver),
      ) &&
      ((wanted.isPartial && !given.extra) || isItemAssignable(checker, givenExtra, wantedExtra, solver)),
  );
}

/** The value type, if every key is as freely written and deleted as a `dict`'s. */
export function dictValueOf(checker: Checker, { items, extra }: TypedDictShape): Type | undefined {
  if (!extra || extra.isReadOnly || extra.type.kind === "never") return undefined;
  return [...items.values()].every((item) => isItemAssignable(checker, item, extra)) ? extra.type : undefined;
}

/** A TypedDict whose extra items are known is a more exact mapping than the `Mapping[str, object]` that it derives from. */
export function typedDictAsMapping(
  checker: Checker,
  source: InstanceType,
  wanted: ClassInfo,
): InstanceType | undefined {
  const shape = typedDictShape(checker, source);
  if (!shape?.extra) return undefined;
  const { standard } = checker;
  const value = dictValueOf(checker, shape);
  const cls = standard.get(value ? "dict" : "typing.Mapping");
  return derivesFrom(checker, cls, wanted)
    ? nominalInstance(cls, [standard.str, value ?? anyValueOf(checker, shape)])
    : undefined;
}
