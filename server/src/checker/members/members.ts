/** Reading a member of a value: Python's look-up order. `attribute-of.ts` adds what other code supplies. */
import type { NameSymbol } from "../../scopes/scope";
import { isMadeFromItself, isStoredOnSelf } from "../../scopes/store-traits";
import { ANY, classOf, LITERAL_STRING, nominalInstance, UNKNOWN } from "../../types/create";
import { withoutDetails } from "../../types/details";
import {
  type ClassInfo,
  type ClassType,
  type FunctionDefinition,
  type IntersectionType,
  isDynamic,
  isEnumLiteral,
  type Type,
} from "../../types/type";
import { armsOf, classOfEach, unionOf } from "../../types/union";
import { classOfValue } from "../calls/special-calls";
import { type ClassMember, findMember, memberType, ownMember, slotNames } from "../declarations/class-members";
import { derivesFrom, shapeOf } from "../declarations/classes";
import { hasOpaqueDecorator } from "../declarations/functions";
import type { Checker } from "../engine/checker";
import { cached, defineSlot } from "../engine/type-cache";
import { hooks } from "../libraries/registry";
import { runtimeInstance, upperBoundOf } from "../relations/runtime-class";
import { bindMember, bindToClass } from "./bind-member";
import { dynamicAttribute } from "./dynamic-members";
import { hostSpecialMethod } from "./hosts";
import { moduleAttribute } from "./module-members";
import { suppliedBy, type Supplier } from "./suppliers";

export interface Member {
  /** As the receiver sees it: specialised, and bound. */
  readonly type: Type;
  /** Where a class declares it. A member with neither this nor `symbol` is dynamic, as from `__getattr__`. */
  readonly declaration: ClassMember | undefined;
  /** Where a module declares it. */
  readonly symbol: NameSymbol | undefined;
  /** The property getter that reading it runs. */
  readonly accessor: FunctionDefinition | undefined;
  /** Set when the receiver's class does not declare it. */
  readonly supplier?: Supplier;
}

export function memberWith(type: Type, declaration?: ClassMember, accessor?: FunctionDefinition): Member {
  return { type, declaration, symbol: undefined, accessor };
}

const MEMBERS = defineSlot((checker, receiver, name: string) => lookUp(checker, receiver, name));
const SPECIAL_METHODS = defineSlot((checker, receiver, name: string) => lookUpSpecial(checker, receiver, name));

/** Literals of one class, and instances that differ only in their details, have the same members, and one cache serves them all. */
function representative(type: Type): Type {
  if (type.kind === "instance") return withoutDetails(type);
  if (type.kind !== "literal" || isEnumLiteral(type)) return type;
  return type.cls.known === "str" ? LITERAL_STRING : nominalInstance(type.cls);
}

/** On a union, the member must be on every arm. */
export function memberOf(checker: Checker, receiver: Type, name: string): Member | undefined {
  return cached(checker, MEMBERS, representative(receiver), name);
}

/** A method that an operator or a statement calls: found on the value's class, never on the value itself. */
export function specialMethod(checker: Checker, receiver: Type, name: string): Member | undefined {
  return cached(checker, SPECIAL_METHODS, representative(receiver), name);
}

export function onEveryArm(arms: readonly Type[], find: (arm: Type) => Member | undefined): Member | undefined {
  const members = arms.map(find);
  return members.every((member) => member !== undefined)
    ? memberWith(unionOf(members.map(({ type }) => type)), members[0]?.declaration)
    : undefined;
}

/** What narrowing added says more than what the value was before. */
function partsByPriority({ parts }: IntersectionType): Type[] {
  const rank = (part: Type): number => (part.kind === "hasMember" ? 2 : part.kind === "variable" ? 1 : 0);
  return parts.toReversed().toSorted((left, right) => rank(left) - rank(right));
}

function inIntersection(type: IntersectionType, find: (part: Type) => Member | undefined): Member | undefined {
  const members = partsByPriority(type).flatMap((part) => find(part) ?? []);
  return members.find((member) => member.declaration && member.declaration.owner.known !== "object") ?? members[0];
}

