import type { NameSymbol, Scope } from "./scope";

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
