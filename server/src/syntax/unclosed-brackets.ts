/** Decides, from indentation, where a logical line was meant to end when one of its brackets is never closed. */

import { isBlank, isLineBreak, skipBlanks } from "./characters";
import type { Scanner } from "./scanner";
import { isCloser, isOpener, isStatementKeyword, Token } from "./token";

/** A physical line inside the logical one. */
interface InnerLine {
  readonly firstToken: number;
  readonly indent: number;
}

/** Whether the keyword at `offset`, which no bracket can hold, is placed as the start of another statement. */
export function startsLaterStatement(s: Scanner, offset: number): boolean {
  const indent = indentBefore(s.text, offset);
  return indent >= 0 && indent <= statementIndent(s);
}

/** Takes back the tokens that belong to later statements, and supplies the missing closers. */
export function endUnclosedLine(s: Scanner): void {
  const { tokens } = s;
  const isHeader = startsHeader(s);
  let count = findLineEnd(s, isHeader);
  if (isHeader && tokens.kindAt(count - 1) === Token.Colon && !mayStartAnnotation(s, count - 1)) count--;
  const end = tokens.endAt(count - 1);
  s.rewind(count, end);
  s.brackets.length = 0;
  for (let index = s.lineStart; index < count; index++) {
    if (isOpener(tokens.kindAt(index))) s.brackets.push(index);
    else if (isCloser(tokens.kindAt(index))) s.brackets.pop();
  }
  s.offset = skipBlanks(s.text, end);
  s.closeDownTo(0, s.offset);
}

/** In `def f(a, b:` the colon is as likely the parameter's as the header's, and reading it so loses nothing. */
function mayStartAnnotation({ tokens, lineStart }: Scanner, colon: number): boolean {
  const isFunction = tokens.kindAt(lineStart) === Token.Def || tokens.kindAt(lineStart + 1) === Token.Def;
  const before = tokens.kindAt(colon - 2);
  return (
    isFunction && tokens.kindAt(colon - 1) === Token.Name && (before === Token.Comma || before === Token.OpenParen)
  );
}

/** The first token that is not part of the logical line. */
function findLineEnd(s: Scanner, isHeader: boolean): number {
  const { tokens } = s;
  const ownIndent = statementIndent(s);
  const firstOpener = s.brackets[0] ?? s.lineStart;
  const deeperLines: InnerLine[] = [];
  let formattedDepth = 0;
  let index = firstOpener + 1;
  for (; index < tokens.count; index++) {
    const kind = tokens.kindAt(index);
    const indent = formattedDepth > 0 || isCloser(kind) ? -1 : indentBefore(s.text, tokens.startAt(index));
    if (kind === Token.FormattedStart) formattedDepth++;
    else if (kind === Token.FormattedEnd) formattedDepth--;
    if (indent < 0) continue;
    if (indent <= ownIndent) break;
    deeperLines.push({ firstToken: index, indent });
    if (isStatementKeyword(kind)) break;
  }
  return (isHeader ? findBodyStart(s, deeperLines, firstOpener) : undefined) ?? index;
}

/** Under a header, deeper lines are its continuation and then its body, which is the least indented of them. */
function findBodyStart(s: Scanner, lines: readonly InnerLine[], firstOpener: number): number | undefined {
  const bodyIndent = lines.reduce((least, line) => Math.min(least, line.indent), Infinity);
  const candidates = lines.filter((line) => line.indent === bodyIndent);
  // When the bracket ends its line, its contents may be indented just as the body is.
  const isHanging = lines[0]?.firstToken === firstOpener + 1;
  if (!isHanging) return candidates[0]?.firstToken;
  const kindBefore = (line: InnerLine): Token => s.tokens.kindAt(line.firstToken - 1);
  const body =
    candidates.find((line) => kindBefore(line) === Token.Colon) ??
    candidates.find((line) => kindBefore(line) !== Token.Comma && !isOpener(kindBefore(line)));
  return body?.firstToken;
}

function startsHeader({ tokens, lineStart }: Scanner): boolean {
  const kind = tokens.kindAt(lineStart);
  if (kind === Token.Name) {
    const name = tokens.names[lineStart];
    const next = tokens.kindAt(lineStart + 1);
    const isSpaced = tokens.startAt(lineStart + 1) > tokens.endAt(lineStart);
    return (name === "match" || name === "case") && isSpaced && next !== Token.Equals;
  }
  return kind === Token.If || kind === Token.For || kind === Token.Async || (kind >= Token.Def && kind <= Token.Except);
}

function statementIndent(s: Scanner): number {
  return indentBefore(s.text, s.tokens.startAt(s.lineStart), 0);
}

/** The number of blanks before `offset` when nothing else precedes it on its line. */
export function indentBefore(text: string, offset: number, otherwise = -1): number {
  let start = offset;
  while (start > 0 && isBlank(text.charCodeAt(start - 1))) start--;
  return start === 0 || isLineBreak(text.charCodeAt(start - 1)) ? offset - start : otherwise;
}
