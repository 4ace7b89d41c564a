/** The keywords that a model's class takes. */
import { ANY, NONE, parameterOf } from "../../../types/create";
import type { ClassInfo, Parameter, Type } from "../../../types/type";
import { optionalOf } from "../../../types/union";
import { type ClassMember, synthesizedMember } from "../../declarations/class-members";
import { shapeOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { methodOf } from "../methods";
import { concreteModelsOf, isAbstract, linkName, MODEL } from "./classes";
import { acceptedType, isForeignKey, modelFields } from "./fields";
import { hasUnseenFields } from "./unseen";

export function constructorOf(checker: Checker, cls: ClassInfo): ClassMember | undefined {
  return takesOwnArguments(checker, cls)
    ? undefined
    : synthesizedMember(cls, "__init__", methodOf(checker, cls, constructorParameters(checker, cls), NONE));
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
  const links = concreteModelsOf(checker, cls)
    .slice(1)
    .flatMap((parent) => [linkName(parent), `${linkName(parent)}_id`]);
  for (const name of ["id", "pk", ...others, ...links])
    if (!types.has(name) && name !== "objects") types.set(name, ANY);
  const isOpen =
    hasUnknownBase || isAbstract(cls) || hasUnseenFields(checker, cls) || fields.some(({ isStandard }) => !isStandard);
  return [
    parameterOf("args", "variadic", ANY),
    ...[...types].map(([name, type]) => parameterOf(name, "keywordOnly", type, true)),
    ...(isOpen ? [parameterOf("kwargs", "keywords", ANY)] : []),
  ];
}
