import { ENUM_FACTORY, ENUMS } from "./enums";
import type { ClassFactory, Library } from "./library";
import { NEW_TYPE_FACTORY, NEW_TYPES } from "./new-types";
import { SENTINEL_FACTORY } from "./sentinels";

// The lists are made on first use, because the libraries and the rest of the checker import one another.
let allLibraries: readonly Library[] | undefined;
let factories: ReadonlyMap<string, ClassFactory> | undefined;

export function libraries(): readonly Library[] {
  return (allLibraries ??= [ENUMS, NEW_TYPES]);
}

export function classFactoryFor(callee: string): ClassFactory | undefined {
  factories ??= new Map(
    [ENUM_FACTORY, NEW_TYPE_FACTORY, SENTINEL_FACTORY].flatMap((factory) =>
      factory.callees.map((name) => [name, factory]),
    ),
  );
  return factories.get(callee);
}
