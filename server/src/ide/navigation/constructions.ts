/** The calls of a class run its `__new__` and `__init__`, though they spell neither. */
import type { Type } from "../../types/type";
import { subclassesOf } from "../semantics/classes";
import { keyOf, ownerOf, referentsOfMember } from "../semantics/referents/referents";
import { constituentsOf } from "../semantics/relations";
import { callOfName } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { typeOfValue } from "../semantics/types";
import type { View } from "../semantics/view";
import { occurrencesIn, type Use, useOf, viewMentioning } from "./search";

/** None unless `start` is one of the two. Each use stands at the class's name in a call. */
export function* constructionsOf(start: Use, paths: readonly string[]): Steps<Use[]> {
  const { view: origin, name: method, referents } = start;
  if (method !== "__init__" && method !== "__new__") return [];
  const wanted = new Set(referents.map((referent) => keyOf(origin.checker, referent)));
  const runsIt = ({ checker }: View, type: Type): boolean =>
    constituentsOf(checker, type)
      .flatMap((part) => (part.kind === "class" ? referentsOfMember(checker, part.instance, method) : []))
      .some((referent) => wanted.has(keyOf(checker, referent)));
  const classes = referents
    .flatMap((referent) => ownerOf(origin.checker, referent) ?? [])
    .flatMap((cls) => [cls, ...subclassesOf(origin.checker, cls)]);

  const uses: Use[] = [];
  for (const path of paths) {
    const names = new Set(["cls", ...classes.map(({ name }) => name)]);
    for (const name of names) {
      const view = viewMentioning(origin.workspace, path, name);
      if (!view) continue;
      for (const occurrence of occurrencesIn(view, name)) {
        const { site } = occurrence;
        const importer = site.parent?.node;
        if (importer?.kind === "ImportedName" && importer.alias) names.add(importer.alias.text);
        const call = callOfName(site);
        if (call && runsIt(view, typeOfValue(view, site.scope, call.callee))) uses.push(useOf(view, occurrence));
      }
    }
    yield;
  }
  return uses;
}
