/** Expressions that stand inside a string or a comment. */

import { Char, endOfLine, isQuote, quoteLengthAt } from "./characters";
import { Cursor } from "./cursor";
import { parseBareTuple, parseStarredOrExpression } from "./parse-expressions";
import { Token, withTokenList } from "./token";
import { tokenize } from "./tokenizer";
import type * as ast from "./tree";
import { NEWEST_VERSION } from "./version";
import { forEachNode } from "./walk";

const TYPE_COMMENT = /#[ \t]*type:[ \t]*(?![ \t]|ignore\b)/y;

/** Parses a string's contents as a type expression, once. `text` is the whole file's. */
export function parseQuotedAnnotation(node: ast.StringLiteral, text: string): ast.QuotedAnnotation {
  return (node.quoted ??= parseContents(node, text));
}

function parseContents(node: ast.StringLiteral, text: string): ast.QuotedAnnotation {
  let quoteAt = node.start;
  while (quoteAt < node.end && !isQuote(text.charCodeAt(quoteAt))) quoteAt++;
  const quoteLength = quoteLengthAt(text, quoteAt);
  const mode = quoteLength === 3 ? "enclosedExpression" : "expression";
  const start = quoteAt + quoteLength;
  const isClosed = node.end - quoteLength >= start && text.endsWith(text.slice(quoteAt, start), node.end);
  const end = isClosed ? node.end - quoteLength : node.end;
  const written = text.slice(start, end);
  if (written === node.value || written.replace(/\r\n?/g, "\n") === node.value) {
    return parseFragment(text.slice(0, end), start, mode);
  }
  const annotation = parseFragment(node.value, 0, mode);
  forEachNode(annotation.expression, (each) => {
    each.start = node.start;
    each.end = node.end;
  });
  return annotation;
}

/** At the end of an assignment, reads the `# type: T` comment that follows it, if any. */
export function parseTypeComment(p: Cursor): ast.Expression | undefined {
  if (p.kind !== Token.Newline || p.text.charCodeAt(p.start) !== Char.Hash) return undefined;
  return parseCommentedType(p.text, p.start);
}

/** The `T` of a `# type: T` comment that starts at the offset. */
export function parseCommentedType(text: string, offset: number): ast.Expression | undefined {
  TYPE_COMMENT.lastIndex = offset;
  return TYPE_COMMENT.test(text) ? parseRestOfLine(text, TYPE_COMMENT.lastIndex, parseType) : undefined;
}

/** Absent unless `parse` reads it all without a problem: a comment may just be prose. */
export function parseRestOfLine<Result>(text: string, start: number, parse: (p: Cursor) => Result): Result | undefined {
  const { result, isValid } = parseToEnd(text.slice(0, endOfLine(text, start)), start, "expression", parse);
  return isValid ? result : undefined;
}

type FragmentMode = "expression" | "enclosedExpression";

function parseFragment(text: string, start: number, mode: FragmentMode): ast.QuotedAnnotation {
  const { result, isValid } = parseToEnd(text, start, mode, parseType);
  return { expression: result, isValid };
}

function parseType(p: Cursor): ast.Expression {
  return parseBareTuple(p, parseStarredOrExpression);
}

/** Parses `text` from `start` to its end. An annotation is never run, so it may use the newest syntax. */
function parseToEnd<Result>(
  text: string,
  start: number,
  mode: FragmentMode,
  parse: (p: Cursor) => Result,
): { result: Result; isValid: boolean } {
  return withTokenList((tokens) => {
    const p = new Cursor(tokenize(text, { mode, version: NEWEST_VERSION, start }, tokens));
    const result = parse(p);
    p.take(Token.Newline);
    return { result, isValid: p.kind === Token.EndOfFile && p.problems.length + p.misplacedAwaits.length === 0 };
  });
}
