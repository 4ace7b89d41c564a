import { type Cursor, NOTHING, trimmed } from "./cursor";
import {
  parseAugmentedOperator,
  parseBareTuple,
  parseExpression,
  parseStarredOrExpression,
  parseTarget,
  parseYieldOrTuple,
  unstarred,
} from "./parse-expressions";
import { parseTypeComment } from "./parse-fragments";
import { parseTypeParameters } from "./parse-parameters";
import { checkDeleted, checkSingleTarget, checkTarget } from "./targets";
import { startsExpression, Token } from "./token";
import type * as ast from "./tree";

/** Reads the rest of a logical line as statements separated by semicolons. */
export function parseSimpleStatements(p: Cursor, into: ast.Statement[]): void {
  do into.push(parseSimpleStatement(p));
  while (p.take(Token.Semicolon) && p.kind !== Token.Newline);
  finishLine(p);
}

export function finishLine(p: Cursor): void {
  if (p.kind === Token.Walrus) p.fail(p.tokenSpan(), 'This ":=" needs parentheses around its expression');
  else if (p.kind !== Token.Newline) p.expected("the end of the statement");
  while (p.kind > Token.Newline) p.advance();
  p.take(Token.Newline);
}

function parseSimpleStatement(p: Cursor): ast.Statement {
  switch (p.kind) {
    case Token.Name:
      return p.peek() === Token.Name && p.name() === "type" ? parseTypeAlias(p) : parseAssignmentOrExpression(p);
    case Token.Return:
      return parseReturn(p);
    case Token.Pass:
      return parseKeywordStatement(p, "Pass");
    case Token.Break:
      return parseKeywordStatement(p, "Break");
    case Token.Continue:
      return parseKeywordStatement(p, "Continue");
    case Token.Raise:
      return parseRaise(p);
    case Token.Assert:
      return parseAssert(p);
    case Token.Del:
      return parseDelete(p);
    case Token.Global:
      return parseOuterNames(p, "Global");
    case Token.Nonlocal:
      return parseOuterNames(p, "Nonlocal");
    case Token.Import:
      return parseImport(p);
    case Token.From:
      return parseImportFrom(p);
    default:
      if (!startsExpression(p.kind)) p.expected("a statement");
      return parseAssignmentOrExpression(p);
  }
}

function parseAssignmentOrExpression(p: Cursor): ast.Statement {
  const start = p.start;
  const first = parseYieldOrTuple(p);
  switch (p.kind) {
    case Token.Equals: {
      const targets: ast.Expression[] = [];
      let value = first;
      while (p.take(Token.Equals)) {
        targets.push(checkTarget(p, value));
        value = parseYieldOrTuple(p);
      }
      unstarred(p, value);
      return { kind: "Assign", start, end: p.end, targets: trimmed(targets), value, typeComment: parseTypeComment(p) };
    }
    case Token.Colon: {
      checkSingleTarget(p, first, "an annotation");
      p.advance();
      const annotation = parseExpression(p);
      const value = p.take(Token.Equals) ? unstarred(p, parseYieldOrTuple(p)) : undefined;
      return { kind: "AnnotatedAssign", start, end: p.end, target: first, annotation, value };
    }
    case Token.AugmentedEquals: {
      checkSingleTarget(p, first, "an augmented assignment");
      const operator = parseAugmentedOperator(p);
      const value = unstarred(p, parseYieldOrTuple(p));
      return { kind: "AugmentedAssign", start, end: p.end, target: first, operator, value };
    }
    default:
      if (p.kind !== Token.Newline && first.kind === "Name" && first.text === "print" && startsExpression(p.kind)) {
        p.fail(first, '"print" is a function, so its arguments need parentheses');
      }
      return { kind: "ExpressionStatement", start, end: p.end, value: unstarred(p, first) };
  }
}

function parseTypeAlias(p: Cursor): ast.TypeAlias {
  const start = p.start;
  p.requireVersion(312, p.tokenSpan(), 'The "type" statement');
  p.advance();
  const name = p.identifier("a name");
  const typeParameters = parseTypeParameters(p);
  const value = p.expect(Token.Equals, '"="') ? parseExpression(p) : p.missing();
  return { kind: "TypeAlias", start, end: p.end, name, typeParameters, value };
}

function parseKeywordStatement(p: Cursor, kind: ast.KeywordStatement["kind"]): ast.KeywordStatement {
  const start = p.start;
  if (kind !== "Pass" && !p.body.isInLoop) p.reject(p.tokenSpan(), `"${p.name()}" is only allowed inside a loop`);
  p.advance();
  return { kind, start, end: p.end };
}

