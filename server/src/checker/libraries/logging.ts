/** After `logging.setLoggerClass(Custom)`, every logger has what that class has. */
import type { Scope } from "../../scopes/scope";
import type { ClassInfo } from "../../types/type";
import { findMember, ownMemberNames } from "../declarations/class-members";
import type { Checker } from "../engine/checker";
import { expressionType } from "../members/expression-types";
import { indexEntries } from "../project-index/entries";
import { CALLS } from "../project-index/kinds";
import type { Library } from "./library";

function loggerClasses(checker: Checker, cls: ClassInfo, from: Scope): ClassInfo[] {
  if (cls.known !== "logging.Logger") return [];
  return indexEntries(checker, CALLS, "setLoggerClass", from).flatMap(({ node: { args }, scope }) => {
    const given = args[0] && expressionType(checker, scope, args[0].value);
    return given?.kind === "class" && given.instance.kind === "instance" ? [given.instance.cls] : [];
  });
}

export const LOGGING: Library = {
  suppliedMember: (checker, cls, name, from) =>
    loggerClasses(checker, cls, from)
      .map((custom) => findMember(checker, custom, name))
      .find((member) => member !== undefined),
  suppliedNames: (checker, cls, from) =>
    loggerClasses(checker, cls, from).flatMap((custom) => ownMemberNames(checker, custom)),
};
