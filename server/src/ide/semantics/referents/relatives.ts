/** Declarations that must keep one name between them. */
import { classOfScope, defaultInstance, enclosingScope, shapeOf } from "../../../checker/declarations/classes";
import { hasReceiver, isPrivateName, signatureOfScope } from "../../../checker/declarations/signatures";
import type { Checker } from "../../../checker/engine/checker";
import { isAssignable } from "../../../checker/relations/assignable";
import type { Project } from "../../../project/project";
import type { ClassInfo } from "../../../types/type";
import { overriddenFixtures } from "./fixtures";
import { parametersNamed } from "./keywords";
import {
  bindingsOf,
  declaresMember,
  memberOfClass,
  nameIn,
  ownerOf,
  type Referent,
  type ScopedName,
} from "./referents";
import { nameInSource } from "./stub-sources";

/** A subclass's version of one of these need not stand in for its ancestor's. */
const CONSTRUCTORS = ["__init__", "__new__", "__init_subclass__", "__post_init__"];

/** What a member or a fixture overrides, or a parameter's namesakes in its function's overloads, stub and ancestors. */
export function relativesOf(project: Project, referent: Referent): Referent[] {
  const { checker } = project;
  if (referent.kind === "module") return [];
  const owner = ownerOf(checker, referent);
  const fixtures = overriddenFixtures(checker, referent);
  if (owner) return [...overriddenMembers(checker, owner, referent.name), ...fixtures];
  const method = referent.kind === "name" ? functionTaking(checker, referent) : undefined;
  if (!method) return fixtures;
  const functions = [method, ...relativesOf(project, method), nameInSource(project, method)];
  return functions.flatMap((each) => (each?.kind === "name" ? parametersNamed(bindingsOf(each), referent.name) : []));
}

export function isOverridable(name: string): boolean {
  return !isPrivateName(name) && !CONSTRUCTORS.includes(name);
}

function overriddenMembers(checker: Checker, owner: ClassInfo, name: string): Referent[] {
  if (!isOverridable(name)) return [];
  return shapeOf(checker, owner)
    .mro.filter(({ cls }) => cls !== owner && declaresMember(checker, cls, name))
    .map(({ cls }) => memberOfClass(cls, name));
}

/** The function, if the name is one of its parameters that a caller can set by keyword. */
function functionTaking(checker: Checker, { scope, name, stored }: ScopedName): ScopedName | undefined {
  const { node } = scope;
  if (stored || scope.kind !== "function" || node.kind !== "FunctionDef") return undefined;
  const index = node.parameters.findIndex((parameter) => parameter.name.text === name);
  const mode = node.parameters[index]?.mode;
  if (mode !== "standard" && mode !== "keywordOnly") return undefined;
  const definition = signatureOfScope(checker, scope)?.definition;
  const isOwn =
    !definition || definition.accessor || node.name.text === "_" || (index === 0 && hasReceiver(definition));
  return isOwn ? undefined : nameIn(enclosingScope(scope), node.name.text);
}

/** The member that a member or a method's parameter is part of. */
function memberAround(checker: Checker, referent: Referent): ScopedName | undefined {
  if (referent.kind !== "name") return undefined;
  const member = functionTaking(checker, referent) ?? referent;
  return member.scope.kind === "class" && !CONSTRUCTORS.includes(member.name) ? member : undefined;
}

export interface ProtocolFit {
  readonly checker: Checker;
  readonly protocol: ClassInfo;
  readonly cls: ClassInfo;
  /** What the protocol declares, and its namesake in the class. */
  readonly pair: readonly Referent[];
}

/** Pairs what protocols declare with its namesakes in the classes that fit them, which need not name them as bases. */
export function* protocolFitsAmong(checker: Checker, referents: readonly Referent[]): Generator<ProtocolFit> {
  const members = referents.flatMap((referent) => {
    const member = memberAround(checker, referent);
    return member ? [{ referent, name: member.name, cls: classOfScope(checker, member.scope) }] : [];
  });
  for (const required of members.filter(({ cls }) => shapeOf(checker, cls).isProtocol)) {
    const protocol = defaultInstance(checker, required.cls);
    for (const { referent, name, cls } of members) {
      if (name === required.name && isAssignable(checker, defaultInstance(checker, cls), protocol))
        yield { checker, protocol: required.cls, cls, pair: [required.referent, referent] };
    }
  }
}
