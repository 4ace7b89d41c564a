/** Edits that take statements out, and put definitions in. */
import type { SourceFile } from "../../../checker/engine/host";
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { blockHolding, contains } from "../../editing/blocks";
import type { TextEdit } from "../../editing/edits";
import {
  endOfLineAt,
  hasLineToItself,
  indentationAt,
  insertion,
  replacement,
  startAboveComments,
  startOfLineAt,
} from "../../editing/layout";
import { type Site, siteOf } from "../../semantics/sites";

export function blockOf({ node, parent }: Site): ast.Block | undefined {
  return blockHolding(parent?.node, node);
}

export function isStatement(site: Site): site is Site<ast.Statement> {
  return blockOf(site) !== undefined;
}

/** The innermost statement that is or holds the site. */
export function statementAround(site: Site | undefined): Site<ast.Statement> | undefined {
  return !site || isStatement(site) ? site : statementAround((site as Site).parent);
}

/** From the start of the span's first line to the start of the line after its last. */
export function linesOf({ source }: SourceFile, { start, end }: ast.Span): ast.Span {
  return { start: startOfLineAt(source, start), end: source.lineStart(source.lineOf(end) + 1) };
}

export function commentsIn({ parsed }: SourceFile, span: ast.Span): ast.Span[] {
  return parsed.comments.filter((comment) => contains(span, comment));
}

/** Comments on their lines stay, but for those inside `moved`. A block that would be empty gets `pass`. */
export function removeStatements(file: SourceFile, statements: readonly ast.Statement[], moved?: ast.Span): TextEdit[] {
  const { source } = file;
  return statements.map((statement) => {
    const site = siteOf({ file }, statement);
    const block = (site && blockOf(site)) ?? [];
    const isEmptied = block !== file.parsed.tree.body && block.every((each) => statements.includes(each));
    if (!hasLineToItself(source, statement)) {
      const next = block[block.indexOf(statement) + 1];
      const sharesLine = next && source.lineOf(next.start) === source.lineOf(statement.end);
      return sharesLine ? replacement({ start: statement.start, end: next.start }, "") : replacement(statement, "pass");
    }
    const lines = linesOf(file, statement);
    const comments = commentsIn(file, lines).filter((comment) => !contains(moved, comment));
    const kept = [
      ...comments.map((each) => source.slice(each)),
      ...(isEmptied && block[0] === statement ? ["pass"] : []),
    ];
    if (kept.length === 0) return replacement({ ...lines, end: endWithGap(file, statement, statements) }, "");
    const indentation = indentationAt(source, statement.start);
    return replacement(lines, kept.map((text) => indentation + text + source.lineBreak).join(""));
  });
}

/** The end of the statement's lines, and of the blank ones below that would only add to a gap above. */
function endWithGap({ source }: SourceFile, statement: ast.Statement, removed: readonly ast.Statement[]): number {
  const isBlank = (line: number): boolean =>
    source.text.slice(source.lineStart(line), source.lineEnd(line)).trim() === "";
  const isRemoved = (line: number): boolean =>
    removed.some(({ start, end }) => source.lineOf(start) <= line && line <= source.lineOf(end));
  let above = source.lineOf(statement.start) - 1;
  while (isRemoved(above)) above--;
  let below = source.lineOf(statement.end) + 1;
  for (; below < source.lineCount && isBlank(below) && (above < 0 || isBlank(above)); above--) below++;
  return source.lineStart(below);
}

/** The span's lines, moved from the depth of its first to `indentation`. Lines inside strings stay as they are. */
export function reindented({ source, parsed }: SourceFile, span: ast.Span, indentation: string): string {
  const strings: ast.Span[] = [];
  forEachNode(parsed.tree, (node) => {
    const isString = node.kind === "String" || node.kind === "FormattedString";
    if (isString && contains(span, node) && /"""|'''|\\[\r\n]/.test(source.slice(node))) strings.push(node);
  });
  const old = indentationAt(source, span.start);
  const lines: string[] = [];
  for (let line = source.lineOf(span.start); line <= source.lineOf(span.end); line++) {
    const start = Math.max(span.start, source.lineStart(line));
    const text = source.slice({ start, end: Math.min(span.end, source.lineEnd(line)) });
    const isInString = strings.some((each) => each.start < start && start < each.end);
    const isKept = isInString || text.trim() === "";
    lines.push(isKept ? text : indentation + (text.startsWith(old) ? text.slice(old.length) : text.trimStart()));
  }
  return lines.join(source.lineBreak);
}

/** The module's own statement that holds the offset. */
export function topStatementAt({ parsed }: SourceFile, offset: number): ast.Statement | undefined {
  return parsed.tree.body.findLast(({ start }) => start <= offset);
}

/** Puts a definition above one of the module's statements, or without one at its end, between two blank lines. */
export function defineAbove({ source }: SourceFile, statement: ast.Statement | undefined, text: string): TextEdit {
  const { lineBreak } = source;
  const offset = statement ? startAboveComments(source, statement.start) : source.text.length;
  const above = source.text.slice(0, offset);
  const breaks = above.slice(above.trimEnd().length).split(lineBreak).length - 1;
  const gap = above.trim() === "" ? "" : lineBreak.repeat(Math.max(0, 3 - breaks));
  return insertion(offset, gap + text + lineBreak.repeat(statement ? 3 : 1));
}

/** Puts a definition, already indented, below a member of a class. */
export function defineBelow({ source }: SourceFile, member: ast.Statement, text: string): TextEdit {
  return insertion(endOfLineAt(source, member.end), source.lineBreak.repeat(2) + text);
}
