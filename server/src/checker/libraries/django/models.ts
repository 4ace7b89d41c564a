/** What Django's metaclass gives a model: values for fields, keys, managers, and the far ends of relations. */
import { blockIn } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import { ANY, classOf, gradualParameters, UNKNOWN } from "../../../types/create";
import { type ClassInfo, isDynamic, type Type } from "../../../types/type";
import { armsOf, withoutNone } from "../../../types/union";
import { keywordArgument } from "../../declarations/call-syntax";
import { type ClassMember, findMember, ownMember, synthesizedMember } from "../../declarations/class-members";
import { classOfScope, defaultInstance, isSubclassOf, selfVariable, shapeOf } from "../../declarations/classes";
import { annotationOf } from "../../declarations/symbols";
import type { Checker } from "../../engine/checker";
import { attributeOf } from "../../members/attribute-of";
import { isAssignable } from "../../relations/assignable";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import { methodOf } from "../methods";
import {
  concreteModelsOf,
  djangoInstance,
  heirsOf,
  isAbstract,
  isDjangoClass,
  isModel,
  linkName,
  metaOption,
  MODEL,
} from "./classes";
import { constructorOf } from "./constructor";
import {
  acceptedType,
  columnType,
  FIELD,
  heldType,
  isForeignKey,
  keyType,
  type ModelField,
  modelFields,
  ownModelFields,
} from "./fields";
import { defaultManagerOf, managerNames, managerType, rowIn } from "./managers";
import { farEndMember, farEndNamed, farEndsOf } from "./relations";
import { installsItself, isRowName, mayBeUnseenField } from "./unseen";

const MANAGER = "db.models.manager.Manager";
const EXCEPTIONS = new Map([
  ["DoesNotExist", "ObjectDoesNotExist"],
  ["MultipleObjectsReturned", "MultipleObjectsReturned"],
  ["NotUpdated", "ObjectNotUpdated"],
]);
const ROOT_NAMES = ["_default_manager", "_base_manager", ...EXCEPTIONS.keys()];

/** The members that every model has, put on `Model` itself. */
function rootMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  if (!ROOT_NAMES.includes(name)) return undefined;
  const exception = EXCEPTIONS.get(name);
  const type = djangoInstance(
    checker,
    cls.outerScope,
    exception ? `core.exceptions.${exception}` : MANAGER,
    selfVariable(checker, cls),
  );
  return synthesizedMember(cls, name, exception ? classOf(type) : type);
}

function isFieldClass(checker: Checker, type: Type | undefined): boolean {
  return type?.kind === "instance" && isSubclassOf(checker, type.cls, FIELD);
}

function declaredMember(checker: Checker, written: ClassMember): ClassMember | undefined {
  const { owner, name, symbol } = written;
  const binding = symbol?.bindings.at(-1);
  if (binding?.kind !== "variable") return undefined;
  const field = ownModelFields(checker, owner).get(name);
  const manager = field ? undefined : managerType(checker, owner, binding);
  // A field's annotation has the last word, unless it only names the field's class. A manager's seldom names the model.
  if (!manager && binding.annotation && !isFieldClass(checker, annotationOf(checker, binding).type)) return undefined;
  const type = field ? heldType(checker, field) : (manager ?? (installsItself(checker, binding) ? UNKNOWN : undefined));
  return type && { ...written, synthesized: type, isDeclared: true, storage: field ? "either" : "class" };
}

function dataMember(cls: ClassInfo, name: string, type: Type, field?: ModelField): ClassMember {
  return synthesizedMember(cls, name, type, { storage: "either", symbol: field?.binding.symbol });
}

/** The members that are named after a field of the class itself. */
function derivedMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  const fields = ownModelFields(checker, cls);
  const named = (pattern: RegExp): ModelField | undefined => fields.get(pattern.exec(name)?.[1] ?? "");
  const relation = named(/^(.+)_id$/);
  if (relation && isForeignKey(relation)) return dataMember(cls, name, columnType(checker, relation), relation);
  const displayed = named(/^get_(.+)_display$/);
  // A field of a class of its own, or one whose options are spread, may have choices that do not show.
  const hasChoices = ({ call, cls }: ModelField): boolean =>
    keywordArgument(call.args, "choices") !== undefined || call.args.some(({ star }) => star) || !isDjangoClass(cls);
  if (displayed && hasChoices(displayed))
    return synthesizedMember(cls, name, methodOf(checker, cls, [], checker.standard.str), {
      symbol: displayed.binding.symbol,
    });
  const isDated = named(/^get_(?:next|previous)_by_(.+)$/)?.kind.startsWith("Date");
  return isDated
    ? synthesizedMember(cls, name, methodOf(checker, cls, gradualParameters(), selfVariable(checker, cls)))
    : undefined;
}

