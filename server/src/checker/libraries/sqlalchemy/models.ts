/** What mapping does to a class: an attribute is a value on a row, and an expression on the class. */
import type { Binding } from "../../../scopes/scope";
import { NONE, UNKNOWN } from "../../../types/create";
import { type ClassInfo, type InstanceType, isDynamic, type Type } from "../../../types/type";
import { armsOf, withoutNone } from "../../../types/union";
import { type ClassMember, findMember, memberType, synthesizedMember } from "../../declarations/class-members";
import { classOfScope, isSubclassOf, shapeOf } from "../../declarations/classes";
import { annotationOf } from "../../declarations/symbols";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { keyOfSavedRow } from "../../leniency";
import { lastNameOf } from "../../project-index/kinds";
import { runtimeInstance } from "../../relations/runtime-class";
import { flagIn } from "../dataclasses/options";
import { importedClass } from "../imported";
import type { Library } from "../library";
import {
  bindingIn,
  EXPRESSION,
  expressionOf,
  isDeclaredAttribute,
  isMappedValue,
  mappedBy,
  mappedParts,
  mayDeclareAttributes,
} from "./attributes";
import { backrefMember, backrefNames } from "./backrefs";
import { isMadeBase, isModel, isSqlModelTable } from "./bases";
import { columnType, isPlainValue } from "./columns";
import { modelQuery } from "./extension";
import { loaderOf, relationshipType } from "./relationships";
import { isMappedImperatively, unseenAttribute } from "./unseen";

/** Absent when `Mapped[…]`, or another descriptor of SQLAlchemy's, says it all. */
function computeHeld(checker: Checker, binding: Binding): Type | undefined {
  const mapped = mappedBy(checker, binding);
  if (!mapped || (binding.kind === "function" && binding.node.returns)) return undefined;
  const declared = binding.kind === "variable" && binding.annotation ? annotationOf(checker, binding).type : undefined;
  const isOfLibrary = (arm: Type): boolean => arm.kind === "instance" && arm.cls.fullName.startsWith("sqlalchemy.");
  // People write `Mapped[list[Row]]` whatever the loader, which alone decides what the row holds.
  const isMisdeclared = declared?.kind === "instance" && declared.cls.name === "Mapped" && loaderOf(mapped.args);
  if (declared && !isMisdeclared && !armsOf(declared).some((arm) => isMappedValue(checker, arm)))
    return isOfLibrary(declared) ? undefined : declared;
  if (mapped.kind === "relationship") return relationshipType(checker, mapped, classOfScope(checker, binding.scope));
  return mapped.kind === "column" ? columnType(checker, mapped) : UNKNOWN;
}

const HELD = defineQuery(computeHeld, () => UNKNOWN);

function heldBy(checker: Checker, binding: Binding | undefined): Type | undefined {
  return binding && mappedBy(checker, binding) && checker.ask(HELD, binding.scope, binding);
}

/** SQLModel has a key declared as `int | None` only so that a new row can be made without one. */
function generatedKey(checker: Checker, binding: Binding | undefined): Type | undefined {
  if (binding?.kind !== "variable" || binding.value?.kind !== "Call" || !binding.annotation) return undefined;
  if (!flagIn(binding.value.args, "primary_key")) return undefined;
  const { type } = annotationOf(checker, binding);
  const isField = isSubclassOf(checker, classOfScope(checker, binding.scope), "sqlmodel.main.SQLModel");
  return isField && type && armsOf(type).includes(NONE) ? keyOfSavedRow(type) : undefined;
}

/** What a `declared_attr` assigns through its first parameter goes on the class, whatever that parameter is called. */
function isStoredOnClass(checker: Checker, { owner, attribute }: ClassMember): boolean {
  return (attribute?.bindings ?? []).some(({ scope: { node } }) => {
    const method =
      node.kind === "FunctionDef" && node.decorators.length > 0 ? bindingIn(owner, node.name.text) : undefined;
    return method?.kind === "function" && isDeclaredAttribute(checker, method);
  });
}

