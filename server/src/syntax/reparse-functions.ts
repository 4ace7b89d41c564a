/** The short way to graft an edit: parses only the functions that it is in. It takes only code whose tokens are sound. */

import { MAX_FUNCTIONS_REPARSED } from "../limits";
import { Cursor } from "./cursor";
import { type Graft, holderOf, isDefinition, type ParsedText, type Splice } from "./graft";
import { move } from "./move";
import { parseIndented, parseStatements } from "./parse-blocks";
import type { ParsedFile, ParseOptions, SyntaxProblem } from "./parsed-file";
import { commonPrefixLength } from "./text-difference";
import { Token, withTokenList } from "./token";
import { tokenize } from "./tokenizer";
import type * as ast from "./tree";
import { forEachChild, pathTo } from "./walk";

/** One function that has been parsed again, with the comments and blank lines after it. */
interface Reparsed extends Pick<ParsedFile, "problems" | "brokenLines" | "comments"> {
  /** The nodes that stay around what is replaced: its body, or with a new header the whole function. */
  readonly path: readonly ast.Node[];
  readonly edited: ast.FunctionDef;
  readonly fresh: ast.FunctionDef;
  /** Its lines in the old text. */
  readonly lines: ast.Span;
  /** How far all that follows it has moved. */
  readonly growth: number;
  readonly hasWalrus: boolean;
}

/** Absent where only a parse of the whole text can tell what the edit does. See `graftOnto`. */
export function reparseFunctions(old: ParsedText, newText: string, options: ParseOptions): Graft | undefined {
  if (!old.parsed.hasSoundTokens || options.isNotebook || options.isStub) return undefined;
  const parts: Reparsed[] = [];
  for (let [from, growth] = [0, 0]; old.text.slice(from) !== newText.slice(from + growth);) {
    const part = parts.length < MAX_FUNCTIONS_REPARSED ? reparseNext(old, newText, from, growth, options) : undefined;
    if (!part) return undefined;
    parts.push(part);
    [from, growth] = [part.lines.end, part.growth];
  }
  const splices = parts.map(({ path, edited, fresh }) =>
    path.includes(edited)
      ? { path, removed: edited.body, added: fresh.body }
      : { path, removed: [edited], added: [fresh] },
  );
  return { splices, apply: () => applyParts(old.parsed, parts, splices, newText) };
}

/** The function that holds the first difference past `from`, which has moved by `growth`. */
function reparseNext(
  { parsed, text }: ParsedText,
  newText: string,
  from: number,
  growth: number,
  options: ParseOptions,
): Reparsed | undefined {
  const difference = from + commonPrefixLength(text.slice(from), newText.slice(from + growth));
  const edited = lastFunctionBefore(parsed.tree, difference);
  if (!edited || edited.start < from) return undefined;
  const next = skipTrivia(text, edited.end);
  const lines = { start: startOfLine(text, edited.start), end: next < text.length ? startOfLine(text, next) : next };
  // A line that is indented by mistake may become part of the function.
  if (next - lines.end > edited.start - lines.start) return undefined;
  const rest = text.slice(lines.end);
  const end = newText.endsWith(rest)
    ? newText.length - rest.length
    : newText.indexOf(rest.slice(0, ANCHOR_LENGTH), difference + growth);
  if (difference > lines.end || end <= edited.start + growth) return undefined;
  if (end < newText.length && startOfLine(newText, end) !== end) return undefined;

  // Each ancestor opens at most one block, so this errs towards the limit on nesting, where the long way takes over.
  const path = pathTo(parsed.tree, edited.name.start);
  const { statements, problems, ...found } = parseLines(
    newText.slice(0, end),
    lines.start + growth,
    path.length,
    options,
  );
  const [fresh, other] = statements;
  if (!problems || other || fresh?.kind !== "FunctionDef" || fresh.start !== edited.start + growth) return undefined;
  const isKept =
    difference >= edited.headerEnd &&
    fresh.headerEnd === edited.headerEnd + growth &&
    fresh.isGenerator === edited.isGenerator &&
    !fresh.declaresOuterNames &&
    !edited.declaresOuterNames;
  const around = path.slice(0, path.indexOf(edited) + Number(isKept));
  // How a type comment is read depends on whether the function is a method.
  if (!isKept && (fresh.hasTypeComments || !isDefinition(around.at(-1)))) return undefined;

  const isApart = (problem: ast.Span): boolean => problem.end < lines.start || problem.start > next;
  if (!parsed.problems.every((problem) => isApart(problem) || liesIn(problem, edited, text))) return undefined;
  if (!problems.every((problem) => liesIn(problem, fresh, newText))) return undefined;
  return { ...found, problems, path: around, edited, fresh, lines, growth: end - lines.end };
}

/** How much of what follows a function is looked for in the new text. A wrong match costs only time. */
const ANCHOR_LENGTH = 60;

