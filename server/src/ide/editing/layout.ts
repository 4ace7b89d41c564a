/** How a file is laid out, so that new code looks like the code around it. */
import type { SourceFile } from "../../checker/engine/host";
import type { SourceText } from "../../syntax/source-text";
import type * as ast from "../../syntax/tree";
import type { TextEdit } from "./edits";

export function insertion(offset: number, newText: string): TextEdit {
  return { span: { start: offset, end: offset }, newText };
}

/** The span is copied, because a node's offsets move with later edits. */
export function replacement({ start, end }: ast.Span, newText: string): TextEdit {
  return { span: { start, end }, newText };
}

export function startOfLineAt(source: SourceText, offset: number): number {
  const start = source.lineStart(source.lineOf(offset));
  return start === 0 && source.text.startsWith("\uFEFF") ? 1 : start;
}

export function endOfLineAt(source: SourceText, offset: number): number {
  return source.lineEnd(source.lineOf(offset));
}

/** The indentation of the line that holds the offset. */
export function indentationAt(source: SourceText, offset: number): string {
  return /^[ \t]*/.exec(source.text.slice(startOfLineAt(source, offset), endOfLineAt(source, offset)))?.[0] ?? "";
}

/** Whether only indentation comes before the offset, on a line that does not continue another. */
export function startsLine(source: SourceText, offset: number): boolean {
  const start = startOfLineAt(source, offset);
  const previous = start > 1 ? source.text.slice(startOfLineAt(source, start - 1), start) : "";
  return source.text.slice(start, offset).trim() === "" && !/^[^#]*\\[\r\n]+$/.test(previous);
}

/** Whether no other code stands on the statement's first or last line. */
export function hasLineToItself(source: SourceText, { start, end }: ast.Span): boolean {
  return startsLine(source, start) && /^\s*(#.*)?$/.test(source.text.slice(end, endOfLineAt(source, end)));
}

/** The start of the offset's line, or of the comments directly above it. Those that open the file stay at its top. */
export function startAboveComments(source: SourceText, offset: number): number {
  const own = startOfLineAt(source, offset);
  const marker = `${indentationAt(source, offset)}#`;
  let start = own;
  while (source.lineOf(start) > 0) {
    const above = startOfLineAt(source, start - 1);
    const line = source.text.slice(above, start);
    // A line that ends in quotes may be the last of a string, and `# %%` opens a cell.
    if (!line.startsWith(marker) || /("""|''')|^# ?%%/.test(line)) return start;
    start = above;
  }
  return own;
}

/** One level of indentation, as the file's first block has it. */
export function indentUnitOf({ parsed, source }: SourceFile): string {
  for (const statement of parsed.tree.body) {
    const inner =
      statement.kind === "If"
        ? statement.branches[0]?.body[0]
        : statement.kind === "Match"
          ? statement.cases[0]
          : "body" in statement
            ? statement.body[0]
            : undefined;
    const unit = inner && startsLine(source, inner.start) ? indentationAt(source, inner.start) : "";
    if (unit) return unit;
  }
  return "    ";
}

/** The quote that most of the file's short strings use. */
export function quoteOf({ source }: SourceFile): string {
  const count = (pattern: RegExp): number => source.text.match(pattern)?.length ?? 0;
  return count(/[[(=,] ?'[^'\n]/g) > count(/[[(=,] ?"[^"\n]/g) ? "'" : '"';
}

/** A Python string literal with this value. */
export function stringLiteral(value: string, quote: string): string {
  const text = JSON.stringify(value).slice(1, -1);
  if (quote === '"' && (!value.includes('"') || value.includes("'"))) return `"${text}"`;
  if (value.includes("'")) return `"${text}"`;
  return `'${text.replace(/\\(.)/g, (escape, character) => (character === '"' ? '"' : escape))}'`;
}
