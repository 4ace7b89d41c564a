/** Which expressions may be assigned to or deleted. A rejected target stays in the tree. */

import type { Cursor } from "./cursor";
import type * as ast from "./tree";

const DESCRIPTIONS: Record<Exclude<ast.Expression["kind"], "Constant">, string> = {
  Name: "a name",
  Missing: "this",
  Number: "a literal",
  String: "a literal",
  FormattedString: "an f-string",
  Attribute: "an attribute",
  Subscript: "a subscript",
  Slice: "a slice",
  Call: "a function call",
  Binary: "the result of an operator",
  Unary: "the result of an operator",
  Logical: "the result of an operator",
  Comparison: "a comparison",
  Conditional: "a conditional expression",
  Walrus: 'a ":=" expression',
  Lambda: "a lambda",
  Starred: "a starred expression",
  Await: 'an "await" expression',
  Yield: 'a "yield" expression',
  YieldFrom: 'a "yield" expression',
  Tuple: "a tuple",
  List: "a list",
  Set: "a set display",
  Dict: "a dict display",
  Comprehension: "a comprehension",
};

export function describeExpression(node: ast.Expression): string {
  return node.kind === "Constant" ? `"${node.value}"` : DESCRIPTIONS[node.kind];
}

function isSingleTarget({ kind }: ast.Expression): boolean {
  return kind === "Name" || kind === "Attribute" || kind === "Subscript" || kind === "Missing";
}

/** For `=`, `for` and `as`. */
export function checkTarget(p: Cursor, target: ast.Expression): ast.Expression {
  if (target.kind === "Tuple" || target.kind === "List") {
    let stars = 0;
    for (const element of target.elements) {
      if (element.kind === "Starred" && ++stars > 1) p.fail(element, "Only one target in an unpacking can be starred");
      checkTarget(p, element.kind === "Starred" ? element.value : element);
    }
  } else if (target.kind === "Starred") {
    p.fail(target, "A starred target must be in a list or tuple");
  } else if (!isSingleTarget(target)) {
    p.fail(target, `Cannot assign to ${describeExpression(target)}`);
  }
  return target;
}

/** For `x: T` and `x += y`, named by `statement`. */
export function checkSingleTarget(p: Cursor, target: ast.Expression, statement: string): void {
  if (!isSingleTarget(target)) p.fail(target, `The target of ${statement} cannot be ${describeExpression(target)}`);
}

export function checkDeleted(p: Cursor, target: ast.Expression): ast.Expression {
  if (target.kind === "Tuple" || target.kind === "List") {
    for (const element of target.elements) checkDeleted(p, element);
  } else if (!isSingleTarget(target)) {
    p.fail(target, `Cannot delete ${describeExpression(target)}`);
  }
  return target;
}
