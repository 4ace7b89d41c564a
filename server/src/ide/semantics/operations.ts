/** The values that an expression is made from, and whether its operator would take other ones. */
import { typedArgument } from "../../checker/calls/arguments";
import { operationType } from "../../checker/expressions/operators";
import { itemType } from "../../checker/expressions/subscripts";
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { bodyWithoutFlow } from "./bodies";

type TypedOperand = readonly [node: ast.Expression, type: Type];

/** Empty unless the node has just two. */
export function operandsOf(node: ast.Node): ast.Expression[] {
  if (node.kind === "Binary") return [node.left, node.right];
  if (node.kind === "AugmentedAssign") return [node.target, node.value];
  return node.kind === "Comparison" && node.links.length === 1 ? [node.left, node.links[0].right] : [];
}

export function supportsOperation(
  { checker, file }: Analysis,
  operator: string,
  [leftNode, left]: TypedOperand,
  [rightNode, right]: TypedOperand,
): boolean {
  const body = { ...bodyWithoutFlow(checker, file.scope), findings: [] };
  operationType(body, operator, { node: leftNode, type: left }, { node: rightNode, type: right }, leftNode);
  return body.findings.length === 0;
}

/** Whether `receiver[index]` can be read. The checker judges it, so keys and positions count as they do there. */
export function supportsSubscript(
  { checker, file }: Analysis,
  node: ast.Subscript,
  receiver: Type,
  index: Type,
): boolean {
  const body = { ...bodyWithoutFlow(checker, file.scope), findings: [] };
  itemType(body, node, receiver, typedArgument(index, node.index));
  return body.findings.length === 0;
}

/** The expressions whose types make up the node's. */
export function partsOf(node: ast.Node | undefined): readonly ast.Expression[] {
  switch (node?.kind) {
    case "Tuple":
    case "List":
    case "Set":
      return node.elements;
    case "Dict":
      return node.entries.flatMap(({ key, value }) => (key ? [key, value] : [value]));
    case "Comprehension":
      return node.key ? [node.key, node.element] : [node.element];
    case "Lambda":
      return [node.body];
    case "Conditional":
      return [node.whenTrue, node.whenFalse];
    case "Logical":
      return node.operands.slice(-1);
    case "Call":
      return node.args.map(({ value }) => value);
    case "Binary":
      return [node.left, node.right];
    case "AugmentedAssign":
      return [node.target, node.value];
    case "Comparison":
      return [node.left, ...node.links.map(({ right }) => right)];
    default:
      return [];
  }
}