function atStatementEnd(p: Cursor): boolean {
  return p.kind === Token.Newline || p.kind === Token.Semicolon;
}

function parseReturn(p: Cursor): ast.Return {
  const start = p.start;
  if (p.body.kind !== "function") p.reject(p.tokenSpan(), '"return" is only allowed inside a function');
  p.advance();
  const value = atStatementEnd(p) ? undefined : unstarred(p, parseBareTuple(p, parseStarredOrExpression));
  const node: ast.Return = { kind: "Return", start, end: p.end, value };
  if (value !== undefined) p.body.returnWithValue ??= node;
  return node;
}

function parseRaise(p: Cursor): ast.Raise {
  const start = p.start;
  p.advance();
  const exception = atStatementEnd(p) ? undefined : parseExpression(p);
  const cause = p.take(Token.From) ? parseExpression(p) : undefined;
  return { kind: "Raise", start, end: p.end, exception, cause };
}

function parseAssert(p: Cursor): ast.Assert {
  const start = p.start;
  p.advance();
  const test = parseExpression(p);
  const message = p.take(Token.Comma) ? parseExpression(p) : undefined;
  return { kind: "Assert", start, end: p.end, test, message };
}

function parseDelete(p: Cursor): ast.Delete {
  const start = p.start;
  const targets: ast.Expression[] = [];
  p.advance();
  do targets.push(checkDeleted(p, parseTarget(p)));
  while (p.take(Token.Comma) && !atStatementEnd(p));
  return { kind: "Delete", start, end: p.end, targets: trimmed(targets) };
}

function parseOuterNames(p: Cursor, kind: ast.OuterNames["kind"]): ast.OuterNames {
  const start = p.start;
  const names: ast.Identifier[] = [];
  p.outerNameStatements++;
  p.advance();
  do names.push(p.identifier("a name"));
  while (p.take(Token.Comma));
  // A method may declare the `__class__` cell that its class makes for `super()`.
  if (kind === "Nonlocal" && !p.body.isInFunction && names.some((name) => name.text !== "__class__")) {
    p.reject({ start, end: p.end }, '"nonlocal" is only allowed in a function or class that is inside a function');
  }
  return { kind, start, end: p.end, names: trimmed(names) };
}

function parseImport(p: Cursor): ast.Import {
  const start = p.start;
  const modules: ast.ImportedModule[] = [];
  p.advance();
  do {
    const module = parseModuleName(p, p.start, 0);
    const alias = parseAlias(p);
    modules.push({ kind: "ImportedModule", start: module.start, end: p.end, module, alias });
  } while (p.take(Token.Comma));
  return { kind: "Import", start, end: p.end, modules: trimmed(modules) };
}

function parseModuleName(p: Cursor, start: number, level: number): ast.ModuleName {
  if (level > 0 && p.kind !== Token.Name) return { kind: "ModuleName", start, end: p.end, level, parts: NOTHING };
  const parts = [p.identifier("a module name")];
  while (p.take(Token.Dot)) parts.push(p.identifierAfterDot());
  return { kind: "ModuleName", start, end: p.end, level, parts: trimmed(parts) };
}

function parseAlias(p: Cursor): ast.Identifier | undefined {
  return p.take(Token.As) ? p.identifier('a name after "as"') : undefined;
}

function parseImportFrom(p: Cursor): ast.ImportFrom {
  const start = p.start;
  p.advance();
  const moduleStart = p.start;
  let level = 0;
  for (; p.kind === Token.Dot || p.kind === Token.Ellipsis; p.advance()) level += p.kind === Token.Dot ? 1 : 3;
  const module = parseModuleName(p, moduleStart, level);
  const hasImport = p.expect(Token.Import, '"import"');
  const isStar = hasImport && p.take(Token.Star);
  if (isStar && p.body.kind !== "module") {
    p.reject({ start, end: p.end }, '"import *" is only allowed at the top level of a module');
  }
  const names = hasImport && !isStar ? parseImportedNames(p) : NOTHING;
  return { kind: "ImportFrom", start, end: p.end, module, isStar, names };
}

function parseImportedNames(p: Cursor): readonly ast.ImportedName[] {
  const names: ast.ImportedName[] = [];
  const isParenthesized = p.take(Token.OpenParen);
  do {
    const name = p.identifier("a name to import");
    const alias = parseAlias(p);
    names.push({ kind: "ImportedName", start: name.start, end: p.end, name, alias });
  } while (isParenthesized ? p.nextItem() : p.take(Token.Comma));
  if (isParenthesized) p.closeBracket();
  return trimmed(names);
}
