/** The fields that a model's body declares, and the Python types that they hold. */
import type { VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { ANY, intersectionOf, UNKNOWN } from "../../../types/create";
import { substitute } from "../../../types/substitute";
import type { ClassInfo, Type } from "../../../types/type";
import { optionalOf, unionOf } from "../../../types/union";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { findMember, memberType } from "../../declarations/class-members";
import { defaultInstance, isSubclassOf, selfVariable, shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { flagIn } from "../dataclasses/options";
import { djangoInstance, isDjangoClass, isModel, relatedModel } from "./classes";
import { relatedManager } from "./managers";

export const FIELD = "django.db.models.fields.Field";

export interface ModelField {
  readonly name: string;
  readonly owner: ClassInfo;
  readonly binding: VariableBinding;
  readonly call: ast.Call;
  /** The nearest of Django's field classes whose values are known. Empty when the class may convert them itself. */
  readonly kind: string;
  /** Its class is Django's, so it adds no attribute that is not known here. */
  readonly isStandard: boolean;
  readonly isNullable: boolean;
  readonly isPrimaryKey: boolean;
}

/** For each kind, the class of its values, then the others that saving converts. */
const VALUES = new Map<string, readonly string[]>([
  ["BooleanField", ["bool", "int"]],
  ["CharField", ["str", "int", "uuid.UUID"]],
  ["TextField", ["str"]],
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
const OTHER_KINDS = [
  "OneToOneField",
  "ForeignKey",
  "ManyToManyField",
  "ImageField",
  "FileField",
  "JSONField",
  "ArrayField",
];
const CONVERSIONS = ["from_db_value", "to_python", "contribute_to_class", "descriptor_class", "__get__"];

function kindOf(checker: Checker, fieldClass: ClassInfo): string {
  for (const { cls } of shapeOf(checker, fieldClass).mro) {
    if (isDjangoClass(cls) && (VALUES.has(cls.name) || OTHER_KINDS.includes(cls.name))) return cls.name;
    if (!isDjangoClass(cls) && CONVERSIONS.some((name) => cls.bodyScope?.symbols.has(name))) break;
  }
  return "";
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
    const isStandard = kind !== "" || isDjangoClass(meaning.cls);
    fields.set(name, {
      name,
      owner,
      binding,
      call,
      kind,
      isStandard,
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

function targetNode({ call }: ModelField): ast.Expression | undefined {
  return positionalArguments(call.args)[0] ?? keywordArgument(call.args, "to");
}

export function targetOf(checker: Checker, field: ModelField): ClassInfo | undefined {
  const node = isForeignKey(field) || field.kind === "ManyToManyField" ? targetNode(field) : undefined;
  return node && relatedModel(checker, field.owner, node);
}

function targetType(checker: Checker, field: ModelField): Type {
  const node = targetNode(field);
  // In an abstract model, `"self"` is whichever model inherits the field.
  if (node?.kind === "String" && node.value === "self" && isAbstract(field.owner))
    return selfVariable(checker, field.owner);
  const target = targetOf(checker, field);
  return target ? defaultInstance(checker, target) : UNKNOWN;
}

export function isAbstract({ bodyScope }: ClassInfo): boolean {
  const meta = bodyScope?.symbols.get("Meta")?.bindings[0];
  const isMark = (statement: ast.Statement): boolean =>
    statement.kind === "Assign" &&
    statement.targets.some((target) => target.kind === "Name" && target.text === "abstract") &&
    statement.value.kind === "Constant" &&
    statement.value.value === "True";
  return meta?.kind === "class" && meta.node.body.some(isMark);
}

/** The manager of a relation derives from the default manager of the model that it holds. */
export function managerOf(
  checker: Checker,
  owner: ClassInfo,
  kind: "reverse" | "many",
  target: ClassInfo | undefined,
): Type {
  const model = target ? defaultInstance(checker, target) : UNKNOWN;
  const manager = relatedManager(checker, owner.outerScope, kind, model);
  const objects = target && findMember(checker, target, "objects");
  if (!objects?.symbol || checker.fileOf(objects.symbol.scope).isStub) return manager;
  const custom = substitute(memberType(checker, objects), () => model);
  return custom.kind === "instance" || custom.kind === "intersection" ? intersectionOf([custom, manager]) : UNKNOWN;
}

function presentType(checker: Checker, field: ModelField): Type {
  const { kind, owner } = field;
  const [value] = VALUES.get(kind) ?? [];
  if (value) return checker.standard.instance(value);
  if (isForeignKey(field)) return targetType(checker, field);
  if (kind === "ManyToManyField") return managerOf(checker, owner, "many", targetOf(checker, field));
  if (kind === "FileField" || kind === "ImageField")
    return djangoInstance(
      checker,
      owner.outerScope,
      `db.models.fields.files.${kind === "FileField" ? "" : "Image"}FieldFile`,
    );
  return kind === "JSONField" ? ANY : kind === "ArrayField" ? checker.standard.instance("list", [ANY]) : UNKNOWN;
}

/** A missing file is an empty `FieldFile`, and a relation to many is a manager, whatever `null` says. */
function mayBeNone({ kind, isNullable }: ModelField): boolean {
  return isNullable && (VALUES.has(kind) || ["ForeignKey", "OneToOneField", "ArrayField"].includes(kind));
}

export function heldType(checker: Checker, field: ModelField): Type {
  const type = presentType(checker, field);
  return mayBeNone(field) ? optionalOf(type) : type;
}

/** What may be stored in the field: its own type, what saving converts to that, or an expression such as `F("n") + 1`. */
export function acceptedType(checker: Checker, field: ModelField): Type {
  const { kind, owner } = field;
  const values = VALUES.get(kind);
  if (!values && !isForeignKey(field)) return ANY;
  const type = values
    ? unionOf([
        ...values.map((name) => checker.standard.instance(name)),
        djangoInstance(checker, owner.outerScope, "db.models.expressions.Combinable"),
        ...(values[0] === "str" ? [djangoInstance(checker, owner.outerScope, "utils.functional.Promise")] : []),
      ])
    : presentType(checker, field);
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
