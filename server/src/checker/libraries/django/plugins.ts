/** What the middleware and the cache back end that the settings name add to Django's own classes. */
import type { Scope } from "../../../scopes/scope";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo } from "../../../types/type";
import { type ClassMember, findMember, synthesizedMember } from "../../declarations/class-members";
import { derivesFrom, shapeOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { fileEntries } from "../../project-index/entries";
import { STORES } from "../../project-index/kinds";
import type { Library } from "../library";
import { importedMeaning } from "../imported";
import { importPathsInSettings } from "./settings";

/** The project's own middleware is in the index, like any other code that stores an attribute. */
function storedByMiddleware(checker: Checker, cls: ClassInfo, name: string, from: Scope): ClassMember | undefined {
  const isStored = importPathsInSettings(checker, from)
    .filter((path) => path.includes("."))
    .map((path) => importedMeaning(checker, from, 0, path))
    .flatMap((meaning) =>
      meaning?.kind === "class"
        ? shapeOf(checker, meaning.cls).mro.flatMap((each) => (each.cls.known ? [] : [each.cls.outerScope]))
        : meaning?.kind === "function"
          ? [meaning.binding.scope]
          : [],
    )
    .some(
      (scope) => checker.fileOf(scope).origin === "library" && fileEntries(checker, STORES, name, scope).length > 0,
    );
  return isStored ? synthesizedMember(cls, name, UNKNOWN, { storage: "instance", isDeclared: false }) : undefined;
}

function memberOfBackEnd(checker: Checker, cls: ClassInfo, name: string, from: Scope): ClassMember | undefined {
  const isDeclared = importPathsInSettings(checker, from)
    .filter((path) => /\.[A-Z]\w*$/.test(path))
    .map((path) => importedMeaning(checker, from, 0, path))
    .some(
      (meaning) =>
        meaning?.kind === "class" && derivesFrom(checker, meaning.cls, cls) && findMember(checker, meaning.cls, name),
    );
  return isDeclared ? synthesizedMember(cls, name, UNKNOWN, { storage: "instance", isDeclared: false }) : undefined;
}

export const DJANGO_PLUGINS: Library = {
  suppliedMember(checker, cls, name, from) {
    if (cls.fullName === "django.http.request.HttpRequest") return storedByMiddleware(checker, cls, name, from);
    return cls.fullName === "django.core.cache.backends.base.BaseCache"
      ? memberOfBackEnd(checker, cls, name, from)
      : undefined;
  },
};
