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
  TYPE_COMMENT.lastIndex = p.start;
  if (!TYPE_COMMENT.test(p.text)) return undefined;
  const start = TYPE_COMMENT.lastIndex;
  const { expression, isValid } = parseFragment(p.text.slice(0, endOfLine(p.text, start)), start, "expression");
  return isValid ? expression : undefined;
}

/** Parses `text` from `start` to its end. An annotation is never run, so it may use the newest syntax. */
function parseFragment(text: string, start: number, mode: "expression" | "enclosedExpression"): ast.QuotedAnnotation {
  return withTokenList((tokens) => {
    const p = new Cursor(tokenize(text, { mode, version: NEWEST_VERSION, start }, tokens));
    const expression = parseBareTuple(p, parseStarredOrExpression);
    p.take(Token.Newline);
    return { expression, isValid: p.kind === Token.EndOfFile && p.problems.length + p.misplacedAwaits.length === 0 };
  });
}
