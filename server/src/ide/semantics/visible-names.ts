/** The names that code in a scope can use with no further import. */
import { builtinSymbol, exportedNames, starImportedSymbol } from "../../checker/declarations/imports";
import type { Checker } from "../../checker/engine/checker";
import { lookupName } from "../../scopes/lookup";
import type { NameSymbol, Scope } from "../../scopes/scope";

export interface VisibleName {
  readonly name: string;
  /** Absent for a name that Python binds with no statement, such as `__file__`. */
  readonly symbol: NameSymbol | undefined;
  /** `local` is any scope short of the module; `module` includes what star imports bring. */
  readonly origin: "local" | "module" | "builtin";
}

const IMPLICIT_NAMES = ["__name__", "__file__", "__doc__", "__package__", "__spec__", "__debug__"];
const IMPLICIT_CLASS_NAMES = ["__module__", "__qualname__"];

/** Innermost scope first, each name once. Whether a name is bound yet at some point is for the flow to say. */
export function visibleNames(checker: Checker, scope: Scope): VisibleName[] {
  const names = new Map<string, VisibleName>();
  const add = (name: string, symbol: NameSymbol | undefined, origin: VisibleName["origin"]): void => {
    if (name !== "" && !names.has(name)) names.set(name, { name, symbol, origin });
  };
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    for (const [name, symbol] of outer.symbols) {
      if (symbol.bindings.length > 0 && lookupName(scope, name) === symbol)
        add(name, symbol, outer.kind === "module" ? "module" : "local");
    }
  }
  const file = checker.fileOf(scope);
  for (const name of file.scope.starImports.length > 0 ? exportedNames(checker, file).keys() : []) {
    const symbol = starImportedSymbol(checker, file, name);
    if (symbol) add(name, symbol, "module");
  }
  for (const name of checker.host.standardModule("builtins")?.load()?.scope.symbols.keys() ?? []) {
    const symbol = builtinSymbol(checker, name);
    if (symbol && !STUB_ONLY_BUILTINS.has(name)) add(name, symbol, "builtin");
  }
  for (const name of IMPLICIT_NAMES) add(name, undefined, "builtin");
  if (scope.kind === "class") for (const name of IMPLICIT_CLASS_NAMES) add(name, undefined, "builtin");
  return [...names.values()];
}

/** Typeshed declares these for checkers; no program can name them. */
const STUB_ONLY_BUILTINS = new Set(["function", "ellipsis"]);
