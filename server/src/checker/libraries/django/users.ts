/** The model of a project's users, which its settings choose. */
import type { Scope } from "../../../scopes/scope";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { defaultInstance } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { lastNameOf } from "../../project-index/kinds";
import { modelAtPath } from "./apps";
import { importedClass } from "../imported";
import { settingsFiles, valuesGiven } from "./settings";

export const USER_SETTING = "AUTH_USER_MODEL";
export const DEFAULT_USER = "django.contrib.auth.models.User";

/** Absent when the setting is computed, names a model that cannot be found, or differs between settings modules. */
export function userModel(checker: Checker, near: Scope): ClassInfo | undefined {
  const files = settingsFiles(checker, near);
  const given = valuesGiven(checker, near, USER_SETTING).filter(
    // Code outside the settings often keeps a copy of the setting under the same name.
    ({ value, scope }) =>
      value.kind === "String" || (files.includes(checker.fileOf(scope)) && lastNameOf(value) !== USER_SETTING),
  );
  if (given.length === 0) return importedClass(checker, near, DEFAULT_USER);
  const inSettings = given.filter(({ scope }) => files.includes(checker.fileOf(scope)));
  const paths = new Set(
    (inSettings.length > 0 ? inSettings : given).map(({ value }) => (value.kind === "String" ? value.value : "")),
  );
  const [path = ""] = paths;
  return paths.size === 1 ? modelAtPath(checker, near, path) : undefined;
}

export function userType(checker: Checker, near: Scope): Type {
  const cls = userModel(checker, near);
  return cls ? defaultInstance(checker, cls) : UNKNOWN;
}
