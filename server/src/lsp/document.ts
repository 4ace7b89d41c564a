import type { Position, Range } from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { SourceText } from "../syntax/source-text";
import type { Span } from "../syntax/tree";

/** What the editor calls a document: a whole file, or one cell of a notebook. It turns positions into the file's offsets. */
export class Document {
  readonly uri: string;
  /** The part of the file that it is. */
  readonly span: Span;

  readonly version: number | null;
  /** Its lines are found sooner than a `TextDocument`'s, which counts when the editor sends the whole text each time. */
  private readonly text: SourceText;

  constructor(
    readonly path: string,
    text: TextDocument,
    readonly state: "open" | "closed",
    start = 0,
    /** Where the engine sees other text than the user wrote, in the document's own offsets. */
    private readonly masked: readonly Span[] = [],
  ) {
    this.uri = text.uri;
    this.version = state === "open" ? text.version : null;
    this.text = new SourceText(text.getText());
    this.span = { start, end: start + this.text.text.length };
  }

  offsetAt(position: Position): number {
    return this.span.start + this.text.offsetAt(position);
  }

  spanOf({ start, end }: Range): Span {
    const [from, to] = [this.offsetAt(start), this.offsetAt(end)];
    return { start: Math.min(from, to), end: Math.max(from, to) };
  }

  /** An offset outside the document gives its nearest end. */
  positionAt(offset: number): Position {
    const { line, character } = this.text.positionAt(offset - this.span.start);
    // No position lies between the two characters of a line break.
    return { line, character: Math.min(character, this.text.lineEnd(line) - this.text.lineStart(line)) };
  }

  rangeOf({ start, end }: Span): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  holds(offset: number): boolean {
    return this.span.start <= offset && offset <= this.span.end;
  }

  /** An edit cannot reach into another cell, or overwrite a magic that the engine never saw. */
  canEdit(span: Span): boolean {
    const [start, end] = [span.start - this.span.start, span.end - this.span.start];
    return (
      this.holds(span.start) &&
      this.holds(span.end) &&
      !this.masked.some((mask) => start < mask.end && mask.start < end)
    );
  }
}

/** The engine takes any string that is not an absolute path for the name of an untitled buffer. */
export function pathOf(uri: string): string {
  return /^file:/i.test(uri) ? URI.parse(uri).fsPath : uri;
}

export function uriOf(path: string): string {
  return URI.file(path).toString();
}
