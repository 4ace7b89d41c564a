import { staticValue } from "../../../scopes/static-conditions";
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { type Body, report } from "../../engine/body";
import { peek } from "../../expressions/infer";
import { neverReturns } from "../../summaries/returns";

/** The run of unreached statements that each body is in. It gets one report, however much is nested in it. */
const currentRuns = new WeakMap<Body, ast.Span>();

export function checkUnreachable(body: Body, block: ast.Block, first: ast.Statement): void {
  const { reach } = body.flow;
  if (reach === "reachable") return void currentRuns.delete(body);
  const current = currentRuns.get(body);
  if (current && current.start < first.start && first.end <= current.end) return;
  const index = block.indexOf(first);
  const last = block.at(-1) ?? first;
  currentRuns.set(body, { start: first.start, end: last.end });
  if (isSafeguard(body, last) || block.slice(index).every(doesNothing)) return;
  const previous = block[index - 1];
  // Without types, only a static condition keeps the flow out of a whole block.
  if (reach === "unreachable" && (!previous || hasStaticCondition(body, previous))) return;
  const span = first.kind === "FunctionDef" || first.kind === "ClassDef" ? first.name : first;
  report(body, "unreachable", span, { block, first, isByTypes: reach === "impossible" });
}

/** Code that ends by refusing is there for callers who ignore the types. */
function isSafeguard(body: Body, last: ast.Statement): boolean {
  switch (last.kind) {
    case "Raise":
      return true;
    case "Assert":
      return staticValue(last.test, body.file.scope.target) === false;
    case "Return":
    case "ExpressionStatement":
      if (last.value?.kind === "Call") return neverReturns(body.checker, peek(body, last.value.callee));
      return last.value?.kind === "Name" && last.value.text === "NotImplemented";
    default:
      return false;
  }
}

/** A `yield` after the end is how an empty generator is written. */
function doesNothing(statement: ast.Statement): boolean {
  if (statement.kind !== "ExpressionStatement") return statement.kind === "Pass";
  return ["Yield", "Constant", "String"].includes(statement.value.kind);
}

/** What follows such a condition may run on another version or platform. */
function hasStaticCondition({ file }: Body, statement: ast.Statement): boolean {
  const tests: ast.Expression[] = [];
  forEachNode(statement, (node) => {
    if (node.kind === "If") tests.push(...node.branches.map(({ test }) => test));
    else if (node.kind === "Assert") tests.push(node.test);
  });
  return tests.some((test) => staticValue(test, file.scope.target) !== undefined);
}
