/** Which code Python really evaluates. The checker also reads annotations, and what stands under `if TYPE_CHECKING`. */
import { scopeOf } from "../../../scopes/binder";
import type { Scope } from "../../../scopes/scope";
import { staticValue } from "../../../scopes/static-conditions";
import type * as ast from "../../../syntax/tree";
import { forEachChild, pathTo } from "../../../syntax/walk";
import type { Body } from "../../engine/body";
import { blockOf } from "../../engine/reads";
import { lastNameOf } from "../../project-index/kinds";

export function evaluatesAnnotations({ file: { scope } }: Body): boolean {
  return !scope.isStub && !scope.hasFutureAnnotations && scope.target.version < 314;
}

export function mentionsTypeChecking(test: ast.Expression): boolean {
  if (test.kind === "Unary") return mentionsTypeChecking(test.operand);
  return test.kind === "Logical" ? test.operands.some(mentionsTypeChecking) : lastNameOf(test) === "TYPE_CHECKING";
}

/** Whether the checker and Python take different ways through the node. */
function dependsOnTypeChecking(node: ast.Node): boolean {
  if (node.kind === "If") return node.branches.some(({ test }) => mentionsTypeChecking(test));
  return node.kind === "Conditional"
    ? mentionsTypeChecking(node.test)
    : node.kind === "Logical" && mentionsTypeChecking(node);
}

export function isForCheckersOnly({ file }: Body, node: ast.Span): boolean {
  return file.isStub || pathTo(file.scope.node, node.start).some(dependsOnTypeChecking);
}

/** Visits each name that the body evaluates, or stores to, with the scope that it is looked up in. */
export function forEachEvaluatedName(body: Body, visit: (name: ast.Name, scope: Scope) => void): void {
  const { home } = body;
  const walk = (node: ast.Node, scope: Scope): void => {
    if (node.kind === "Name") return visit(node, scope);
    const inner = node.kind === "Lambda" || node.kind === "Comprehension" ? scopeOf(node, scope) : scope;
    forEachEvaluatedChild(body, node, (child) => walk(child, inner));
  };
  for (const statement of blockOf(body.checker, home)) walk(statement, home);
}

function forEachEvaluatedChild(body: Body, node: ast.Node, visit: (child: ast.Node) => void): void {
  if (dependsOnTypeChecking(node)) return;
  const visitAll = (children: readonly (ast.Node | undefined)[]): void =>
    children.forEach((child) => child && visit(child));
  switch (node.kind) {
    case "String":
    case "TypeAlias":
      return;
    case "If":
      for (const { test, body: block } of node.branches) {
        const value = staticValue(test, body.file.scope.target);
        visitAll(value === false ? [] : [test, ...block]);
        if (value === true) return;
      }
      return visitAll(node.orElse);
    case "ClassDef":
      return visitAll([...node.decorators, ...node.args]);
    case "FunctionDef":
      visitAll([...node.decorators, ...node.parameters.map(({ defaultValue }) => defaultValue)]);
      return visitAll(evaluatesAnnotations(body) ? annotationsOf(node) : []);
    case "AnnotatedAssign":
      return visitAll([node.value, evaluatesVariableAnnotations(body) ? node.annotation : undefined]);
    case "Assign":
      return visitAll([...node.targets, node.value]);
    default:
      return forEachChild(node, visit);
  }
}

export function evaluatesVariableAnnotations(body: Body): boolean {
  return body.home.kind !== "function" && evaluatesAnnotations(body);
}

/** Without those in comments, which Python never sees. */
export function annotationsOf({ parameters, returns, hasTypeComments }: ast.FunctionDef): ast.Expression[] {
  if (hasTypeComments) return [];
  return [...parameters.map(({ annotation }) => annotation), returns].filter((each) => each !== undefined);
}
