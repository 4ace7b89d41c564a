/** In a mixin or a base class, `self` is an instance of some subclass, its host, and has what that class has. */
import { classOf } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import { classOfScope, defaultInstance, shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { subclassesOf } from "../project-index/subclasses";
import { isAssignable } from "../relations/assignable";
import { oneOf } from "./alternatives";
import { type Member, specialMethod, superMember } from "./members";
import { suppliedBy, type SupplyReason } from "./suppliers";

/** The class of a method's `self` or `cls`, if the value is one. */
export function classOfSelf(checker: Checker, value: Type): ClassInfo | undefined {
  const instance = value.kind === "class" ? value.instance : value;
  if (instance.kind !== "variable" || instance.declaration.variety !== "self") return undefined;
  const { scope } = instance.declaration;
  const isOwn = scope.kind === "class" && checker.fileOf(scope).origin === "workspace";
  return isOwn ? classOfScope(checker, scope) : undefined;
}

/** What else `self` or `cls` may be. Empty for any other value. */
export function hostsOf(checker: Checker, value: Type): { cls: ClassInfo; type: Type }[] {
  const own = classOfSelf(checker, value);
  return (own ? subclassesOf(checker, own) : []).map((cls) => {
    const instance = defaultInstance(checker, cls);
    return { cls, type: value.kind === "class" ? classOf(instance) : instance };
  });
}

/** One host that has the member is enough: a base class's method need not be called for every subclass. */
export function hostMember(
  checker: Checker,
  value: Type,
  find: (host: Type) => Member | undefined,
): Member | undefined {
  const own = classOfSelf(checker, value);
  if (!own) return undefined;
  const hosts = hostsOf(checker, value);
  if (hosts.length === 0) return isNamedAsMixin(own) ? suppliedBy({ reason: "unusedMixin", cls: own }) : undefined;
  const found = hosts.flatMap(({ cls, type }) => {
    const member = find(type);
    return member ? [{ cls, member }] : [];
  });
  const definite = fromSubclasses(
    checker,
    "subclass",
    found.filter(({ member }) => member.declaration),
  );
  if (definite) return definite;
  // One subclass that may have any attribute does not speak for a base class that others do well without.
  const mixedIn = hosts.filter(({ cls }) => hasOtherBases(cls));
  const isOpen = (host: { cls: ClassInfo }): boolean => found.some(({ cls }) => cls === host.cls);
  const areAllOpen = (mixedIn.length > 0 ? mixedIn : hosts).every(isOpen);
  return areAllOpen || isNamedAsMixin(own) ? found[0]?.member : undefined;
}

/** One member that stands for those of several subclasses. */
export function fromSubclasses(
  checker: Checker,
  reason: SupplyReason,
  found: readonly { cls: ClassInfo; member: Member }[],
): Member | undefined {
  const [first] = found;
  const members = found.map(({ member }) => member);
  const types = members.map(({ type }) => type);
  return first && { ...first.member, type: oneOf(checker, types), supplier: { reason, cls: first.cls, members } };
}

function hasOtherBases({ node }: ClassInfo): boolean {
  return node.args.filter(({ name }) => !name).length > 1;
}

function isNamedAsMixin({ name }: ClassInfo): boolean {
  return /mixin/i.test(name);
}

/** What `super().name` finds in a method of `after`: on its own bases, or on those that its hosts put after it. */
export function superAttributeOf(checker: Checker, after: ClassInfo, receiver: Type, name: string): Member | undefined {
  const member = superMember(checker, after, receiver, name);
  const hasNoBase = shapeOf(checker, after).bases.every(({ cls }) => cls.known === "object" || cls.known === "abc.ABC");
  const unseen = suppliedBy({ reason: "unusedMixin", cls: after });
  // Cooperative constructors pass on what they were given, whichever class comes next.
  if (member) return hasNoBase && name === "__init__" ? unseen : member;
  if (mixedInHosts(checker, receiver).length === 0) return hasNoBase || isNamedAsMixin(after) ? unseen : undefined;
  return hostMember(checker, receiver, (host) => superMember(checker, after, host, name));
}

/** Python asks for these of any value that is tested or stored on a class, and it is no fault to lack them. */
const OPTIONAL_METHODS = ["__bool__", "__get__", "__set__", "__delete__"];

/** The method behind an operator or a protocol, as in `self[key]`, when only the hosts have it. */
export function hostSpecialMethod(checker: Checker, value: Type, name: string): Member | undefined {
  if (OPTIONAL_METHODS.includes(name)) return undefined;
  const found = mixedInHosts(checker, value).flatMap(({ cls, type }) => {
    const member = specialMethod(checker, type, name);
    return member ? [{ cls, member }] : [];
  });
  return fromSubclasses(checker, "subclass", found);
}

/** Whether a mixin's `self` is what a parameter wants by way of the classes that it is mixed in with. */
export function suitsAsHost(checker: Checker, value: Type, wanted: Type): boolean {
  return mixedInHosts(checker, value).some(({ type }) => isAssignable(checker, type, wanted));
}

function mixedInHosts(checker: Checker, value: Type): { cls: ClassInfo; type: Type }[] {
  return hostsOf(checker, value).filter(({ cls }) => hasOtherBases(cls));
}
