/** Following a call into a lambda that a variable holds. */
import type { Finding } from "../../diagnostics/finding";
import { scopeOf } from "../../scopes/binder";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import { meaningOf } from "../declarations/meanings";
import { type Body, createBody, type Purpose } from "../engine/body";
import { Checker } from "../engine/checker";
import { infer } from "../expressions/infer";
import type { Callee } from "./call-keys";

/** The lambda that the callee names, if that is all that the name is ever given. */
export function lambdaNamedBy({ checker, scope }: Body, callee: ast.Expression): Callee | undefined {
  const meaning = callee.kind === "Name" || callee.kind === "Attribute" ? meaningOf(checker, scope, callee) : undefined;
  const [binding, other] = meaning?.kind === "variable" ? meaning.symbol.bindings : [];
  return binding?.kind === "variable" && !other && !binding.annotation && binding.value?.kind === "Lambda"
    ? { kind: "lambda", node: binding.value, scope: binding.scope }
    : undefined;
}

export function runLambda(
  checker: Checker,
  { node, scope }: Callee & { kind: "lambda" },
  purpose: Purpose & { kind: "expression" | "failures" },
): { type: Type; findings: readonly Finding[] } {
  const body = createBody(checker, scopeOf(node, scope), purpose);
  for (const symbol of body.home.symbols.values())
    body.flow.assign(body.flow.root(symbol), purpose.given?.types.get(symbol) ?? UNKNOWN, undefined);
  const type = infer(body, node.body);
  return { type: node.isGenerator ? UNKNOWN : type, findings: body.findings ?? [] };
}
