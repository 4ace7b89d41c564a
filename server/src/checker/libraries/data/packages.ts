/** Tells the declarations of the data libraries from all others. */
import type { Scope } from "../../../scopes/scope";
import type { ClassInfo, Type } from "../../../types/type";
import { isSubclassOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";

/** The installed package that the scope belongs to, or that its overlay lies over. Empty for other code. */
export function packageOf(checker: Checker, scope: Scope): string {
  const { origin, moduleName } = checker.fileOf(scope);
  return origin === "library" ? (/^\w+/.exec(moduleName)?.[0] ?? "") : "";
}

export function isClassOf(checker: Checker, cls: ClassInfo, packageName: string): boolean {
  return cls.fullName.startsWith(packageName) && packageOf(checker, cls.outerScope) === packageName;
}

export function isInstanceOfAny(checker: Checker, type: Type, ...fullNames: string[]): boolean {
  return type.kind === "instance" && fullNames.some((fullName) => isSubclassOf(checker, type.cls, fullName));
}

/** Whether the type is numpy's `ArrayLike` or one of its narrower forms, which all have this arm. */
export function isArrayLike(type: Type): boolean {
  return (
    type.kind === "union" &&
    type.arms.some((arm) => arm.kind === "instance" && /^numpy\..*\._NestedSequence$/.test(arm.cls.fullName))
  );
}