function lookUp(checker: Checker, receiver: Type, name: string): Member | undefined {
  if (isDynamic(receiver) || receiver.kind === "never") return memberWith(receiver);
  for (const hook of hooks().attribute) {
    const type = hook(checker, receiver, name);
    if (type === null) return undefined;
    if (type)
      return memberWith(
        type,
        findMember(checker, runtimeInstance(checker, receiver)?.cls ?? checker.standard.object.cls, name),
      );
  }
  if (name === "__class__" && receiver.kind !== "union") return memberWith(classOfValue({ checker }, receiver));
  switch (receiver.kind) {
    case "union":
      return onEveryArm(receiver.arms, (arm) => memberOf(checker, arm, name));
    case "intersection":
      return inIntersection(receiver, (part) => memberOf(checker, part, name));
    case "hasMember":
      return receiver.name === name ? memberWith(UNKNOWN) : undefined;
    case "module":
      return moduleAttribute(checker, receiver, name);
    case "class":
      return classAttribute(checker, receiver, name);
    case "function":
    case "overloaded":
      return name === "__call__"
        ? memberWith(receiver)
        : (instanceAttribute(checker, receiver, name) ??
            instanceAttribute(checker, checker.standard.plain("types.FunctionType"), name) ??
            (hasOpaqueDecorator(checker, receiver) ? memberWith(UNKNOWN) : undefined));
    case "property": {
      const accessor = name === "fget" ? receiver.getter : name === "fset" ? receiver.setter : undefined;
      return accessor ? memberWith(accessor) : instanceAttribute(checker, receiver, name);
    }
    case "typeForm":
      // The objects of `typing` forward what they lack to the class that they stand for, and differ between versions.
      return (
        instanceAttribute(checker, receiver, name) ??
        (receiver.runtime && runtimeInstance(checker, receiver)?.cls.name !== "TypeAliasType" && name.startsWith("_")
          ? memberWith(ANY)
          : undefined)
      );
    case "variable": {
      const bound = upperBoundOf(checker, receiver);
      return bound.kind === "instance" || bound.kind === "tuple"
        ? instanceAttribute(checker, receiver, name)
        : memberOf(checker, bound, name);
    }
    default:
      return instanceAttribute(checker, receiver, name);
  }
}

function lookUpSpecial(checker: Checker, receiver: Type, name: string): Member | undefined {
  if (isDynamic(receiver) || receiver.kind === "never") return memberWith(receiver);
  if (receiver.kind === "hasMember") return lookUp(checker, receiver, name);
  if (receiver.kind === "intersection") return inIntersection(receiver, (part) => specialMethod(checker, part, name));
  const bound = upperBoundOf(checker, receiver);
  if (bound.kind === "union" || isDynamic(bound))
    return onEveryArm(armsOf(bound), (arm) => specialMethod(checker, arm, name));
  for (const hook of hooks().attribute) {
    const type = hook(checker, receiver, name);
    if (type) return memberWith(type);
  }
  const view = runtimeInstance(checker, receiver);
  if (!view) return memberWith(UNKNOWN);
  const member = findMember(checker, view.cls, name, { onClass: true });
  if (member && !(member.owner.known === "object" && shapeOf(checker, view.cls).hasUnknownBase))
    return bindMember(checker, member, view, receiver);
  const isUnseen =
    shapeOf(checker, view.cls).hasUnknownBase ||
    (receiver.kind === "class" && isUnseenClass(checker, receiver.instance));
  return isUnseen ? memberWith(UNKNOWN) : hostSpecialMethod(checker, receiver, name);
}

function isUnseenClass(checker: Checker, instance: Type): boolean {
  return isDynamic(instance) || (instance.kind === "instance" && shapeOf(checker, instance.cls).hasUnknownBase);
}

