import type * as ast from "../../../syntax/tree";
import { isDynamic, type Type } from "../../../types/type";
import { type Body, report } from "../../engine/body";

export function checkUnmatchedValues(body: Body, statement: ast.Match, remaining: Type): void {
  if (body.flow.reach !== "reachable" || remaining.kind === "never" || isDynamic(remaining)) return;
  report(body, "unmatchedValues", statement.subject, { statement, remaining });
}
