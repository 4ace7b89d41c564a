import { scopeOf } from "../../scopes/binder";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { instanceOf, NONE, UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import type { Body } from "../engine/body";
import { inferCondition } from "../narrowing/conditions";
import { assignTo } from "../statements/assignments";
import { elementType, inferElement, wantedArguments, wouldFit } from "./displays";
import { infer } from "./infer";
import { loopedType } from "./iteration";

export function inferComprehension(body: Body, node: ast.Comprehension, expected: Type | undefined): Type {
  const { checker, flow, scope: outer } = body;
  const inner = scopeOf(node, outer);
  const isAsync =
    node.form === "generator" && (node.clauses.some((clause) => clause.isAsync) || hasAwait(node.element));
  const cls = checker.standard.get(
    node.form !== "generator" ? node.form : isAsync ? "typing.AsyncGenerator" : "typing.Generator",
  );
  const mark = flow.mark();
  for (const clause of node.clauses) {
    // The first iterable is evaluated outside the comprehension's scope.
    const item = loopedType(body, infer(body, clause.iterable), clause.iterable, clause.isAsync);
    body.scope = inner;
    assignTo(body, clause.target, item, undefined);
    for (const condition of clause.conditions) flow.apply(inferCondition(body, condition).whenTrue);
  }
  body.scope = inner;
  const parts = node.key ? [node.key, node.element] : [node.element];
  const candidates = wantedArguments(checker, cls, expected);
  const wanted =
    candidates.length > 1
      ? candidates.find((args) => parts.every((part, i) => wouldFit(body, part, args[i] ?? UNKNOWN)))
      : candidates[0];
  const types = parts.map((part, i) => inferElement(body, part, wanted?.[i]));
  body.scope = outer;
  // What `:=` assigned outlives the comprehension; what its conditions proved does not.
  flow.keepAssignments(mark, (place) => place.symbol.scope !== inner);
  if (node.form !== "generator")
    return instanceOf(
      cls,
      types.map((type, i) => elementType(checker, [type], wanted?.[i])),
    );
  const [yielded = UNKNOWN] = types;
  const item = wanted ? yielded : checker.standard.widen(yielded);
  return instanceOf(cls, isAsync ? [item, NONE] : [item, NONE, NONE]);
}

function hasAwait(node: ast.Node): boolean {
  let isFound = node.kind === "Await";
  if (node.kind !== "Lambda") forEachChild(node, (child) => (isFound ||= hasAwait(child)));
  return isFound;
}
