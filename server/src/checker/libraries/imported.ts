/** Finds a library's classes by their full names, whether or not the code at hand imports them. */
import type { Scope } from "../../scopes/scope";
import { instanceOf, UNKNOWN } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import { defaultInstance, typeParametersOf } from "../declarations/classes";
import { type Meaning, meaningOfMember } from "../declarations/meanings";
import type { Checker } from "../engine/checker";

/** What a module binds a name to, as seen from `scope`'s file. */
export function importedMeaning(checker: Checker, scope: Scope, level: number, fullName: string): Meaning | undefined {
  const parts = fullName.split(".");
  const location = checker.host.resolveImport(checker.fileOf(scope), level, parts.slice(0, -1));
  return location && meaningOfMember(checker, { kind: "module", location }, parts.at(-1) ?? "");
}

export function importedClass(checker: Checker, scope: Scope, fullName: string): ClassInfo | undefined {
  const meaning = fullName.includes(".") ? importedMeaning(checker, scope, 0, fullName) : undefined;
  return meaning?.kind === "class" ? meaning.cls : undefined;
}

/** `model` is what a manager, a query or a column holds. */
export function holding(checker: Checker, cls: ClassInfo, model: Type): Type {
  return typeParametersOf(checker, cls).length === 1 ? instanceOf(cls, [model]) : defaultInstance(checker, cls);
}

export function importedInstance(checker: Checker, scope: Scope, fullName: string, model: Type = UNKNOWN): Type {
  const cls = importedClass(checker, scope, fullName);
  return cls ? holding(checker, cls, model) : UNKNOWN;
}
