/** Finds Django's own classes, and the models that relations name. */
import { nearnessTo } from "../../../diagnostics/spelling";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { instanceOf, UNKNOWN } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { ownMemberNames } from "../../declarations/class-members";
import { defaultInstance, shapeOf, typeParametersOf } from "../../declarations/classes";
import { resolveName } from "../../declarations/imports";
import { type Meaning, meaningOf, meaningOfMember, meaningOfSymbol } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";

export const MODEL = "django.db.models.base.Model";

export function isDjangoClass({ fullName }: ClassInfo): boolean {
  return fullName.startsWith("django.");
}

const IS_MODEL = defineQuery(
  (checker, cls: ClassInfo) => shapeOf(checker, cls).mro.some((each) => each.cls.fullName === MODEL),
  () => false,
);

export function isModel(checker: Checker, cls: ClassInfo): boolean {
  return cls.known === "" && cls.node.args.length > 0 && checker.ask(IS_MODEL, cls.outerScope, cls);
}

/** What a module binds a name to, as seen from `scope`'s file. */
export function importedMeaning(checker: Checker, scope: Scope, level: number, fullName: string): Meaning | undefined {
  const parts = fullName.split(".");
  const location = checker.host.resolveImport(checker.fileOf(scope), level, parts.slice(0, -1));
  return location && meaningOfMember(checker, { kind: "module", location }, parts.at(-1) ?? "");
}

export function applied(checker: Checker, cls: ClassInfo, model: Type): Type {
  return typeParametersOf(checker, cls).length === 1 ? instanceOf(cls, [model]) : defaultInstance(checker, cls);
}

/** An instance of one of Django's classes, named from `django` down. `model` is what a manager or a query set holds. */
export function djangoInstance(checker: Checker, scope: Scope, name: string, model: Type = UNKNOWN): Type {
  const meaning = importedMeaning(checker, scope, 0, `django.${name}`);
  return meaning?.kind === "class" ? applied(checker, meaning.cls, model) : UNKNOWN;
}

/** The model that a relation of `owner` names: a class, `"self"`, `"Model"` or `"app.Model"`. */
export function relatedModel(checker: Checker, owner: ClassInfo, node: ast.Expression): ClassInfo | undefined {
  const scope = owner.outerScope;
  const classIn = (meaning: Meaning | undefined): ClassInfo | undefined =>
    meaning?.kind === "class" && isModel(checker, meaning.cls) ? meaning.cls : undefined;
  if (node.kind !== "String") return classIn(meaningOf(checker, scope, node));
  if (node.value === "self") return owner;
  const [name = "", app] = node.value.split(".").reverse();
  const symbol = resolveName(checker, scope, name);
  const visible = classIn(symbol && meaningOfSymbol(checker, symbol));
  if (visible && (!app || visible.fullName.split(".").includes(app))) return visible;
  // An app's models are in its `models` module or package, and apps are most often siblings.
  const places: [number, string][] = app
    ? [
        [0, `${app}.models`],
        [2, `${app}.models`],
        [3, `${app}.models`],
        [0, `django.contrib.${app}.models`],
      ]
    : [[2, "models"]];
  for (const [level, module] of places) {
    const found = classIn(importedMeaning(checker, scope, level, `${module}.${name}`));
    if (found) return found;
  }
  return undefined;
}

/** One slip away, and not the plural or the private twin that is often a name of its own. */
export function isMisspellingOf(name: string): (known: string) => boolean {
  const nearness = nearnessTo(name);
  const isTwin = (word: string, other: string): boolean => [`${word}s`, `${word}es`, `_${word}`].includes(other);
  return (known) =>
    known.length > 2 && (nearness(known)?.slips ?? Infinity) <= 1 && !isTwin(known, name) && !isTwin(name, known);
}

/** On a class that other code adds attributes to, a name that is not found is a mistake only if it is nearly one that is. */
export function mayBeAdded(checker: Checker, cls: ClassInfo, name: string): boolean {
  const isMeant = isMisspellingOf(name);
  return !shapeOf(checker, cls).mro.some((each) => !each.cls.known && ownMemberNames(checker, each.cls).some(isMeant));
}
