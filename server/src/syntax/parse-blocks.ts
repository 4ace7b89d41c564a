import { MAX_BLOCK_NESTING } from "../limits";
import { type Cursor, NOTHING, trimmed } from "./cursor";
import { parseFor, parseIf, parseDetachedClause, parseTry, parseWhile, parseWith } from "./parse-compound-statements";
import { parseClass, parseDecorated, parseFunction } from "./parse-definitions";
import { atMatchStatement, parseMatch } from "./parse-match";
import { parseSimpleStatements } from "./parse-simple-statements";
import { Token } from "./token";
import type * as ast from "./tree";

/** Reads statements up to the end of the current block or of the file. */
export function parseStatements(p: Cursor, into: ast.Statement[]): void {
  while (p.kind !== Token.Dedent && p.kind !== Token.EndOfFile) parseStatement(p, into);
}

export function parseStatement(p: Cursor, into: ast.Statement[]): void {
  const start = p.start;
  switch (p.kind === Token.Async ? asyncStatementKind(p) : p.kind) {
    case Token.Name:
      if (atMatchStatement(p)) into.push(parseMatch(p));
      else parseSimpleStatements(p, into);
      break;
    case Token.Def:
      into.push(parseFunction(p, start, NOTHING));
      break;
    case Token.If:
      into.push(parseIf(p));
      break;
    case Token.At:
      parseDecorated(p, into);
      break;
    case Token.Class:
      into.push(parseClass(p, start, NOTHING));
      break;
    case Token.For:
      into.push(parseFor(p));
      break;
    case Token.While:
      into.push(parseWhile(p));
      break;
    case Token.With:
      into.push(parseWith(p));
      break;
    case Token.Try:
      into.push(parseTry(p));
      break;
    case Token.Elif:
    case Token.Else:
    case Token.Except:
    case Token.Finally:
      into.push(parseDetachedClause(p));
      break;
    case Token.Indent:
      parseUnexpectedIndent(p, into);
      break;
    default:
      parseSimpleStatements(p, into);
  }
}

function asyncStatementKind(p: Cursor): Token {
  const next = p.peek();
  return next === Token.Def || next === Token.For || next === Token.With ? next : Token.Async;
}

function parseUnexpectedIndent(p: Cursor, into: ast.Statement[]): void {
  const above = into.at(-1);
  const isUnderWord = above?.kind === "ExpressionStatement" && above.value.kind === "Name";
  const isExplained = p.isFaulty(p.index - 1);
  if (!isExplained && !precedesUnopenedCloser(p))
    p.fail(p.tokenSpan(), "This line is indented, but no block starts here");
  if (isUnderWord) p.markFaulty(p.index - 1);
  // A broken line or a lone word above the block was meant as some header.
  if (isExplained || isUnderWord) into.push(parseDetachedClause(p));
  else parseIndented(p, parseStatements, into);
}

/** Whether the indented lines end at a bracket whose opener is missing, which is the one mistake to report. */
function precedesUnopenedCloser(p: Cursor): boolean {
  for (let distance = 1, depth = 1; ; distance++) {
    const kind = p.peek(distance);
    if (kind === Token.Invalid && ")]}".includes(p.text.charAt(p.tokens.startAt(p.index + distance)))) return true;
    if (depth === 0) return false;
    if (kind === Token.Indent) depth++;
    else if (kind === Token.Dedent) depth--;
  }
}

/** Whether the line `distance` tokens on is a lone word above a block: a keyword being typed, reported at the block. */
export function atHalfTypedKeyword(p: Cursor, distance: number): boolean {
  return (
    p.peek(distance) === Token.Name && p.peek(distance + 1) === Token.Newline && p.peek(distance + 2) === Token.Indent
  );
}

/** Reads a header's colon. Without one, skips to where it seems to be, or to the end of the line. */
export function parseColon(p: Cursor): void {
  if (p.take(Token.Colon)) return;
  if (p.kind === Token.Equals) p.fail(p.tokenSpan(), 'Expected ":"; to compare values, write "=="');
  else p.expected('":"');
  p.skipTo(Token.Colon);
  p.take(Token.Colon);
}

/** Reads a header's colon and the block after it. */
export function parseSuite(p: Cursor): ast.Block {
  parseColon(p);
  return parseBlock(p);
}

/** Reads the block after a header's colon. */
export function parseBlock(p: Cursor): ast.Block {
  const statements: ast.Statement[] = [];
  if (p.kind !== Token.Newline) parseSimpleStatements(p, statements);
  else if (reachIndent(p)) parseIndented(p, parseStatements, statements);
  return trimmed(statements);
}

/** Moves past a header's `Newline`, and tells whether an indented block follows. */
export function reachIndent(p: Cursor): boolean {
  const isIndented = p.peek() === Token.Indent;
  if (!isIndented) p.expected("an indented block after this line");
  p.advance();
  return isIndented;
}

/** Reads from an `Indent` to its `Dedent`. */
export function parseIndented<T>(p: Cursor, parseContents: (p: Cursor, into: T[]) => void, into: T[]): void {
  p.advance();
  if (p.blockNesting < MAX_BLOCK_NESTING) {
    p.blockNesting++;
    parseContents(p, into);
    p.blockNesting--;
  } else {
    p.fail(p.tokenSpan(), "This block is nested too deeply to analyse", "tooComplex");
    for (let depth = 0; depth > 0 || p.kind !== Token.Dedent; p.advance()) {
      if (p.kind === Token.Indent) depth++;
      else if (p.kind === Token.Dedent) depth--;
    }
  }
  p.advance();
}
