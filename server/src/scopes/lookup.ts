import type * as ast from "../syntax/tree";
import { pathTo } from "../syntax/walk";
import { scopeOf } from "./binder";
import { IMPORTS, type ModuleScope, type NameSymbol, type Scope, WHOLE } from "./scope";

/** The symbol that `name` means in `scope`. With none, the name comes from a star import or the built-ins. */
export function lookupName(scope: Scope, name: string): NameSymbol | undefined {
  return scope.symbols.get(name) ?? lookupOutside(scope, name);
}

/** What `name` would mean if `scope` did not bind it. */
export function lookupOutside(scope: Scope, name: string): NameSymbol | undefined {
  const declared = scope.outerNames?.get(name);
  if (declared !== undefined) return declared.scope.symbols.get(name);
  // A class's names are hidden from the scopes inside it, except from a type parameter list directly in its body.
  let seesClass = scope.kind === "typeParameters";
  for (let outer = scope.parent; outer !== undefined; outer = outer.parent) {
    if (seesClass || outer.kind !== "class") {
      const symbol = outer.symbols.get(name);
      if (symbol !== undefined) return symbol;
      const redirected = outer.outerNames?.get(name);
      if (redirected !== undefined) return redirected.scope.symbols.get(name);
    }
    seesClass = false;
  }
  return undefined;
}

/** The statements of a module or class. Any other scope has none. */
export function blockIn(scope: Scope | undefined): ast.Block {
  if (scope?.kind !== "module" && scope?.kind !== "class") return [];
  scope.symbols.has(WHOLE);
  return (scope.node as ast.ModuleNode | ast.ClassDef).body;
}

export function importsIn({ module }: Scope): ModuleScope["imports"] {
  module.symbols.has(IMPORTS);
  return module.imports;
}

export function enclosingClassScope(scope: Scope): Scope | undefined {
  let outer = scope.parent;
  while (outer && outer.kind !== "class") outer = outer.parent;
  return outer;
}

/** The scope of the innermost body that holds the offset. The header of a `def` or `class` belongs to the body around it. */
export function bodyScopeAt(file: { readonly scope: ModuleScope }, offset: number): Scope {
  let scope: Scope = file.scope;
  for (const node of pathTo(file.scope.node, offset)) {
    if ((node.kind === "FunctionDef" || node.kind === "ClassDef") && isInBody(node, offset))
      scope = scopeOf(node, scope);
  }
  return scope;
}

function isInBody(node: ast.FunctionDef | ast.ClassDef, offset: number): boolean {
  return offset >= (node.kind === "FunctionDef" ? node.headerEnd : (node.body[0]?.start ?? Infinity));
}
