import { MAX_FORMATTED_STRING_NESTING } from "../limits";
import { afterCharacter, Char, isLineBreak, quoteLengthAt } from "./characters";
import { describeNewerSyntax } from "./parsed-file";
import type { Scanner } from "./scanner";
import { Token } from "./token";
import { scanTokens } from "./tokenizer";
import { endOfUnclosed } from "./unclosed-strings";

const PREFIXES = new Set(["r", "u", "b", "f", "t", "br", "rb", "fr", "rf", "tr", "rt"]);
const UNCLOSED_STRING = "This string is never closed";
const UNCLOSED_FIELD = 'A replacement field in this string is missing its "}"';
/** PEP 701 lets a replacement field hold any expression. */
const FREE_FIELDS_VERSION = 312;

export function isStringPrefix(text: string, start: number, end: number): boolean {
  return PREFIXES.has(text.slice(start, end).toLowerCase());
}

/** Moves the scanner past a string. Returns false when it is broken and inside an f-string, which is then reread. */
export function scanString(s: Scanner, start: number, quoteAt: number): boolean {
  if (quoteAt > start) {
    const prefix = s.text.slice(start, quoteAt).toLowerCase();
    if (prefix.includes("f") || prefix.includes("t")) {
      const isRaw = prefix.includes("r");
      if (s.formattedDepth > 0) return scanFormatted(s, start, quoteAt, isRaw);
      scanOutermostFormatted(s, start, quoteAt, isRaw);
      return true;
    }
  }
  const end = findClosingQuotes(s, quoteAt);
  s.offset = end >= 0 ? end : endOfUnclosed(s.text, quoteAt);
  s.tokens.add(end >= 0 ? Token.String : Token.UnclosedString, start, s.offset);
  if (end >= 0) return true;
  s.report(start, s.offset, UNCLOSED_STRING);
  return s.formattedDepth === 0;
}

/** The offset past the closing quotes, paying no heed to replacement fields, or -1. */
export function findClosingQuotes(s: Scanner, quoteAt: number): number {
  const { text } = s;
  if (quoteLengthAt(text, quoteAt) === 3) return findClosingTripleQuotes(s, quoteAt);
  const quote: Char = text.charCodeAt(quoteAt);
  for (let offset = quoteAt + 1; offset < text.length; offset++) {
    const char: Char = text.charCodeAt(offset);
    if (char === quote) return offset + 1;
    if (char === Char.Backslash) offset = afterCharacter(text, offset + 1) - 1;
    else if (char === Char.LineFeed || char === Char.Return) break;
  }
  return -1;
}

function findClosingTripleQuotes(s: Scanner, quoteAt: number): number {
  if (quoteAt === s.blamedTripleQuotes) return -1;
  const { text } = s;
  const quotes = text.slice(quoteAt, quoteAt + 3);
  for (let at = text.indexOf(quotes, quoteAt + 3); at >= 0; at = text.indexOf(quotes, at + 1)) {
    let backslashes = 0;
    while (text.endsWith("\\", at - backslashes)) backslashes++;
    if (backslashes % 2 === 0) return at + 3;
  }
  if (s.formattedDepth === 0) s.unclosedTripleQuotes = quoteAt;
  return -1;
}

function scanOutermostFormatted(s: Scanner, start: number, quoteAt: number, isRaw: boolean): void {
  const count = s.tokens.count;
  const isHopeless = s.rescanAllowance < 0 || quoteAt === s.blamedTripleQuotes;
  if (!isHopeless && scanFormatted(s, start, quoteAt, isRaw)) {
    if (s.options.version < FREE_FIELDS_VERSION && findClosingQuotes(s, quoteAt) !== s.offset) {
      reportFreeField(s, start, s.offset, "A line break, or the f-string's own quote, in a replacement field");
    }
    return;
  }
  const tooComplex = s.lineProblem?.kind === "tooComplex" ? s.lineProblem : undefined;
  s.rewind(count, start);
  s.lineProblem ??= tooComplex;
  scanFormattedWithinQuotes(s, start, quoteAt, isRaw);
}

/** Reads a broken f-string as far as a plain string would reach, keeping the expressions that it has so far. */
function scanFormattedWithinQuotes(s: Scanner, start: number, quoteAt: number, isRaw: boolean): void {
  const { text } = s;
  const depth = s.brackets.length;
  const closedEnd = findClosingQuotes(s, quoteAt);
  const end = closedEnd >= 0 ? closedEnd : endOfUnclosed(text, quoteAt);
  const quoteLength = quoteLengthAt(text, quoteAt);
  const contentsEnd = closedEnd >= 0 ? end - quoteLength : end;
  if (closedEnd < 0) s.report(start, end, UNCLOSED_STRING);
  s.text = text.slice(0, contentsEnd);
  s.open(Token.FormattedStart, start, quoteAt + quoteLength);
  s.formattedDepth++;
  scanFormattedContents(s, quoteAt + quoteLength, text.slice(quoteAt, quoteAt + quoteLength), isRaw);
  s.formattedDepth--;
  s.text = text;
  if (s.brackets.length > depth + 1 || s.rescanAllowance >= 0) s.report(start, end, UNCLOSED_FIELD);
  s.closeDownTo(depth + 1, contentsEnd);
  s.close(contentsEnd, end);
  s.offset = end;
}

