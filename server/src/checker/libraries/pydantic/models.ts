/** pydantic's models and dataclasses, in versions 1 and 2. */
import { enclosingClassScope } from "../../../scopes/lookup";
import type { VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { ANY, NONE, parameterOf, UNKNOWN } from "../../../types/create";
import { eraseVariables } from "../../../types/substitute";
import {
  type ClassInfo,
  type ClassType,
  isDynamic,
  isPositional,
  type Parameter,
  type Type,
} from "../../../types/type";
import { armsOf, optionalOf } from "../../../types/union";
import { type Argument, argumentType, withType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import { constructorAsCallable } from "../../calls/constructors";
import {
  booleanValue,
  isEllipsis,
  isNoneConstant,
  keywordArgument,
  positionalArguments,
} from "../../declarations/call-syntax";
import { memberType, synthesizedMember, writtenMember } from "../../declarations/class-members";
import { classOfScope, shapeOf } from "../../declarations/classes";
import { declaredBinding } from "../../declarations/symbols";
import type { Body } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { isAssignable } from "../../relations/assignable";
import { runtimeInstance } from "../../relations/runtime-class";
import { optionalKeywords } from "../dataclasses/constructor";
import type { Dialect, Field, Options } from "../dataclasses/dialect";
import { annotatedFields, fieldFrom, fieldsOf, ownFields } from "../dataclasses/fields";
import {
  DATACLASS_FIELDS,
  dataclassOptions,
  decoratorArguments,
  flagIn,
  standardOptions,
} from "../dataclasses/options";
import type { Library } from "../library";
import { methodOf } from "../methods";
import { isSqlModelTable } from "../sqlalchemy/bases";
import { coerces } from "./coercion";
import {
  allowsExtra,
  dataclassDecorator,
  earlyValidators,
  fieldArguments,
  isSet,
  isVersionOne,
  markersOf,
  pydanticAncestor,
  pydanticName,
  settingOf,
} from "./settings";

const SPECIFIERS = ["pydantic.fields.Field", "pydantic.v1.fields.Field", "sqlmodel.main.Field"];

function modelOptions(checker: Checker, cls: ClassInfo): Options | undefined {
  if (!pydanticAncestor(checker, cls, "BaseModel")) return undefined;
  // Nothing is generated at run time, so an `__init__` that an ancestor wrote is the one that runs.
  const writer = shapeOf(checker, cls).mro.find((each) => each.cls.bodyScope?.symbols.has("__init__"))?.cls;
  const isOwn = pydanticName(cls.fullName) !== undefined;
  const takesFields =
    writer?.fullName === "sqlmodel.main.SQLModel"
      ? writer !== cls
      : /^Base(Model|Settings)$/.test(pydanticName(writer?.fullName ?? "") ?? "");
  const frozen = isSet(checker, cls, "frozen") || booleanValue(settingOf(checker, cls, "allow_mutation")) === false;
  return {
    dialect: MODEL_DIALECT,
    decorator: undefined,
    specifiers: SPECIFIERS,
    init: !isOwn && takesFields,
    order: false,
    frozen,
    hash: frozen ? "generated" : "inherited",
    keywordOnly: true,
    slots: false,
    matchArgs: false,
  };
}

function describe(checker: Checker, field: Field): Field {
  const args = fieldArguments(checker, field);
  const { value } = field.binding;
  const given =
    keywordArgument(args, "default") ?? positionalArguments(args)[0] ?? (field.specifier ? undefined : value);
  const alias = keywordArgument(args, "validation_alias") ?? keywordArgument(args, "alias");
  const isNullable = isDynamic(field.type) || armsOf(field.type).includes(NONE);
  return {
    ...field,
    alias: alias?.kind === "String" ? alias.value : field.name,
    // `...` marks a field as required. Version 1 gives `None` to any other that can hold it.
    hasDefault: given
      ? !isEllipsis(given)
      : field.hasDefault ||
        keywordArgument(args, "default_factory") !== undefined ||
        (isNullable && isVersionOne(checker, field.owner)),
    isFrozen: flagIn(args, "frozen") === true,
  };
}

function modelFields(checker: Checker, cls: ClassInfo, options: Options): Field[] {
  if (pydanticName(cls.fullName)) return [];
  // Version 1 also makes a field of any name that is given a plain value.
  const assigned = (isVersionOne(checker, cls) ? [...(cls.bodyScope?.symbols.values() ?? [])] : [])
    .flatMap((symbol) => (declaredBinding(symbol) ? [] : symbol.bindings.slice(0, 1)))
    .filter((binding): binding is VariableBinding => binding.kind === "variable" && binding.symbol.name !== "Config")
    .map((binding) => fieldFrom(checker, cls, options, binding))
    .filter(({ type }) => type.kind !== "function" && type.kind !== "class" && type.kind !== "property");
  return [...annotatedFields(checker, cls, options), ...assigned]
    .filter(({ name }) => (!name.startsWith("_") || name === "__root__") && name !== "model_config")
    .map((field) => ({ ...describe(checker, field), isInit: true, isKeywordOnly: true }));
}

const OPEN_MARKERS = ["BeforeValidator", "WrapValidator", "PlainValidator", "SkipValidation", "Json", "ImportString"];

function parametersOf(
  checker: Checker,
  cls: ClassInfo,
  fields: readonly Field[],
  given: readonly Parameter[],
): Parameter[] {
  const early = earlyValidators(checker, cls);
  const settings = pydanticAncestor(checker, cls, "BaseSettings");
  const generatesAliases = ["alias_generator", "fields"].some((name) => settingOf(checker, cls, name));
  let isOpen = early.hasWhole || generatesAliases || allowsExtra(checker, cls);
  const parameters = given.map((parameter, i) => {
    const field = fields[i];
    if (!field) return parameter;
    const args = fieldArguments(checker, field);
    const hasUnreadAlias = ["validation_alias", "alias"].some(
      (name) => (keywordArgument(args, name)?.kind ?? "String") !== "String",
    );
    isOpen ||= hasUnreadAlias;
    const markers = markersOf(checker, field);
    const takesAnything =
      early.hasWhole ||
      early.fields.has("*") ||
      early.fields.has(field.name) ||
      OPEN_MARKERS.some((name) => markers.has(name));
    const isNullable =
      isVersionOne(checker, cls) &&
      isNoneConstant(positionalArguments(args)[0] ?? keywordArgument(args, "default") ?? field.binding.value);
    const type = takesAnything ? ANY : isNullable ? optionalOf(parameter.type) : parameter.type;
    // A setting may come from the environment, and a field whose name is worked out from any keyword.
    const isOptional =
      parameter.hasDefault || settings !== undefined || early.hasWhole || generatesAliases || hasUnreadAlias;
    return parameterOf(parameter.name, parameter.mode, type, isOptional);
  });
  return [
    // A SQLModel table is not validated, and leaves what it is not given for the database to fill or refuse.
    ...(isSqlModelTable(checker, cls) ? optionalKeywords(parameters) : parameters),
    ...(settings ? sourceParameters(checker, settings) : []),
    ...(isOpen ? [parameterOf("data", "keywords", ANY)] : []),
  ];
}

/** `_env_file` and its kin, which say where settings come from. */
function sourceParameters(checker: Checker, settings: ClassInfo): Parameter[] {
  const member = writtenMember(checker, settings, "__init__");
  const initializer = member ? memberType(checker, member) : UNKNOWN;
  return initializer.kind === "function"
    ? optionalKeywords(initializer.parameters.slice(1).filter(({ mode }) => mode !== "keywords"))
    : [];
}

export const MODEL_DIALECT: Dialect = {
  optionsOf: modelOptions,
  ownFields: modelFields,
  parameters: parametersOf,
  mixesFrozen: true,
};

export const VALIDATED_DATACLASS_DIALECT: Dialect = {
  optionsOf(checker, cls) {
    const decorator = dataclassDecorator(checker, cls);
    const flag = (name: string): boolean | undefined => flagIn(decoratorArguments(decorator), name);
    return (
      decorator && standardOptions(VALIDATED_DATACLASS_DIALECT, decorator, [...SPECIFIERS, "dataclasses.field"], flag)
    );
  },
  ownFields: (checker, cls, options) => annotatedFields(checker, cls, options).map((field) => describe(checker, field)),
  parameters: parametersOf,
  registry: DATACLASS_FIELDS,
};

function isValidated(checker: Checker, cls: ClassInfo): boolean {
  const dialect = dataclassOptions(checker, cls)?.dialect;
  return dialect === MODEL_DIALECT || dialect === VALIDATED_DATACLASS_DIALECT;
}

function isConverted(checker: Checker, cls: ClassInfo, field: Field | undefined, given: Type, wanted: Type): boolean {
  const isStrict =
    (field &&
      (flagIn(fieldArguments(checker, field), "strict") ??
        [...markersOf(checker, field)].find((name) => name.startsWith("Strict")))) ??
    isSet(checker, cls, "strict");
  const spellsNumbers = isVersionOne(checker, cls) || isSet(checker, cls, "coerce_numbers_to_str");
  const isModel = (type: Type): boolean =>
    armsOf(type).some((arm) => arm.kind === "instance" && isSet(checker, arm.cls, "from_attributes"));
  return (
    !isStrict &&
    (coerces({ checker, spellsNumbers, open: new Set() }, given, wanted) ||
      (given.kind === "instance" && !given.cls.known && isModel(wanted)))
  );
}

/**
 * The signature shows each field's own type and name. An argument that pydantic would convert, or would match by the
 * field's other name, is handed to it already so changed.
 */
function construct(
  body: Body,
  node: ast.Call,
  callee: ClassType,
  cls: ClassInfo,
  args: readonly Argument[],
  expected: Type | undefined,
): Type | undefined {
  const { checker } = body;
  const signature = constructorAsCallable(checker, callee);
  const isWritten =
    signature.kind === "function" && signature.definition && !pydanticName(signature.definition.fullName);
  if (signature.kind !== "function" || isWritten) return undefined;
  const fields = fieldsOf(checker, cls);
  const takesNames = isSet(checker, cls, "populate_by_name", "validate_by_name", "allow_population_by_field_name");
  const changed = args.map((argument, i) => {
    const byName = takesNames && !fields.some(({ alias }) => alias === argument.name);
    const name = (byName ? fields.find((field) => field.name === argument.name)?.alias : undefined) ?? argument.name;
    const parameter =
      name === undefined
        ? signature.parameters.filter(isPositional)[i]
        : signature.parameters.find((each) => each.name === name);
    // Every value of `**data` is meant for its own field, and the mapping's one type cannot say which.
    if (argument.star === "**") return withType(argument, ANY);
    if (!parameter || argument.star !== "") return argument;
    const wanted = eraseVariables(parameter.type);
    const given = argumentType(body, argument, wanted);
    const field = fields.find(({ alias }) => alias === parameter.name);
    if (!isAssignable(checker, given, wanted) && isConverted(checker, cls, field, given, wanted))
      return { ...withType(argument, wanted), name };
    if (name === argument.name) return argument;
    argument.context = wanted;
    return { ...argument, name };
  });
  return callType(body, callee, changed, node, expected);
}

/** `super().__init__(…)` takes the fields of whichever subclass is being made. */
function isBaseInitializer({ checker, scope }: Body, { callee }: ast.Call): boolean {
  const home = callee.kind === "Attribute" && callee.name.text === "__init__" ? enclosingClassScope(scope) : undefined;
  return home !== undefined && dataclassOptions(checker, classOfScope(checker, home))?.dialect === MODEL_DIALECT;
}

export const PYDANTIC: Library = {
  member(checker, cls, name, written) {
    if (name !== "__getattr__" || written || !isValidated(checker, cls) || !allowsExtra(checker, cls)) return undefined;
    return synthesizedMember(
      cls,
      name,
      methodOf(checker, cls, [parameterOf("name", "positionalOnly", checker.standard.str)], ANY),
    );
  },
  refusesNewAttributes: (checker, cls) => isValidated(checker, cls) && !allowsExtra(checker, cls),
  call(body, node, callee, args, expected) {
    if (callee.kind === "function") return !callee.definition && isBaseInitializer(body, node) ? NONE : undefined;
    const cls =
      callee.kind === "class" && args.length > 0 ? runtimeInstance(body.checker, callee.instance)?.cls : undefined;
    return callee.kind === "class" && cls && isValidated(body.checker, cls)
      ? construct(body, node, callee, cls, args, expected)
      : undefined;
  },
  convertsAssigned(checker, { owner, name }, receiver, value, declared) {
    const cls = runtimeInstance(checker, receiver)?.cls;
    if (!cls || !isValidated(checker, cls) || !isSet(checker, cls, "validate_assignment")) return false;
    return isConverted(checker, cls, ownFields(checker, owner).get(name), value, declared);
  },
  isFieldDefault({ checker }, { scope, symbol, value }, type) {
    const cls = scope.kind === "class" ? classOfScope(checker, scope) : undefined;
    const field = cls && isValidated(checker, cls) ? ownFields(checker, cls).get(symbol.name) : undefined;
    if (!cls || !field || !value) return false;
    // Version 1 converts a default's `None` into an optional field. Version 2 converts defaults only on request.
    if (isVersionOne(checker, cls) && type.kind === "none") return true;
    const validates =
      isSet(checker, cls, "validate_default", "validate_all") ||
      flagIn(fieldArguments(checker, field), "validate_default") ||
      pydanticAncestor(checker, cls, "BaseSettings");
    return Boolean(validates) && isConverted(checker, cls, field, type, field.type);
  },
};
