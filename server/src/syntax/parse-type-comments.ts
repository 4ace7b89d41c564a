/** A function's types, written in comments as they were before Python 3. */

import { endOfLine } from "./characters";
import type { Cursor } from "./cursor";
import { parseExpression } from "./parse-expressions";
import { parseCommentedType, parseRestOfLine } from "./parse-fragments";
import { Token } from "./token";
import type * as ast from "./tree";

type Header = Pick<ast.FunctionDef, "parameters" | "returns" | "headerEnd" | "hasTypeComments">;

const BEFORE_PARAMETER_COMMENT = /[ \t]*(?:,[ \t]*)?(?=#)/y;
const BEFORE_COMMENT = /[ \t\f\r\n]*(?=#)/y;
const BEFORE_SIGNATURE = /#[ \t]*type:[ \t]*(?=\()/y;

/** Called just past the header's colon. A function that has any annotation is taken at that, whatever its comments say. */
export function withTypeComments(p: Cursor, header: Header, decorators: readonly ast.Expression[]): Header {
  if (header.returns || header.parameters.some(({ annotation }) => annotation)) return header;
  const signature = p.at(Token.Newline) && p.peek() === Token.Indent ? signatureAfter(p.text, p.end) : undefined;
  const own = header.parameters
    .map(({ end }) => parameterTypeAfter(p.text, end))
    // A header whose bracket is not closed may end before the comment.
    .map((type) => (type && type.end <= header.headerEnd ? type : undefined));
  if (!signature && own.every((type) => !type)) return header;

  const listed = signature?.parameterTypes ?? [];
  const leftOut = header.parameters.length - listed.length;
  const isStatic = decorators.some((each) => each.kind === "Name" && each.text === "staticmethod");
  // Only a method's receiver may be left out. Any other list is out of date, and would put types on the wrong names.
  const isAligned = leftOut === 0 || (leftOut === 1 && p.body.kind === "class" && !isStatic);
  return {
    parameters: header.parameters.map((parameter, i) => ({
      ...parameter,
      isTypedByComment: true,
      annotation: own[i] ?? (isAligned ? listed[i - leftOut] : undefined),
    })),
    returns: signature?.returns,
    headerEnd: signature?.end ?? header.headerEnd,
    hasTypeComments: true,
  };
}

function endOfMatch(pattern: RegExp, text: string, offset: number): number | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function parameterTypeAfter(text: string, offset: number): ast.Expression | undefined {
  const comment = endOfMatch(BEFORE_PARAMETER_COMMENT, text, offset);
  return comment === undefined ? undefined : parseCommentedType(text, comment);
}

interface SignatureComment {
  /** Empty for `(...)`. */
  readonly parameterTypes: readonly ast.Expression[];
  readonly returns: ast.Expression;
  /** Of the comment. */
  readonly end: number;
}

/** The first `# type: (…) -> T` among the comments that come before any code. */
function signatureAfter(text: string, offset: number): SignatureComment | undefined {
  const comment = (from: number): number | undefined => endOfMatch(BEFORE_COMMENT, text, from);
  for (let at = comment(offset); at !== undefined; at = comment(endOfLine(text, at))) {
    const start = endOfMatch(BEFORE_SIGNATURE, text, at);
    if (start !== undefined) return parseRestOfLine(text, start, parseSignature);
  }
  return undefined;
}

function parseSignature(p: Cursor): SignatureComment {
  const types: ast.Expression[] = [];
  p.advance();
  if (!p.at(Token.CloseParen)) {
    do {
      // The stars of `*int` and `**str` repeat those of their parameters.
      if (!p.take(Token.Star)) p.take(Token.DoubleStar);
      types.push(parseExpression(p));
    } while (p.nextItem());
  }
  p.closeBracket();
  p.expect(Token.Arrow, '"->"');
  const [first] = types;
  const isElided = first?.kind === "Constant" && first.value === "...";
  return { parameterTypes: isElided ? [] : types, returns: parseExpression(p), end: p.text.length };
}