const ORDER_NAMES = ["_order", "get_next_in_order", "get_previous_in_order"];

function addedMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  if (name === "__init__") return constructorOf(checker, cls);
  if (name.startsWith("__")) return undefined;
  const self = selfVariable(checker, cls);
  if (name === "_default_manager") return synthesizedMember(cls, name, defaultManagerOf(checker, cls, self));
  if (name === "pk") return dataMember(cls, name, isAbstract(cls) ? UNKNOWN : keyType(checker, cls));
  if (ORDER_NAMES.includes(name) && metaOption(blockIn(cls.bodyScope), "order_with_respect_to"))
    return dataMember(cls, name, ANY);
  if (isAbstract(cls)) return derivedMember(checker, cls, name);
  if (name === "objects") {
    const hasOwn =
      managerNames(checker, cls).length > 0 ||
      shapeOf(checker, cls).mro.some((each) => each.cls.bodyScope?.symbols.has(name));
    return hasOwn || shapeOf(checker, cls).hasUnknownBase
      ? undefined
      : synthesizedMember(cls, name, djangoInstance(checker, cls.outerScope, MANAGER, self));
  }
  if (name === "id") {
    const isAutomatic = modelFields(checker, cls).every((field) => !field.isPrimaryKey && field.name !== "id");
    return isAutomatic ? dataMember(cls, name, keyType(checker, cls)) : undefined;
  }
  const parent = name.includes("_ptr")
    ? parentsOf(checker, cls).find((each) => name.replace(/_id$/, "") === linkName(each))
    : undefined;
  if (parent)
    return dataMember(cls, name, name.endsWith("_id") ? keyType(checker, parent) : defaultInstance(checker, parent));
  return derivedMember(checker, cls, name);
}

function parentsOf(checker: Checker, cls: ClassInfo): ClassInfo[] {
  return concreteModelsOf(checker, cls).slice(1);
}

function addedNames(checker: Checker, cls: ClassInfo): string[] {
  const derived = [...ownModelFields(checker, cls).keys()].flatMap((name) => [`${name}_id`, `get_${name}_display`]);
  const links = parentsOf(checker, cls).map(linkName);
  return ["id", "pk", "objects", ...derived, ...links, ...ORDER_NAMES].filter((name) => ownMember(checker, cls, name));
}

function suppliedMember(checker: Checker, cls: ClassInfo, name: string, from: Scope): ClassMember | undefined {
  if (!isModel(checker, cls) || name.startsWith("__")) return undefined;
  // `Model` is the last of a row's models to be asked, so what is known by name alone comes after every relation.
  if (cls.fullName === MODEL) return isRowName(checker, name, from) ? dataMember(cls, name, UNKNOWN) : undefined;
  const end = farEndNamed(checker, cls, "accessor", name, from);
  if (end) return farEndMember(checker, cls, name, end);
  // `order_with_respect_to` gives the other model `get_answer_order` and `set_answer_order`.
  const ordered = /^[gs]et_(\w+)_order$/.exec(name)?.[1];
  const isOrder = ordered && farEndsOf(checker, cls, from).some(({ source }) => source.name.toLowerCase() === ordered);
  return isOrder || mayBeUnseenField(checker, cls, name) ? dataMember(cls, name, UNKNOWN) : undefined;
}

/** On the class, a field is the descriptor that stands for it. */
function descriptorOf(checker: Checker, { owner, name, synthesized, storage }: ClassMember): Type | undefined {
  const field = ownModelFields(checker, owner).get(name);
  if (!field?.isStandard) return synthesized && storage === "either" ? UNKNOWN : undefined;
  const relation =
    field.kind === "ManyToManyField" ? "ManyToMany" : isForeignKey(field) ? "ForwardManyToOne" : undefined;
  const descriptor = relation ? `fields.related_descriptors.${relation}Descriptor` : "query_utils.DeferredAttribute";
  return djangoInstance(checker, owner.outerScope, `db.models.${descriptor}`);
}