function applyParts(
  old: ParsedFile,
  parts: readonly Reparsed[],
  splices: readonly Splice[],
  newText: string,
): ParsedFile {
  const { tree } = old;
  const growthAt = (offset: number): number => parts.findLast(({ lines }) => lines.end <= offset)?.growth ?? 0;
  const around = new Set(parts.flatMap(({ path }) => path));
  const newEnds = new Map(parts.map(({ edited, fresh }) => [edited.end, fresh.end]));
  // A problem may lie at the very end of the text.
  const isReplacedBy = ({ lines }: Reparsed, { start }: ast.Span): boolean =>
    lines.start <= start && (start < lines.end || lines.end === oldEnd);
  const oldEnd = tree.end;
  const moveAlong = (node: ast.Node): void => {
    const distance = growthAt(node.start);
    if (!around.has(node)) return removed.has(node) ? undefined : move(node, distance);
    forEachChild(node, moveAlong);
    node.start += distance;
    node.end = newEnds.get(node.end) ?? node.end + growthAt(node.end);
    if (node.kind === "FunctionDef") node.headerEnd += distance;
  };

  const removed = new Set(splices.flatMap((splice) => splice.removed));
  forEachChild(tree, moveAlong);
  for (const splice of splices) {
    const holder = holderOf(splice);
    const at = Math.max(
      0,
      holder.body.findIndex((each) => removed.has(each)),
    );
    holder.body = holder.body.toSpliced(at, splice.removed.length, ...(splice.added as ast.Block));
  }
  tree.end = newText.length;
  tree.hasWalrus ||= parts.some(({ hasWalrus }) => hasWalrus);

  const spliced = <Item extends ast.Span>(listOf: (owner: Omit<Reparsed, "path"> | ParsedFile) => Item[]): Item[] => {
    const kept = listOf(old).flatMap((item) => {
      if (parts.some((part) => isReplacedBy(part, item))) return [];
      const distance = growthAt(item.start);
      return { ...item, start: item.start + distance, end: item.end + distance };
    });
    return [...kept, ...parts.flatMap(listOf)].sort((left, right) => left.start - right.start);
  };
  return {
    tree,
    problems: spliced(({ problems }) => problems),
    brokenLines: spliced(({ brokenLines }) => brokenLines),
    comments: spliced(({ comments }) => comments),
    hasSoundTokens: true,
  };
}

/** A problem past the function's last line is about what follows it, or what fails to. */
function liesIn(problem: ast.Span, { start, end }: ast.FunctionDef, text: string): boolean {
  return problem.start > start && !/[\r\n]/.test(text.slice(end, problem.end));
}

function startOfLine(text: string, offset: number): number {
  while (offset > 0 && !"\r\n\uFEFF".includes(text.charAt(offset - 1))) offset--;
  return offset;
}

interface ParsedLines extends Pick<ParsedFile, "brokenLines" | "comments"> {
  readonly statements: ast.Statement[];
  /** Absent when the tokens are not sound. */
  readonly problems: SyntaxProblem[] | undefined;
  readonly hasWalrus: boolean;
}

function parseLines(text: string, start: number, nesting: number, { version }: ParseOptions): ParsedLines {
  return withTokenList((tokens) => {
    const scanner = tokenize(text, { mode: "file", version, start }, tokens);
    const hasSoundTokens = scanner.problems.length === 0;
    const p = new Cursor(scanner);
    const statements: ast.Statement[] = [];
    p.blockNesting = nesting;
    if (p.kind === Token.Indent) parseIndented(p, parseStatements, statements);
    parseStatements(p, statements);
    const problems = hasSoundTokens
      ? p.problems.concat(p.misplacedAwaits).sort((a, b) => a.start - b.start)
      : undefined;
    return { statements, problems, brokenLines: p.brokenLines(), comments: scanner.comments, hasWalrus: p.hasWalrus };
  });
}

function skipTrivia(text: string, offset: number): number {
  const trivia = /[ \t\f\r\n]+|#[^\r\n]*/y;
  trivia.lastIndex = offset;
  while (trivia.test(text)) offset = trivia.lastIndex;
  return offset;
}

const BLOCK_HOLDERS: ReadonlySet<ast.Node["kind"]> = new Set([
  "ClassDef",
  "If",
  "IfBranch",
  "Try",
  "ExceptHandler",
  "With",
  "For",
  "While",
  "Match",
  "MatchCase",
] as const);

/** The last function that is not inside another and starts before `offset`. */
function lastFunctionBefore(tree: ast.ModuleNode, offset: number): ast.FunctionDef | undefined {
  let found: ast.FunctionDef | undefined;
  const visit = (node: ast.Node): void => {
    if (node.start >= offset) return;
    if (node.kind === "FunctionDef") found = node;
    else if (BLOCK_HOLDERS.has(node.kind)) forEachChild(node, visit);
  };
  forEachChild(tree, visit);
  return found;
}
