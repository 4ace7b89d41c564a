/** Finds the name, member or string that is being typed. */
import type { SourceFile } from "../../checker/engine/host";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import { parseQuotedAnnotation } from "../../syntax/parser";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { scopeAlong } from "../semantics/sites";
import { isTypePosition } from "./roles";

export interface CompletionOptions {
  /** Whether a member that only some arms have gets a second row, which also inserts its check. */
  readonly insertGuards: boolean;
  /** Which of `TRIGGER_CHARACTERS` was just typed, when that alone is why the editor asks. */
  readonly triggerCharacter?: string | undefined;
}

export interface CompletionSite extends Analysis {
  readonly workspace: Workspace;
  readonly options: CompletionOptions;
  readonly offset: number;
  /** The part of the word that lies before the cursor. */
  readonly word: ast.Span;
  /** From the module down to `node`. */
  readonly path: readonly ast.Node[];
  /** A name, a string or a missing expression, unless the parser had to skip the word. */
  readonly node: ast.Node;
  readonly scope: Scope;
  /** The length of the placeholder that the file has at `offset`, and the user's text has not. */
  readonly padding: number;
}

/** Turns nothing, or a keyword, into a name. */
const PLACEHOLDER = "__x";

/**
 * Runs `action` unless nothing can be completed here. Where the tree has no node for what is being typed, as after the
 * comma in `f(a, `, it runs on a copy of the file that has a placeholder there.
 */
export function atSite<Result>(
  workspace: Workspace,
  path: string,
  offset: number,
  options: CompletionOptions,
  action: (site: CompletionSite) => Result,
): Result | undefined {
  const locate = (padding: number): CompletionSite | undefined => {
    const analysis = workspace.analysisOf(path);
    if (!analysis || !isCode(analysis.file, offset)) return undefined;
    analysis.checker.moduleFor(analysis.file);
    const nodes = pathThroughAnnotations(analysis, offset);
    const node = nodes.at(-1) ?? analysis.file.parsed.tree;
    const word = wordBefore(analysis.file.source.text, offset);
    const scope = scopeAlong(analysis.file, nodes);
    return { ...analysis, workspace, options, offset, word, path: nodes, node, scope, padding };
  };
  const site = locate(0);
  if (!site || isInFormattedText(site)) return undefined;
  if (isTypedNode(site)) return action(site);
  const { text } = site.file.source;
  if (followsNumber(text, site.word) || (options.triggerCharacter ?? ".") !== ".") return undefined;
  return workspace.withEdits(new Map([[path, text.slice(0, offset) + PLACEHOLDER + text.slice(offset)]]), () => {
    const padded = locate(PLACEHOLDER.length);
    return padded && padded.node.kind !== "FormattedString" ? action(padded) : undefined;
  });
}

/** The node's parent, or with a `height` of 2 its grandparent. */
export function above({ path }: CompletionSite, height = 1): ast.Node | undefined {
  return path[path.length - 1 - height];
}

export function typedWord({ file, word }: CompletionSite): string {
  return file.source.slice(word);
}

export function textBeforeOnLine({ file: { source }, word }: CompletionSite): string {
  return source.text.slice(source.lineStart(source.lineOf(word.start)), word.start);
}

export function textAfterOnLine({ file: { source }, offset, padding }: CompletionSite): string {
  return source.text.slice(offset + padding, source.lineEnd(source.lineOf(offset)));
}

function isCode({ parsed }: SourceFile, offset: number): boolean {
  return !parsed.comments.some(({ start, end }) => start < offset && offset <= end);
}

function wordBefore(text: string, offset: number): ast.Span {
  const lineStart = Math.max(text.lastIndexOf("\n", offset - 1) + 1, offset - 200);
  const word = /\p{ID_Continue}*$/u.exec(text.slice(lineStart, offset))?.[0] ?? "";
  return { start: offset - word.length, end: offset };
}

/** Goes into the quotes of an annotation, and into no others. */
function pathThroughAnnotations(analysis: Analysis, offset: number): ast.Node[] {
  const { parsed, source } = analysis.file;
  const path = pathTo(parsed.tree, offset);
  const at = path.findIndex(({ kind }) => kind === "String");
  const string = path[at];
  if (string?.kind !== "String") return path;
  const outside = path.slice(0, at + 1);
  if (!isInsideQuotes(source.slice(string), offset - string.start) || !isTypePosition(analysis, outside))
    return outside;
  parseQuotedAnnotation(string, source.text);
  return pathTo(parsed.tree, offset);
}

function isInsideQuotes(literal: string, index: number): boolean {
  const [opening = "", quotes = ""] = /^[a-z]*("""|'''|"|')/i.exec(literal) ?? [];
  const isClosed = literal.length >= opening.length + quotes.length && literal.endsWith(quotes);
  return index >= opening.length && index <= literal.length - (isClosed ? quotes.length : 0);
}

function isTypedNode(site: CompletionSite): boolean {
  const { node, word, offset, file } = site;
  if (node.kind === "String")
    return isInsideQuotes(file.source.slice(node), offset - node.start) && !isTypePosition(site, site.path);
  if (node.kind === "Missing") return node.start === offset && node.end === offset && above(site)?.kind === "Subscript";
  return (node.kind === "Name" || node.kind === "Identifier") && node.start === word.start;
}

function isInFormattedText({ node, file, offset }: CompletionSite): boolean {
  if (node.kind !== "FormattedString" || offset === node.start) return false;
  const before = file.source.text.slice(node.start, offset);
  return before.lastIndexOf("{") <= before.lastIndexOf("}");
}

/** In a number, or straight after its dot or an ellipsis. */
function followsNumber(text: string, word: ast.Span): boolean {
  const before = text.slice(Math.max(0, word.start - 40), word.start);
  return /^\d/.test(text.slice(word.start, word.end)) || /(?<![\w.])\d[\d_]*\.$|(?<!from +\.*)\.\.\.$/.test(before);
}
