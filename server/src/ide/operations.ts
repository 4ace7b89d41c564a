/** Tries an operator on types other than those that its operands have. */
import { createBody } from "../checker/body";
import { operationType } from "../checker/expressions/operators";
import type { Analysis } from "../project/workspace";
import type * as ast from "../syntax/tree";
import type { Type } from "../types/type";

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
  const body = { ...createBody(checker, file.scope), findings: [] };
  operationType(body, operator, { node: leftNode, type: left }, { node: rightNode, type: right }, leftNode);
  return body.findings.length === 0;
}
