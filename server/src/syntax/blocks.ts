/** The blocks of a statement, in written order. An `else` or `finally` that is not there is an empty one. */
import type * as ast from "./tree";

/** The blocks that run as part of the statement. Those of a `def` or `class` are bodies of their own. */
export function blocksOf(statement: ast.Statement): ast.Block[] {
  switch (statement.kind) {
    case "If":
      return [...statement.branches.map(({ body }) => body), statement.orElse];
    case "While":
    case "For":
      return [statement.body, statement.orElse];
    case "With":
      return [statement.body];
    case "Try":
      return [statement.body, ...statement.handlers.map(({ body }) => body), statement.orElse, statement.finalBody];
    case "Match":
      return statement.cases.map(({ body }) => body);
    default:
      return [];
  }
}

/** As `blocksOf`, with the body of a `def` or `class` too. */
export function blocksUnder(statement: ast.Statement): ast.Block[] {
  return statement.kind === "FunctionDef" || statement.kind === "ClassDef" ? [statement.body] : blocksOf(statement);
}

/** The functions of a block that lie in no other function, in written order. */
export function outermostFunctionsIn(block: ast.Block): ast.FunctionDef[] {
  const found: ast.FunctionDef[] = [];
  const search = (statements: ast.Block): void => {
    for (const statement of statements) {
      if (statement.kind === "FunctionDef") found.push(statement);
      else blocksUnder(statement).forEach(search);
    }
  };
  search(block);
  return found;
}
