/** What stands in for a class or a member in the workspace: subclasses, overrides, and whatever fits a protocol. */
import type { Location } from "../../diagnostics/finding";
import type { Workspace } from "../../project/workspace";
import type { ClassInfo } from "../../types/type";
import { classOfScope, defaultInstance, lineageOf, shapeOf, subclassesOf } from "../semantics/classes";
import { findMember, ownMemberNames } from "../semantics/members";
import { enclosingClassScope } from "../semantics/names";
import { occurrenceAt, referentsOf } from "../semantics/referents/occurrences";
import { classNamedBy, memberOfClass, ownerOf } from "../semantics/referents/referents";
import { isAssignable } from "../semantics/relations";
import type { Steps } from "../semantics/steps";
import { type View, viewOf } from "../semantics/view";
import { definitionsAt, definitionsOf, distinctLocations, locationOfClass } from "./definition";
import { occurrencesIn, searchablePaths, viewMentioning } from "./search";

export function* implementationsAt(workspace: Workspace, path: string, offset: number): Steps<Location[]> {
  const view = viewOf(workspace, path);
  const occurrence = view && occurrenceAt(view, offset);
  if (!occurrence) return [];
  const { checker } = view;
  const found: Location[] = [];
  for (const referent of referentsOf(view, occurrence)) {
    const [cls, owner] = [classNamedBy(checker, referent), ownerOf(checker, referent)];
    if (cls) found.push(...(yield* classesStandingFor(view, cls)).map((each) => locationOfClass(view, each)));
    else if (owner && "name" in referent) {
      for (const each of yield* classesStandingFor(view, owner)) {
        const member = findMember(checker, each, referent.name);
        if (member && member.owner !== owner)
          found.push(...definitionsOf(view, memberOfClass(member.owner, member.name)));
      }
    }
  }
  // What nothing overrides is its own implementation.
  return found.length > 0 ? distinctLocations(found) : definitionsAt(workspace, path, offset, "definition");
}

function* classesStandingFor(view: View, cls: ClassInfo): Steps<ClassInfo[]> {
  const { checker } = view;
  const fitting = shapeOf(checker, cls).isProtocol ? yield* classesFitting(view, cls) : [];
  return [...new Set([...subclassesOf(checker, cls), ...fitting])];
}

/** A class that fits declares or inherits each of the protocol's members, so those that spell one are the candidates. */
function* classesFitting({ workspace, checker }: View, protocol: ClassInfo): Steps<ClassInfo[]> {
  const [name] = lineageOf(checker, protocol)
    .filter((cls) => shapeOf(checker, cls).isProtocol)
    .flatMap((cls) => ownMemberNames(checker, cls))
    .filter((each) => each !== "__slots__");
  if (name === undefined) return [];
  const candidates = new Set<ClassInfo>();
  for (const path of searchablePaths(workspace)) {
    const view = viewMentioning(workspace, path, name);
    yield;
    if (view?.checker !== checker) continue;
    for (const { site } of occurrencesIn(view, name)) {
      const scope = site.scope.kind === "class" ? site.scope : enclosingClassScope(site.scope);
      if (scope) candidates.add(classOfScope(checker, scope));
    }
  }
  const wanted = defaultInstance(checker, protocol);
  return [...candidates]
    .flatMap((cls) => [cls, ...subclassesOf(checker, cls)])
    .filter((cls) => !shapeOf(checker, cls).isProtocol && isAssignable(checker, defaultInstance(checker, cls), wanted));
}
