/** IPython's additions to the syntax, which only notebooks may use. */

import { afterCharacter, endOfLine } from "./characters";
import type { Scanner } from "./scanner";
import { Token } from "./token";

/** At the start of a line, reads `%magic`, `!command` or `?name` as a `pass`. */
export function scanMagicLine(s: Scanner): void {
  if (!"%!?".includes(s.text.charAt(s.offset))) return;
  const end = endOfMagic(s.text, s.offset);
  s.tokens.add(Token.Pass, s.offset, end);
  s.offset = end;
}

/** Reads the right side of `x = !command` or `x = %magic`, and returns its end. */
export function scanMagicValue(s: Scanner, start: number): number | undefined {
  if (!followsCodeInNotebook(s) || s.tokens.kindAt(s.tokens.count - 1) !== Token.Equals) return undefined;
  const end = endOfMagic(s.text, start);
  s.tokens.add(Token.Magic, start, end);
  return end;
}

/** At the `?` of `name?` or `name??`, turns the whole line into a `pass`, and returns its end. */
export function scanHelpRequest(s: Scanner, start: number): number | undefined {
  if (!followsCodeInNotebook(s)) return undefined;
  const marks = /^\?\??(?=\s*(?:#|$))/.exec(s.text.slice(start, endOfLine(s.text, start)))?.[0];
  if (marks === undefined) return undefined;
  s.tokens.count = s.lineStart;
  s.tokens.add(Token.Pass, s.tokens.startAt(s.lineStart), start + marks.length);
  return start + marks.length;
}

function followsCodeInNotebook(s: Scanner): boolean {
  return s.options.mode === "notebook" && s.brackets.length === 0 && s.tokens.count > s.lineStart;
}

function endOfMagic(text: string, start: number): number {
  let end = endOfLine(text, start);
  while (end < text.length && text.endsWith("\\", end)) end = endOfLine(text, afterCharacter(text, end));
  return end;
}
