import { BRACKET_NESTING_COST } from "../limits";
import { type Cursor, trimmed } from "./cursor";
import { isTooDeep, skipTooDeep, withinLimits } from "./nesting";
import { parseAtom, parseName } from "./parse-expressions";
import { isCloser, startsExpression, Token } from "./token";
import type * as ast from "./tree";

/** What follows `case`, where a sequence needs no brackets. */
export function parseCasePattern(p: Cursor): ast.Pattern {
  const start = p.start;
  const first = parseSequenceItem(p);
  if (p.kind !== Token.Comma) return notStarred(p, first);
  const elements = [first];
  while (p.take(Token.Comma) && startsExpression(p.kind)) elements.push(parseSequenceItem(p));
  return createSequence(p, start, elements);
}

/** Whether the pattern matches every value by its form alone. */
export function isIrrefutable(pattern: ast.Pattern): boolean {
  if (pattern.kind === "OrPattern") return pattern.alternatives.some(isIrrefutable);
  return pattern.kind === "CapturePattern" && (pattern.pattern === undefined || isIrrefutable(pattern.pattern));
}

function parsePattern(p: Cursor): ast.Pattern {
  if (isTooDeep(p)) return createValue(skipTooDeep(p));
  const start = p.start;
  p.expressionNesting += BRACKET_NESTING_COST;
  let pattern = parseClosedPattern(p);
  if (p.kind === Token.Bar) {
    const alternatives = [pattern];
    while (p.take(Token.Bar)) {
      if (isIrrefutable(pattern)) p.reject(pattern, "This pattern matches everything, so it must be the last choice");
      alternatives.push((pattern = parseClosedPattern(p)));
    }
    pattern = { kind: "OrPattern", start, end: p.end, alternatives: trimmed(alternatives) };
  }
  p.expressionNesting -= BRACKET_NESTING_COST;
  if (!p.take(Token.As)) return pattern;
  if (p.kind === Token.Name && p.name() === "_") p.reject(p.tokenSpan(), '"_" cannot be the target of "as"');
  const target = parseCaptureTarget(p);
  return { kind: "CapturePattern", start, end: p.end, pattern, target };
}

/** Gives nothing for the wildcard. */
function parseCaptureTarget(p: Cursor): ast.Name | undefined {
  if (p.kind !== Token.Name) {
    p.expected("a name");
    return undefined;
  }
  const name = parseName(p);
  return name.text === "_" ? undefined : name;
}

function parseClosedPattern(p: Cursor): ast.Pattern {
  const start = p.start;
  switch (p.kind) {
    case Token.OpenParen:
    case Token.OpenBracket:
      return parseSequenceOrGroup(p);
    case Token.OpenBrace:
      return parseMapping(p);
    case Token.Name: {
      if (p.peek() !== Token.Dot && p.peek() !== Token.OpenParen) {
        const target = parseCaptureTarget(p);
        return { kind: "CapturePattern", start, end: p.end, pattern: undefined, target };
      }
      const name = parseDottedName(p);
      return p.at(Token.OpenParen) ? parseClassPattern(p, name) : createValue(name);
    }
    default:
      return createValue(parseLiteral(p));
  }
}

function createValue(value: ast.Expression): ast.ValuePattern {
  return { kind: "ValuePattern", start: value.start, end: value.end, value };
}

function parseDottedName(p: Cursor): ast.Expression {
  const { start, index } = p;
  let node: ast.Expression = parseName(p);
  while (p.take(Token.Dot)) {
    const name = p.identifierAfterDot();
    node = { kind: "Attribute", start, end: p.end, value: node, name };
  }
  return withinLimits(p, node, index);
}

function parseLiteral(p: Cursor): ast.Expression {
  const start = p.start;
  switch (p.kind) {
    case Token.Minus:
    case Token.Number: {
      const left = parseSignedNumber(p);
      const operator = p.take(Token.Plus) ? "+" : p.take(Token.Minus) ? "-" : undefined;
      if (operator === undefined) return left;
      const right = parseUnsignedNumber(p);
      if (right.kind === "Number" && right.form !== "complex") p.reject(right, "Expected an imaginary number");
      return { kind: "Binary", start, end: p.end, left, operator, right };
    }
    case Token.String:
    case Token.UnclosedString:
    case Token.FormattedStart:
    case Token.None:
    case Token.True:
    case Token.False: {
      const index = p.index;
      const value = withinLimits(p, parseAtom(p), index);
      if (value.kind === "FormattedString") p.reject(value, "An f-string cannot be a pattern");
      return value;
    }
    default:
      p.expected("a pattern");
      return p.missing();
  }
}

