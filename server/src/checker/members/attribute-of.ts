/**
 * What `value.name` finds: a declared member or, failing that, one that the rest of the project supplies. Operators and
 * protocols fail to find members all the time, so they look only at the declared ones.
 */
import type { Scope } from "../../scopes/scope";
import { classOf } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { noteScope } from "../engine/reads";
import { cached, nextSlotIndex } from "../engine/type-cache";
import { hooks } from "../libraries/registry";
import { runtimeInstance, upperBoundOf } from "../relations/runtime-class";
import { bindMember, bindToClass } from "./bind-member";
import { computedAttribute } from "./computed-names";
import { hostMember } from "./hosts";
import { type Member, memberOf, onEveryArm } from "./members";
import { storedAttribute, storedOnUnknown } from "./stores";
import { privateClassAttribute } from "./stub-gaps";

/** `from` is where the attribute is read. On a union, it must be on every arm. */
export function attributeOf(checker: Checker, receiver: Type, name: string, from: Scope): Member | undefined {
  const declared = memberOf(checker, receiver, name);
  if (declared) return declared;
  // The file counts, since its own entries do, and since imports are resolved from it.
  const slot = { index: UNDECLARED, compute: () => undeclaredAttribute(checker, receiver, name, from.module) };
  return cached(checker, slot, receiver, `${name} ${checker.fileOf(from).path}`);
}

const UNDECLARED = nextSlotIndex();

function undeclaredAttribute(checker: Checker, receiver: Type, name: string, from: Scope): Member | undefined {
  noteScope(checker, from);
  const bound = upperBoundOf(checker, receiver);
  if (bound.kind === "union") return onEveryArm(armsOf(bound), (arm) => attributeOf(checker, arm, name, from));
  const parts = receiver.kind === "intersection" ? receiver.parts : [receiver];
  const find = (source: (part: Type) => Member | undefined): Member | undefined =>
    parts.reduce((found: Member | undefined, part) => found ?? source(part), undefined);
  return (
    find((part) => suppliedAttribute(checker, part, name, from)) ??
    find((part) =>
      hostMember(
        checker,
        part,
        (host) => memberOf(checker, host, name) ?? suppliedAttribute(checker, host, name, from),
      ),
    ) ??
    find((part) => storedOnUnknown(checker, part, name, from) ?? privateClassAttribute(checker, part, name))
  );
}

function suppliedAttribute(checker: Checker, receiver: Type, name: string, from: Scope): Member | undefined {
  return (
    libraryAttribute(checker, receiver, name, from) ??
    storedAttribute(checker, receiver, name, from) ??
    storedByMetaclass(checker, receiver, name) ??
    computedAttribute(checker, receiver, name, from)
  );
}

/** What a metaclass's methods store on a class, its instances see too. */
function storedByMetaclass(checker: Checker, receiver: Type, name: string): Member | undefined {
  const view = receiver.kind === "class" ? undefined : runtimeInstance(checker, receiver);
  const member = view && shapeOf(checker, view.cls).metaclass && memberOf(checker, classOf(view), name);
  return member?.declaration?.attribute && member.declaration.storage === "instance" ? member : undefined;
}

function libraryAttribute(checker: Checker, receiver: Type, name: string, from: Scope): Member | undefined {
  const view = runtimeInstance(checker, receiver.kind === "class" ? receiver.instance : receiver);
  if (!view) return undefined;
  for (const { cls } of shapeOf(checker, view.cls).mro) {
    for (const hook of hooks().suppliedMember) {
      const member = hook(checker, cls, name, from, view.cls);
      if (member && receiver.kind !== "class") return bindMember(checker, member, view, receiver);
      if (member && member.storage !== "instance" && receiver.kind === "class")
        return bindToClass(checker, member, view, receiver);
    }
  }
  return undefined;
}