function mappedMember(checker: Checker, written: ClassMember): ClassMember | null | undefined {
  const { owner, name, symbol } = written;
  if (!symbol && isStoredOnClass(checker, written)) return { ...written, synthesized: UNKNOWN, storage: "either" };
  // A method that assigns an inherited column declares nothing new.
  if (!symbol)
    return isModel(checker, owner) &&
      shapeOf(checker, owner).mro.some(({ cls }) => heldBy(checker, bindingIn(cls, name)))
      ? null
      : undefined;
  const binding = symbol.bindings.at(-1);
  const held = heldBy(checker, binding);
  if (held) return { ...written, ...mappedParts(checker, owner, held) };
  const key = generatedKey(checker, binding);
  return key && { ...written, synthesized: key };
}

/** Whether a SQLModel field is mapped depends on the class that it is read from, which may only inherit it. */
function sqlModelExpression(checker: Checker, cls: ClassInfo, name: string): Type | undefined {
  const member = isModel(checker, cls) && isSqlModelTable(checker, cls) ? findMember(checker, cls, name) : undefined;
  return member?.storage === "either" && !name.startsWith("_") && mayDeclareAttributes(member.owner)
    ? expressionOf(checker, cls, memberType(checker, member))
    : undefined;
}

/** An expression hands what it lacks to its column, and to a comparator, which adds nothing for a plain value. */
function lacksOperator(checker: Checker, { cls, args: [values] }: InstanceType, name: string): boolean {
  if (!values || isDynamic(values) || !isPlainValue(withoutNone(values))) return false;
  const delegates = ["sqlalchemy.Column", "sqlalchemy.orm.ColumnProperty"].flatMap(
    (each) => importedClass(checker, cls.outerScope, each) ?? [],
  );
  return !name.startsWith("_") && [cls, ...delegates].every((each) => !findMember(checker, each, name));
}

/** `@total.expression` and its kin, on a hybrid property or method. */
const CLASS_SIDES = ["expression", "comparator", "update_expression"];

export const SQLALCHEMY_MODELS: Library = {
  member: (checker, cls, _name, written) =>
    written && mayDeclareAttributes(cls) ? mappedMember(checker, written) : undefined,
  attribute(checker, receiver, name) {
    const subject = receiver.kind === "class" ? receiver.instance : receiver;
    const view = subject.kind === "variable" ? runtimeInstance(checker, subject) : subject;
    if (view?.kind !== "instance" || view.cls.known !== "" || name.startsWith("__")) return undefined;
    const { cls } = view;
    if (cls.fullName === EXPRESSION) return receiver === view && lacksOperator(checker, view, name) ? null : undefined;
    // What is declared as the base itself is a row of any model.
    if (isMadeBase(cls) && !findMember(checker, cls, name)) return UNKNOWN;
    const query = name === "query" ? modelQuery(checker, cls, subject) : undefined;
    return query ?? (receiver.kind === "class" ? sqlModelExpression(checker, cls, name) : undefined);
  },
  suppliedMember(checker, cls, name, from) {
    if (cls.known !== "") return undefined;
    const isMapped = isModel(checker, cls);
    const isOwn = checker.fileOf(cls.outerScope).origin === "workspace";
    const backref = isMapped && mayDeclareAttributes(cls) ? backrefMember(checker, cls, name, from) : undefined;
    if (backref) return backref;
    const type = isMapped
      ? unseenAttribute(checker, cls, name, from)
      : isOwn && isMappedImperatively(checker, cls, from)
        ? UNKNOWN
        : undefined;
    return type && synthesizedMember(cls, name, type, { storage: "either" });
  },
  // SQLAlchemy writes to a `__dict__` only to copy an object, or to keep what a method has worked out.
  isClosed: (_checker, { fullName, bodyScope }) =>
    /^sqlalchemy\.(sql|orm\.query|util\.langhelpers)\./.test(fullName) &&
    !fullName.endsWith("Options") &&
    !bodyScope?.symbols.has("__getattr__"),
  suppliedNames: (checker, cls, from) => (isModel(checker, cls) ? backrefNames(checker, cls, from) : []),
  // The database converts many values, and takes an expression such as `Post.views + 1`.
  convertsAssigned: (_checker, { owner, classValue }) => classValue !== undefined && mayDeclareAttributes(owner),
  isFieldDefault: ({ checker }, binding) => mappedBy(checker, binding) !== undefined,
  replacesReceiver: (checker, { binding }) =>
    isDeclaredAttribute(checker, binding) ||
    binding.node.decorators.some((each) => each.kind === "Attribute" && CLASS_SIDES.includes(lastNameOf(each) ?? "")),
};
