/** Carries an edit inside one function's body over to the old tree, so that every other node keeps its identity. */

import type { ParsedFile } from "./parsed-file";
import type * as ast from "./tree";
import { forEachChild, forEachNode } from "./walk";

export interface BodyEdit {
  /** Of the old tree. */
  readonly function: ast.FunctionDef;
  readonly replacement: ast.FunctionDef;
  readonly next: ParsedFile;
  /** The nodes outside the body in each tree, in the same order. */
  readonly oldNodes: readonly ast.Node[];
  readonly newNodes: readonly ast.Node[];
}

/**
 * Finds the outermost function whose body, with the comments and blank lines after it, holds every difference between
 * the texts. There is none if the edit changes what the function means to the code around it.
 */
export function findBodyEdit(
  old: ParsedFile,
  oldText: string,
  next: ParsedFile,
  newText: string,
): BodyEdit | undefined {
  if (oldText === newText) return undefined;
  const firstChange = commonPrefixLength(oldText, newText);
  const edited = lastFunctionBefore(old.tree, firstChange);
  const replacement = lastFunctionBefore(next.tree, firstChange);
  if (edited === undefined || replacement === undefined || edited.headerEnd !== replacement.headerEnd) return undefined;
  if (edited.isGenerator !== replacement.isGenerator) return undefined;
  if (edited.declaresOuterNames || replacement.declaresOuterNames) return undefined;
  const oldRest = skipTrivia(oldText, edited.end);
  if (oldText.slice(oldRest) !== newText.slice(skipTrivia(newText, replacement.end))) return undefined;

  // The same text can still parse differently, when recovery from an error reaches across the edit.
  const oldNodes = nodesOutsideBody(old.tree, edited);
  const newNodes = nodesOutsideBody(next.tree, replacement);
  const growth = newText.length - oldText.length;
  const corresponds = (before: number, after: number): boolean =>
    (before <= edited.headerEnd && after === before) ||
    (before >= oldRest && after === before + growth) ||
    (before === edited.end && after === replacement.end);
  const isSameTree =
    oldNodes.length === newNodes.length &&
    oldNodes.every((node, index) => {
      const other = newNodes[index];
      return node.kind === other?.kind && corresponds(node.start, other.start) && corresponds(node.end, other.end);
    });
  return isSameTree ? { function: edited, replacement, next, oldNodes, newNodes } : undefined;
}

/** When the first of several differences lies in a function's body: the old text with that body alone brought up to date. */
export function withFirstBodyEdited(old: ParsedFile, oldText: string, newText: string): string | undefined {
  const firstChange = commonPrefixLength(oldText, newText);
  const edited = lastFunctionBefore(old.tree, firstChange);
  const rest = edited && oldText.slice(skipTrivia(oldText, edited.end));
  if (!rest || firstChange >= oldText.length - rest.length || newText.endsWith(rest)) return undefined;
  const resumes = newText.indexOf(rest.split("\n", 2).join("\n").slice(0, ANCHOR_LENGTH), firstChange);
  return resumes < 0 ? undefined : newText.slice(0, resumes) + rest;
}

/** How much of what follows a function is looked for in the new text. A wrong match costs only time. */
const ANCHOR_LENGTH = 40;

/** Changes the old tree in place into the new one. */
export function applyBodyEdit(old: ParsedFile, edit: BodyEdit): ParsedFile {
  edit.oldNodes.forEach((node, index) => {
    const { start, end } = edit.newNodes[index] ?? node;
    const distance = start - node.start;
    node.start = start;
    node.end = end;
    if (distance === 0) return;
    if (node.kind === "FunctionDef") node.headerEnd += distance;
    else if (node.kind === "String" && node.quoted !== undefined) move(node.quoted.expression, distance);
  });
  old.tree.hasWalrus = edit.next.tree.hasWalrus;
  edit.function.body = edit.replacement.body;
  return { ...edit.next, tree: old.tree };
}

function move(root: ast.Node, distance: number): void {
  forEachNode(root, (node) => {
    node.start += distance;
    node.end += distance;
  });
}

export function commonPrefixLength(a: string, b: string): number {
  const limit = Math.min(a.length, b.length);
  let length = 0;
  // Comparing whole strings is far quicker than comparing their characters.
  for (const step of [4096, 64]) {
    while (length + step <= limit && a.slice(length, length + step) === b.slice(length, length + step)) length += step;
  }
  while (length < limit && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}

export function skipTrivia(text: string, offset: number): number {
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
export function lastFunctionBefore(tree: ast.ModuleNode, offset: number): ast.FunctionDef | undefined {
  let found: ast.FunctionDef | undefined;
  const visit = (node: ast.Node): void => {
    if (node.start > offset) return;
    if (node.kind === "FunctionDef" && node.headerEnd <= offset) found = node;
    else if (BLOCK_HOLDERS.has(node.kind)) forEachChild(node, visit);
  };
  forEachChild(tree, visit);
  return found;
}

/** Leaves out quoted annotations, which only one of the trees may have parsed. */
function nodesOutsideBody(tree: ast.ModuleNode, edited: ast.FunctionDef): ast.Node[] {
  const nodes: ast.Node[] = [tree];
  const add = (child: ast.Node): void => void nodes.push(child);
  for (const node of nodes) {
    if (node.kind === "String") continue;
    forEachChild(node, add);
    if (node === edited) nodes.length -= edited.body.length;
  }
  return nodes;
}
