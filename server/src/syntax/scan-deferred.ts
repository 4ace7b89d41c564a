/** Passes over a definition in a deferred file, heeding only its strings, comments, brackets and indentation. */

import { Char } from "./characters";
import { findClosingQuotes } from "./scan-strings";
import { scanName } from "./scan-words";
import type { Scanner } from "./scanner";
import { Token } from "./token";

const HEAD = /(?:class|(?:async )?def) [A-Za-z_]\w*(?=[:([])/y;

// Each ends at the next character that matters. The words, and `:=`, bind names that the module's scope must know of.
const STOP_IN_FUNCTION = /[()[\]{}'"#\n\\]|:=|\b(?:global|nonlocal)\b/g;
const STOP_IN_CLASS = /[()[\]{}'"#\n\\]|:=|\b(?:global|nonlocal|import)\b/g;

const COMMENTS_AND_BLANKS = /(?:#[^\n]*)?(?:\n *(?:#[^\n]*)?)*/y;
const FORMATTED_PREFIX = /(?<=\b(?:r?[ft]|[ft]r))/iy;

/**
 * At the start of a line's code. If that is a definition, gives its keywords and name their tokens and all the rest one
 * `Deferred`. Reads nothing where only the tokenizer could tell where it ends.
 */
export function scanDeferred(s: Scanner): void {
  const { text, offset: start } = s;
  HEAD.lastIndex = start;
  if (!HEAD.test(text)) return;
  const nameEnd = HEAD.lastIndex;
  const stop = text.startsWith("class", start) ? STOP_IN_CLASS : STOP_IN_FUNCTION;
  const end = endOfDefinition(s, nameEnd, columnOf(text, start), stop);
  if (end === undefined) return;
  for (let offset = start; offset < nameEnd; offset = s.offset + 1) scanName(s, offset);
  s.tokens.add(Token.Deferred, nameEnd, end);
  s.offset = end;
}

/** The end of the last token before a line that starts no further right than `column`. */
function endOfDefinition(s: Scanner, offset: number, column: number, stop: RegExp): number | undefined {
  const { text } = s;
  for (let depth = 0; ;) {
    stop.lastIndex = offset;
    if (!stop.test(text)) return undefined;
    offset = stop.lastIndex;
    const at = offset - 1;
    const char: Char = text.charCodeAt(at);
    switch (char) {
      case Char.OpenParen:
      case Char.OpenBracket:
      case Char.OpenBrace:
        depth++;
        break;
      case Char.CloseParen:
      case Char.CloseBracket:
      case Char.CloseBrace:
        if (--depth < 0) return undefined;
        break;
      case Char.LineFeed:
      case Char.Hash:
        COMMENTS_AND_BLANKS.lastIndex = at;
        COMMENTS_AND_BLANKS.test(text);
        offset = COMMENTS_AND_BLANKS.lastIndex;
        if (depth === 0 && (offset === text.length || columnOf(text, offset) <= column)) return beforeSpaces(text, at);
        break;
      case Char.Quote:
      case Char.DoubleQuote:
        offset = findClosingQuotes(s, at);
        if (offset < 0 || endsInField(text, at, offset)) return undefined;
        break;
      case Char.Backslash:
        offset++;
        break;
      default:
        return undefined;
    }
  }
}

/** Since Python 3.12, what looks like an f-string's end may open a string in one of its replacement fields. */
function endsInField(text: string, quoteAt: number, end: number): boolean {
  FORMATTED_PREFIX.lastIndex = quoteAt;
  if (!FORMATTED_PREFIX.test(text)) return false;
  const contents = text.slice(quoteAt, end);
  return contents.split("{").length !== contents.split("}").length;
}

function columnOf(text: string, offset: number): number {
  return offset - text.lastIndexOf("\n", offset - 1) - 1;
}

function beforeSpaces(text: string, offset: number): number {
  while (text.charCodeAt(offset - 1) === Char.Space) offset--;
  return offset;
}
