/** The type at a node, in code that may be half typed or never reached. */
import { classObject } from "../../checker/declarations/classes";
import { moduleType } from "../../checker/declarations/imports";
import { meaningOf } from "../../checker/declarations/meanings";
import type { Trace } from "../../checker/engine/trace";
import { infer } from "../../checker/expressions/infer";
import type { Analysis } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { bodyWithoutFlow } from "./bodies";
import { traceAt } from "./traces";
import type { View } from "./view";

/** The expression's type in the trace. Where no value reaches it, its type from declarations alone. */
export function tracedType(analysis: Analysis, trace: Trace, scope: Scope, node: ast.Expression): Type {
  const type = trace.types.get(node);
  return type && type.kind !== "never" ? type : typeWithoutFlow(analysis, scope, node);
}

/** The type that declarations alone give an expression. */
export function typeWithoutFlow({ checker }: Analysis, scope: Scope, node: ast.Expression): Type {
  return infer(bodyWithoutFlow(checker, scope), node);
}

/** As `tracedType`, but a name in an annotation is the class or the module, not the type that it spells. */
export function typeOfValue(view: View, scope: Scope, node: ast.Expression): Type {
  const { checker } = view;
  const meaning = meaningOf(checker, scope, node);
  if (meaning.kind === "module") return moduleType(checker, meaning.location);
  if (meaning.kind === "class") return classObject(checker, meaning.cls);
  return tracedType(view, traceAt(view, node.start), scope, node);
}

/** The innermost node at the offset that has a type. For a member's name, that is the whole `value.name`. */
export function typeAt(analysis: Analysis, offset: number): { node: ast.Node; type: Type } | undefined {
  // Quoted annotations join the tree when they are first read, so the trace comes before the walk.
  const { types } = traceAt(analysis, offset);
  const node = pathTo(analysis.file.parsed.tree, offset).findLast((each) => types.has(each));
  const type = node && types.get(node);
  return node && type && { node, type };
}
