/** A `def` or `class` that replaces another of its name before anything could use it, as a pasted test does. */
import type { Binding, ClassBinding, FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { definitionOf } from "../declarations/signatures";
import { type Body, locationIn, report } from "../engine/body";
import { Checker } from "../engine/checker";
import { blockOf } from "../engine/reads";

export function checkRedefinition(body: Body, binding: FunctionBinding | ClassBinding): void {
  const { bindings, name } = binding.symbol;
  const earlier = bindings[bindings.indexOf(binding) - 1];
  if (!earlier || name === "_" || !name || !isPlainDefinition(body, earlier)) return;
  const block = blockOf(body.checker, binding.scope);
  const [from, to] = [block.indexOf(earlier.node), block.indexOf(binding.node)];
  if (from < 0 || to < 0) return;
  // Any statement between the two, other than another `def`, may have run code that reads the name.
  const mayUse = (statement: ast.Statement): boolean =>
    (statement.kind !== "FunctionDef" && binding.scope.kind !== "class") || reads(statement, name);
  if (block.slice(from + 1, to).some(mayUse) || reads(binding.node, name)) return;
  report(body, "redefinition", binding.node.name, {
    name,
    declared: locationIn(body.checker, earlier.scope, earlier.node.name),
  });
}

/** A decorator may have kept what it was given. */
function isPlainDefinition({ checker }: Body, binding: Binding): binding is FunctionBinding | ClassBinding {
  if (binding.kind !== "function") return binding.kind === "class" && binding.node.decorators.length === 0;
  const { wrappers, isOverload, accessor } = definitionOf(checker, binding);
  return wrappers.length === 0 && !isOverload && (accessor === undefined || accessor === "getter");
}

/** Whether the class body that defines the function reads its name. */
export function isReadInBlock(checker: Checker, { scope, symbol: { name } }: FunctionBinding): boolean {
  return blockOf(checker, scope).some((statement) => reads(statement, name));
}

/** Whether running the node mentions the name. The body of a `def` does not run with it, nor does a quoted annotation. */
function reads(root: ast.Node, name: string): boolean {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "Name" && node.text === name) return true;
    if (node.kind === "FunctionDef") pending.push(...node.decorators, ...node.parameters);
    else if (node.kind !== "String") forEachChild(node, (child) => pending.push(child));
  }
  return false;
}
