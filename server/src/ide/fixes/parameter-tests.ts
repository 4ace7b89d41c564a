/** What a function's body does about a parameter whose annotation might be widened. */
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { hasNode, statementsWithin } from "../editing/blocks";
import { noneTestIn } from "../guards/precedents";
import { lastNameOf } from "../semantics/sites";
import type { DeclaredAnnotation } from "./declared-annotation";

function definitionOf({ analysis, parameter }: DeclaredAnnotation): ast.FunctionDef | undefined {
  return (
    parameter && pathTo(analysis.file.parsed.tree, parameter.start).findLast((node) => node.kind === "FunctionDef")
  );
}

function isParameter({ parameter }: DeclaredAnnotation, node: ast.Node | undefined): boolean {
  return node?.kind === "Name" && node.text === parameter?.name.text;
}

/** Whether the body raises after a test of the parameter's class, or for `None`. A wider annotation would then be a lie. */
export function isRefusedByBody(annotation: DeclaredAnnotation): boolean {
  const testsKind = (test: ast.Expression): boolean =>
    hasNode(test, (node) =>
      node.kind === "Call"
        ? /^(isinstance|type)$/.test(lastNameOf(node.callee) ?? "") && isParameter(annotation, node.args[0]?.value)
        : (node.kind === "Comparison" || node.kind === "Unary") && isParameter(annotation, noneTestIn(node)?.value),
    );
  const raises = (block: ast.Block): boolean => block.at(-1)?.kind === "Raise";
  // `name: str = None` with a test for `None` is an optional parameter, whatever the test leads to.
  if (annotation.initialValue?.kind === "Constant" && annotation.initialValue.value === "None") return false;
  const body = definitionOf(annotation)?.body ?? [];
  return statementsWithin(body).some((statement) => {
    if (statement.kind === "Assert") return testsKind(statement.test);
    if (statement.kind !== "If") return false;
    const isOtherwiseRefused = raises(statement.orElse) || (statement === body.at(-2) && raises(body));
    return statement.branches.some(({ test, body: block }) => testsKind(test) && (raises(block) || isOtherwiseRefused));
  });
}

/** Whether the body tests the parameter for `None`, or for truth. */
export function doesBodyCopeWithNone(annotation: DeclaredAnnotation): boolean {
  const definition = definitionOf(annotation);
  const testsOf = (node: ast.Node): readonly ast.Expression[] =>
    node.kind === "Logical"
      ? node.operands.slice(0, -1)
      : node.kind === "IfBranch" || node.kind === "Conditional"
        ? [node.test]
        : [];
  return (
    definition !== undefined &&
    hasNode(definition, (node) => testsOf(node).some((test) => isParameter(annotation, noneTestIn(test)?.value)))
  );
}
