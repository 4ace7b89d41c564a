/** Stubs leave out private names, which applications use all the same. */
import { assignedAttributes } from "../../scopes/attributes";
import type { Scope } from "../../scopes/scope";
import type { ClassInfo, Type } from "../../types/type";
import { classInfoOf, shapeOf } from "../declarations/classes";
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

/**
 * The name must be in the source of a class that a stub describes. With no source at hand it passes, except on a
 * subclass in the project, where most private names are the project's own.
 */
export function privateClassAttribute(checker: Checker, receiver: Type, name: string): Member | undefined {
  const own = isPrivate(name) ? holderOf(checker, receiver) : undefined;
  const owner = (own ? shapeOf(checker, own).mro : []).find(({ cls }) => {
    const file = checker.fileOf(cls.outerScope);
    if (!file.isStub || file.origin === "workspace" || file.moduleName === "builtins") return false;
    const scope = scopeInSource(checker, file, cls);
    return scope ? scope.symbols.has(name) || assignedAttributes(scope).has(name) : cls === own;
  });
  return owner && suppliedBy({ reason: "privateInStub", cls: owner.cls });
}

function scopeInSource(checker: Checker, stub: SourceFile, cls: ClassInfo): Scope | undefined {
  const source = checker.host.sourceBehind(stub);
  if (source) noteRead(checker, source);
  const binding = source?.scope.symbols.get(cls.name)?.bindings.at(-1);
  return binding?.kind === "class" ? classInfoOf(checker, binding.scope, binding.node).bodyScope : undefined;
}