function scanFormatted(s: Scanner, start: number, quoteAt: number, isRaw: boolean): boolean {
  const quotes = s.text.slice(quoteAt, quoteAt + quoteLengthAt(s.text, quoteAt));
  const contentsStart = quoteAt + quotes.length;
  if (s.formattedDepth >= MAX_FORMATTED_STRING_NESTING) {
    const message = "These f-strings are nested too deeply to analyse";
    s.lineProblem ??= { kind: "tooComplex", start, end: contentsStart, message };
    return false;
  }
  s.open(Token.FormattedStart, start, contentsStart);
  s.formattedDepth++;
  const isClosed = scanFormattedContents(s, contentsStart, quotes, isRaw);
  s.formattedDepth--;
  if (isClosed) s.close(s.offset, (s.offset += quotes.length));
  return isClosed;
}

/** Reads up to the closing quotes. The fields in a format specification follow their own field as its siblings. */
function scanFormattedContents(s: Scanner, offset: number, quotes: string, isRaw: boolean): boolean {
  const { text } = s;
  const quote: Char = quotes.charCodeAt(0);
  let openSpecifications = 0;
  while (offset < text.length) {
    const char: Char = text.charCodeAt(offset);
    if (char === quote && text.startsWith(quotes, offset)) {
      s.offset = offset;
      return openSpecifications === 0;
    } else if (char === Char.Backslash) {
      offset = afterEscape(text, offset, isRaw);
    } else if (char !== Char.OpenBrace && char !== Char.CloseBrace) {
      if (quotes.length === 1 && isLineBreak(char)) break;
      offset++;
    } else if (openSpecifications === 0 && text.charCodeAt(offset + 1) === text.charCodeAt(offset)) {
      offset += 2;
    } else if (char === Char.CloseBrace) {
      if (openSpecifications > 0) openSpecifications--;
      else s.report(offset, offset + 1, 'A single "}" is not allowed in this string; write "}}"');
      offset++;
    } else {
      if (!scanField(s, offset)) return false;
      if (text.startsWith(":", s.offset)) openSpecifications++;
      offset = s.offset + 1;
    }
  }
  s.offset = offset;
  return false;
}

const NAMED_ESCAPE = /\\N\{[\w -]*\}/y;
const CONVERSION = /!(\w*)\s*/y;

function afterEscape(text: string, offset: number, isRaw: boolean): number {
  const next: Char = text.charCodeAt(offset + 1);
  if (next === Char.OpenBrace || next === Char.CloseBrace) return offset + 1;
  NAMED_ESCAPE.lastIndex = offset;
  return !isRaw && NAMED_ESCAPE.test(text) ? NAMED_ESCAPE.lastIndex : afterCharacter(text, offset + 1);
}

/** Reads a field's expression and conversion, and stops at the `}` or `:` after them. */
function scanField(s: Scanner, start: number): boolean {
  const { text } = s;
  const commentCount = s.comments.length;
  s.open(Token.OpenBrace, start, start + 1);
  s.offset = start + 1;
  if (!scanTokens(s, s.brackets.length)) return false;
  const end = s.offset;
  s.close(end, end + 1);
  if (s.options.version < FREE_FIELDS_VERSION) {
    if (s.comments.length > commentCount) reportFreeField(s, start, end, "A comment in a replacement field");
    if (text.slice(start, end).includes("\\")) reportFreeField(s, start, end, "A backslash in a replacement field");
  }
  if (!text.startsWith("!", end)) return true;
  CONVERSION.lastIndex = end;
  const conversion = CONVERSION.exec(text)?.[1] ?? "";
  s.offset = CONVERSION.lastIndex;
  if (conversion !== "r" && conversion !== "s" && conversion !== "a") {
    s.report(end, end + 1 + conversion.length, 'A conversion must be "!r", "!s" or "!a"');
  }
  return text.startsWith("}", s.offset) || text.startsWith(":", s.offset);
}

function reportFreeField(s: Scanner, start: number, end: number, feature: string): void {
  s.report(start, end, describeNewerSyntax(feature, FREE_FIELDS_VERSION, s.options.version));
}
