/** Finds in a module's source what its stub declares. */
import { classOfScope, enclosingScope } from "../../../checker/declarations/classes";
import { exportedSymbol } from "../../../checker/declarations/imports";
import { meaningOfBinding } from "../../../checker/declarations/meanings";
import type { Project } from "../../../project/project";
import { scopeOf } from "../../../scopes/binder";
import type { Scope } from "../../../scopes/scope";
import { bindingsOf, membersNamed, nameIn, type ScopedName } from "./referents";

/** Absent when the name is not a stub's, or the source does not have it, as when it is written in C. */
export function nameInSource(project: Project, { scope, name }: ScopedName): ScopedName | undefined {
  const { checker } = project;
  if (scope.kind === "module") {
    const source = project.sourceBehind(checker.fileOf(scope));
    const symbol = source && exportedSymbol(checker, source, name);
    return symbol && nameIn(symbol.scope, name);
  }
  const found = scopeInSource(project, scope);
  if (!found) return undefined;
  if (found.kind !== "class") return found.symbols.has(name) ? nameIn(found, name) : undefined;
  const own = nameIn(found, name);
  // Stubs often leave out a private base, and list its members in the class itself.
  const [member] = bindingsOf(own).length > 0 ? [own] : membersNamed(checker, classOfScope(checker, found), name);
  return member?.kind === "name" && !checker.fileOf(member.scope).isStub ? member : undefined;
}

function scopeInSource(project: Project, scope: Scope): Scope | undefined {
  const { checker } = project;
  const { node, kind } = scope;
  if (kind === "typeParameters" || (node.kind !== "ClassDef" && node.kind !== "FunctionDef")) return undefined;
  const owner = nameInSource(project, nameIn(enclosingScope(scope), node.name.text));
  const scopes = (owner ? bindingsOf(owner) : []).flatMap((binding) => {
    const meaning = meaningOfBinding(checker, binding);
    if (meaning.kind === "class") return meaning.cls.bodyScope ?? [];
    return meaning.kind === "function" ? scopeOf(meaning.binding.node, meaning.binding.scope) : [];
  });
  return scopes.findLast((each) => each.kind === kind && !checker.fileOf(each).isStub);
}
