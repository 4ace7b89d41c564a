/**
 * Inferring an expression on trial. The result is a value to adopt or drop, memoised by node and expected type:
 * inferring again for each overload is what makes nested calls and displays take exponential time.
 */
import type { Finding } from "../../diagnostics/finding";
import type * as ast from "../../syntax/tree";
import { isSameType } from "../../types/same";
import { Has, type Type } from "../../types/type";
import { type Body, withOutput } from "../engine/body";
import { infer } from "../expressions/infer";

export interface Attempt {
  readonly expected: Type | undefined;
  readonly type: Type;
  readonly findings: readonly Finding[];
  /** It has the expected type in name only: its findings say what keeps it from being one. */
  readonly isRefused: boolean;
}

export function attempt(body: Body, node: ast.Expression, expected: Type | undefined): Attempt {
  const attempts = (body.attempts ??= new Map<ast.Expression, Attempt[]>());
  const earlier = attempts.get(node);
  const known = earlier?.find((other) => isSameExpectation(other.expected, expected));
  if (known) return known;
  const { refusals } = body;
  const findings: Finding[] = [];
  const output = { findings: body.findings && findings, trace: undefined };
  const type = withOutput(body, output, () => infer(body, node, expected));
  const result = { expected, type, findings, isRefused: body.refusals !== refusals };
  body.refusals = refusals;
  if (earlier) earlier.push(result);
  else attempts.set(node, [result]);
  return result;
}

function isSameExpectation(left: Type | undefined, right: Type | undefined): boolean {
  return (
    left === right ||
    (left !== undefined &&
      right !== undefined &&
      ((left.flags ^ right.flags) & (Has.Unsolved | Has.Any)) === 0 &&
      isSameType(left, right))
  );
}

/** Makes an attempt count, as if the expression had been inferred for good. */
export function adopt(body: Body, node: ast.Expression, expected: Type | undefined): Type {
  const { type, findings } = attempt(body, node, expected);
  if (body.trace) {
    const { refusals } = body;
    infer(body, node, expected);
    body.refusals = refusals;
    return type;
  }
  for (const finding of findings) body.findings?.push(finding);
  return type;
}

/** Whether the expression's type may depend on what is expected of it. */
export function needsContext(node: ast.Expression): boolean {
  switch (node.kind) {
    case "Call":
    case "List":
    case "Set":
    case "Dict":
    case "Comprehension":
    case "Lambda":
    case "Await":
      return true;
    case "Tuple":
      return node.elements.some(needsContext);
    case "Conditional":
      return needsContext(node.whenTrue) || needsContext(node.whenFalse);
    case "Logical":
      return node.operands.some(needsContext);
    case "Binary":
      return (
        node.left.kind === "List" ||
        node.left.kind === "Dict" ||
        node.right.kind === "List" ||
        node.right.kind === "Dict"
      );
    default:
      return false;
  }
}
