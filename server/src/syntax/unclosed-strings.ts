/** Decides where a string was meant to end when its closing quotes are missing. */

import { afterCharacter, endOfLine, isQuote, quoteLengthAt } from "./characters";
import type { Scanner } from "./scanner";
import { KEYWORDS, Token } from "./token";

/** An unclosed string ends with its line, or with the last line that backslashes join to it, or with its prose. */
export function endOfUnclosed(text: string, quoteAt: number): number {
  let end = endOfLine(text, quoteAt);
  while (end < text.length && text.endsWith("\\", end)) end = endOfLine(text, afterCharacter(text, end));
  return quoteLengthAt(text, quoteAt) === 3 ? endOfProse(text, end) : end;
}

const DEFINITION = /^\s*(?:@|(?:async +)?def +\w+ *[([]|class +\w+ *[:([])/;
const TWO_WORDS = /^\s*(?:[-*:] *)?(\w+):? +(\w+)/;
const SOFT_KEYWORDS = new Set(["match", "case", "type"]);

/** The end of the last line that reads as a sentence, from `offset` to the next definition or triple quotes. */
function endOfProse(text: string, offset: number): number {
  let end = offset;
  while (offset < text.length) {
    const start = afterCharacter(text, offset);
    offset = endOfLine(text, start);
    const line = text.slice(start, offset);
    if (DEFINITION.test(line) || line.includes('"""') || line.includes("'''")) break;
    const words = TWO_WORDS.exec(line)?.slice(1);
    if (words?.every((word) => !KEYWORDS.has(word) && !SOFT_KEYWORDS.has(word)) && !line.includes("=")) end = offset;
  }
  return end;
}

/**
 * Triple quotes that have just been opened pair up with the next string's, and so on down the file, which leaves the
 * last ones unclosed. This finds the first string whose closing quotes look like opening ones, and returns its quotes.
 */
export function blameTripleQuotes(s: Scanner): number | undefined {
  const { text, tokens, unclosedTripleQuotes } = s;
  if (unclosedTripleQuotes < 0) return undefined;
  const quotes = text.slice(unclosedTripleQuotes, unclosedTripleQuotes + 3);
  for (let index = 0; index < tokens.count && tokens.startAt(index) < unclosedTripleQuotes; index++) {
    if (tokens.kindAt(index) !== Token.String) continue;
    let quoteAt = tokens.startAt(index);
    while (!isQuote(text.charCodeAt(quoteAt))) quoteAt++;
    if (!text.startsWith(quotes, quoteAt)) continue;
    const end = tokens.endAt(index);
    const contents = text.slice(quoteAt + 3, end - 3);
    const code = contents.replace(/[rbf]{1,2}$/i, "").trimEnd();
    if (/[\r\n]/.test(contents) && (/[:=(]$/.test(code) || /\w/.test(text.charAt(end)))) return quoteAt;
  }
  return undefined;
}
