/** Decides, from indentation, where the opener of a bracket that closes several lines was meant to be. */

import type { Scanner } from "./scanner";
import { isOpener, isStatementKeyword, Token } from "./token";
import { indentBefore } from "./unclosed-brackets";

export interface LostOpener {
  readonly kind: Token;
  /** The end of the last token on its line. */
  readonly offset: number;
  readonly closerAt: number;
}

const OPENERS: ReadonlyMap<string, Token> = new Map([
  [")", Token.OpenParen],
  ["]", Token.OpenBracket],
  ["}", Token.OpenBrace],
]);

/** A closer that starts its line belongs to the line above the deeper ones. Without its opener, each is a statement. */
export function findLostOpener({
  text,
  tokens,
  firstUnmatchedCloser,
  hasUnopenedCloser,
}: Scanner): LostOpener | undefined {
  const closerAt = firstUnmatchedCloser;
  const kind = OPENERS.get(text.charAt(closerAt));
  if (!hasUnopenedCloser || kind === undefined) return undefined;
  const ownIndent = indentBefore(text, closerAt);
  if (ownIndent < 0) return undefined;
  let hasContents = false;
  let lastOfLine: number | undefined;
  for (let index = tokens.count - 1; index >= 0; index--) {
    if (tokens.startAt(index) >= closerAt || tokens.kindAt(index) <= Token.Newline) continue;
    lastOfLine ??= index;
    const indent = indentBefore(text, tokens.startAt(index));
    if (indent < 0) continue;
    if (indent <= ownIndent) {
      const endsStatement = tokens.kindAt(lastOfLine + 1) === Token.Newline;
      const opensBlock = endsStatement && tokens.kindAt(lastOfLine) === Token.Colon;
      const isOpened = indent === ownIndent && isOpener(tokens.kindAt(lastOfLine));
      return hasContents && !opensBlock && !isOpened ? { kind, offset: tokens.endAt(lastOfLine), closerAt } : undefined;
    }
    if (isStatementKeyword(tokens.kindAt(index))) return undefined;
    hasContents = true;
    lastOfLine = undefined;
  }
  return undefined;
}

/** Called at each line break of the second reading. */
export function supplyLostOpener(s: Scanner, { kind, offset, closerAt }: LostOpener): void {
  if (s.tokens.endAt(s.tokens.count - 1) !== offset) return;
  s.lostOpener = undefined;
  s.open(kind, offset, offset);
  s.report(closerAt, closerAt + 1, `This "${s.text.charAt(closerAt)}" has no opening bracket`);
}
