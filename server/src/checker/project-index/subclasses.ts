import type { ClassInfo } from "../../types/type";
import { classInfoOf, shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { defineShortcut } from "../engine/queries";
import { hooks } from "../libraries/registry";
import { indexEntries } from "./entries";
import { ALIASES, BASES } from "./kinds";

/** Its own name, and those that the project imports or assigns it under. */
export function namesOf(checker: Checker, cls: ClassInfo): string[] {
  const aliases = indexEntries(checker, ALIASES, cls.name, cls.outerScope).map(({ node }) => node.text);
  return [...new Set([cls.name, ...aliases])];
}

/** The project's classes that list this one as a base. */
export function directSubclassesOf(checker: Checker, cls: ClassInfo): readonly ClassInfo[] {
  return checker.recall(DIRECT_SUBCLASSES, cls.outerScope, cls);
}

const DIRECT_SUBCLASSES = defineShortcut(findDirectSubclasses);

function findDirectSubclasses(checker: Checker, cls: ClassInfo): ClassInfo[] {
  const candidates = namesOf(checker, cls)
    .flatMap((name) => indexEntries(checker, BASES, name, cls.outerScope))
    .map(({ node, scope }) => classInfoOf(checker, scope, node));
  const made = hooks().madeSubclasses.flatMap((hook) => hook(checker, cls));
  return [...new Set([...candidates, ...made])].filter((each) =>
    shapeOf(checker, each).bases.some((base) => base.cls === cls),
  );
}

/** The project's classes that derive from this one, nearest first. */
export function subclassesOf(checker: Checker, cls: ClassInfo): readonly ClassInfo[] {
  return checker.recall(SUBCLASSES, cls.outerScope, cls);
}

const SUBCLASSES = defineShortcut((checker, cls: ClassInfo) => {
  const found = new Set([cls]);
  for (const each of found) for (const subclass of directSubclassesOf(checker, each)) found.add(subclass);
  return [...found].slice(1);
});
