/** The members of a type: the names that may follow a value's dot, and what each one is. */
import { ownMemberNames } from "../../checker/declarations/class-members";
import { shapeOf } from "../../checker/declarations/classes";
import { exportedNames, locationOf } from "../../checker/declarations/imports";
import type { Checker } from "../../checker/engine/checker";
import type { ModuleLocation } from "../../checker/engine/host";
import { attributeReadAt, superTarget } from "../../checker/expressions/attributes";
import { superAttributeOf } from "../../checker/members/hosts";
import type { Member } from "../../checker/members/members";
import { suppliedNames } from "../../checker/members/supplied-names";
import { runtimeInstance, upperBoundOf } from "../../checker/relations/runtime-class";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { type ClassInfo, isInstanceOf, type Type } from "../../types/type";
import { armsOf, classOfEach, expandAliases } from "../../types/union";
import { bodyWithoutFlow } from "./bodies";

export { abstractMembers, isAbstractMethod } from "../../checker/declarations/abstract-members";
export {
  findMember,
  memberBinding,
  memberType,
  ownMember,
  ownMemberNames,
  slotNames,
} from "../../checker/declarations/class-members";
export { attributeOf } from "../../checker/members/attribute-of";
export { replacementOf } from "../../checker/members/placeholders";
export { memberSubstitution } from "../../checker/members/bind-member";
export { memberOf, specialMethod, superMember } from "../../checker/members/members";

/** Nearest class first, and in written order within a class. A union gives the names that any of its arms has. */
export function memberNames(checker: Checker, type: Type): string[] {
  return [...new Set(namesOn(checker, type))];
}

/** With those that other code supplies. `from` is where they would be read. It may leave out any that are not wanted. */
export function attributeNames(
  checker: Checker,
  type: Type,
  from: Scope,
  isWanted?: (name: string) => boolean,
): string[] {
  const parts = armsOf(expandAliases(type)).flatMap((arm) => (arm.kind === "intersection" ? arm.parts : [arm]));
  const own = new Set(namesOn(checker, type));
  const isNew = (name: string): boolean => !own.has(name) && (isWanted?.(name) ?? true);
  return [...new Set([...own, ...parts.flatMap((part) => suppliedNames(checker, part, from, isNew))])];
}

/** What the checker finds for one arm of the value before this dot, by `super()` too. */
export function attributeAt(checker: Checker, scope: Scope, node: ast.Attribute, receiver: Type): Member | undefined {
  if (node.value.kind !== "Call" || !isInstanceOf(receiver, "super"))
    return attributeReadAt(bodyWithoutFlow(checker, scope), node, receiver);
  const target = superTargetOf(checker, scope, node.value);
  return target && superAttributeOf(checker, target.after, target.receiver, node.name.text);
}

function namesOn(checker: Checker, type: Type): string[] {
  const onEach = (types: readonly Type[]): string[] => types.flatMap((each) => namesOn(checker, each));
  switch (type.kind) {
    case "union":
      return onEach(type.arms);
    case "alias":
      return onEach(armsOf(expandAliases(type)));
    case "intersection":
      return onEach(type.parts);
    case "variable":
      return namesOn(checker, upperBoundOf(checker, type));
    case "hasMember":
      return [type.name];
    case "module":
      return [...moduleMemberNames(checker, locationOf(type)), ...namesOnClassOf(checker, type)];
    case "class": {
      const bound = upperBoundOf(checker, type.instance);
      if (bound.kind === "union") return namesOn(checker, classOfEach(bound));
      return [...namesOn(checker, bound), ...namesOnClassOf(checker, type)];
    }
    default:
      return namesOnClassOf(checker, type);
  }
}

function namesOnClassOf(checker: Checker, value: Type): string[] {
  const cls = runtimeInstance(checker, value)?.cls;
  return cls ? shapeOf(checker, cls).mro.flatMap((ancestor) => ownMemberNames(checker, ancestor.cls)) : [];
}

/** The names that `super()` reaches from inside the class, which are also those that it can override. */
export function inheritedMemberNames(checker: Checker, cls: ClassInfo): string[] {
  const ancestors = shapeOf(checker, cls).mro.slice(1);
  return [...new Set(ancestors.flatMap((ancestor) => ownMemberNames(checker, ancestor.cls)))];
}

/** The class after which `super(…)` searches, and the value whose ancestors it searches. */
export function superTargetOf(
  checker: Checker,
  scope: Scope,
  call: ast.Call,
): { after: ClassInfo; receiver: Type } | undefined {
  return superTarget(bodyWithoutFlow(checker, scope), call);
}

/** What `from module import` can name: the module's own names, then its submodules. */
export function moduleMemberNames(checker: Checker, location: ModuleLocation): string[] {
  const file = location.load();
  return [...new Set([...(file ? exportedNames(checker, file).keys() : []), ...location.submoduleNames()])];
}
