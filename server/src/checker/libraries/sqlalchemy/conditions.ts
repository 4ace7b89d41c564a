/**
 * A condition that is typed as `bool` is mostly a comparison with a column that cannot be seen, or a `True` that stands
 * for no condition. It is a mistake only where Python has worked it out, since no column can override the operator.
 */
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import { armsOf } from "../../../types/union";
import { type Argument, argumentType, withType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import type { Body } from "../../engine/body";
import { isAssignable } from "../../relations/assignable";
import { definitionUnder } from "../called";
import type { Library } from "../library";

const TAKERS = ["filter", "where", "having", "join", "outerjoin", "and_", "or_", "not_", "any", "has"];

function isWorkedOutByPython(node: ast.Expression | undefined): boolean {
  if (node?.kind === "Unary") return node.operator === "not";
  return node?.kind === "Comparison" && node.links.some(({ operator }) => /^(is|in|not)/.test(operator));
}

function mayBeBool(body: Body, argument: Argument): boolean {
  const { checker } = body;
  return armsOf(argumentType(body, argument)).some((arm) => isAssignable(checker, arm, checker.standard.bool));
}

export const SQLALCHEMY_CONDITIONS: Library = {
  call(body, node, callee, args, expected) {
    const name = definitionUnder(callee, "sqlalchemy.")?.name ?? "";
    if (!TAKERS.includes(name)) return undefined;
    // `any` is declared for relationships, and takes a plain value on an array.
    const conditions = args.map((argument) =>
      !isWorkedOutByPython(argument.expression) && (name === "any" || mayBeBool(body, argument))
        ? withType(argument, UNKNOWN)
        : argument,
    );
    return callType(body, callee, conditions, node, expected);
  },
};
