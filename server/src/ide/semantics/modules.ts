/** Where an import leads, and what a module offers. */
import { importTarget } from "../../checker/declarations/imports";
import type { Checker } from "../../checker/engine/checker";
import type { NameSymbol } from "../../scopes/scope";

export {
  exportedNames,
  exportList,
  importTarget,
  locationOf,
  moduleMember,
  moduleType,
  resolveModule,
} from "../../checker/declarations/imports";

/** The symbol at the end of a chain of `from … import`. Imports may lead in a circle. */
export function originalSymbol(checker: Checker, symbol: NameSymbol): NameSymbol {
  const seen = new Set<NameSymbol>();
  for (let [first] = symbol.bindings; first?.kind === "importFrom" && !seen.has(symbol); [first] = symbol.bindings) {
    seen.add(symbol);
    const target = importTarget(checker, first);
    if (target.kind === "symbol") symbol = target.symbol;
  }
  return symbol;
}
