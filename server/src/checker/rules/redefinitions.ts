/** A `def` or `class` that replaces another of its name before anything could use it, as a pasted test does. */
import type { Binding, ClassBinding, FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { type Body, locationIn, report } from "../body";
import { definitionOf } from "../declarations/signatures";
import { blockOf } from "../flow/slices";

export function checkRedefinition(body: Body, binding: FunctionBinding | ClassBinding): void {
  const { bindings, name } = binding.symbol;
  const earlier = bindings[bindings.indexOf(binding) - 1];
  if (!earlier || name === "_" || !name || !isPlainDefinition(body, earlier)) return;
  const block = blockOf(binding.scope);
  const [from, to] = [block.indexOf(earlier.node), block.indexOf(binding.node)];
  if (from < 0 || to < 0) return;
  // Any statement between the two, other than another `def`, may have run code that reads the name.
  const mayUse = (statement: ast.Statement): boolean =>
    statement.kind === "FunctionDef"
      ? [...statement.decorators, ...statement.parameters].some((node) => mentions(node, name))
      : binding.scope.kind !== "class" || mentions(statement, name);
  const header = binding.node.kind === "ClassDef" ? [binding.node] : [];
  if (block.slice(from + 1, to + 1 - header.length).some(mayUse) || header.some((node) => mentions(node, name))) return;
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

/** Whether the class body that defines the function reads its name. The bodies of methods cannot see it. */
export function isReadInBlock({ scope, symbol: { name } }: FunctionBinding): boolean {
  return blockOf(scope).some((statement) =>
    (statement.kind === "FunctionDef" ? [...statement.decorators, ...statement.parameters] : [statement]).some((node) =>
      mentions(node, name),
    ),
  );
}

function mentions(root: ast.Node, name: string): boolean {
  let isFound = false;
  forEachNode(root, (node) => (isFound ||= node.kind === "Name" && node.text === name));
  return isFound;
}
