import { MAX_BRACKETS_CLOSED_AT_ONCE } from "../limits";
import { afterCharacter, Char, endOfLine, isDigit, isLineBreak, isQuote, skipBlanks } from "./characters";
import { findLostOpener, supplyLostOpener } from "./lost-openers";
import { scanDeferred } from "./scan-deferred";
import { scanIndentation } from "./scan-indentation";
import { scanHelpRequest, scanMagicValue } from "./scan-magics";
import { scanInvalidCharacter, scanName, scanNumber, scanUnicodeName } from "./scan-words";
import { isStringPrefix, scanString } from "./scan-strings";
import { Scanner, type ScanOptions } from "./scanner";
import { closerOf, isStatementKeyword, Token, type TokenList } from "./token";
import { endUnclosedLine, startsLaterStatement } from "./unclosed-brackets";
import { blameTripleQuotes } from "./unclosed-strings";

/**
 * Fills `tokens`. Whatever the text, brackets and indents balance, no `Newline` is inside a bracket, and every logical
 * line ends with one, so the parser's recovery never has to look past the line that it is on.
 */
export function tokenize(text: string, options: ScanOptions, tokens: TokenList): Scanner {
  const scanner = scanAll(new Scanner(text, options, tokens));
  const blamed = blameTripleQuotes(scanner);
  const lostOpener = blamed === undefined ? findLostOpener(scanner) : undefined;
  if (blamed === undefined && lostOpener === undefined) return scanner;
  tokens.count = 0;
  const again = new Scanner(text, options, tokens);
  again.blamedTripleQuotes = blamed ?? -1;
  again.lostOpener = lostOpener;
  return scanAll(again);
}

function scanAll(s: Scanner): Scanner {
  const { mode, start } = s.options;
  const hasIndentation = mode === "file" || mode === "deferredFile" || mode === "notebook";
  const end = s.text.length;
  while (s.offset < end) {
    if (hasIndentation) scanIndentation(s);
    // The first line is that of the class whose body is wanted, if it is not the file's.
    if (mode === "deferredFile" && s.offset > start) scanDeferred(s);
    while (!scanTokens(s, 0)) endUnclosedLine(s);
    const comment = s.comments.at(-1);
    s.endLine(comment?.end === s.offset ? comment.start : s.offset);
    s.offset = afterCharacter(s.text, s.offset);
  }
  while (s.indents.pop() !== undefined) s.tokens.add(Token.Dedent, end, end);
  s.tokens.add(Token.EndOfFile, end, end);
  return s;
}

/**
 * Reads up to the end of the logical line or, when `fieldDepth` brackets are open around an f-string's replacement
 * field, up to the `}`, `:` or `!` that ends its expression. Returns false on finding that this end will never come.
 */
export function scanTokens(s: Scanner, fieldDepth: number): boolean {
  const { text, tokens, brackets } = s;
  const length = text.length;
  let offset = s.offset;
  while (offset < length) {
    const char: Char = text.charCodeAt(offset);
    if (char === Char.Space) {
      offset++;
      continue;
    }
    const start = offset;
    if (
      (char >= Char.LowerA && char <= Char.LowerZ) ||
      (char >= Char.UpperA && char <= Char.UpperZ) ||
      char === Char.Underscore
    ) {
      const kind = scanName(s, start);
      offset = s.offset;
      if (offset - start <= 2 && isQuote(text.charCodeAt(offset)) && isStringPrefix(text, start, offset)) {
        tokens.count--;
        if (!scanString(s, start, offset)) return false;
        offset = s.offset;
      } else if (brackets.length > 0 && isStatementKeyword(kind) && startsLaterStatement(s, start)) {
        return false;
      }
      continue;
    }
    switch (char) {
      case Char.Comma:
        tokens.add(Token.Comma, start, ++offset);
        continue;
      case Char.OpenParen:
        s.open(Token.OpenParen, start, ++offset);
        continue;
      case Char.OpenBracket:
        s.open(Token.OpenBracket, start, ++offset);
        continue;
      case Char.OpenBrace:
        s.open(Token.OpenBrace, start, ++offset);
        continue;
      case Char.CloseParen:
      case Char.CloseBracket:
      case Char.CloseBrace:
        s.offset = start;
        if (!scanCloser(s, char, fieldDepth)) return char === Char.CloseBrace;
        offset++;
        continue;
      case Char.LineFeed:
      case Char.Return:
        s.offset = offset;
        if (s.lostOpener !== undefined) supplyLostOpener(s, s.lostOpener);
        if (brackets.length === 0 && s.options.mode !== "enclosedExpression") return true;
        if (s.rescanAllowance < 0 && fieldDepth === 0 && brackets.length > 0) return false;
        offset++;
        continue;
      case Char.Tab:
      case Char.FormFeed:
        offset++;
        continue;
      case Char.Hash:
        offset = s.hasOnlyLineFeeds ? text.indexOf("\n", start) : -1;
        if (offset < 0) offset = endOfLine(text, start);
        s.comments.push({ start, end: offset });
        continue;
      case Char.Quote:
      case Char.DoubleQuote:
        if (!scanString(s, start, start)) return false;
        offset = s.offset;
        continue;
      case Char.Colon:
      case Char.Bang:
        s.offset = start;
        if (fieldDepth > 0 && brackets.length === fieldDepth && !text.startsWith("!=", start)) return true;
        offset = scanOperator(s, char, start);
        continue;
      case Char.Backslash:
        offset = scanContinuation(s, start);
        continue;
      default:
        if (isDigit(char)) offset = scanNumber(s, start);
        else if (char > Char.LastAscii) offset = scanUnicodeName(s, start);
        else offset = scanOperator(s, char, start);
    }
  }
  s.offset = length;
  return brackets.length === 0;
}

