import { type Cursor, NOTHING, trimmed } from "./cursor";
import { atHalfTypedKeyword, parseBlock, parseIndented, parseStatements, parseSuite } from "./parse-blocks";
import {
  checkAwaitAllowed,
  parseBareTuple,
  parseExpression,
  parseName,
  parseNamedExpression,
  parseStarredOrExpression,
  parseTarget,
  unstarred,
} from "./parse-expressions";
import { checkTarget } from "./targets";
import { isCloser, isOpener, Token } from "./token";
import type * as ast from "./tree";

export function parseIf(p: Cursor): ast.If {
  return parseOtherBranches(p, parseIfBranch(p));
}

function parseIfBranch(p: Cursor): ast.IfBranch {
  const start = p.start;
  p.advance();
  const test = parseNamedExpression(p);
  const body = parseSuite(p);
  return { kind: "IfBranch", start, end: p.end, test, body };
}

function parseOtherBranches(p: Cursor, first: ast.IfBranch): ast.If {
  const branches = [first];
  for (;;) {
    if (p.kind === Token.Else && p.peek() === Token.If) {
      p.fail(p.tokenSpan(), 'Python writes "else if" as "elif"');
      p.advance();
    } else if (p.kind !== Token.Elif) {
      break;
    }
    branches.push(parseIfBranch(p));
  }
  const orElse = parseElse(p);
  return { kind: "If", start: first.start, end: p.end, branches: trimmed(branches), orElse };
}

function parseElse(p: Cursor): ast.Block {
  return p.take(Token.Else) ? parseSuite(p) : NOTHING;
}

/**
 * Reads a clause whose statement is missing, or the block under a header that could not be read. It becomes an `if`
 * with an unknown condition: code that may or may not run.
 */
export function parseDetachedClause(p: Cursor): ast.Statement {
  const { kind } = p;
  if (kind === Token.Indent) {
    const test = p.missing();
    const body: ast.Statement[] = [];
    parseIndented(p, parseStatements, body);
    const branch: ast.IfBranch = { kind: "IfBranch", start: test.start, end: p.end, test, body };
    if (p.kind === Token.Except || p.kind === Token.Finally) return parseTryClauses(p, test.start, body);
    return parseOtherBranches(p, branch);
  }
  const start = p.start;
  const opening = kind === Token.Elif || kind === Token.Else ? "if" : "try";
  p.fail(p.tokenSpan(), `This "${p.name()}" has no "${opening}" before it at the same indentation`);
  if (kind === Token.Elif) return parseIf(p);
  if (kind !== Token.Else) return parseTryClauses(p, start, NOTHING);
  const test = p.missing();
  p.advance();
  p.skipTo(Token.Colon);
  p.take(Token.Colon);
  const body = parseBlock(p);
  return parseOtherBranches(p, { kind: "IfBranch", start, end: p.end, test, body });
}

export function parseWhile(p: Cursor): ast.While {
  const start = p.start;
  p.advance();
  const test = parseNamedExpression(p);
  const body = parseLoopBody(p);
  const orElse = parseElse(p);
  return { kind: "While", start, end: p.end, test, body, orElse };
}

export function parseFor(p: Cursor): ast.For {
  const start = p.start;
  const isAsync = parseAsync(p, '"async for"');
  p.advance();
  const target = checkTarget(p, parseBareTuple(p, parseTarget));
  const iterable = p.expect(Token.In, '"in"') ? unstarred(p, parseBareTuple(p, parseStarredOrExpression)) : p.missing();
  if (iterable.kind === "Tuple" && !iterable.isParenthesized && iterable.elements.some(isStarred)) {
    p.requireVersion(309, iterable, 'Unpacking without parentheses in a "for" statement');
  }
  const body = parseLoopBody(p);
  const orElse = parseElse(p);
  return { kind: "For", start, end: p.end, isAsync, target, iterable, body, orElse };
}

function isStarred(node: ast.Expression): boolean {
  return node.kind === "Starred";
}

function parseAsync(p: Cursor, statement: string): boolean {
  if (p.kind === Token.Async) checkAwaitAllowed(p, statement);
  return p.take(Token.Async);
}

