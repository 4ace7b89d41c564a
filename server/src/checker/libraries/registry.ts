import { ANY_LIBRARY } from "./any-library";
import { ARGPARSE, NAMESPACE_FACTORY } from "./argparse";
import { ATTRS, ATTRS_DIALECT } from "./attrs";
import { dataLibraries } from "./data/libraries";
import { TUPLE_BUNCH_FACTORY } from "./data/scipy";
import type { Dialect } from "./dataclasses/dialect";
import { DATACLASSES } from "./dataclasses/members";
import { STANDARD_DIALECT, TRANSFORM_DIALECT } from "./dataclasses/options";
import { djangoLibraries } from "./django/libraries";
import { ENUM_FACTORY, ENUMS } from "./enums";
import { FACTORY_BOY } from "./factory-boy";
import { FASTAPI } from "./fastapi";
import { flaskLibraries } from "./flask/libraries";
import { FUNCTOOLS } from "./functools";
import type { ClassFactory, Library } from "./library";
import { LOGGING } from "./logging";
import { NAMED_TUPLE_FACTORY, NAMED_TUPLES } from "./named-tuples";
import { NEW_TYPE_FACTORY, NEW_TYPES } from "./new-types";
import { OVERLAYS } from "./overlays/library";
import { PYDANTIC_FUNCTIONS } from "./pydantic/functions";
import { MODEL_DIALECT, PYDANTIC, VALIDATED_DATACLASS_DIALECT } from "./pydantic/models";
import { PYTEST } from "./pytest/pytest";
import { TEST_CLASSES } from "./pytest/test-classes";
import { REDIS } from "./redis";
import { SENTINEL_FACTORY } from "./sentinels";
import { DECLARATIVE_BASE_FACTORY, EXTENSION_MODEL_FACTORY } from "./sqlalchemy/bases";
import { sqlalchemyLibraries } from "./sqlalchemy/libraries";
import { STANDARD } from "./standard";
import { TYPED_DICT_FACTORY } from "./typed-dicts/checks";
import { TYPED_DICTS } from "./typed-dicts/methods";
import { WTFORMS } from "./wtforms";

// The lists are made on first use, because the libraries and the rest of the checker import one another.
let allLibraries: readonly Library[] | undefined;
let allHooks: Hooks | undefined;
let factories: ReadonlyMap<string, ClassFactory> | undefined;

export function libraries(): readonly Library[] {
  return (allLibraries ??= [
    ...djangoLibraries(),
    OVERLAYS,
    ...sqlalchemyLibraries(),
    ...flaskLibraries(),
    ...dataLibraries(),
    WTFORMS,
    REDIS,
    ENUMS,
    NEW_TYPES,
    DATACLASSES,
    NAMED_TUPLES,
    TYPED_DICTS,
    ATTRS,
    PYDANTIC,
    PYDANTIC_FUNCTIONS,
    FUNCTOOLS,
    STANDARD,
    ANY_LIBRARY,
    FACTORY_BOY,
    FASTAPI,
    PYTEST,
    TEST_CLASSES,
    ARGPARSE,
    LOGGING,
  ]);
}

type Hooks = { readonly [Name in keyof Library]-?: readonly NonNullable<Library[Name]>[] };

/** For each hook, the libraries' functions, in order, so that a hot path visits only those that exist. */
export function hooks(): Hooks {
  return (allHooks ??= collectHooks());
}

function collectHooks(): Hooks {
  const all = <Name extends keyof Library>(name: Name): NonNullable<Library[Name]>[] =>
    libraries()
      .map((library) => library[name])
      .filter((hook): hook is NonNullable<Library[Name]> => hook !== undefined);
  return {
    member: all("member"),
    assignedType: all("assignedType"),
    convertsAssigned: all("convertsAssigned"),
    typeParameter: all("typeParameter"),
    appliedClass: all("appliedClass"),
    sameClass: all("sameClass"),
    unknownReturnType: all("unknownReturnType"),
    item: all("item"),
    narrowed: all("narrowed"),
    readsStored: all("readsStored"),
    replacesReceiver: all("replacesReceiver"),
    spellings: all("spellings"),
    bases: all("bases"),
    madeSubclasses: all("madeSubclasses"),
    classBodyAttribute: all("classBodyAttribute"),
    decorated: all("decorated"),
    addedToModule: all("addedToModule"),
    moduleValue: all("moduleValue"),
    memberMeaning: all("memberMeaning"),
    attributeRead: all("attributeRead"),
    memberNames: all("memberNames"),
    suppliedMember: all("suppliedMember"),
    suppliedNames: all("suppliedNames"),
    isClosed: all("isClosed"),
    refusesNewAttributes: all("refusesNewAttributes"),
    attribute: all("attribute"),
    isFinal: all("isFinal"),
    call: all("call"),
    refines: all("refines"),
    parameterType: all("parameterType"),
    typeCall: all("typeCall"),
    declaredResult: all("declaredResult"),
    unionResult: all("unionResult"),
    passesAsFloat: all("passesAsFloat"),
    argumentConverter: all("argumentConverter"),
    returnType: all("returnType"),
    isFieldDefault: all("isFieldDefault"),
    checkClass: all("checkClass"),
  };
}

/** The first that knows a class speaks for it, so a library comes before the `dataclass_transform` that approximates it. */
export function dialects(): readonly Dialect[] {
  return [STANDARD_DIALECT, ATTRS_DIALECT, VALIDATED_DATACLASS_DIALECT, MODEL_DIALECT, TRANSFORM_DIALECT];
}

export function classFactoryFor(callee: string): ClassFactory | undefined {
  factories ??= new Map(
    [
      ENUM_FACTORY,
      NAMED_TUPLE_FACTORY,
      TYPED_DICT_FACTORY,
      NEW_TYPE_FACTORY,
      SENTINEL_FACTORY,
      NAMESPACE_FACTORY,
      TUPLE_BUNCH_FACTORY,
      DECLARATIVE_BASE_FACTORY,
      EXTENSION_MODEL_FACTORY,
    ].flatMap((factory) => factory.callees.map((name) => [name, factory])),
  );
  return factories.get(callee);
}
