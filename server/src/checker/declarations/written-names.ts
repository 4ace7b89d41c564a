/** Where a name is written to come from. Stubs make some names the same thing, which at run time are not. */
import { lookupName } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Checker } from "../engine/checker";
import { meaningOf } from "./meanings";

/** The `name` of `module.name`, or of a name that is bound by `from module import name`. */
export function nameIn(checker: Checker, scope: Scope, node: ast.Expression, module: string): string | undefined {
  if (node.kind === "Attribute") {
    const owner = meaningOf(checker, scope, node.value);
    return owner.kind === "module" && owner.location.name === module ? node.name.text : undefined;
  }
  const [binding, other] = (node.kind === "Name" && lookupName(scope, node.text)?.bindings) || [];
  if (binding?.kind !== "importFrom" || other) return undefined;
  const { level, parts } = binding.statement.module;
  return level === 0 && parts.length === 1 && parts[0]?.text === module ? binding.node.name.text : undefined;
}
