/** Stubs leave out private names, which applications use all the same. */
import type { Type } from "../../types/type";
import type { Checker } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import { noteRead } from "../engine/reads";
import type { Member } from "./members";
import { holderOf } from "./stores";
import { suppliedBy } from "./suppliers";

function isPrivate(name: string): boolean {
  return name.startsWith("_") && !name.endsWith("__");
}

/** Where the source behind the stub is at hand, the name must be in it. */
export function privateModuleAttribute(checker: Checker, file: SourceFile, name: string): Member | undefined {
  if (!file.isStub || file.origin === "workspace" || !isPrivate(name)) return undefined;
  const source = checker.host.sourceBehind(file);
  if (source) noteRead(checker, source);
  const isThere = !source || source.scope.symbols.has(name) || source.scope.starImports.length > 0;
  return isThere ? suppliedBy({ reason: "privateInStub" }) : undefined;
}

/** Not for a class of the project that derives from such a class: there, most private names are its own. */
export function privateClassAttribute(checker: Checker, receiver: Type, name: string): Member | undefined {
  const cls = isPrivate(name) ? holderOf(checker, receiver) : undefined;
  const file = cls && checker.fileOf(cls.outerScope);
  const isDescribed = file?.isStub && file.origin !== "workspace" && file.moduleName !== "builtins";
  return cls && isDescribed ? suppliedBy({ reason: "privateInStub", cls }) : undefined;
}
