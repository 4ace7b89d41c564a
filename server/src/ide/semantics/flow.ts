/** What the flow knows at one point of a body. A trace keeps only what was read there, so these run the body again. */
import { checkBody } from "../../checker/check/check-body";
import { traceBody } from "../../checker/check/check-file";
import { enclosingScope } from "../../checker/declarations/classes";
import type { Given } from "../../checker/engine/body";
import { createTrace, type Reason, type Trace } from "../../checker/engine/trace";
import { symbolTypeHere } from "../../checker/expressions/names";
import { placeOf } from "../../checker/flow/places";
import type { Analysis } from "../../project/workspace";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { homeOf } from "./sites";

export { isReboundAfter } from "../../checker/summaries/captures";

export interface FlowAtNode {
  readonly trace: Trace;
  /** The narrowed type of each symbol that was asked about and is bound there. Absent where no flow reaches. */
  readonly live: ReadonlyMap<NameSymbol, Type> | undefined;
  /** At `value.name`: the members of the value that the flow has narrowed. */
  readonly members: ReadonlyMap<string, Type>;
}

/** The flow just before an expression is evaluated. In a loop, the last round counts. */
export function flowAt(
  { checker, file }: Analysis,
  scope: Scope,
  watched: ast.Node,
  symbols: readonly NameSymbol[],
  given?: Given,
): FlowAtNode {
  let live: Map<NameSymbol, Type> | undefined;
  const members = new Map<string, Type>();
  const onExpression: Trace["onExpression"] = (body, node) => {
    if (node !== watched || body.flow.reach !== "reachable") return;
    live = new Map();
    for (const symbol of symbols) {
      const type = symbolTypeHere(body, symbol);
      if (type) live.set(symbol, type);
    }
    members.clear();
    const receiver = node.kind === "Attribute" ? placeOf(body, node.value, "existing") : undefined;
    for (const [key, { fact }] of receiver?.children ?? []) {
      if (typeof key === "string" && fact?.type) members.set(key, fact.type);
    }
  };
  const trace = traceBody(checker, file, homeOf(scope), onExpression, given);
  return { trace, live, members };
}

/** Whether a variable has a value on every path to an expression in its own body. */
export function isBoundAt({ checker, file }: Analysis, symbol: NameSymbol, watched: ast.Expression): boolean {
  let isBound = true;
  traceBody(checker, file, homeOf(symbol.scope), ({ flow }, node) => {
    if (node === watched) isBound &&= flow.existingRoot(symbol)?.fact?.binding === "bound";
  });
  return isBound;
}

/** Why the place has its type where the function with the scope `inner` is defined. */
export function reasonAtDefinition({ checker }: Analysis, inner: Scope, place: ast.Expression): Reason | undefined {
  let reason: Reason | undefined;
  checkBody(checker, enclosingScope(inner), {
    ...createTrace(),
    onDefinition(body, definition) {
      if (definition === inner.node) reason = placeOf(body, place, "existing")?.fact?.reason;
    },
  });
  return reason;
}
