import type { Memoized, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { detachedType } from "../summaries/summaries";

interface PlacedExpression extends Memoized {
  readonly scope: Scope;
  readonly node: ast.Expression;
}

const keys = new WeakMap<ast.Expression, PlacedExpression>();

export const EXPRESSION_TYPE = defineQuery(
  (checker, { scope, node }: PlacedExpression) => detachedType(checker, scope, node),
  (): Type => UNKNOWN,
);

/** `detachedType` as a query, for an expression of other code that may itself rest on what is being looked up. */
export function expressionType(checker: Checker, scope: Scope, node: ast.Expression): Type {
  const key = keys.get(node) ?? { scope, node, memo: undefined };
  keys.set(node, key);
  return checker.ask(EXPRESSION_TYPE, scope, key);
}
