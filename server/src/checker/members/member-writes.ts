/** What assigning to a member of a value requires. */
import { UNKNOWN } from "../../types/create";
import { isSameType } from "../../types/same";
import { substitute } from "../../types/substitute";
import { type FunctionDefinition, isDynamic, signaturesOf, type Type } from "../../types/type";
import { unionOf } from "../../types/union";
import { type ClassMember, findMember, memberType, slotNames } from "../declarations/class-members";
import { shapeOf } from "../declarations/classes";
import { declaredType, isFinalSymbol } from "../declarations/symbols";
import type { Checker } from "../engine/checker";
import { hooks } from "../libraries/registry";
import { runtimeInstance } from "../relations/runtime-class";
import { memberSubstitution } from "./bind-member";
import { bindMethod } from "./bind-self";
import { memberOf, specialMethod } from "./members";

export type WriteRule =
  /** The value must fit `type`. Unless a setter takes it, reading the member then gives that value. */
  | {
      readonly kind: "declared";
      readonly type: Type;
      readonly isStored: boolean;
      readonly member: ClassMember | undefined;
      readonly setter?: FunctionDefinition;
    }
  /** Its type is inferred from such assignments, or nothing is known of it. */
  | { readonly kind: "free"; readonly isStored: boolean }
  | { readonly kind: "refused"; readonly reason: string; readonly member: ClassMember | undefined }
  | { readonly kind: "missing" };

const FREE: WriteRule = { kind: "free", isStored: true };

/** For a receiver that is not a union. `self` is what `Self` stands for. */
export function writeRuleOf(checker: Checker, receiver: Type, name: string, self = receiver): WriteRule {
  if (receiver.kind === "intersection") {
    return (
      receiver.parts
        .toReversed()
        .map((part) => writeRuleOf(checker, part, name))
        .find((rule) => rule.kind !== "missing") ?? { kind: "missing" }
    );
  }
  if (receiver.kind === "hasMember") return receiver.name === name ? FREE : { kind: "missing" };
  if (receiver.kind === "module") return moduleRule(checker, receiver, name);
  const isClass = receiver.kind === "class";
  const view = runtimeInstance(checker, isClass ? receiver.instance : receiver);
  if (!view || name === "__class__") return FREE;
  const member = findMember(checker, view.cls, name);
  if (!member || (isClass && member.owner.known === "object")) return undeclaredRule(checker, receiver, name);
  if (member.isFinal) return { kind: "refused", reason: "final", member };
  if (!isClass && member.readOnly) return { kind: "refused", reason: member.readOnly, member };
  if (!isClass && member.isClassVar)
    return { kind: "refused", reason: "a class variable, which only the class can assign", member };
  if (!isClass && !hasSlotFor(checker, member, view.cls))
    return { kind: "refused", reason: "not in `__slots__`", member };
  if (!member.isDeclared && !member.symbol) return FREE;
  const type = substitute(
    memberType(checker, member),
    memberSubstitution(checker, member, view, self.kind === "class" ? self.instance : self),
  );
  for (const hook of isClass ? [] : hooks().assignedType) {
    const accepted = hook(checker, member);
    if (accepted) {
      const type = substitute(accepted, memberSubstitution(checker, member, view, self));
      return { kind: "declared", type, isStored: false, member };
    }
  }
  const throughSetter =
    isClass || member.storage === "instance" ? undefined : setterRule(checker, member, type, receiver);
  if (throughSetter) return throughSetter;
  if (!member.isDeclared) return FREE;
  if (type.kind === "function" || type.kind === "overloaded" || type.kind === "property") {
    // Replacing a method is a deliberate patch, and what takes its place is not bound as the method was.
    if (member.storage === "class" && !member.isClassVar) return { kind: "free", isStored: false };
  }
  const read = isClass ? undefined : memberOf(checker, receiver, name)?.type;
  const isDescriptor =
    type.kind === "instance" &&
    read !== undefined &&
    member.storage !== "instance" &&
    specialMethod(checker, type, "__get__") !== undefined;
  return { kind: "declared", type: isDescriptor ? read : type, isStored: true, member };
}

function hasSlotFor(checker: Checker, member: ClassMember, cls: ClassMember["owner"]): boolean {
  if (member.symbol || !cls.bodyScope?.symbols.has("__slots__")) return true;
  const { mro, hasUnknownBase } = shapeOf(checker, cls);
  const slots = mro
    .filter((ancestor) => ancestor.cls.known !== "object")
    .map((ancestor) => (ancestor.cls.known ? undefined : slotNames(ancestor.cls)));
  const hasHook = findMember(checker, cls, "__setattr__")?.owner.known !== "object";
  // A class with empty slots is a mixin, which leaves the slots to its subclasses.
  if (hasUnknownBase || hasHook || slots[0]?.length === 0) return true;
  return (
    slots.some((names) => !names || names.includes(member.name) || names.includes("__dict__")) ||
    mro.some((ancestor) => ancestor.cls.bodyScope?.symbols.has(member.name))
  );
}

function setterRule(checker: Checker, member: ClassMember, type: Type, receiver: Type): WriteRule | undefined {
  if (type.kind === "property" && !type.setter) return { kind: "refused", reason: "a property with no setter", member };
  const isDescriptor = type.kind === "instance" && !shapeOf(checker, type.cls).hasUnknownBase;
  const setter =
    type.kind === "property" ? type.setter : isDescriptor ? specialMethod(checker, type, "__set__")?.type : undefined;
  if (!setter) return undefined;
  const bound =
    type.kind === "property" && (setter.kind === "function" || setter.kind === "overloaded")
      ? bindMethod(checker, setter, receiver)
      : setter;
  if (bound.kind !== "function" && bound.kind !== "overloaded") return { kind: "free", isStored: false };
  const signatures = signaturesOf(bound);
  const accepted = unionOf(
    signatures.map((signature) =>
      signature.typeParameters.length > 0
        ? UNKNOWN
        : (signature.parameters[type.kind === "property" ? 0 : 1]?.type ?? UNKNOWN),
    ),
  );
  // A setter that takes just what the getter gives is taken to store it.
  const isStored =
    !isDynamic(accepted) && isSameType(accepted, memberOf(checker, receiver, member.name)?.type ?? UNKNOWN);
  return { kind: "declared", type: accepted, isStored, member, setter: signatures[0]?.definition };
}

function undeclaredRule(checker: Checker, receiver: Type, name: string): WriteRule {
  const view = runtimeInstance(checker, receiver);
  if (!view) return FREE;
  if (receiver.kind === "class") {
    const rule = writeRuleOf(checker, view, name);
    return rule.kind === "missing" && memberOf(checker, receiver, name) ? FREE : rule;
  }
  if (
    shapeOf(checker, view.cls).hasUnknownBase ||
    findMember(checker, view.cls, "__setattr__", { onClass: true })?.owner.known !== "object"
  )
    return FREE;
  return memberOf(checker, receiver, name) ? FREE : { kind: "missing" };
}

function moduleRule(checker: Checker, module: Type, name: string): WriteRule {
  const member = memberOf(checker, module, name);
  if (!member?.symbol) return member ? FREE : { kind: "missing" };
  if (isFinalSymbol(checker, member.symbol)) return { kind: "refused", reason: "final", member: undefined };
  const type = declaredType(checker, member.symbol);
  return type ? { kind: "declared", type, isStored: true, member: undefined } : FREE;
}
