/** The type of the value that a half-typed pattern is tried on. */
import type * as ast from "../../syntax/tree";
import { NEVER } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf, expandAliases, mapArms, unionOf } from "../../types/union";
import { subpatternTypes } from "../semantics/patterns";
import { isAssignable, typedDictShape } from "../semantics/relations";
import type { Facts } from "./facts";
import type { CompletionSite } from "./site";

/**
 * For the pattern at this depth of the site's path. The checker gives a part its type once the whole has matched, which
 * a pattern with a half-typed part never does, so this goes down from the case's own subject.
 */
export function subjectAt(site: CompletionSite, facts: Facts, depth: number): Type | undefined {
  const [outer, pattern] = [site.path[depth - 1], site.path[depth]];
  if (!outer || outer.kind === "MatchCase") return outer && facts.trace.subjects.get(outer.pattern);
  const whole = subjectAt(site, facts, depth - 1);
  return whole && mapArms(expandAliases(whole), (arm) => partOf(site, facts, outer, pattern, arm) ?? NEVER);
}

function partOf(
  site: CompletionSite,
  facts: Facts,
  outer: ast.Node,
  part: ast.Node | undefined,
  arm: Type,
): Type | undefined {
  const { checker, scope } = site;
  switch (outer.kind) {
    case "SequencePattern":
      return subpatternTypes(checker, scope, arm, outer)?.[outer.elements.findIndex((element) => element === part)];
    case "MappingPattern": {
      const key = outer.entries.find(({ pattern }) => pattern === part)?.key;
      return key?.kind === "String" ? typedDictShape(site.checker, arm)?.items.get(key.value)?.type : undefined;
    }
    case "ClassPattern": {
      const index = outer.args.findIndex(({ pattern }) => pattern === part);
      const instances = armsOf(facts.typeOf(outer.cls)).flatMap((cls) => (cls.kind === "class" ? [cls.instance] : []));
      const matched = instances.map((instance) => (isAssignable(site.checker, arm, instance) ? arm : instance));
      return unionOf(matched.map((each) => subpatternTypes(checker, scope, each, outer)?.[index] ?? NEVER));
    }
    default:
      return arm;
  }
}
