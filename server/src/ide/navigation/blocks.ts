import type { Block, Statement } from "../../syntax/tree";

/** The blocks directly under a statement, in written order. An `else` or `finally` that is not there is an empty one. */
export function blocksOf(statement: Statement): Block[] {
  switch (statement.kind) {
    case "FunctionDef":
    case "ClassDef":
    case "With":
      return [statement.body];
    case "If":
      return [...statement.branches.map(({ body }) => body), statement.orElse];
    case "While":
    case "For":
      return [statement.body, statement.orElse];
    case "Try":
      return [statement.body, ...statement.handlers.map(({ body }) => body), statement.orElse, statement.finalBody];
    case "Match":
      return statement.cases.map(({ body }) => body);
    default:
      return [];
  }
}
