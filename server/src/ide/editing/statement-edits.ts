/** Edits that put lines in front of a statement, or put it in a block. Comments and strings stay as they are. */
import type { SourceFile } from "../../checker/engine/host";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import { blockHolding } from "./blocks";
import type { TextEdit } from "./edits";
import {
  endOfLineAt,
  indentationAt,
  indentUnitOf,
  insertion,
  replacement,
  startAboveComments,
  startsLine,
} from "./layout";

/** A line of new code, and how many levels deeper than the statement it stands. */
export type Line = readonly [depth: number, text: string];

interface Position {
  readonly indentation: string;
  readonly unit: string;
  /** The statements of its logical line. */
  readonly neighbours: ast.Block;
  /** They follow their block's colon on its line. */
  readonly isInline: boolean;
}

function positionOf(file: SourceFile, statement: ast.Statement): Position {
  const { source, parsed } = file;
  const path = pathTo(parsed.tree, statement.start);
  const owner = path[path.indexOf(statement) - 1] ?? parsed.tree;
  const block = blockHolding(owner, statement) ?? [statement];
  const index = block.indexOf(statement);
  const opensLine = (each: ast.Statement): boolean => startsLine(source, each.start);
  const first = block.findLastIndex((each, i) => i <= index && opensLine(each));
  const next = block.findIndex((each, i) => i > index && opensLine(each));
  const neighbours = block.slice(Math.max(first, 0), next < 0 ? undefined : next);
  const outer = indentationAt(source, owner.start);
  const own = first < 0 ? undefined : indentationAt(source, neighbours[0]?.start ?? 0);
  const step = own?.startsWith(outer) && owner.kind !== "Module" ? own.slice(outer.length) : "";
  const unit = step || (outer.includes("\t") ? "\t" : indentUnitOf(file));
  return { indentation: own ?? outer + unit, unit, neighbours, isInline: first < 0 };
}

/** Puts `lines` in front of the statement, which then stands `depth` levels deeper. */
export function precede(file: SourceFile, statement: ast.Statement, lines: readonly Line[], depth = 0): TextEdit[] {
  const { source } = file;
  const { lineBreak, text } = source;
  const { indentation, unit, neighbours, isInline } = positionOf(file, statement);
  const added = lines.map(([level, code]) => indentation + unit.repeat(level) + code + lineBreak).join("");
  const deeper = unit.repeat(depth);
  const edits: TextEdit[] = [];
  neighbours.forEach((each, i) => {
    const isOwn = each === statement;
    if (i === 0 && !isInline) {
      if (!isOwn) return;
      const top = startAboveComments(source, each.start);
      edits.push(insertion(top, added), ...indentLines(file, statement, top, deeper));
      return;
    }
    let start = each.start;
    while (/[\s;\\]/.test(text.charAt(start - 1))) start--;
    const lead = isOwn ? added + indentation + deeper : indentation;
    edits.push(replacement({ start, end: each.start }, lineBreak + lead));
    if (isOwn) edits.push(...indentLines(file, statement, source.lineStart(source.lineOf(each.start) + 1), deeper));
  });
  return edits;
}

/** Puts `lines` below a statement that ends its line. */
export function follow(file: SourceFile, statement: ast.Statement, lines: readonly Line[]): TextEdit {
  const { source } = file;
  const { indentation, unit } = positionOf(file, statement);
  const added = lines.map(([level, code]) => source.lineBreak + indentation + unit.repeat(level) + code);
  return insertion(endOfLineAt(source, statement.end), added.join(""));
}

/** Indents the lines from `from` to the statement's end, but for blank ones and those inside a string. */
function indentLines({ source }: SourceFile, statement: ast.Statement, from: number, unit: string): TextEdit[] {
  if (!unit) return [];
  const strings: ast.Span[] = [];
  forEachNode(statement, (node) => {
    const isString = node.kind === "String" || node.kind === "FormattedString";
    if (isString && /"""|'''|\\[\r\n]/.test(source.slice(node))) strings.push(node);
  });
  const edits: TextEdit[] = [];
  for (let line = source.lineOf(from); line <= source.lineOf(statement.end); line++) {
    const start = Math.max(from, source.lineStart(line));
    const indentation = indentationAt(source, start);
    const isBlank = start + indentation.length >= source.lineEnd(line);
    if (isBlank || start >= statement.end || strings.some((each) => each.start < start && start < each.end)) continue;
    edits.push(insertion(start, unit));
  }
  return edits;
}
