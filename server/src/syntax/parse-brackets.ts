/** What stands between brackets in an expression: displays, comprehensions, arguments and subscripts. */

import { type Cursor, NOTHING, trimmed } from "./cursor";
import {
  checkAwaitAllowed,
  parseBareTuple,
  parseBitwiseOr,
  parseDisjunction,
  parseElement,
  parseExpression,
  parseNamedExpression,
  parseStarred,
  parseTarget,
  parseYield,
  unstarred,
} from "./parse-expressions";
import { checkTarget } from "./targets";
import { endsExpression, isCloser, isKeyword, Token } from "./token";
import type * as ast from "./tree";

export function parseParentheses(p: Cursor): ast.Expression {
  const start = p.start;
  p.advance();
  if (p.take(Token.CloseParen)) return { kind: "Tuple", start, end: p.end, elements: NOTHING, isParenthesized: true };
  if (p.kind === Token.Yield) {
    const node = parseYield(p);
    p.closeBracket();
    return node;
  }
  const first = parseElement(p);
  if (atComprehension(p)) return closeComprehension(p, parseComprehension(p, start, "generator", undefined, first));
  if (p.take(Token.CloseParen)) return unstarred(p, first);
  const elements = parseOtherElements(p, first);
  return { kind: "Tuple", start, end: p.end, elements, isParenthesized: true };
}

export function parseList(p: Cursor): ast.Expression {
  const start = p.start;
  p.advance();
  if (p.take(Token.CloseBracket)) return { kind: "List", start, end: p.end, elements: NOTHING };
  const first = parseElement(p);
  if (atComprehension(p)) return closeComprehension(p, parseComprehension(p, start, "list", undefined, first));
  const elements = parseOtherElements(p, first);
  return { kind: "List", start, end: p.end, elements };
}

export function parseBraces(p: Cursor): ast.Expression {
  const start = p.start;
  p.advance();
  if (p.take(Token.CloseBrace)) return { kind: "Dict", start, end: p.end, entries: NOTHING };
  if (p.kind === Token.DoubleStar) return parseDict(p, start, parseDictEntry(p));
  const firstStart = p.start;
  const first = parseElement(p);
  if (p.take(Token.Colon)) {
    if (first.kind === "Walrus" && first.start === firstStart) p.reject(first, 'This ":=" needs parentheses');
    return parseDict(p, start, { key: unstarred(p, first), value: parseExpression(p) });
  }
  if (atComprehension(p)) return closeComprehension(p, parseComprehension(p, start, "set", undefined, first));
  const elements = parseOtherElements(p, first);
  return { kind: "Set", start, end: p.end, elements };
}

function parseOtherElements(p: Cursor, first: ast.Expression): readonly ast.Expression[] {
  const elements = [first];
  while (p.nextItem()) elements.push(parseElement(p));
  p.closeBracket();
  return trimmed(elements);
}

function parseDict(p: Cursor, start: number, first: ast.DictEntry): ast.Expression {
  if (atComprehension(p)) {
    if (first.key === undefined) p.reject(first.value, 'Unpacking with "**" is not allowed in a comprehension');
    const key = first.key ?? { kind: "Missing", start: first.value.start, end: first.value.start };
    return closeComprehension(p, parseComprehension(p, start, "dict", key, first.value));
  }
  const entries = [first];
  while (p.nextItem()) entries.push(parseDictEntry(p));
  p.closeBracket();
  return { kind: "Dict", start, end: p.end, entries: trimmed(entries) };
}

function parseDictEntry(p: Cursor): ast.DictEntry {
  if (p.take(Token.DoubleStar)) return { key: undefined, value: parseBitwiseOr(p) };
  const key = parseExpression(p);
  return { key, value: p.expect(Token.Colon, '":" after the key') ? parseExpression(p) : p.missing() };
}

function atComprehension(p: Cursor): boolean {
  return p.kind === Token.For || (p.kind === Token.Async && p.peek() === Token.For);
}

function parseComprehension(
  p: Cursor,
  start: number,
  form: ast.Comprehension["form"],
  key: ast.Expression | undefined,
  element: ast.Expression,
): ast.Comprehension {
  if (element.kind === "Starred") p.reject(element, 'Unpacking with "*" is not allowed in a comprehension');
  const { lastYield } = p.body;
  if (lastYield !== undefined && lastYield.start > start) {
    p.reject(lastYield, '"yield" is not allowed in a comprehension');
  }
  const clauses: ast.ComprehensionClause[] = [];
  while (atComprehension(p)) clauses.push(parseClause(p));
  if (form === "generator") allowAwaits(p, start, clauses[0]?.iterable ?? element);
  return { kind: "Comprehension", start, end: p.end, form, key, element, clauses: trimmed(clauses) };
}

/** A generator expression may await anywhere, except in its first iterable, which runs outside it. */
function allowAwaits(p: Cursor, start: number, firstIterable: ast.Span): void {
  const inside = p.misplacedAwaits.splice(p.misplacedAwaits.findLastIndex((each) => each.start < start) + 1);
  for (const each of inside) {
    if (each.start >= firstIterable.start && each.end <= firstIterable.end) p.misplacedAwaits.push(each);
  }
}

