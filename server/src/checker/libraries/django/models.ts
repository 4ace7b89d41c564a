/** What Django's metaclass gives a model: values for fields, keys, managers, and the far ends of relations. */
import type { VariableBinding } from "../../../scopes/scope";
import { ANY, classOf, intersectionOf, NONE, parameterOf, UNKNOWN } from "../../../types/create";
import type { ClassInfo, Parameter, Type } from "../../../types/type";
import { optionalOf } from "../../../types/union";
import { keywordArgument } from "../../declarations/call-syntax";
import { type ClassMember, findMember, synthesizedMember } from "../../declarations/class-members";
import {
  classInfoOf,
  classOfScope,
  defaultInstance,
  isSubclassOf,
  selfVariable,
  shapeOf,
} from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import { annotationOf } from "../../declarations/symbols";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { isAssignable } from "../../relations/assignable";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import { methodOf } from "../methods";
import { applied, djangoInstance, isModel, mayBeAdded, MODEL } from "./classes";
import {
  acceptedType,
  columnType,
  FIELD,
  heldType,
  isAbstract,
  isForeignKey,
  keyType,
  managerOf,
  type ModelField,
  modelFields,
  ownModelFields,
  targetOf,
} from "./fields";

const MANAGER = "db.models.manager.Manager";
const EXCEPTIONS = new Map([
  ["DoesNotExist", "ObjectDoesNotExist"],
  ["MultipleObjectsReturned", "MultipleObjectsReturned"],
]);
const ROOT_NAMES = ["objects", "_default_manager", "_base_manager", "_meta", ...EXCEPTIONS.keys()];

/** The members that every model has, put on `Model` itself. */
function rootMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  if (!ROOT_NAMES.includes(name)) return undefined;
  const exception = EXCEPTIONS.get(name);
  const named = exception ? `core.exceptions.${exception}` : name === "_meta" ? "db.models.options.Options" : MANAGER;
  const type = djangoInstance(checker, cls.outerScope, named, selfVariable(checker, cls));
  return synthesizedMember(cls, name, exception ? classOf(type) : type);
}

/** For `Manager()`, `Rows.as_manager()` and `Manager.from_queryset(Rows)()`, in terms of the model. */
function managerType(checker: Checker, cls: ClassInfo, { scope, value }: VariableBinding): Type | undefined {
  if (value?.kind !== "Call") return undefined;
  const { callee } = value;
  const made =
    callee.kind === "Call" && callee.callee.kind === "Attribute" && callee.callee.name.text === "from_queryset"
      ? [callee.callee.value, ...callee.args.slice(0, 1).map((argument) => argument.value)]
      : [callee.kind === "Attribute" && callee.name.text === "as_manager" ? callee.value : callee];
  const self = selfVariable(checker, cls);
  const parts: Type[] = [];
  for (const node of made.toReversed()) {
    const meaning = meaningOf(checker, scope, node);
    if (meaning.kind !== "class") return undefined;
    const isManager = isSubclassOf(checker, meaning.cls, "django.db.models.manager.BaseManager");
    if (!isManager && !isSubclassOf(checker, meaning.cls, "django.db.models.query.QuerySet")) return undefined;
    parts.push(applied(checker, meaning.cls, self));
    if (!isManager && made.length === 1) parts.push(djangoInstance(checker, scope, MANAGER, self));
  }
  // The last part has the first say, and the query set's methods keep its own class through a chain.
  return intersectionOf(parts.toReversed());
}

function isFieldClass(checker: Checker, type: Type | undefined): boolean {
  return type?.kind === "instance" && isSubclassOf(checker, type.cls, FIELD);
}

function declaredMember(checker: Checker, written: ClassMember): ClassMember | undefined {
  const { owner, name, symbol } = written;
  const binding = symbol?.bindings.at(-1);
  if (binding?.kind !== "variable") return undefined;
  const field = ownModelFields(checker, owner).get(name);
  // An annotation has the last word, unless it only names the field's class.
  if (binding.annotation && !isFieldClass(checker, annotationOf(checker, binding).type)) return undefined;
  const type = field ? heldType(checker, field) : managerType(checker, owner, binding);
  return type && { ...written, synthesized: type, isDeclared: true, storage: field ? "either" : "class" };
}

/** The relations to each model of a module, from that module, by the attribute that they add. */
const REVERSE = defineQuery(computeReverse, (): ReadonlyMap<string, ModelField> => new Map());

function computeReverse(checker: Checker, cls: ClassInfo): ReadonlyMap<string, ModelField> {
  const found = new Map<string, ModelField>();
  for (const { bindings } of cls.outerScope.symbols.values()) {
    const binding = bindings.at(-1);
    const other = binding?.kind === "class" ? classInfoOf(checker, binding.scope, binding.node) : undefined;
    for (const field of other && !isAbstract(other) ? ownModelFields(checker, other).values() : []) {
      if (targetOf(checker, field) !== cls) continue;
      const given = keywordArgument(field.call.args, "related_name");
      const usual = field.owner.name.toLowerCase() + (field.kind === "OneToOneField" ? "" : "_set");
      const name = !given ? usual : given.kind === "String" ? given.value : "";
      if (/^\w+$/.test(name)) found.set(name, field);
    }
  }
  return found;
}

function takesOwnArguments(checker: Checker, cls: ClassInfo): boolean {
  return shapeOf(checker, cls).mro.find((each) => each.cls.bodyScope?.symbols.has("__init__"))?.cls.fullName !== MODEL;
}