function parseSignedNumber(p: Cursor): ast.Expression {
  const start = p.start;
  if (!p.take(Token.Minus)) return parseUnsignedNumber(p);
  const operand = parseUnsignedNumber(p);
  return { kind: "Unary", start, end: p.end, operator: "-", operand };
}

function parseUnsignedNumber(p: Cursor): ast.Expression {
  if (p.kind === Token.Number) return parseAtom(p);
  p.expected("a number");
  return p.missing();
}

function parseSequenceItem(p: Cursor): ast.Pattern {
  const start = p.start;
  if (!p.take(Token.Star)) return parsePattern(p);
  const target = parseCaptureTarget(p);
  return { kind: "StarPattern", start, end: p.end, target };
}

function notStarred(p: Cursor, pattern: ast.Pattern): ast.Pattern {
  if (pattern.kind !== "StarPattern") return pattern;
  p.reject(pattern, "A starred pattern must be in a sequence");
  return { kind: "SequencePattern", start: pattern.start, end: pattern.end, elements: [pattern] };
}

function parseSequenceOrGroup(p: Cursor): ast.Pattern {
  const start = p.start;
  const elements: ast.Pattern[] = [];
  p.advance();
  if (!isCloser(p.kind)) {
    const first = parseSequenceItem(p);
    if (p.take(Token.CloseParen)) return notStarred(p, first);
    elements.push(first);
    while (p.nextItem()) elements.push(parseSequenceItem(p));
  }
  p.closeBracket();
  return createSequence(p, start, elements);
}

function createSequence(p: Cursor, start: number, elements: ast.Pattern[]): ast.SequencePattern {
  const secondStar = elements.filter((element) => element.kind === "StarPattern")[1];
  if (secondStar !== undefined) p.reject(secondStar, "Only one pattern in a sequence can be starred");
  return { kind: "SequencePattern", start, end: p.end, elements: trimmed(elements) };
}

function parseMapping(p: Cursor): ast.MappingPattern {
  const start = p.start;
  const entries: ast.MappingPattern["entries"][number][] = [];
  let rest: ast.Name | undefined;
  p.advance();
  for (let hasItem = !isCloser(p.kind); hasItem; hasItem = p.nextItem()) {
    if (rest !== undefined) {
      p.fail(p.tokenSpan(), 'Nothing can follow "**" in a mapping pattern');
      break;
    }
    if (p.take(Token.DoubleStar)) {
      rest = parseCaptureTarget(p);
      if (rest === undefined) p.fail({ start: p.end - 1, end: p.end }, '"**_" is not allowed in a mapping pattern');
      continue;
    }
    const key = p.kind === Token.Name ? parseDottedName(p) : parseLiteral(p);
    if (key.kind === "Name") p.fail(key, "A key in a mapping pattern must be a literal or a dotted name");
    const pattern = p.expect(Token.Colon, '":" after the key') ? parsePattern(p) : createValue(p.missing());
    entries.push({ key, pattern });
  }
  p.closeBracket();
  return { kind: "MappingPattern", start, end: p.end, entries: trimmed(entries), rest };
}

function parseClassPattern(p: Cursor, cls: ast.Expression): ast.ClassPattern {
  const args: ast.ClassPattern["args"][number][] = [];
  const keywords = new Set<string>();
  p.advance();
  for (let hasItem = !isCloser(p.kind); hasItem; hasItem = p.nextItem()) {
    const name = p.kind === Token.Name && p.peek() === Token.Equals ? p.identifier("a name") : undefined;
    if (name !== undefined) {
      p.advance();
      if (keywords.has(name.text)) p.reject(name, `The attribute "${name.text}" is repeated in this pattern`);
      keywords.add(name.text);
    }
    const pattern = parsePattern(p);
    if (name === undefined && keywords.size > 0) p.fail(pattern, "A positional pattern cannot follow a keyword one");
    args.push({ name, pattern });
  }
  p.closeBracket();
  return { kind: "ClassPattern", start: cls.start, end: p.end, cls, args: trimmed(args) };
}
