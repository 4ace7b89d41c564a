/** What one traced run of the body at the cursor shows. */
import { traceBody } from "../../checker/check/check-file";
import type { Trace } from "../../checker/engine/trace";
import { symbolTypeHere } from "../../checker/expressions/names";
import { placeOf } from "../../checker/flow/places";
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { homeOf } from "../semantics/sites";
import { tracedType } from "../semantics/surroundings";
import type { Site } from "./site";

export interface Facts {
  readonly trace: Trace;
  readonly typeOf: (node: ast.Expression) => Type;
  /** The narrowed type of each symbol that was asked about and is bound at the cursor. Absent where no flow reaches. */
  readonly live: ReadonlyMap<NameSymbol, Type> | undefined;
  /** After a dot: the members of the value that the flow has narrowed. */
  readonly members: ReadonlyMap<string, Type>;
}

export function factsAt(site: Site, symbols: readonly NameSymbol[] = []): Facts {
  let live: Map<NameSymbol, Type> | undefined;
  const members = new Map<string, Type>();
  const watched = watchedExpression(site);
  const trace = traceBody(site.checker, site.file, homeOf(site.scope), (body, node) => {
    if (node !== watched || body.flow.reach !== "reachable") return;
    live = new Map();
    for (const symbol of symbols) {
      const type = symbolTypeHere(body, symbol);
      if (type) live.set(symbol, type);
    }
    members.clear();
    const receiver = node.kind === "Attribute" ? placeOf(body, node.value, false) : undefined;
    for (const [key, { fact }] of receiver?.children ?? []) {
      if (typeof key === "string" && fact?.type) members.set(key, fact.type);
    }
  });
  return { trace, typeOf: (node) => tracedType(site, trace, site.scope, node), live, members };
}

/** A target is never inferred, but the flow is the same at the value that is assigned to it. */
function watchedExpression({ path, node }: Site): ast.Node {
  const parent = path.at(-2);
  if (parent?.kind === "Attribute" && node === parent.name) return parent;
  return parent?.kind === "Assign" ? parent.value : node;
}
