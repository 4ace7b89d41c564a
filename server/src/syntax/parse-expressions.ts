import { BRACKET_NESTING_COST } from "../limits";
import { createBodyContext, type Cursor, trimmed } from "./cursor";
import { isTooDeep, skipTooDeep, withinLimits } from "./nesting";
import { parseArguments, parseBraces, parseList, parseParentheses, parseSubscriptIndex } from "./parse-brackets";
import { parseNumber, parseStrings } from "./parse-literals";
import { parseLambdaParameters } from "./parse-parameters";
import { describeExpression } from "./targets";
import { endsExpression, startsExpression, Token } from "./token";
import type * as ast from "./tree";

const enum Precedence {
  None,
  Or,
  And,
  Not,
  Comparison,
  BitOr,
  BitXor,
  BitAnd,
  Shift,
  Sum,
  Product,
  Unary,
  Power,
}

const PRECEDENCES = new Uint8Array(Token.GreaterEquals + 1);
const BINARY_OPERATORS = new Map<Token, ast.BinaryOperator>();
const COMPARISON_OPERATORS = new Map<Token, ast.ComparisonOperator>([
  [Token.DoubleEquals, "=="],
  [Token.NotEquals, "!="],
  [Token.Less, "<"],
  [Token.LessEquals, "<="],
  [Token.Greater, ">"],
  [Token.GreaterEquals, ">="],
  [Token.In, "in"],
  [Token.Not, "not in"],
  [Token.Is, "is"],
]);

for (const [token, operator, precedence] of [
  [Token.Bar, "|", Precedence.BitOr],
  [Token.Caret, "^", Precedence.BitXor],
  [Token.Ampersand, "&", Precedence.BitAnd],
  [Token.ShiftLeft, "<<", Precedence.Shift],
  [Token.ShiftRight, ">>", Precedence.Shift],
  [Token.Plus, "+", Precedence.Sum],
  [Token.Minus, "-", Precedence.Sum],
  [Token.Star, "*", Precedence.Product],
  [Token.Slash, "/", Precedence.Product],
  [Token.DoubleSlash, "//", Precedence.Product],
  [Token.Percent, "%", Precedence.Product],
  [Token.At, "@", Precedence.Product],
  [Token.DoubleStar, "**", Precedence.Power],
] as const) {
  BINARY_OPERATORS.set(token, operator);
  PRECEDENCES[token] = precedence;
}
for (const token of COMPARISON_OPERATORS.keys()) PRECEDENCES[token] = Precedence.Comparison;
PRECEDENCES[Token.Or] = Precedence.Or;
PRECEDENCES[Token.And] = Precedence.And;

const AUGMENTED_OPERATORS = new Map([...BINARY_OPERATORS.values()].map((operator) => [`${operator}=`, operator]));

/** Reads a token such as `+=`. */
export function parseAugmentedOperator(p: Cursor): ast.BinaryOperator {
  const start = p.start;
  p.advance();
  return AUGMENTED_OPERATORS.get(p.text.slice(start, p.end)) ?? "+";
}

/** The grammar's `expression`: anything but a bare tuple, `*x`, `x := y` or `yield`. */
export function parseExpression(p: Cursor): ast.Expression {
  if (p.kind === Token.Name && endsExpression(p.peek())) return parseName(p);
  if (isTooDeep(p)) return skipTooDeep(p);
  const { start, index } = p;
  p.expressionNesting++;
  let node = p.kind === Token.Lambda ? parseLambda(p) : parseOperators(p, Precedence.Or);
  if (p.take(Token.If)) {
    const test = parseOperators(p, Precedence.Or);
    const whenFalse = p.expect(Token.Else, '"else"') ? parseExpression(p) : p.missing();
    node = { kind: "Conditional", start, end: p.end, whenTrue: node, test, whenFalse };
  }
  return --p.expressionNesting === 0 ? withinLimits(p, node, index) : node;
}

/** An expression, or `name := expression`. */
export function parseNamedExpression(p: Cursor): ast.Expression {
  const start = p.start;
  const target = parseExpression(p);
  if (!p.take(Token.Walrus)) return target;
  p.hasWalrus = true;
  if (target.kind !== "Name") p.fail(target, `":=" can only assign to a name, not to ${describeExpression(target)}`);
  const value = parseExpression(p);
  return target.kind === "Name" ? { kind: "Walrus", start, end: p.end, target, value } : value;
}

/** An element of a display. */
export function parseElement(p: Cursor): ast.Expression {
  return p.kind === Token.Star ? parseStarred(p, parseBitwiseOr) : parseNamedExpression(p);
}

export function parseStarredOrExpression(p: Cursor): ast.Expression {
  return p.kind === Token.Star ? parseStarred(p, parseBitwiseOr) : parseExpression(p);
}

