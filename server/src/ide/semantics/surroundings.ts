/** The types around a place in code that may be half typed, or never reached. */
import { type Body, createBody } from "../../checker/engine/body";
import type { Trace } from "../../checker/engine/trace";
import { infer } from "../../checker/expressions/infer";
import type { Analysis } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { homeOf } from "./sites";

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