export function instanceAttribute(checker: Checker, receiver: Type, name: string): Member | undefined {
  const view = runtimeInstance(checker, receiver);
  if (!view) return memberWith(UNKNOWN);
  const member = heldByInstance(checker, view.cls, name);
  const { hasUnknownBase } = shapeOf(checker, view.cls);
  if (member && !(hasUnknownBase && member.owner.known === "object" && name === "__init__"))
    return bindMember(checker, member, view, receiver);
  if (hasUnknownBase) return suppliedBy({ reason: "unknownBase", cls: view.cls });
  return dynamicAttribute(checker, view, receiver, name);
}

function classAttribute(checker: Checker, receiver: ClassType, name: string): Member | undefined {
  const { instance } = receiver;
  const bound = upperBoundOf(checker, instance);
  if (bound.kind === "union") return memberOf(checker, classOfEach(bound), name);
  if (bound.kind === "intersection") return inIntersection(bound, (part) => memberOf(checker, classOf(part), name));
  const view = runtimeInstance(checker, instance);
  const metaclass = runtimeInstance(checker, receiver);
  const own = view && heldByClass(checker, view.cls, name);
  const meta = metaclass && findMember(checker, metaclass.cls, name);
  const isShadowed =
    own &&
    meta &&
    (own.storage === "instance" ||
      (meta.owner.known !== "object" &&
        isDataMember(checker, meta) &&
        (own.owner.known === "object" || isDataMember(checker, own, "property"))));
  if (view && own && !isShadowed) return bindToClass(checker, own, view, receiver);
  if (metaclass && meta && (view || meta.owner.known !== "object") && !(name === "__init__" && !view))
    return bindMember(checker, meta, metaclass, receiver);
  if (!view) return memberWith(isDynamic(instance) ? instance : UNKNOWN);
  if (!metaclass || shapeOf(checker, view.cls).hasUnknownBase || shapeOf(checker, metaclass.cls).hasUnknownBase)
    return memberWith(UNKNOWN);
  return dynamicAttribute(checker, metaclass, receiver, name);
}

/** Leaves out an attribute that no class does more than update. */
function heldByInstance(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  const isOnlyUpdated = ({ symbol, attribute, synthesized }: ClassMember): boolean =>
    !symbol && !synthesized && attribute !== undefined && attribute.bindings.every(isMadeFromItself);
  const member = findMember(checker, cls, name);
  if (!member || !isOnlyUpdated(member) || checker.fileOf(cls.outerScope).origin !== "workspace") return member;
  const owners = shapeOf(checker, cls).mro.flatMap((ancestor) => ownMember(checker, ancestor.cls, name) ?? []);
  return owners.every(isOnlyUpdated) ? undefined : member;
}

/** Leaves out what methods store on `self`. */
function heldByClass(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  const member = findMember(checker, cls, name);
  if (!member?.attribute?.bindings.every(isStoredOnSelf) || member.synthesized) return member;
  if (member.symbol) return member.isDeclared ? member : { ...member, attribute: undefined };
  const hasSlot = shapeOf(checker, cls).mro.some((ancestor) => slotNames(ancestor.cls)?.includes(name));
  return hasSlot ? member : findMember(checker, cls, name, { onClass: true });
}

function isDataMember(checker: Checker, member: ClassMember, only?: "property"): boolean {
  const { kind } = memberType(checker, member);
  return only ? kind === only : kind !== "function" && kind !== "overloaded";
}

/** A member as `super()` finds it: on the classes after `after` in the MRO of the receiver's class. */
export function superMember(checker: Checker, after: ClassInfo, receiver: Type, name: string): Member | undefined {
  const instance = receiver.kind === "class" ? receiver.instance : receiver;
  const view = runtimeInstance(checker, instance);
  if (!view || !derivesFrom(checker, view.cls, after)) return memberWith(UNKNOWN);
  const member = findMember(checker, view.cls, name, { after });
  if (shapeOf(checker, view.cls).hasUnknownBase && (!member || member.owner.known === "object"))
    return memberWith(UNKNOWN);
  if (!member) return undefined;
  return receiver.kind === "class" || name === "__new__"
    ? bindToClass(checker, member, view, classOf(instance))
    : bindMember(checker, member, view, receiver);
}