export function parseStarred(p: Cursor, parseValue: (p: Cursor) => ast.Expression): ast.Starred {
  const start = p.start;
  p.advance();
  const value = parseValue(p);
  return { kind: "Starred", start, end: p.end, value };
}

/** One item, or several with commas as a tuple without parentheses. */
export function parseBareTuple(p: Cursor, parseItem: (p: Cursor) => ast.Expression): ast.Expression {
  const start = p.start;
  const first = parseItem(p);
  if (p.kind !== Token.Comma) return first;
  const elements = [first];
  while (p.take(Token.Comma) && startsExpression(p.kind)) elements.push(parseItem(p));
  return { kind: "Tuple", start, end: p.end, elements: trimmed(elements), isParenthesized: false };
}

/** What may stand on either side of `=`. */
export function parseYieldOrTuple(p: Cursor): ast.Expression {
  return p.kind === Token.Yield ? parseYield(p) : parseBareTuple(p, parseStarredOrExpression);
}

/** Rejects `*x` where it is not an element of anything. */
export function unstarred(p: Cursor, node: ast.Expression): ast.Expression {
  if (node.kind === "Starred") p.reject(node, 'Unpacking with "*" is not allowed here');
  return node;
}

/** A target of `for`, `as` or `del`, which stops short of `in`. */
export function parseTarget(p: Cursor): ast.Expression {
  return p.kind === Token.Star ? parseStarred(p, parseBitwiseOr) : parseBitwiseOr(p);
}

export function parseBitwiseOr(p: Cursor): ast.Expression {
  return parseNested(p, Precedence.BitOr);
}

export function parseDisjunction(p: Cursor): ast.Expression {
  return parseNested(p, Precedence.Or);
}

export function parseName(p: Cursor): ast.Name {
  const start = p.start;
  const text = p.name();
  p.advance();
  return { kind: "Name", start, end: p.end, text };
}

export function parseYield(p: Cursor): ast.Expression {
  const keyword = p.tokenSpan();
  const start = keyword.start;
  if (p.body.kind !== "function") p.reject(keyword, '"yield" is only allowed inside a function');
  p.body.lastYield = keyword;
  p.advance();
  if (p.take(Token.From)) {
    if (p.body.allowsAwait) p.reject({ start, end: p.end }, '"yield from" is not allowed in an async function');
    const value = parseExpression(p);
    return { kind: "YieldFrom", start, end: p.end, value };
  }
  const value = startsExpression(p.kind) ? unstarred(p, parseBareTuple(p, parseStarredOrExpression)) : undefined;
  return { kind: "Yield", start, end: p.end, value };
}

/** Notes the current `await` or `async` unless the body allows it. */
export function checkAwaitAllowed(p: Cursor, what: string): void {
  if (p.body.allowsAwait) return;
  p.misplacedAwaits.push({ kind: "syntax", ...p.tokenSpan(), message: `${what} is only allowed in an async function` });
}

function parseLambda(p: Cursor): ast.Lambda {
  const start = p.start;
  p.advance();
  const parameters = parseLambdaParameters(p);
  const outer = p.body;
  const context = (p.body = createBodyContext("function", outer));
  const body = p.expect(Token.Colon, '":"') ? parseExpression(p) : p.missing();
  p.body = outer;
  return { kind: "Lambda", start, end: p.end, parameters, body, isGenerator: context.lastYield !== undefined };
}

/** `parseOperators` for the places from which it can recur without end. */
function parseNested(p: Cursor, lowest: Precedence): ast.Expression {
  if (isTooDeep(p)) return skipTooDeep(p);
  const index = p.index;
  p.expressionNesting++;
  const node = parseOperators(p, lowest);
  return --p.expressionNesting === 0 ? withinLimits(p, node, index) : node;
}

function parseOperators(p: Cursor, lowest: Precedence): ast.Expression {
  const start = p.start;
  let left = p.kind < Token.Tilde ? parsePrimary(p) : parsePrefixed(p, lowest);
  for (;;) {
    const token = p.kind;
    const precedence: Precedence = PRECEDENCES[token] ?? Precedence.None;
    if (precedence < lowest) return left;
    if (precedence === Precedence.Comparison) {
      left = parseComparison(p, start, left);
    } else if (precedence <= Precedence.And) {
      const operands = [left];
      while (p.take(token)) operands.push(parseOperators(p, precedence + 1));
      const operator = token === Token.And ? "and" : "or";
      left = { kind: "Logical", start, end: p.end, operator, operands: trimmed(operands) };
    } else {
      p.advance();
      const right = token === Token.DoubleStar ? parseNested(p, Precedence.Unary) : parseOperators(p, precedence + 1);
      left = { kind: "Binary", start, end: p.end, left, operator: BINARY_OPERATORS.get(token) ?? "+", right };
    }
  }
}

