import type { Span } from "../../syntax/tree";

/** An empty span inserts. */
export interface TextEdit {
  readonly span: Span;
  readonly newText: string;
  /** The part of `newText` that an editor selects afterwards, if it can, for the user to type over. */
  readonly tabStop?: Span;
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

/** An edit that two changes share, such as an import, is made once. */
export function editsByFile(changes: readonly FileEdits[]): Map<string, TextEdit[]> {
  const byFile = new Map<string, TextEdit[]>();
  for (const { path, edits } of changes) {
    const earlier = byFile.get(path) ?? [];
    byFile.set(path, [...earlier, ...edits.filter((edit) => !earlier.some((other) => isSameEdit(edit, other)))]);
  }
  return byFile;
}

export function isSameEdit(left: TextEdit, right: TextEdit): boolean {
  return left.span.start === right.span.start && left.span.end === right.span.end && left.newText === right.newText;
}
