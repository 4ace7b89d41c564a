/** Tells an edit inside the bodies of functions from any other, as an editor's session does, but with no old tree at hand. */
import type { SourceFile } from "../../checker/engine/host";
import { outermostFunction } from "../../checker/engine/reads";
import { assignedAttributes, computedStoresOf } from "../../scopes/attributes";
import { scopeOf } from "../../scopes/binder";
import type { Scope, VariableBinding } from "../../scopes/scope";
import { traitsOf } from "../../scopes/store-traits";
import { outermostFunctionsIn } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { scriptBlockIn } from "../dependencies/script-metadata";
import { settingsCommentsIn } from "../settings/foreign/tool";
import { skim } from "../skim";
import { DIGEST_LENGTH, digestOf } from "./digest";
import type { Outline } from "./snapshot";

/** Absent for a file with a syntax error, since recovery may reach across bodies. */
export function outlineOf({ path, source: { text }, parsed, scope }: SourceFile): Outline | undefined {
  if (parsed.problems.length > 0) return undefined;
  const functions = outermostFunctionsIn(parsed.tree.body);
  const stores = storesIn(scope, new Map());
  // These are read from the text, so a line inside a body could pass for one of them.
  const { definitions, imports } = skim(path, text);
  const parts = [settingsCommentsIn(text), scriptBlockIn(text), JSON.stringify([[...definitions], imports])];
  let [end, bodies] = [0, ""];
  for (const node of functions) {
    const body = text.slice(node.headerEnd, node.end);
    const mayBindGlobals = node.declaresOuterNames && body.includes("global");
    parts.push(text.slice(end, node.headerEnd), mayBindGlobals ? body : String(node.isGenerator));
    for (const store of stores.get(node)?.sort((a, b) => a.node.start - b.node.start) ?? [])
      parts.push(store.symbol.name, traitsOf(store));
    bodies += digestOf(body);
    end = node.end;
  }
  return { digest: digestOf([...parts, text.slice(end)].join("\0")), bodies };
}

type Stores = Map<ast.FunctionDef | undefined, VariableBinding[]>;

/** Adds the assignments through `self` that give the scope's classes their attributes. */
function storesIn(scope: Scope, stores: Stores): Stores {
  for (const symbol of scope.symbols.values()) {
    for (const binding of symbol.bindings) {
      if (binding.kind !== "class" || outermostFunction(binding.scope)) continue;
      const inner = scopeOf(binding.node, binding.scope);
      const assigned = [...assignedAttributes(inner).values()].flatMap(({ bindings }) => bindings);
      for (const store of [...assigned, ...computedStoresOf(inner)]) {
        const method = outermostFunction(store.scope);
        if (store.kind === "variable" && !stores.get(method)?.push(store)) stores.set(method, [store]);
      }
      storesIn(inner, stores);
    }
  }
  return stores;
}

/** The numbers of the bodies that differ. Absent when more than bodies do. */
export function changedBodies(before: Outline | undefined, after: Outline | undefined): number[] | undefined {
  if (!before || before.digest !== after?.digest) return undefined;
  const digestIn = ({ bodies }: Outline, i: number) => bodies.slice(i * DIGEST_LENGTH, (i + 1) * DIGEST_LENGTH);
  const numbers = Array.from({ length: after.bodies.length / DIGEST_LENGTH }, (_, i) => i);
  return numbers.filter((i) => digestIn(before, i) !== digestIn(after, i));
}
