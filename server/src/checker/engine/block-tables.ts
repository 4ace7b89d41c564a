/**
 * What is read off a body's syntax alone. It is larger than the body's tree, quick to work out again, and seldom
 * wanted for long unless the body is a module's, so only the latest bodies' is kept.
 */
import { MAX_RECENT_BODIES } from "../../limits";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Checker } from "./checker";
import { blockOf } from "./reads";

const recentTables: Map<ast.Block, unknown>[] = [];

export function defineBlockTable<Value>(
  compute: (block: ast.Block, scope: Scope) => Value,
): (checker: Checker, scope: Scope) => Value {
  const lasting = new WeakMap<ast.Block, Value>();
  const recent = new Map<ast.Block, Value>();
  recentTables.push(recent);
  return (checker, scope) => {
    const block = blockOf(checker, scope);
    const table = scope.kind === "module" ? lasting : recent;
    let value = table.get(block);
    if (!value) table.set(block, (value = compute(block, scope)));
    return value;
  };
}

/** Only between the checks of two bodies, since a check compares the parts of these values by identity. */
export function trimBlockTables(): void {
  for (const table of recentTables) if (table.size > MAX_RECENT_BODIES) table.clear();
}