/** Every row of an abstract model is one of a model that derives from it. When none is in sight, it may have anything. */
function inheritorsAttribute(checker: Checker, receiver: Type, cls: ClassInfo, name: string): Type | undefined {
  const isOwn = checker.fileOf(cls.outerScope).origin === "workspace";
  const heirs = isOwn ? heirsOf(checker, cls).filter((heir) => !isAbstract(heir)) : [];
  if (heirs.length === 0) return UNKNOWN;
  const types = heirs.flatMap((heir) => {
    const row = defaultInstance(checker, heir);
    return attributeOf(checker, receiver.kind === "class" ? classOf(row) : row, name, cls.outerScope)?.type ?? [];
  });
  return types.every((type) => type === types[0]) ? types[0] : UNKNOWN;
}

function modelAttribute(checker: Checker, receiver: Type, cls: ClassInfo, name: string): Type | null | undefined {
  const isClass = receiver.kind === "class";
  const member = findMember(checker, cls, name);
  if (member && isClass) return descriptorOf(checker, member);
  // Django refuses to give a manager through a row.
  if (member?.synthesized && member.storage === "class" && rowIn(checker, member.synthesized)) return null;
  const metaclass = isClass ? runtimeInstance(checker, receiver)?.cls : undefined;
  if (member || (metaclass && findMember(checker, metaclass, name))) return undefined;
  if (isAbstract(cls)) return inheritorsAttribute(checker, receiver, cls, name);
  return isClass && farEndNamed(checker, concreteModelsOf(checker, cls)[0] ?? cls, "accessor", name, cls.outerScope)
    ? UNKNOWN
    : undefined;
}

/** The metaclass of `TextChoices` and `IntegerChoices` splits each `value, label` pair. */
function choiceAttribute(checker: Checker, cls: ClassInfo, name: string): Type | undefined {
  if (!shapeOf(checker, cls).isEnum || !isSubclassOf(checker, cls, "django.db.models.enums.Choices")) return undefined;
  if (name === "label" || isSubclassOf(checker, cls, "str")) return checker.standard.str;
  return isSubclassOf(checker, cls, "int") ? checker.standard.int : ANY;
}

export const DJANGO_MODELS: Library = {
  member(checker, cls, name, written) {
    if (!isModel(checker, cls)) return undefined;
    if (cls.fullName === MODEL) return written ? undefined : rootMember(checker, cls, name);
    return written?.symbol ? declaredMember(checker, written) : addedMember(checker, cls, name);
  },
  memberNames: (checker, cls) =>
    !isModel(checker, cls) ? [] : cls.fullName === MODEL ? ROOT_NAMES : addedNames(checker, cls),
  // Where Django sets a computed name on a row, it is that of a field.
  isClosed: (checker, cls) => isDjangoClass(cls) && isModel(checker, cls),
  suppliedMember,
  suppliedNames: (checker, cls, from) => farEndsOf(checker, cls, from).flatMap(({ accessor }) => accessor || []),
  attribute(checker, receiver, name) {
    const subject = receiver.kind === "class" ? receiver.instance : receiver;
    const view = subject.kind === "variable" ? runtimeInstance(checker, subject) : subject;
    if ((view?.kind !== "instance" && view?.kind !== "literal") || view.cls.known !== "" || name.startsWith("__"))
      return undefined;
    if (isModel(checker, view.cls)) return modelAttribute(checker, receiver, view.cls, name);
    return receiver.kind !== "class" && (name === "label" || name === "value")
      ? choiceAttribute(checker, view.cls, name)
      : undefined;
  },
  convertsAssigned(checker, { owner, name, synthesized, storage }, _receiver, value) {
    if (!synthesized || storage !== "either" || !isModel(checker, owner)) return false;
    const field = ownModelFields(checker, owner).get(name);
    // Only saving refuses `None`. Beside a value of unknown type it is mostly a parameter's default, and never passed.
    const stored = armsOf(value).some(isDynamic) ? withoutNone(value) : value;
    return !field || isAssignable(checker, stored, acceptedType(checker, field));
  },
  isFieldDefault: ({ checker }, { scope }, value) =>
    scope.kind === "class" &&
    (isFieldClass(checker, value) || rowIn(checker, value) !== undefined) &&
    isModel(checker, classOfScope(checker, scope)),
};
