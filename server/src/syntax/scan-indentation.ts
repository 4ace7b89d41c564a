import { Char, isLineBreak } from "./characters";
import { scanMagicLine } from "./scan-magics";
import type { IndentLevel, Scanner } from "./scanner";
import { Token } from "./token";

const TAB_WIDTH = 8;
const TOP_LEVEL: Readonly<IndentLevel> = { column: 0, length: 0, misalignedColumn: -1 };

/** Reads the blanks that start a line and, unless the line holds no code, opens or closes blocks to match. */
export function scanIndentation(s: Scanner): void {
  const { text } = s;
  let offset = s.offset;
  let column = 0;
  let length = 0;
  let char = Char.LineFeed;
  for (; offset < text.length; offset++) {
    char = text.charCodeAt(offset);
    if (char === Char.Space) {
      column++;
      length++;
    } else if (char === Char.Tab) {
      column += TAB_WIDTH - (column % TAB_WIDTH);
      length++;
    } else if (char === Char.FormFeed) {
      column = length = 0;
    } else {
      break;
    }
  }
  s.offset = offset;
  if (offset === text.length || char === Char.Hash || isLineBreak(char)) return;
  if (char === Char.Backslash && continuesIntoBlankLine(text, offset)) return;
  changeLevel(s, column, length);
  s.lineStart = s.tokens.count;
  if (s.options.mode === "notebook") scanMagicLine(s);
}

const CONTINUED_BLANK_LINE = /(?:\\(?:\r\n?|\n)[ \t\f]*)+(?:[#\r\n]|$)/y;

function continuesIntoBlankLine(text: string, offset: number): boolean {
  CONTINUED_BLANK_LINE.lastIndex = offset;
  return CONTINUED_BLANK_LINE.test(text);
}

function changeLevel(s: Scanner, column: number, length: number): void {
  const { indents, offset } = s;
  let level = indents.at(-1) ?? TOP_LEVEL;
  if (column > level.column) {
    if (length <= level.length) reportTabs(s, length);
    indents.push({ column, length, misalignedColumn: -1 });
    s.tokens.add(Token.Indent, offset - length, offset);
    return;
  }
  while (column < level.column) {
    const outer = indents.at(-2) ?? TOP_LEVEL;
    if (column > outer.column) {
      keepMisalignedLine(s, column, length);
      return;
    }
    indents.pop();
    s.tokens.add(Token.Dedent, offset, offset);
    level = outer;
  }
  if (length !== level.length) reportTabs(s, length);
}

/** A line between two levels stays in the inner block, so that the lines after it are read as they were meant. */
function keepMisalignedLine(s: Scanner, column: number, length: number): void {
  const level = s.indents.at(-1);
  if (level === undefined || level.misalignedColumn === column) return;
  level.misalignedColumn = column;
  s.report(s.offset - length, s.offset, "This line's indentation matches no enclosing block");
}

function reportTabs(s: Scanner, length: number): void {
  s.report(s.offset - length, s.offset, "This line's indentation mixes tabs and spaces differently from its block");
}
