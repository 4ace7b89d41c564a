/** Fills in a bare generic from the value that it annotates, or from what its function returns. */
import type { Analysis } from "../../../project/workspace";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { pathTo } from "../../../syntax/walk";
import type { Type } from "../../../types/type";
import { annotationText, hasGaps } from "../../editing/annotation-text";
import { replacement } from "../../editing/layout";
import { typeSpeltBy } from "../../semantics/annotations";
import { functionBindingOf, inferredReturnType } from "../../semantics/functions";
import { typeWithoutFlow } from "../../semantics/types";
import { impactOfName, type Problem, type Proposal } from "../proposal";

export function addTypeArguments({ analysis, finding }: Problem): Proposal[] {
  if (finding.kind !== "bareGeneric") return [];
  const { node, scope } = finding.data;
  const path = pathTo(analysis.file.parsed.tree, node.start);
  const given = annotatedValue(analysis, scope, path[path.indexOf(node) - 1], node);
  if (!given || hasGaps(given.type) || !isSameClass(given.type, typeSpeltBy(analysis.checker, { scope, node })))
    return [];
  const written = annotationText(analysis, scope, node.start, given.type);
  if (!written) return [];
  const changes = [{ path: analysis.file.path, edits: [...written.imports, replacement(node, written.text)] }];
  const impact = impactOfName(given.name, given.scope);
  return [
    {
      title: `Change to \`${written.text}\``,
      rank: "annotation",
      family: "arguments",
      safety: "manual",
      impact,
      changes,
    },
  ];
}

/** `scope` is where the name can be seen. */
function annotatedValue(
  analysis: Analysis,
  scope: Scope,
  parent: ast.Node | undefined,
  annotation: ast.Expression,
): { name: string; scope: Scope; type: Type } | undefined {
  if (parent?.kind === "FunctionDef" && parent.returns === annotation) {
    const binding = functionBindingOf(scope, parent);
    return binding && { name: parent.name.text, scope, type: inferredReturnType(analysis.checker, binding) };
  }
  if (parent?.kind !== "AnnotatedAssign" || parent.annotation !== annotation || !parent.value) return undefined;
  const { target, value } = parent;
  const type = typeWithoutFlow(analysis, scope, value);
  if (target.kind === "Attribute") return { name: target.name.text, scope: scope.module, type };
  return target.kind === "Name" ? { name: target.text, scope, type } : undefined;
}

function isSameClass(left: Type, right: Type): boolean {
  if (left.kind === "instance" && right.kind === "instance") return left.cls === right.cls;
  return left.kind === "tuple" && right.kind === "tuple";
}
