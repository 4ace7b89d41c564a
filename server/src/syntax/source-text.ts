import { Char } from "./characters";
import type { Span } from "./tree";

/** Zero-based, in UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

/** A file's text and its lines, which end at `\n`, `\r\n` or `\r`. Arguments out of range are clamped. */
export class SourceText {
  readonly text: string;
  private knownLineStarts: number[] | undefined = undefined;

  constructor(text: string) {
    this.text = text;
  }

  /** A final line break is followed by one more, empty line. */
  get lineCount(): number {
    return this.lineStarts().length;
  }

  /** The file's first line break, or `\n` when it has none. */
  get lineBreak(): string {
    return /\r\n?|\n/.exec(this.text)?.[0] ?? "\n";
  }

  positionAt(offset: number): Position {
    const clamped = Math.max(0, Math.min(offset, this.text.length));
    const line = this.lineOf(clamped);
    return { line, character: clamped - this.lineStart(line) };
  }

  offsetAt(position: Position): number {
    if (position.line < 0) return 0;
    return Math.min(this.lineStart(position.line) + Math.max(0, position.character), this.lineEnd(position.line));
  }

  lineOf(offset: number): number {
    const starts = this.lineStarts();
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  lineStart(line: number): number {
    return this.lineStarts()[Math.max(0, line)] ?? this.text.length;
  }

  /** The offset just before the line's break. */
  lineEnd(line: number): number {
    const next = this.lineStarts()[Math.max(0, line) + 1];
    if (next === undefined) return this.text.length;
    return this.text.endsWith("\r\n", next) ? next - 2 : next - 1;
  }

  slice(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  private lineStarts(): number[] {
    return (this.knownLineStarts ??= findLineStarts(this.text));
  }
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  if (!text.includes("\r")) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
    return starts;
  }
  for (let at = 0; at < text.length; at++) {
    const char = text.charCodeAt(at);
    if (char === Char.LineFeed || (char === Char.Return && text.charCodeAt(at + 1) !== Char.LineFeed)) {
      starts.push(at + 1);
    }
  }
  return starts;
}