function closeComprehension(p: Cursor, node: ast.Comprehension): ast.Comprehension {
  p.closeBracket();
  node.end = p.end;
  return node;
}

function parseClause(p: Cursor): ast.ComprehensionClause {
  const start = p.start;
  const isAsync = p.kind === Token.Async;
  if (isAsync) {
    checkAwaitAllowed(p, '"async for"');
    p.advance();
  }
  p.advance();
  const target = checkTarget(p, parseBareTuple(p, parseTarget));
  const iterable = p.expect(Token.In, '"in"') ? parseDisjunction(p) : p.missing();
  const conditions: ast.Expression[] = [];
  while (p.take(Token.If)) conditions.push(parseDisjunction(p));
  return { kind: "ComprehensionClause", start, end: p.end, isAsync, target, iterable, conditions: trimmed(conditions) };
}

/** Reads a call's or a class's arguments, with their parentheses. */
export function parseArguments(p: Cursor): readonly ast.Argument[] {
  const open = p.start;
  p.advance();
  if (p.take(Token.CloseParen)) return NOTHING;
  const args: ast.Argument[] = [];
  let isPlain = true;
  do {
    let argument = parseArgument(p);
    if (atComprehension(p)) argument = parseGeneratorArgument(p, argument, args.length === 0 ? open : undefined);
    isPlain &&= argument.name === undefined && argument.star === "";
    args.push(argument);
  } while (p.nextItem());
  if (!isPlain && args.length > 1) checkArgumentOrder(p, args);
  p.closeBracket();
  return trimmed(args);
}

function parseArgument(p: Cursor): ast.Argument {
  const { start, kind } = p;
  let star: ast.Argument["star"] = "";
  let name: ast.Identifier | undefined;
  if (kind === Token.Star || kind === Token.DoubleStar) {
    star = kind === Token.Star ? "*" : "**";
    p.advance();
  } else if (p.peek() === Token.Equals && (kind === Token.Name || isKeyword(kind))) {
    name = p.identifier("a name");
    p.take(Token.Equals);
  }
  const value = star === "" && name === undefined ? parseNamedExpression(p) : parseExpression(p);
  return { kind: "Argument", start, end: p.end, star, name, value };
}

/** A generator expression that is the only argument shares the call's parentheses, the first of which is at `open`. */
function parseGeneratorArgument(p: Cursor, element: ast.Argument, open: number | undefined): ast.Argument {
  const value = parseComprehension(p, element.value.start, "generator", undefined, element.value);
  const { star, name } = element;
  if (open !== undefined && star === "" && name === undefined && p.kind === Token.CloseParen) {
    value.start = open;
    value.end = p.tokenSpan().end;
  } else {
    p.fail(value, "A generator expression needs its own parentheses unless it is the only argument");
  }
  return { kind: "Argument", start: Math.min(element.start, value.start), end: value.end, star, name, value };
}

function checkArgumentOrder(p: Cursor, args: readonly ast.Argument[]): void {
  let keywords: Set<string> | undefined;
  let followsMapping = false;
  for (const argument of args) {
    if (argument.name !== undefined) {
      const { text } = argument.name;
      if (keywords?.has(text)) p.reject(argument.name, `The keyword argument "${text}" is repeated`);
      (keywords ??= new Set()).add(text);
    } else if (argument.star === "**") {
      followsMapping = true;
    } else if (followsMapping) {
      p.fail(argument, 'A positional argument cannot follow "**" unpacking');
    } else if (keywords !== undefined && argument.star === "") {
      p.fail(argument, "A positional argument cannot follow a keyword argument");
    }
  }
}

/** Reads a subscript's index, with its brackets. */
export function parseSubscriptIndex(p: Cursor): ast.Expression {
  p.advance();
  const start = p.start;
  let index = parseSubscriptItem(p);
  if (!isCloser(p.kind) || index.kind === "Starred") {
    const elements = [index];
    while (p.nextItem()) elements.push(parseSubscriptItem(p));
    index = { kind: "Tuple", start, end: p.end, elements: trimmed(elements), isParenthesized: false };
  }
  p.closeBracket();
  return index;
}

function parseSubscriptItem(p: Cursor): ast.Expression {
  const start = p.start;
  if (p.kind === Token.Star) {
    const starred = parseStarred(p, parseExpression);
    p.requireVersion(311, starred, 'Unpacking with "*" in a subscript');
    return starred;
  }
  let lower: ast.Expression | undefined;
  if (p.kind !== Token.Colon) {
    lower = parseNamedExpression(p);
    if (lower.kind === "Walrus" && lower.start === start) {
      p.requireVersion(310, lower, 'A ":=" without parentheses in a subscript');
    }
    if (!p.at(Token.Colon)) return lower;
  }
  p.advance();
  const upper = endsExpression(p.kind) ? undefined : parseExpression(p);
  const step = p.take(Token.Colon) && !endsExpression(p.kind) ? parseExpression(p) : undefined;
  return { kind: "Slice", start, end: p.end, lower, upper, step };
}
