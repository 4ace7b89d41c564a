/** The symbol that a name stands for, and what that symbol is. `referents/` follows a name across files and classes. */
import { ambientSymbol, resolveName } from "../../checker/declarations/imports";
import { declaredSymbolOf, isBoundBefore } from "../../checker/declarations/meanings";
import type { Checker } from "../../checker/engine/checker";
import { lookupName, lookupOutside } from "../../scopes/lookup";
import type { NameSymbol } from "../../scopes/scope";
import { isTarget, type Site } from "./sites";

export { enclosingScope } from "../../checker/declarations/classes";
export { resolveName, starImportedSymbol } from "../../checker/declarations/imports";
export {
  deprecationIn,
  fullNameOf,
  isSpecial,
  meaningOf,
  meaningOfBinding,
  meaningOfMember,
  meaningOfSymbol,
} from "../../checker/declarations/meanings";
export { isPrivateName } from "../../checker/declarations/signatures";
export { bindingType, declaredBinding, symbolType } from "../../checker/declarations/symbols";
export { enclosingClassScope } from "../../scopes/lookup";

/** The symbol that a name binds or reads. A class body reads one of its own names only once that is bound. */
export function symbolAt(checker: Checker, site: Site, name: string): NameSymbol | undefined {
  const { node, scope, isType } = site;
  if (node.kind !== "Name") return resolveName(checker, scope, name);
  const symbol = lookupName(scope, name);
  if (symbol && isTarget(site)) return symbol;
  if (isType || symbol?.scope.kind !== "class") return declaredSymbolOf(checker, scope, node, isType);
  if (symbol.bindings.some((binding) => isBoundBefore(binding, node))) return symbol;
  return lookupOutside(symbol.scope, name) ?? ambientSymbol(checker, scope, name) ?? symbol;
}
