/** The fields that a model's body declares, and the Python types that they hold. */
import type { Memoized, VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { ANY, UNKNOWN } from "../../../types/create";
import { type ClassInfo, stringValueOf, type Type } from "../../../types/type";
import { optionalOf, unionOf } from "../../../types/union";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { defaultInstance, isSubclassOf, selfVariable, shapeOf } from "../../declarations/classes";
import { resolveName } from "../../declarations/imports";
import { meaningOf, meaningOfSymbol } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { expressionType } from "../../members/expression-types";
import { lastNameOf } from "../../project-index/kinds";
import { flagIn } from "../dataclasses/options";
import { appLabelOf, modelAtPath, modelNamed } from "./apps";
import { concreteModelsOf, djangoInstance, heirsOf, isAbstract, isDjangoClass, isModel } from "./classes";
import { relatedManagerOf } from "./managers";
import { USER_SETTING, userModel } from "./users";

export const FIELD = "django.db.models.fields.Field";

export interface ModelField extends Memoized {
  readonly name: string;
  readonly owner: ClassInfo;
  readonly binding: VariableBinding;
  readonly call: ast.Call;
  readonly cls: ClassInfo;
  /** The nearest of Django's field classes that is known here, or empty. */
  readonly kind: string;
  /** No class of the project's or of another library changes what it holds, or adds attributes beside it. */
  readonly isStandard: boolean;
  readonly isRelation: boolean;
  readonly isNullable: boolean;
  readonly isPrimaryKey: boolean;
}

/** For each kind, the class of its values, then the others that saving converts. */
const VALUES = new Map<string, readonly string[]>([
  ["BooleanField", ["bool", "int", "str"]],
  ["CharField", ["str", "int", "float", "decimal.Decimal", "uuid.UUID"]],
  ["TextField", ["str", "int", "float", "decimal.Decimal", "uuid.UUID"]],
  ["FilePathField", ["str"]],
  ["GenericIPAddressField", ["str", "ipaddress.IPv4Address", "ipaddress.IPv6Address"]],
  ["IntegerField", ["int", "float", "decimal.Decimal", "str"]],
  ["FloatField", ["float", "int", "decimal.Decimal", "str"]],
  ["DecimalField", ["decimal.Decimal", "int", "float", "str"]],
  ["DateTimeField", ["datetime.datetime", "datetime.date", "str"]],
  ["DateField", ["datetime.date", "str"]],
  ["TimeField", ["datetime.time", "datetime.datetime", "str"]],
  ["DurationField", ["datetime.timedelta"]],
  ["UUIDField", ["uuid.UUID", "str"]],
  ["BinaryField", ["bytes", "bytearray"]],
]);
const RELATIONS = ["OneToOneField", "ForeignKey", "ManyToManyField", "GenericRelation"];
const OTHER_KINDS = [...RELATIONS, "ImageField", "FileField", "JSONField", "ArrayField"];
const CONVERSIONS = ["from_db_value", "to_python", "contribute_to_class", "descriptor_class", "__get__"];

function kindOf(checker: Checker, fieldClass: ClassInfo): string {
  const isKnown = (cls: ClassInfo): boolean =>
    isDjangoClass(cls) && (VALUES.has(cls.name) || OTHER_KINDS.includes(cls.name));
  return shapeOf(checker, fieldClass).mro.find(({ cls }) => isKnown(cls))?.cls.name ?? "";
}

function isStandardField(checker: Checker, fieldClass: ClassInfo): boolean {
  const { mro, hasUnknownBase } = shapeOf(checker, fieldClass);
  const converts = (cls: ClassInfo): boolean => CONVERSIONS.some((name) => cls.bodyScope?.symbols.has(name));
  return !hasUnknownBase && !mro.some(({ cls }) => !isDjangoClass(cls) && converts(cls));
}

const NO_FIELDS: ReadonlyMap<string, ModelField> = new Map();
const OWN_FIELDS = defineQuery(computeFields, () => NO_FIELDS);

export function ownModelFields(checker: Checker, cls: ClassInfo): ReadonlyMap<string, ModelField> {
  return isModel(checker, cls) ? checker.ask(OWN_FIELDS, cls.outerScope, cls) : NO_FIELDS;
}

function computeFields(checker: Checker, owner: ClassInfo): ReadonlyMap<string, ModelField> {
  const fields = new Map<string, ModelField>();
  for (const [name, { bindings }] of owner.bodyScope?.symbols ?? []) {
    const binding = bindings.at(-1);
    if (binding?.kind !== "variable" || binding.value?.kind !== "Call") continue;
    const call = binding.value;
    const meaning = meaningOf(
      checker,
      binding.scope,
      call.callee.kind === "Subscript" ? call.callee.value : call.callee,
    );
    if (meaning.kind !== "class" || !isSubclassOf(checker, meaning.cls, FIELD)) continue;
    const kind = kindOf(checker, meaning.cls);
    const isNullable = flagIn(call.args, "null") ?? meaning.cls.name === "NullBooleanField";
    fields.set(name, {
      name,
      owner,
      binding,
      call,
      cls: meaning.cls,
      kind,
      isStandard: isStandardField(checker, meaning.cls),
      isRelation: RELATIONS.includes(kind),
      isNullable,
      isPrimaryKey: flagIn(call.args, "primary_key") === true,
    });
  }
  return fields;
}

/** Its own and those that it inherits. */
export function modelFields(checker: Checker, cls: ClassInfo): ModelField[] {
  const lines = shapeOf(checker, cls)
    .mro.toReversed()
    .flatMap((each) => [...ownModelFields(checker, each.cls)]);
  return [...new Map(lines).values()];
}

export function isForeignKey({ kind }: ModelField): boolean {
  return kind === "ForeignKey" || kind === "OneToOneField";
}

export function targetNode({ call }: ModelField): ast.Expression | undefined {
  return positionalArguments(call.args)[0] ?? keywordArgument(call.args, "to");
}

/** The model that a relation names. `source` is the model that has the field, if it inherits it from an abstract one. */
export function targetOf(checker: Checker, field: ModelField, source = field.owner): ClassInfo | undefined {
  const { scope } = field.binding;
  // Kept for a library's field, an answer from the project would have every edit there forget the library.
  const isKept = field.isRelation && source === field.owner && checker.fileOf(scope).origin === "workspace";
  return isKept ? checker.ask(TARGET, scope, field) : findTarget(checker, field, source);
}

const TARGET = defineQuery(
  (checker, field: ModelField) => findTarget(checker, field, field.owner),
  () => undefined,
);

function findTarget(checker: Checker, field: ModelField, source: ClassInfo): ClassInfo | undefined {
  const node = field.isRelation ? targetNode(field) : undefined;
  const { scope } = field.binding;
  if (!node) return undefined;
  if (node.kind !== "String") {
    if (lastNameOf(node) === USER_SETTING) return userModel(checker, scope);
    const meaning = meaningOf(checker, scope, node);
    if (meaning.kind === "class") return isModel(checker, meaning.cls) ? meaning.cls : undefined;
    const type = expressionType(checker, scope, node);
    const cls = type.kind === "class" && type.instance.kind === "instance" ? type.instance.cls : undefined;
    if (cls) return isModel(checker, cls) && !isAbstract(cls) ? cls : undefined;
    return modelAtPath(checker, scope, stringValueOf(type) ?? "");
  }
  if (node.value === "self") return source;
  if (node.value.includes(".")) return modelAtPath(checker, scope, node.value);
  const symbol = resolveName(checker, field.owner.outerScope, node.value);
  const meaning = symbol && meaningOfSymbol(checker, symbol);
  return meaning?.kind === "class" && isModel(checker, meaning.cls) && !isAbstract(meaning.cls)
    ? meaning.cls
    : modelNamed(checker, scope, appLabelOf(checker, source), node.value);
}

function targetType(checker: Checker, field: ModelField): Type {
  const node = targetNode(field);
  // In an abstract model, `"self"` is whichever model inherits the field.
  if (node?.kind === "String" && node.value === "self" && isAbstract(field.owner))
    return selfVariable(checker, field.owner);
  const target = targetOf(checker, field);
  return target ? defaultInstance(checker, target) : UNKNOWN;
}

function presentType(checker: Checker, field: ModelField): Type {
  const { kind, owner } = field;
  if (!field.isStandard && !field.isRelation) return UNKNOWN;
  const [value] = VALUES.get(kind) ?? [];
  if (value) return checker.standard.instance(value);
  if (isForeignKey(field)) return targetType(checker, field);
  if (field.isRelation) return relatedManagerOf(checker, owner.outerScope, "many", targetOf(checker, field));
  if (kind === "FileField" || kind === "ImageField")
    return djangoInstance(
      checker,
      owner.outerScope,
      `db.models.fields.files.${kind === "FileField" ? "" : "Image"}FieldFile`,
    );
  return kind === "JSONField" ? ANY : kind === "ArrayField" ? checker.standard.instance("list", [ANY]) : UNKNOWN;
}

/** A missing file is an empty `FieldFile`, and a relation to many is a manager, whatever `null` says. */
function mayBeNone(field: ModelField): boolean {
  const { kind, isNullable, isStandard } = field;
  return isNullable && (isForeignKey(field) || (isStandard && (VALUES.has(kind) || kind === "ArrayField")));
}

export function heldType(checker: Checker, field: ModelField): Type {
  const type = presentType(checker, field);
  return mayBeNone(field) ? optionalOf(type) : type;
}

/** A relation to a proxy takes rows of the model behind it, and an abstract model with one heir has no other rows. */
function otherNamesOfTarget(checker: Checker, field: ModelField): Type[] {
  const target = targetOf(checker, field);
  const [table] = target ? concreteModelsOf(checker, target) : [];
  const hasNoOtherTable = (cls: ClassInfo): boolean =>
    checker.fileOf(cls.outerScope).origin === "workspace" &&
    heirsOf(checker, cls).every((heir) => isAbstract(heir) || concreteModelsOf(checker, heir).includes(table ?? cls));
  return (target ? shapeOf(checker, target).mro : [])
    .filter(
      ({ cls }) =>
        cls !== target && (cls === table || (isModel(checker, cls) && isAbstract(cls) && hasNoOtherTable(cls))),
    )
    .map(({ cls }) => defaultInstance(checker, cls));
}

/** What may be stored in the field: its own type, what saving converts to that, or an expression such as `F("n") + 1`. */
export function acceptedType(checker: Checker, field: ModelField): Type {
  const { kind, owner } = field;
  const values = field.isStandard ? VALUES.get(kind) : undefined;
  if (!values && !isForeignKey(field)) return ANY;
  const type = values
    ? unionOf([
        ...values.map((name) => checker.standard.instance(name)),
        djangoInstance(checker, owner.outerScope, "db.models.expressions.Combinable"),
        ...(values[0] === "str" ? [djangoInstance(checker, owner.outerScope, "utils.functional.Promise")] : []),
      ])
    : unionOf([presentType(checker, field), ...otherNamesOfTarget(checker, field)]);
  // Clearing the primary key is how a row is copied.
  return field.isNullable || field.isPrimaryKey ? optionalOf(type) : type;
}

/** The type of a model's primary key. `seen` ends a chain of keys that are relations to one another. */
export function keyType(checker: Checker, cls: ClassInfo | undefined, seen: readonly ClassInfo[] = []): Type {
  if (!cls || seen.includes(cls) || shapeOf(checker, cls).hasUnknownBase) return UNKNOWN;
  const key = modelFields(checker, cls).find(({ isPrimaryKey }) => isPrimaryKey);
  if (!key) return checker.standard.int;
  return isForeignKey(key) ? keyType(checker, targetOf(checker, key), [...seen, cls]) : presentType(checker, key);
}

/** The type of `customer_id`, for the field `customer`. */
export function columnType(checker: Checker, field: ModelField): Type {
  const type = keywordArgument(field.call.args, "to_field") ? UNKNOWN : keyType(checker, targetOf(checker, field));
  return field.isNullable ? optionalOf(type) : type;
}
