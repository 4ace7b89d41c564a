/** What one traced run of the body at the cursor shows. */
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { flowAt, type FlowAtNode } from "../semantics/flow";
import { tracedType } from "../semantics/types";
import { type TokenCursor, cursorOf } from "./ranking/file-usage";
import type { CompletionSite } from "./site";

export interface Facts extends FlowAtNode {
  readonly typeOf: (node: ast.Expression) => Type;
  readonly cursor: TokenCursor;
}

export function factsAt(site: CompletionSite, symbols: readonly NameSymbol[] = []): Facts {
  const flow = flowAt(site, site.scope, watchedExpression(site), symbols);
  return { ...flow, cursor: cursorOf(site), typeOf: (node) => tracedType(site, flow.trace, site.scope, node) };
}

/** A target is never inferred, but the flow is the same at the value that is assigned to it. */
function watchedExpression({ path, node }: CompletionSite): ast.Node {
  const parent = path.at(-2);
  if (parent?.kind === "Attribute" && node === parent.name) return parent;
  return parent?.kind === "Assign" ? parent.value : node;
}