/** Returns false, and leaves the character unread, when it would close the replacement field or something outside. */
function scanCloser(s: Scanner, char: Char, fieldDepth: number): boolean {
  const { brackets, tokens, offset } = s;
  const kind =
    char === Char.CloseParen ? Token.CloseParen : char === Char.CloseBracket ? Token.CloseBracket : Token.CloseBrace;
  const lowest = Math.max(fieldDepth, 1, brackets.length - MAX_BRACKETS_CLOSED_AT_ONCE);
  for (let depth = brackets.length; depth >= lowest; depth--) {
    if (closerOf(tokens.kindAt(brackets[depth - 1] ?? 0)) !== kind) continue;
    s.closeDownTo(depth, offset);
    if (depth === fieldDepth) return false;
    s.close(offset, offset + 1);
    return true;
  }
  const opener = brackets.at(-1);
  if (fieldDepth === 0 && s.firstUnmatchedCloser < 0) s.firstUnmatchedCloser = offset;
  if (opener === undefined) {
    s.hasUnopenedCloser = true;
    s.report(offset, offset + 1, `This "${s.text.charAt(offset)}" has no opening bracket`);
    tokens.add(Token.Invalid, offset, offset + 1);
    return true;
  }
  if (brackets.length === fieldDepth) return false;
  const opening = s.text.charAt(tokens.startAt(opener));
  s.report(offset, offset + 1, `This "${s.text.charAt(offset)}" does not match the opening "${opening}"`);
  s.close(offset, offset + 1);
  return true;
}

function scanContinuation(s: Scanner, start: number): number {
  const next = skipBlanks(s.text, start + 1);
  const endsLine = isLineBreak(s.text.charCodeAt(next));
  const end = endsLine ? afterCharacter(s.text, next) : start + 1;
  if (next >= s.text.length || (endsLine && end === s.text.length)) {
    s.report(start, start + 1, "The file ends after a line continuation");
  } else if (!endsLine || next > start + 1) {
    s.report(start, start + 1, "A backslash that continues a line must be the line's last character");
  }
  return end;
}

function scanOperator(s: Scanner, char: Char, start: number): number {
  const next: Char = s.text.charCodeAt(start + 1);
  switch (char) {
    case Char.Dot:
      if (isDigit(next)) return scanNumber(s, start);
      if (next === Char.Dot && s.text.startsWith("...", start)) return add(s, Token.Ellipsis, start, 3);
      return add(s, Token.Dot, start, 1);
    case Char.Colon:
      return next === Char.Equals ? add(s, Token.Walrus, start, 2) : add(s, Token.Colon, start, 1);
    case Char.Equals:
      return next === Char.Equals ? add(s, Token.DoubleEquals, start, 2) : add(s, Token.Equals, start, 1);
    case Char.Minus:
      return next === Char.Greater ? add(s, Token.Arrow, start, 2) : addAugmentable(s, Token.Minus, start, 1);
    case Char.Plus:
      return addAugmentable(s, Token.Plus, start, 1);
    case Char.Star:
      return next === char ? addAugmentable(s, Token.DoubleStar, start, 2) : addAugmentable(s, Token.Star, start, 1);
    case Char.Slash:
      return next === char ? addAugmentable(s, Token.DoubleSlash, start, 2) : addAugmentable(s, Token.Slash, start, 1);
    case Char.Bar:
      return addAugmentable(s, Token.Bar, start, 1);
    case Char.At:
      return addAugmentable(s, Token.At, start, 1);
    case Char.Ampersand:
      return addAugmentable(s, Token.Ampersand, start, 1);
    case Char.Caret:
      return addAugmentable(s, Token.Caret, start, 1);
    case Char.Percent:
      return scanMagicValue(s, start) ?? addAugmentable(s, Token.Percent, start, 1);
    case Char.Less:
      if (next === char) return addAugmentable(s, Token.ShiftLeft, start, 2);
      return next === Char.Equals ? add(s, Token.LessEquals, start, 2) : add(s, Token.Less, start, 1);
    case Char.Greater:
      if (next === char) return addAugmentable(s, Token.ShiftRight, start, 2);
      return next === Char.Equals ? add(s, Token.GreaterEquals, start, 2) : add(s, Token.Greater, start, 1);
    case Char.Tilde:
      return add(s, Token.Tilde, start, 1);
    case Char.Semicolon:
      return add(s, Token.Semicolon, start, 1);
    case Char.Bang:
      if (next === Char.Equals) return add(s, Token.NotEquals, start, 2);
      return scanMagicValue(s, start) ?? scanInvalidCharacter(s, start);
    case Char.Question:
      return scanHelpRequest(s, start) ?? scanInvalidCharacter(s, start);
    default:
      return scanInvalidCharacter(s, start);
  }
}

function add(s: Scanner, kind: Token, start: number, length: number): number {
  s.tokens.add(kind, start, start + length);
  return start + length;
}

function addAugmentable(s: Scanner, kind: Token, start: number, length: number): number {
  const next: Char = s.text.charCodeAt(start + length);
  return next === Char.Equals ? add(s, Token.AugmentedEquals, start, length + 1) : add(s, kind, start, length);
}
