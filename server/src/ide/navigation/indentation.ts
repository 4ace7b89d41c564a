/** The indentation that Python's grammar calls for as a line is typed. Editors indent after a colon by themselves. */
import type { Workspace } from "../../project/workspace";
import { blocksUnder } from "../../syntax/blocks";
import { endOfLine, skipBlanks } from "../../syntax/characters";
import { parseFile } from "../../syntax/parser";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { TextEdit } from "../editing/edits";
import { indentationAt, replacement, startOfLineAt, startsLine } from "../editing/layout";
import { siteAt } from "../semantics/sites";
import { type View, viewOf } from "../semantics/view";

/** The offset is just after the character that was typed, or after the indentation that the editor put behind it. */
export function indentationEditAt(
  workspace: Workspace,
  path: string,
  offset: number,
  typed: string,
): TextEdit | undefined {
  const view = viewOf(workspace, path);
  if (!view) return undefined;
  const { source } = view.file;
  const { kind } = siteAt(view.file, offset).node;
  if (kind === "String" || kind === "FormattedString") return undefined;
  const start = startOfLineAt(source, offset);
  const line = source.text.slice(start, endOfLine(source.text, offset));
  const present = /^[ \t]*/.exec(line)?.[0] ?? "";
  const wanted = typed === ":" ? ofClause(view, start, line, present) : afterExit(view, start, line, present);
  if (wanted === undefined || wanted === present) return undefined;
  return replacement({ start, end: start + present.length }, wanted);
}

const EXITS: readonly ast.Node["kind"][] = ["Return", "Raise", "Pass", "Break", "Continue"];

/** Nothing can follow `return` and its kin in their block, so an empty line below one belongs to the block around it. */
function afterExit({ file }: View, lineStart: number, line: string, present: string): string | undefined {
  const { source, parsed } = file;
  if (line.trim() !== "" || source.lineOf(lineStart) === 0) return undefined;
  const above = source.lineStart(source.lineOf(lineStart) - 1);
  const path = pathTo(parsed.tree, skipBlanks(source.text, above));
  const depth = path.findIndex(({ kind }) => EXITS.includes(kind));
  const [owner, exit] = [path[depth - 1], path[depth]];
  if (!owner || !exit || exit.end > lineStart || exit.end <= above || !startsLine(source, exit.start)) return undefined;
  const isBroken = parsed.problems.some(({ start }) => exit.start <= start && start <= exit.end);
  if (isBroken || owner.kind === "Module" || present !== indentationAt(source, exit.start)) return undefined;
  return indentationAt(source, owner.start);
}

/** A clause goes under the innermost statement that can take it, among those that are not indented further. */
function ofClause({ file, project }: View, lineStart: number, line: string, present: string): string | undefined {
  const keyword = /^\s*(?:(else|finally)\s*|(elif|except)\b.*):\s*$/.exec(line)?.slice(1).find(Boolean);
  if (!keyword) return undefined;
  const { source } = file;
  // The misplaced clause itself breaks the file's tree, so only what stands above it is read.
  const { tree } = parseFile(source.text.slice(0, lineStart), { version: project.target.version, isStub: file.isStub });
  const takers: string[] = [];
  for (let last = tree.body.at(-1); last; last = blocksUnder(last).flat().at(-1))
    if (takesClause(last, keyword)) takers.push(indentationAt(source, last.start));
  return takers.findLast((indentation) => indentation.length <= present.length);
}

function takesClause(statement: ast.Statement, keyword: string): boolean {
  switch (statement.kind) {
    case "If":
      return (keyword === "else" || keyword === "elif") && statement.orElse.length === 0;
    case "For":
    case "While":
      return keyword === "else" && statement.orElse.length === 0;
    case "Try":
      if (statement.finalBody.length > 0 || keyword === "elif") return false;
      if (keyword === "finally") return true;
      return statement.orElse.length === 0 && (keyword === "except" || statement.handlers.length > 0);
    default:
      return false;
  }
}
