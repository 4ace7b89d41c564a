/** Enums, dataclasses and the other classes that `checker/libraries/` knows. */
import { printType } from "../../types/print";
import type { Type } from "../../types/type";
import { code, error, listOf, type NoData, warning } from "../wording";

interface Item {
  type: Type;
  isRequired: boolean;
  isReadOnly: boolean;
}

function itemWords({ type, isRequired, isReadOnly }: Item): string {
  const text = isRequired ? printType(type) : `NotRequired[${printType(type)}]`;
  return code(isReadOnly ? `ReadOnly[${text}]` : text);
}

export const LIBRARY_MESSAGES = {
  annotatedEnumMember: error(
    "misc",
    (d: { name: string }) => `The enum member ${code(d.name)} is an instance of its enum, so it takes no annotation`,
  ),
  unknownFixture: warning(
    "fixture-not-found",
    (d: { name: string; meant: readonly string[] }) => `There is no fixture named ${code(d.name)}`,
  ),
  invalidNewTypeBase: error(
    "valid-newtype",
    (d: { type: Type }) => `A \`NewType\` is based on one class that can be subclassed, which ${code(d.type)} is not`,
  ),
  requiredFieldAfterDefault: error(
    "misc",
    (d: { name: string; after: string }) =>
      `The field ${code(d.name)} has no default, so it cannot come after ${code(d.after)}, which has one`,
  ),
  frozenMismatch: error("misc", (d: { base: string; isFrozen: boolean }) =>
    d.isFrozen
      ? `A frozen dataclass cannot derive from ${code(d.base)}, which is not frozen`
      : `A dataclass that is not frozen cannot derive from ${code(d.base)}, which is`,
  ),
  wrongPostInit: error(
    "override",
    (d: { names: readonly string[] }) =>
      `\`__post_init__\` is called with ${d.names.length > 0 ? `the \`InitVar\` fields, which are ${listOf(d.names)}` : "no arguments, as the class has no `InitVar` fields"}`,
  ),
  wrongPostInitParameter: error(
    "override",
    (d: { name: string; given: Type; wanted: Type }) =>
      `This parameter takes ${code(d.wanted)}, but it is given the field ${code(d.name)}, which is ${code(d.given)}`,
  ),
  slotsGivenTwice: error("misc", (_: NoData) => "A class that defines `__slots__` cannot also ask for `slots=True`"),
  mutableFieldDefault: error(
    "misc",
    (d: { factory: string }) =>
      `Every instance would share this default, so a dataclass refuses it: write ${code(`field(default_factory=${d.factory})`)}`,
  ),
  unannotatedField: error("misc", (d: { name: string }) => `The field ${code(d.name)} needs an annotation`),
  badTupleFieldName: error("misc", (d: { name: string; isRepeated: boolean }) =>
    d.isRepeated
      ? `The named tuple already has a field ${code(d.name)}`
      : `${code(d.name)} cannot name a field of a named tuple: it must be a name that does not start with an underscore`,
  ),
  namedTupleBase: error("misc", (_: NoData) => "A named tuple can have no other base than `Generic`"),
  tupleFieldHidden: error(
    "misc",
    (d: { name: string }) =>
      `This hides the field ${code(d.name)} of the named tuple, which a subclass cannot declare again`,
  ),
  unknownTypedDictKeyword: error(
    "call-arg",
    (d: { name: string }) => `A TypedDict takes \`total\`, \`closed\` and \`extra_items\`, but not ${code(d.name)}`,
  ),
  flagNotLiteral: error(
    "literal-required",
    (d: { name: string }) => `${code(d.name)} must be written as \`True\` or \`False\``,
  ),
  typedDictItemsNotLiteral: error(
    "literal-required",
    (_: NoData) => "The items of a TypedDict must be written out as a dictionary whose keys are strings",
  ),
  repeatedTypedDictKey: error("misc", (d: { key: string }) => `The key ${code(d.key)} is declared twice`),
  typedDictNameNotText: error("arg-type", (_: NoData) => "The first argument of `TypedDict` must be its name"),
  unpackedUnknownKey: error(
    "typeddict-item",
    (d: { key: string; typedDict: Type }) =>
      `This brings the key ${code(d.key)}, which ${code(d.typedDict)} does not have`,
  ),
  unpackedWrongValues: error(
    "typeddict-item",
    (d: { type: Type; typedDict: Type }) => `This holds ${code(d.type)}, which no key of ${code(d.typedDict)} takes`,
  ),
  notATypedDictItem: error(
    "misc",
    (d: { what: "methods" | "values" }) =>
      `A TypedDict is a plain \`dict\` at run time, so its class can declare keys but no ${d.what}`,
  ),
  typedDictBase: error(
    "misc",
    (d: { base: Type }) => `A TypedDict can derive only from other TypedDicts, which ${code(d.base)} is not`,
  ),
  keyAddedToClosed: error(
    "misc",
    (d: { key: string; base: Type }) => `${code(d.base)} is closed, so a subclass cannot add the key ${code(d.key)}`,
  ),
  keyRedeclared: error(
    "misc",
    (d: { key: string; base: Type; given: Item; wanted: Item; isExtra: boolean }) =>
      `The key ${code(d.key)} is ${itemWords(d.given)} here, but ${code(d.base)} declares ${d.isExtra ? "its extra items" : "it"} as ${itemWords(d.wanted)}`,
  ),
  extraItemsChanged: error("misc", (d: { base: Type; isClosed: boolean }) =>
    d.isClosed
      ? `${code(d.base)} is closed, so its subclasses are too`
      : `A subclass of ${code(d.base)} must keep its extra items, and can narrow them only if they are read-only`,
  ),
};