function parseLoopBody(p: Cursor): ast.Block {
  const wasInLoop = p.body.isInLoop;
  p.body.isInLoop = true;
  const body = parseSuite(p);
  p.body.isInLoop = wasInLoop;
  return body;
}

export function parseWith(p: Cursor): ast.With {
  const start = p.start;
  const isAsync = parseAsync(p, '"async with"');
  const items: ast.WithItem[] = [];
  p.advance();
  if (atParenthesizedItems(p)) {
    const open = p.tokenSpan();
    p.advance();
    do items.push(parseWithItem(p));
    while (p.nextItem());
    if (items.length > 1 || items[0]?.target !== undefined) {
      p.requireVersion(309, open, 'Putting the items of "with" in parentheses');
    }
    p.closeBracket();
  } else {
    do items.push(parseWithItem(p));
    while (p.take(Token.Comma));
  }
  const body = parseSuite(p);
  return { kind: "With", start, end: p.end, isAsync, items: trimmed(items), body };
}

/** Tells `with (a, b as c):` from an expression that merely starts with a parenthesis. */
function atParenthesizedItems(p: Cursor): boolean {
  if (p.kind !== Token.OpenParen || p.peek() === Token.CloseParen) return false;
  let distance = 1;
  for (let depth = 1; depth > 0; distance++) {
    const kind = p.peek(distance);
    if (isOpener(kind)) depth++;
    else if (isCloser(kind)) depth--;
    else if (depth === 1) {
      if (kind === Token.As) return true;
      if (kind === Token.For || kind === Token.Yield || kind === Token.Walrus) return false;
      if (kind === Token.Star && (distance === 1 || p.peek(distance - 1) === Token.Comma)) return false;
    }
  }
  return p.peek(distance) === Token.Colon;
}

function parseWithItem(p: Cursor): ast.WithItem {
  const manager = parseExpression(p);
  return { manager, target: p.take(Token.As) ? checkTarget(p, parseTarget(p)) : undefined };
}

export function parseTry(p: Cursor): ast.Try {
  const keyword = p.tokenSpan();
  const headerLine = p.lineEnd();
  p.advance();
  const body = parseSuite(p);
  if (p.kind !== Token.Except && p.kind !== Token.Finally && !p.isFaulty(headerLine) && !atHalfTypedKeyword(p, 0)) {
    p.problems.push({ kind: "syntax", ...keyword, message: 'This "try" needs an "except" or a "finally"' });
  }
  return parseTryClauses(p, keyword.start, body);
}

function parseTryClauses(p: Cursor, start: number, body: ast.Block): ast.Try {
  const handlers: ast.ExceptHandler[] = [];
  while (p.kind === Token.Except) handlers.push(parseHandler(p, handlers.at(-1)));
  const orElse = parseElse(p);
  const finalBody = p.take(Token.Finally) ? parseSuite(p) : NOTHING;
  return { kind: "Try", start, end: p.end, body, handlers: trimmed(handlers), orElse, finalBody };
}

function parseHandler(p: Cursor, previous: ast.ExceptHandler | undefined): ast.ExceptHandler {
  const start = p.start;
  p.advance();
  const isStar = p.take(Token.Star);
  const keyword = { start, end: p.end };
  if (previous === undefined) {
    if (isStar) p.requireVersion(311, keyword, '"except*"');
  } else if (previous.isStar !== isStar) {
    p.reject(keyword, 'One "try" cannot have both "except" and "except*"');
  } else if (previous.caught === undefined) {
    p.reject({ start: previous.start, end: previous.start + "except".length }, 'A bare "except" must be the last one');
  }
  const caught = p.kind === Token.Colon && !isStar ? undefined : parseBareTuple(p, parseExpression);
  if (caught?.kind === "Tuple" && !caught.isParenthesized) {
    if (p.kind === Token.As) p.reject(caught, 'Several exception types need parentheses when "as" follows');
    else p.requireVersion(314, caught, "Listing exception types without parentheses");
  }
  let target: ast.Name | undefined;
  if (p.take(Token.As)) {
    if (p.kind === Token.Name) target = parseName(p);
    else p.expected('a name after "as"');
  }
  const body = parseSuite(p);
  return { kind: "ExceptHandler", start, end: p.end, isStar, caught, target, body };
}
