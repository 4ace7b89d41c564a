/** Walks the statements of one scope and the targets that they assign to. */

import { blocksOf } from "../syntax/blocks";
import type * as ast from "../syntax/tree";
import { forEachChild } from "../syntax/walk";
import type { Scope, Target } from "./scope";
import { staticValue } from "./static-conditions";

export interface StatementVisitor {
  /** Called before the statement's targets and blocks. The bodies of functions and classes are not entered. */
  statement(statement: ast.Statement): void;
  target(
    node: ast.Name | ast.Attribute,
    statement: ast.Statement,
    annotation: ast.Expression | undefined,
    value: ast.Expression | undefined,
  ): void;
}

/** Goes through a block in written order, leaving out what static conditions rule out. */
export function walkBlock(block: ast.Block, target: Target, visitor: StatementVisitor): void {
  for (const statement of block) {
    visitor.statement(statement);
    walkParts(statement, target, visitor);
  }
}

function walkParts(statement: ast.Statement, target: Target, visitor: StatementVisitor): void {
  switch (statement.kind) {
    case "Assign":
      for (const each of statement.targets)
        walkTarget(each, statement, visitor, statement.typeComment, statement.value);
      break;
    case "AnnotatedAssign":
      walkTarget(statement.target, statement, visitor, statement.annotation, statement.value);
      break;
    case "AugmentedAssign":
      walkTarget(statement.target, statement, visitor);
      break;
    case "If":
      for (const branch of statement.branches) {
        const value = staticValue(branch.test, target);
        if (value !== false) walkBlock(branch.body, target, visitor);
        if (value === true) return;
      }
      walkBlock(statement.orElse, target, visitor);
      break;
    case "While":
      if (staticValue(statement.test, target) !== false) walkBlock(statement.body, target, visitor);
      walkBlock(statement.orElse, target, visitor);
      break;
    case "For":
      walkTarget(statement.target, statement, visitor);
      walkBlock(statement.body, target, visitor);
      walkBlock(statement.orElse, target, visitor);
      break;
    case "With":
      for (const item of statement.items) if (item.target !== undefined) walkTarget(item.target, statement, visitor);
      walkBlock(statement.body, target, visitor);
      break;
    case "Try":
      walkBlock(statement.body, target, visitor);
      for (const handler of statement.handlers) {
        if (handler.target !== undefined) walkTarget(handler.target, statement, visitor);
        walkBlock(handler.body, target, visitor);
      }
      walkBlock(statement.orElse, target, visitor);
      walkBlock(statement.finalBody, target, visitor);
      break;
    case "Match":
      for (const { pattern, body } of statement.cases) {
        walkCaptures(pattern, statement, visitor);
        walkBlock(body, target, visitor);
      }
      break;
    default:
  }
}

export function walkTarget(
  node: ast.Expression,
  statement: ast.Statement,
  visitor: Pick<StatementVisitor, "target">,
  annotation?: ast.Expression,
  value?: ast.Expression,
): void {
  if (node.kind === "Name" || node.kind === "Attribute") {
    visitor.target(node, statement, annotation, value);
  } else if (node.kind === "Starred") {
    walkTarget(node.value, statement, visitor, annotation?.kind === "Starred" ? annotation.value : annotation);
  } else if (node.kind === "Tuple" || node.kind === "List") {
    const annotations = annotation?.kind === "Tuple" ? annotation.elements : [];
    const isMatched = annotations.length === node.elements.length;
    node.elements.forEach((element, index) => {
      walkTarget(element, statement, visitor, isMatched ? annotations[index] : undefined);
    });
  }
}

function walkCaptures(pattern: ast.Pattern, statement: ast.Statement, visitor: StatementVisitor): void {
  let captured: ast.Name | undefined;
  switch (pattern.kind) {
    case "ValuePattern":
      break;
    case "CapturePattern":
      if (pattern.pattern !== undefined) walkCaptures(pattern.pattern, statement, visitor);
      captured = pattern.target;
      break;
    case "StarPattern":
      captured = pattern.target;
      break;
    case "SequencePattern":
      for (const element of pattern.elements) walkCaptures(element, statement, visitor);
      break;
    case "OrPattern":
      for (const alternative of pattern.alternatives) walkCaptures(alternative, statement, visitor);
      break;
    case "ClassPattern":
      for (const argument of pattern.args) walkCaptures(argument.pattern, statement, visitor);
      break;
    case "MappingPattern":
      for (const entry of pattern.entries) walkCaptures(entry.pattern, statement, visitor);
      captured = pattern.rest;
  }
  if (captured !== undefined) walkTarget(captured, statement, visitor);
}

/** Visits the parts of a statement that may hold a `:=` which binds in the statement's own scope. */
export function forEachHeaderPart(statement: ast.Statement, target: Target, visit: (part: ast.Node) => void): void {
  if (statement.kind === "If") {
    for (const { test } of statement.branches) {
      visit(test);
      if (staticValue(test, target) === true) return;
    }
    return;
  }
  if (statement.kind === "TypeAlias") return;
  if ((statement.kind === "FunctionDef" || statement.kind === "ClassDef") && statement.typeParameters.length > 0) {
    // The rest of a generic definition's header is in its annotation scope, where `:=` is not allowed.
    statement.decorators.forEach(visit);
    if (statement.kind === "ClassDef") return;
    for (const { defaultValue } of statement.parameters) if (defaultValue !== undefined) visit(defaultValue);
    return;
  }
  const visitPart = (child: ast.Node): void => {
    if (child.kind === "ExceptHandler" || child.kind === "MatchCase") forEachChild(child, visitPart);
    else if (!STATEMENT_KINDS.has(child.kind)) visit(child);
  };
  forEachChild(statement, visitPart);
}

const STATEMENT_KINDS: ReadonlySet<string> = new Set(
  Object.keys({
    ExpressionStatement: true,
    Assign: true,
    AnnotatedAssign: true,
    AugmentedAssign: true,
    TypeAlias: true,
    Return: true,
    Raise: true,
    Assert: true,
    Delete: true,
    Pass: true,
    Break: true,
    Continue: true,
    Global: true,
    Nonlocal: true,
    Import: true,
    ImportFrom: true,
    If: true,
    While: true,
    For: true,
    With: true,
    Try: true,
    Match: true,
    FunctionDef: true,
    ClassDef: true,
  } satisfies Record<ast.Statement["kind"], true>),
);

/** The innermost statement that holds an expression which stands in `scope`. */
export function statementAround(expression: ast.Expression, scope: Scope): ast.Statement {
  const { node, parent } = scope;
  if (node.kind === "TypeAlias") return node;
  if (node.kind === "Lambda" || node.kind === "Comprehension") {
    return statementAround(expression, parent ?? scope.module);
  }
  const { start, end } = expression;
  const found = innermostStatement(node.body, start);
  return found ?? (node.kind === "Module" ? { kind: "ExpressionStatement", start, end, value: expression } : node);
}

function innermostStatement(block: ast.Block, offset: number): ast.Statement | undefined {
  let low = 0;
  let high = block.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((block[middle]?.start ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  const statement = low > 0 ? block[low - 1] : undefined;
  if (statement === undefined || statement.end <= offset) return undefined;
  for (const inner of blocksOf(statement)) {
    const found = innermostStatement(inner, offset);
    if (found !== undefined) return found;
  }
  return statement;
}
