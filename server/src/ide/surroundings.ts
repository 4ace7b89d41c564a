/** The scope and the types around a place in code that may be half typed, or never reached. */
import { type Body, createBody } from "../checker/body";
import { infer } from "../checker/expressions/infer";
import type { SourceFile } from "../checker/host";
import type { Trace } from "../checker/trace";
import type { Analysis } from "../project/workspace";
import { annotationScopeOf, scopeOf } from "../scopes/binder";
import type { Scope } from "../scopes/scope";
import type * as ast from "../syntax/tree";
import type { Type } from "../types/type";

/** The scope in which the last node of a path from the module is read. */
export function scopeAlong(file: SourceFile, path: readonly ast.Node[]): Scope {
  let scope: Scope = file.scope;
  path.forEach((node, i) => {
    const child = path[i + 1];
    if (!child) return;
    if (node.kind === "FunctionDef" || node.kind === "ClassDef") {
      if (node.body.some((statement) => statement === child)) scope = scopeOf(node, scope);
      else if (child.start > node.name.start) scope = annotationScopeOf(node, scope);
    } else if (node.kind === "TypeAlias") scope = annotationScopeOf(node, scope);
    else if (node.kind === "Lambda" && child === node.body) scope = scopeOf(node, scope);
    else if (node.kind === "Comprehension" && !(child === node.clauses[0] && path[i + 2] === node.clauses[0].iterable))
      scope = scopeOf(node, scope);
  });
  return scope;
}

/** The module, class or function whose body check covers the scope. */
export function homeOf(scope: Scope): Scope {
  const isBody = scope.kind === "class" || scope.kind === "function";
  return isBody || !scope.parent ? scope : homeOf(scope.parent);
}

/** A body that knows what is declared, and nothing of the flow. */
export function bodyWithoutFlow({ checker }: Analysis, scope: Scope): Body {
  const body = createBody(checker, homeOf(scope));
  body.scope = scope;
  return body;
}

/** The expression's type in the trace. Where the flow does not reach it, its type from declarations alone. */
export function tracedType(analysis: Analysis, trace: Trace, scope: Scope, node: ast.Expression): Type {
  const type = trace.types.get(node);
  return type && type.kind !== "never" ? type : infer(bodyWithoutFlow(analysis, scope), node);
}
