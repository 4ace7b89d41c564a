/** What one traced run of the body at the cursor shows. */
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { agreeingCallers } from "../semantics/callers";
import { flowAt, type FlowAtNode } from "../semantics/flow";
import { tracedType } from "../semantics/types";
import { type TokenCursor, cursorOf } from "./ranking/file-usage";
import type { CompletionSite } from "./site";

export interface Facts extends FlowAtNode {
  readonly typeOf: (node: ast.Expression) => Type;
  readonly cursor: TokenCursor;
}

export function factsAt(site: CompletionSite, symbols: readonly NameSymbol[] = []): Facts {
  const watched = watchedExpression(site);
  const callers = agreeingCallers(site, site.scope);
  const forCallers = callers && flowAt(site, site.scope, watched, symbols, callers.given);
  // A branch that these callers never take is written for others.
  const flow = forCallers?.live ? forCallers : flowAt(site, site.scope, watched, symbols);
  return { ...flow, cursor: cursorOf(site), typeOf: (node) => tracedType(site, flow.trace, site.scope, node) };
}

/** A target is never inferred, but the flow is the same at the value that is assigned to it. */
function watchedExpression({ path, node }: CompletionSite): ast.Node {
  const parent = path.at(-2);
  if (parent?.kind === "Attribute" && node === parent.name) return parent;
  return parent?.kind === "Assign" ? parent.value : node;
}
