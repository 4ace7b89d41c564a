import type { ClassInfo, InstanceType, Type } from "../../types/type";
import { type ClassMember, findMember, memberType } from "../declarations/class-members";
import { shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { bindMember } from "../members/bind-member";
import { callableOf } from "../members/callees";
import { writeRuleOf } from "../members/member-writes";
import { type Member, memberOf, specialMethod } from "../members/members";
import { assuming, isAssignable } from "./assignable";
import type { Solver } from "./solver";

const NOT_MEMBERS = new Set([
  "__init__",
  "__new__",
  "__slots__",
  "__class_getitem__",
  "__init_subclass__",
  "__subclasshook__",
  "__doc__",
  "__module__",
  "__dict__",
  "__weakref__",
  "__annotations__",
  "__abstractmethods__",
  "__match_args__",
]);

const MEMBER_NAMES = defineQuery(
  (checker, cls: ClassInfo): readonly string[] => {
    const protocols = shapeOf(checker, cls).mro.filter((ancestor) => shapeOf(checker, ancestor.cls).isProtocol);
    const names = new Set(protocols.flatMap((protocol) => [...(protocol.cls.bodyScope?.symbols.keys() ?? [])]));
    return [...names].filter((name) => !NOT_MEMBERS.has(name));
  },
  () => [],
);

export function protocolMemberNames(checker: Checker, cls: ClassInfo): readonly string[] {
  return checker.ask(MEMBER_NAMES, cls.outerScope, cls);
}

export function matchesProtocol(
  checker: Checker,
  source: Type,
  protocol: InstanceType,
  solver: Solver | undefined,
): boolean {
  const names = protocolMemberNames(checker, protocol.cls);
  // Looking a method up binds its `self`, which may be annotated with this very protocol.
  return assuming(
    checker,
    source,
    protocol,
    () =>
      // Most candidates lack a member outright, which is much cheaper to see than a mismatch of signatures.
      (names.length === 1 || names.every((name) => offeredMember(checker, source, name))) &&
      names.every((name) => matchesMember(checker, source, protocol, name, solver)),
  );
}

export function offeredMember(checker: Checker, source: Type, name: string): Member | undefined {
  if (name === "__call__") {
    const callable = callableOf(checker, source);
    return callable && { type: callable, declaration: undefined, symbol: undefined, accessor: undefined };
  }
  const isSpecial = name.startsWith("__") && name.endsWith("__");
  if (!isSpecial) return memberOf(checker, source, name);
  // Python finds special methods on the class of a value, never through `__getattr__`.
  const method = specialMethod(checker, source, name);
  if (method) return method;
  const member = memberOf(checker, source, name);
  const isOwnMethod =
    source.kind === "class" &&
    (member?.type.kind === "function" || member?.type.kind === "overloaded") &&
    member.declaration?.storage === "class";
  return (member?.declaration ?? member?.symbol) && !isOwnMethod ? member : undefined;
}

export function matchesMember(
  checker: Checker,
  source: Type,
  protocol: InstanceType,
  name: string,
  solver?: Solver,
): boolean {
  const declaration = findMember(checker, protocol.cls, name);
  const offered = offeredMember(checker, source, name);
  if (!declaration || !offered) return !declaration;
  const wanted = bindMember(checker, declaration, protocol, source).type;
  if (!isAssignable(checker, offered.type, wanted, solver)) return false;
  const declared = memberType(checker, declaration);
  const isVariable = declaration.symbol?.bindings.every((binding) => binding.kind === "variable") ?? false;
  if (declared.kind === "property" ? !declared.setter : !isVariable || declaration.isFinal) return true;
  if (!isStoredAlike(source, offered.declaration, declaration)) return false;
  if (declaration.isClassVar)
    return !offered.declaration?.isDeclared || isAssignable(checker, wanted, offered.type, solver);
  const rule = writeRuleOf(checker, source, name);
  if (rule.kind === "refused") return false;
  const written = writeRuleOf(checker, protocol, name, source);
  return (
    rule.kind !== "declared" || written.kind !== "declared" || isAssignable(checker, written.type, rule.type, solver)
  );
}

function isStoredAlike(source: Type, offered: ClassMember | undefined, wanted: ClassMember): boolean {
  if (!offered) return true;
  if (source.kind !== "class") return wanted.isClassVar ? offered.storage !== "instance" : !offered.isClassVar;
  // The variables of a class object are its class variables, and the instance variables of its metaclass.
  const isOwn = source.instance.kind === "instance" && offered.owner === source.instance.cls;
  return !isOwn || (!wanted.isClassVar && offered.storage === "class");
}