function parseComparison(p: Cursor, start: number, left: ast.Expression): ast.Comparison {
  const links: [ast.ComparisonLink, ...ast.ComparisonLink[]] = [parseComparisonLink(p)];
  while (PRECEDENCES[p.kind] === Precedence.Comparison) links.push(parseComparisonLink(p));
  return { kind: "Comparison", start, end: p.end, left, links };
}

function parseComparisonLink(p: Cursor): ast.ComparisonLink {
  let operator = COMPARISON_OPERATORS.get(p.kind) ?? "==";
  p.advance();
  if (operator === "not in") p.expect(Token.In, '"in" after "not"');
  else if (operator === "is" && p.take(Token.Not)) operator = "is not";
  return { operator, right: parseOperators(p, Precedence.BitOr) };
}

function parsePrefixed(p: Cursor, lowest: Precedence): ast.Expression {
  const { start, kind } = p;
  switch (kind) {
    case Token.Not: {
      if (lowest > Precedence.Not)
        return parseMisplaced(p, 'A "not" expression needs parentheses here', parseDisjunction);
      p.advance();
      const operand = parseNested(p, Precedence.Not);
      return { kind: "Unary", start, end: p.end, operator: "not", operand };
    }
    case Token.Minus:
    case Token.Plus:
    case Token.Tilde: {
      p.advance();
      const operand = parseNested(p, Precedence.Unary);
      const operator = kind === Token.Minus ? "-" : kind === Token.Plus ? "+" : "~";
      return { kind: "Unary", start, end: p.end, operator, operand };
    }
    case Token.Await: {
      checkAwaitAllowed(p, '"await"');
      p.advance();
      const value = parsePrimary(p);
      return { kind: "Await", start, end: p.end, value };
    }
    case Token.Lambda:
      return parseMisplaced(p, "A lambda needs parentheses here", parseExpression);
    case Token.Yield:
      return parseMisplaced(p, 'A "yield" expression needs parentheses here', parseYield);
    case Token.Star:
      return parseMisplaced(p, 'Unpacking with "*" is not allowed here', (p) => parseStarred(p, parseBitwiseOr).value);
    default:
      return parsePrimary(p);
  }
}

/** Reads an expression as if it had the parentheses that it needs. */
function parseMisplaced(p: Cursor, message: string, parse: (p: Cursor) => ast.Expression): ast.Expression {
  p.fail(p.tokenSpan(), message);
  p.expressionNesting += BRACKET_NESTING_COST;
  const node = parse(p);
  p.expressionNesting -= BRACKET_NESTING_COST;
  return node;
}

function parsePrimary(p: Cursor): ast.Expression {
  const start = p.start;
  // The expression inside a bracket counts the last level itself.
  p.expressionNesting += BRACKET_NESTING_COST - 1;
  let node = p.kind === Token.Name ? parseName(p) : parseAtom(p);
  for (;;) {
    if (p.kind === Token.Dot) {
      p.advance();
      const name = p.identifierAfterDot();
      node = { kind: "Attribute", start, end: p.end, value: node, name };
    } else if (p.kind === Token.OpenParen) {
      const args = parseArguments(p);
      node = { kind: "Call", start, end: p.end, callee: node, args };
    } else if (p.kind === Token.OpenBracket) {
      const index = parseSubscriptIndex(p);
      node = { kind: "Subscript", start, end: p.end, value: node, index };
    } else {
      p.expressionNesting -= BRACKET_NESTING_COST - 1;
      return node;
    }
  }
}

export function parseAtom(p: Cursor): ast.Expression {
  switch (p.kind) {
    case Token.String:
    case Token.UnclosedString:
    case Token.FormattedStart:
      return parseStrings(p);
    case Token.Number:
      return parseNumber(p);
    case Token.None:
      return parseConstant(p, "None");
    case Token.True:
      return parseConstant(p, "True");
    case Token.False:
      return parseConstant(p, "False");
    case Token.Ellipsis:
      return parseConstant(p, "...");
    case Token.OpenParen:
      return parseParentheses(p);
    case Token.OpenBracket:
      return parseList(p);
    case Token.OpenBrace:
      return parseBraces(p);
    case Token.Magic:
    case Token.Invalid: {
      const start = p.start;
      p.advance();
      return { kind: "Missing", start, end: p.end };
    }
    default:
      p.expected("an expression");
      return p.missing();
  }
}

function parseConstant(p: Cursor, value: ast.Constant["value"]): ast.Constant {
  const start = p.start;
  p.advance();
  return { kind: "Constant", start, end: p.end, value };
}
