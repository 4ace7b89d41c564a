/** Reads the strings that calls such as `namedtuple(…)` are given, where only what is written counts. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { meaningOf } from "../declarations/meanings";
import type { Checker } from "../engine/checker";

/** The expression itself, or the string or tuple that it names, if that name is bound once. */
function constantOf(checker: Checker, scope: Scope, node: ast.Expression): { scope: Scope; node: ast.Expression } {
  const meaning = meaningOf(checker, scope, node);
  const [binding, other] = meaning.kind === "variable" ? meaning.symbol.bindings : [];
  const value = binding?.kind === "variable" && !other ? binding.value : undefined;
  return binding && (value?.kind === "String" || value?.kind === "Tuple")
    ? { scope: binding.scope, node: value }
    : { scope, node };
}

export function constantString(checker: Checker, scope: Scope, given: ast.Expression | undefined): string | undefined {
  const node = given && constantOf(checker, scope, given).node;
  return node?.kind === "String" ? node.value : undefined;
}

/** The names in `"a b"`, `"a, b"`, `"a b".split()` or `["a", "b"]`. */
export function constantNames(checker: Checker, outer: Scope, given: ast.Expression): string[] | undefined {
  const { scope, node } = constantOf(checker, outer, given);
  if (node.kind === "String") return node.value.split(/[\s,]+/).filter((name) => name !== "");
  if (node.kind === "Call" && node.args.length === 0 && node.callee.kind === "Attribute")
    return node.callee.name.text === "split" ? constantNames(checker, scope, node.callee.value) : undefined;
  const names = elementsOf(node)?.map((element) => constantString(checker, scope, element));
  return names?.every((name) => name !== undefined) ? names : undefined;
}

export function elementsOf(node: ast.Expression | undefined): readonly ast.Expression[] | undefined {
  return node?.kind === "List" || node?.kind === "Tuple" ? node.elements : undefined;
}
