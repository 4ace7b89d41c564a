/** What tells one diagnostic from another when lines move, code is reformatted, or a message is reworded. */
import type { SourceFile } from "../../checker/engine/host";
import { BASELINE_SOURCE_LENGTH, MAX_BASELINE_SCANNED_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";
import { forEachChild, pathTo } from "../../syntax/walk";

export interface Fingerprint {
  /** The functions and classes around it, as in `Cart.total`. Empty at the top level. */
  readonly scope: string;
  readonly code: string;
  /** The statement that holds it, on one line, or the part around it of one that is long or has a block. */
  readonly source: string;
}

/** What a formatter may add or drop: spaces, quotes, string prefixes, parentheses, commas, and the zero of `0.5` or `1.0`. */
const LAYOUT = /(?<![\w"'])[bfru]{1,2}(?=["'])|\b0(?=\.\d)|(?<=\d\.)0\b|[\s\\"'(),]/gi;

/** Two sources are the same when this is. */
export function withoutLayout(source: string): string {
  return source.replace(LAYOUT, "").toLowerCase().normalize("NFC");
}

/** `file` is absent when it could not be read. */
export function fingerprintOf(file: SourceFile | undefined, code: string, span: ast.Span): Fingerprint {
  if (!file) return { scope: "", code, source: "" };
  const around = pathTo(file.parsed.tree, span.start).filter(
    ({ start, end }) => start <= span.start && span.end <= end,
  );
  const scope = around.flatMap((node) => (isDefinition(node) ? [node.name.text] : [])).join(".");
  // A report about a comment has no code of its own.
  let source = codeIn(file, span) || file.source.text.slice(span.start, span.end);
  for (const node of around.toReversed()) {
    if (holdsUnrelatedCode(node) || node.end - node.start > MAX_BASELINE_SCANNED_LENGTH) break;
    const wider = codeIn(file, node);
    if (withoutLayout(wider).length > BASELINE_SOURCE_LENGTH) break;
    source = wider;
  }
  return { scope, code, source: shortened(source) };
}

function isDefinition(node: ast.Node): node is ast.FunctionDef | ast.ClassDef {
  return node.kind === "FunctionDef" || node.kind === "ClassDef";
}

/** Blocks change for reasons of their own, and so do the lists of an import, which tools sort and merge. */
function holdsUnrelatedCode(node: ast.Node): boolean {
  if (node.kind === "Lambda") return false;
  return "body" in node || ["If", "Match", "Import", "ImportFrom"].includes(node.kind);
}

/** The span's text on one line, with no comments. */
function codeIn({ source, parsed }: SourceFile, span: ast.Span): string {
  const end = Math.min(span.end, span.start + MAX_BASELINE_SCANNED_LENGTH);
  let text = source.text.slice(span.start, end);
  if (text.includes("#")) {
    for (const comment of parsed.comments.filter((each) => each.end > span.start && each.start < end).reverse())
      text = text.slice(0, Math.max(0, comment.start - span.start)) + text.slice(comment.end - span.start);
  }
  return text
    .replace(/(?<=[([{])\s*[\r\n]\s*|,?\s*[\r\n]\s*(?=[)\]}])/g, "")
    .replace(/(?:\\[\r\n]|\s)+/g, " ")
    .trim();
}

/** The cut falls at the same place in the code, however that is laid out. */
function shortened(source: string): string {
  let end = BASELINE_SOURCE_LENGTH;
  for (const { index, 0: layout } of source.matchAll(LAYOUT)) if (index < end) end += layout.length;
  return end < source.length ? `${source.slice(0, end)}…` : source;
}

/** Every value that `scope` can have in the file. */
export function scopeNamesIn(file: SourceFile | undefined): Set<string> {
  const names = new Set([""]);
  const pending: [ast.Node, string][] = file ? [[file.parsed.tree, ""]] : [];
  for (const [node, prefix] of pending) {
    if (isDefinition(node)) names.add(prefix + node.name.text);
    const inner = isDefinition(node) ? `${prefix}${node.name.text}.` : prefix;
    if (holdsUnrelatedCode(node)) forEachChild(node, (child) => void pending.push([child, inner]));
  }
  return names;
}
