/** What the spelling of an assignment says about the attribute or variable that it binds. */
import type * as ast from "../syntax/tree";
import { forEachChild } from "../syntax/walk";
import type { Binding, VariableBinding } from "./scope";

/** As against `cls`, or whatever else a class method calls its class. */
export function isStoredOnSelf({ node }: Binding): boolean {
  const receiver = node.kind === "Attribute" ? node.value : node;
  return receiver.kind === "Name" && receiver.text === "self";
}

export function isNoneBinding(binding: Binding): boolean {
  if (binding.kind !== "variable" || binding.annotation) return false;
  return binding.value?.kind === "Constant" && binding.value.value === "None";
}

/** `self.x += 1` and `self.x = self.x + 1` need the attribute to be there already. */
export function isMadeFromItself(binding: Binding): boolean {
  if (binding.kind !== "variable" || binding.node.kind !== "Attribute" || binding.annotation) return false;
  const { node: target, statement, value } = binding;
  const isTarget = (node: ast.Node): boolean =>
    node.kind === "Attribute" &&
    node.name.text === target.name.text &&
    node.value.kind === "Name" &&
    target.value.kind === "Name" &&
    node.value.text === target.value.text;
  const alwaysReads = (node: ast.Node): boolean => {
    if (["Conditional", "Logical", "Lambda", "Comprehension"].includes(node.kind)) return false;
    let isRead = isTarget(node);
    forEachChild(node, (child) => (isRead ||= alwaysReads(child)));
    return isRead;
  };
  return statement.kind === "AugmentedAssign" || (value !== undefined && alwaysReads(value));
}

/** All that a class's shape takes from an assignment, apart from its name and type. */
export function traitsOf(store: VariableBinding): string {
  return [!store.annotation, isStoredOnSelf(store), isNoneBinding(store), isMadeFromItself(store)].join();
}
