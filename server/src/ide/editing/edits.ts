import type { Span } from "../../syntax/tree";

/** An empty span inserts. */
export interface TextEdit {
  readonly span: Span;
  readonly newText: string;
}

/** The edits' spans are in the file as it is now, and do not overlap. Insertions at one offset keep their order. */
export interface FileEdits {
  readonly path: string;
  readonly edits: readonly TextEdit[];
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = "";
  let copied = 0;
  for (const { span, newText } of inTextOrder(edits)) {
    if (span.start < copied) throw new Error(`Edits overlap at offset ${span.start}`);
    result += text.slice(copied, span.start) + newText;
    copied = span.end;
  }
  return result + text.slice(copied);
}

/** An insertion comes before a replacement that starts at the same offset. */
export function inTextOrder(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
}