/** Every field is optional, and any other data attribute, such as a property with a setter, may be given too. */
function constructorParameters(checker: Checker, cls: ClassInfo): Parameter[] {
  const { mro, hasUnknownBase } = shapeOf(checker, cls);
  const fields = modelFields(checker, cls);
  const types = new Map<string, Type>();
  for (const field of fields) {
    // A row may be filled in after it is made, and only saving refuses a missing value.
    if (field.kind !== "ManyToManyField")
      types.set(field.name, field.isNullable ? acceptedType(checker, field) : optionalOf(acceptedType(checker, field)));
    if (isForeignKey(field)) types.set(`${field.name}_id`, ANY);
  }
  const others = mro
    .filter((each) => each.cls.fullName !== MODEL && !each.cls.known)
    .flatMap((each) => [...(each.cls.bodyScope?.symbols.values() ?? [])])
    .filter(({ bindings: [first] }) =>
      first?.kind === "function"
        ? first.node.decorators.length > 0
        : first?.kind === "variable" && first.value?.kind === "Call",
    )
    .map(({ name }) => name);
  const parents = mro
    .slice(1)
    .filter((each) => isModel(checker, each.cls) && each.cls.fullName !== MODEL && !isAbstract(each.cls));
  const links = parents.flatMap((each) => ["_ptr", "_ptr_id"].map((suffix) => each.cls.name.toLowerCase() + suffix));
  for (const name of ["id", "pk", ...others, ...links])
    if (!types.has(name) && name !== "objects") types.set(name, ANY);
  const isOpen = hasUnknownBase || isAbstract(cls) || fields.some(({ isStandard }) => !isStandard);
  return [
    parameterOf("args", "variadic", ANY),
    ...[...types].map(([name, type]) => parameterOf(name, "keywordOnly", type, true)),
    ...(isOpen ? [parameterOf("kwargs", "keywords", ANY)] : []),
  ];
}

function addedMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  const data = (type: Type, field?: ModelField): ClassMember =>
    synthesizedMember(cls, name, type, { storage: "either", symbol: field?.binding.symbol });
  if (name === "pk") return data(isAbstract(cls) ? UNKNOWN : keyType(checker, cls));
  if (name === "id") {
    const isAutomatic = modelFields(checker, cls).every((field) => !field.isPrimaryKey && field.name !== "id");
    return isAutomatic && !isAbstract(cls) ? data(keyType(checker, cls)) : undefined;
  }
  if (name === "__init__")
    return takesOwnArguments(checker, cls)
      ? undefined
      : synthesizedMember(cls, name, methodOf(checker, cls, constructorParameters(checker, cls), NONE));
  if (name.startsWith("__")) return undefined;
  const fields = ownModelFields(checker, cls);
  const relation = name.endsWith("_id") ? fields.get(name.slice(0, -3)) : undefined;
  if (relation && isForeignKey(relation)) return data(columnType(checker, relation), relation);
  const displayed = fields.get(/^get_(\w+)_display$/.exec(name)?.[1] ?? "");
  if (displayed && keywordArgument(displayed.call.args, "choices"))
    return synthesizedMember(cls, name, methodOf(checker, cls, [], checker.standard.str));
  const reverse = checker.ask(REVERSE, cls.outerScope, cls).get(name);
  if (!reverse) return undefined;
  return data(
    reverse.kind === "OneToOneField"
      ? defaultInstance(checker, reverse.owner)
      : managerOf(checker, cls, reverse.kind === "ForeignKey" ? "reverse" : "many", reverse.owner),
  );
}

function addedNames(checker: Checker, cls: ClassInfo): string[] {
  const derived = [...ownModelFields(checker, cls).keys()].flatMap((name) => [`${name}_id`, `get_${name}_display`]);
  return [
    ...["id", "pk", ...derived].filter((name) => addedMember(checker, cls, name)),
    ...checker.ask(REVERSE, cls.outerScope, cls).keys(),
  ];
}

/** On the class, a field is the descriptor that stands for it. */
function descriptorOf(checker: Checker, { owner, name, synthesized, storage }: ClassMember): Type | undefined {
  const field = ownModelFields(checker, owner).get(name);
  if (!field) return synthesized && storage === "either" ? UNKNOWN : undefined;
  const relation =
    field.kind === "ManyToManyField" ? "ManyToMany" : isForeignKey(field) ? "ForwardManyToOne" : undefined;
  const descriptor = relation ? `fields.related_descriptors.${relation}Descriptor` : "query_utils.DeferredAttribute";
  return djangoInstance(checker, owner.outerScope, `db.models.${descriptor}`);
}

function modelAttribute(checker: Checker, receiver: Type, cls: ClassInfo, name: string): Type | undefined {
  const isClass = receiver.kind === "class";
  const member = findMember(checker, cls, name);
  if (member) return isClass ? descriptorOf(checker, member) : undefined;
  const metaclass = isClass ? runtimeInstance(checker, receiver)?.cls : undefined;
  if (metaclass && findMember(checker, metaclass, name)) return undefined;
  // Any app may add a relation to a model, and any query an annotation to its rows.
  return mayBeAdded(checker, cls, name) ? UNKNOWN : undefined;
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
    return !field || isAssignable(checker, value, acceptedType(checker, field));
  },
  isFieldDefault: ({ checker }, { scope }, value) =>
    scope.kind === "class" && isFieldClass(checker, value) && isModel(checker, classOfScope(checker, scope)),
};
