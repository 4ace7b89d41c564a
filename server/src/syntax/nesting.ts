/** Keeps the parser's recursion, and the height of the trees that it builds, within the limits. */

import { MAX_EXPRESSION_HEIGHT, MAX_EXPRESSION_NESTING } from "../limits";
import type { Cursor } from "./cursor";
import { isCloser, Token } from "./token";
import type * as ast from "./tree";
import { forEachChild } from "./walk";

const TOO_DEEP = "This expression is nested too deeply to analyse";

export function isTooDeep(p: Cursor): boolean {
  return p.expressionNesting >= MAX_EXPRESSION_NESTING;
}

/** Skips the rest of the enclosing bracket or line, short of a colon that opens a block. */
export function skipTooDeep(p: Cursor): ast.Missing {
  const start = p.start;
  p.fail(p.tokenSpan(), TOO_DEEP, "tooComplex");
  p.tooDeepAt = p.index;
  while (p.kind > Token.Newline && !isCloser(p.kind) && !(p.kind === Token.Colon && p.peek() === Token.Newline)) {
    p.skip();
  }
  p.end = Math.max(p.end, start);
  return { kind: "Missing", start, end: p.end };
}

/** Gives back an outermost expression, just read from `firstToken` on, or `Missing` if it is past the limits. */
export function withinLimits(p: Cursor, expression: ast.Expression, firstToken: number): ast.Expression {
  // Each level of a tree takes a token, so only very long expressions need measuring.
  const isLong = p.index - firstToken > MAX_EXPRESSION_HEIGHT;
  if (p.tooDeepAt < firstToken && !(isLong && isTooHigh(expression))) return expression;
  const start = p.tokens.startAt(firstToken);
  p.fail({ start, end: p.tokens.endAt(firstToken) }, TOO_DEEP, "tooComplex");
  return { kind: "Missing", start, end: p.end };
}

function isTooHigh(root: ast.Node): boolean {
  let level = [root];
  for (let height = 0; level.length > 0; height++) {
    if (height > MAX_EXPRESSION_HEIGHT) return true;
    const below: ast.Node[] = [];
    const add = (child: ast.Node): void => void below.push(child);
    for (const node of level) forEachChild(node, add);
    level = below;
  }
  return false;
}
