/** The short way to graft an edit: parses only the function that it is in. It takes only code whose tokens are sound. */

import { Cursor } from "./cursor";
import type { Graft, ParsedText } from "./graft";
import { parseIndented, parseStatements } from "./parse-blocks";
import type { ParsedFile, ParseOptions, SyntaxProblem } from "./parsed-file";
import { commonPrefixLength } from "./text-difference";
import { Token, withTokenList } from "./token";
import { tokenize } from "./tokenizer";
import type * as ast from "./tree";
import { forEachChild, pathTo } from "./walk";

/** Absent where only a parse of the whole text can tell what the edit does. See `graftOnto`. */
export function reparseBody(
  { parsed: old, text: oldText }: ParsedText,
  newText: string,
  options: ParseOptions,
): Graft | undefined {
  if (!old.hasSoundTokens || options.isNotebook || options.isStub) return undefined;
  const edited = lastFunctionBefore(old.tree, commonPrefixLength(oldText, newText));
  if (!edited || edited.declaresOuterNames) return undefined;
  const start = startOfLine(oldText, edited.start);
  const next = skipTrivia(oldText, edited.end);
  const oldEnd = next < oldText.length ? startOfLine(oldText, next) : next;
  const growth = newText.length - oldText.length;
  const end = oldEnd + growth;
  if (end <= edited.headerEnd || newText.slice(end) !== oldText.slice(oldEnd)) return undefined;
  if (end < newText.length && startOfLine(newText, end) !== end) return undefined;

  // Each ancestor opens at most one block, so this errs towards the limit on nesting, where the long way takes over.
  const path = pathTo(old.tree, edited.name.start);
  const lines = parseLines(newText.slice(0, end), start, path.length, options);
  const { statements, problems, brokenLines, comments, hasWalrus } = lines;
  const [fresh, other] = statements;
  if (!problems || other || fresh?.kind !== "FunctionDef" || fresh.headerEnd !== edited.headerEnd) return undefined;
  if (fresh.isGenerator !== edited.isGenerator || fresh.declaresOuterNames) return undefined;

  const isApart = (problem: ast.Span): boolean => problem.end < start || problem.start > next;
  const kept = old.problems.filter(isApart);
  if (!old.problems.every((problem) => isApart(problem) || liesInBody(problem, edited, oldText))) return undefined;
  if (!problems.every((problem) => liesInBody(problem, fresh, newText))) return undefined;

  const apply = (): ParsedFile => {
    moveNodes(old.tree, edited, fresh.end, growth);
    edited.body = fresh.body;
    old.tree.end = newText.length;
    old.tree.hasWalrus ||= hasWalrus;
    const spliced = <Item extends ast.Span>(outside: readonly Item[], inside: readonly Item[]): Item[] => [
      ...outside.filter((item) => item.start < start),
      ...inside,
      ...outside
        .filter((item) => item.start >= oldEnd)
        .map((item) => ({ ...item, start: item.start + growth, end: item.end + growth })),
    ];
    return {
      tree: old.tree,
      problems: spliced(kept, problems),
      brokenLines: spliced(old.brokenLines, brokenLines),
      comments: spliced(old.comments, comments),
      hasSoundTokens: true,
    };
  };
  const splice = { path: path.slice(0, path.indexOf(edited) + 1), removed: edited.body, added: fresh.body };
  return { splices: [splice], apply };
}

/** A problem past the function's last line is about what follows it, or what fails to. */
function liesInBody(problem: ast.Span, { headerEnd, end }: ast.FunctionDef, text: string): boolean {
  return problem.start > headerEnd && !/[\r\n]/.test(text.slice(end, problem.end));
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

/** Moves what follows the function, and the ends of what holds it. */
function moveNodes(tree: ast.ModuleNode, edited: ast.FunctionDef, newEnd: number, growth: number): void {
  const oldEnd = edited.end;
  const pending: ast.Node[] = [];
  const add = (node: ast.Node): void => void (node.end >= oldEnd && pending.push(node));
  forEachChild(tree, add);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node !== edited) forEachChild(node, add);
    if (node.start >= oldEnd) {
      node.start += growth;
      if (node.kind === "FunctionDef") node.headerEnd += growth;
    }
    node.end = node.end === oldEnd ? newEnd : node.end + growth;
  }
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

/** The last function that is not inside another and whose header ends by `offset`. */
function lastFunctionBefore(tree: ast.ModuleNode, offset: number): ast.FunctionDef | undefined {
  let found: ast.FunctionDef | undefined;
  const visit = (node: ast.Node): void => {
    if (node.start > offset) return;
    if (node.kind === "FunctionDef" && node.headerEnd <= offset) found = node;
    else if (BLOCK_HOLDERS.has(node.kind)) forEachChild(node, visit);
  };
  forEachChild(tree, visit);
  return found;
}
