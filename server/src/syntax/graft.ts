/** Carries an edit over to the old tree, so that every node which the edit leaves alone keeps its identity. */

import { endOfLine } from "./characters";
import { move } from "./move";
import type { ParsedFile } from "./parsed-file";
import type * as ast from "./tree";
import { forEachChild, forEachNode } from "./walk";

/** A change to one list: a block of statements, or the names of an import. A function's body is replaced whole. */
export interface Splice {
  /** The nodes around the list, from the module inwards. They stay. */
  readonly path: readonly ast.Node[];
  readonly removed: readonly ast.Node[];
  readonly added: readonly ast.Node[];
}

export interface Graft {
  readonly splices: readonly Splice[];
  /** Changes the old tree in place into the new one. The removed nodes keep their old offsets. */
  readonly apply: () => ParsedFile;
}

export interface ParsedText {
  readonly parsed: ParsedFile;
  readonly text: string;
}

export type Definition = ast.ModuleNode | ast.ClassDef | ast.FunctionDef;

/** The module, class or function whose body the splice changes. */
export function holderOf({ path }: Splice): Definition {
  return path.findLast(isDefinition) as Definition;
}

export function isDefinition(node: ast.Node | undefined): node is Definition {
  return node?.kind === "Module" || node?.kind === "ClassDef" || node?.kind === "FunctionDef";
}

export function graftOnto(old: ParsedText, next: ParsedText): Graft {
  const plan: Plan = { old, next, splices: [], actions: [] };
  const { tree } = old.parsed;
  mergeLists(plan, [tree], next.parsed.tree);
  const apply = (): ParsedFile => {
    for (const action of plan.actions) action();
    tree.hasWalrus = next.parsed.tree.hasWalrus;
    return { ...next.parsed, tree };
  };
  return { splices: plan.splices, apply };
}

interface Plan {
  readonly old: ParsedText;
  readonly next: ParsedText;
  readonly splices: Splice[];
  readonly actions: (() => void)[];
}

type ListName = "body" | "branches" | "handlers" | "cases" | "orElse" | "finalBody" | "names";
type Lists = Record<ListName, readonly ast.Node[]>;

/** The lists that each kind of node holds, in written order. All its other children lie in its header. */
const LISTS: Partial<Record<ast.Node["kind"], readonly ListName[]>> = {
  Module: ["body"],
  ClassDef: ["body"],
  FunctionDef: ["body"],
  If: ["branches", "orElse"],
  IfBranch: ["body"],
  While: ["body", "orElse"],
  For: ["body", "orElse"],
  With: ["body"],
  Try: ["body", "handlers", "orElse", "finalBody"],
  ExceptHandler: ["body"],
  Match: ["cases"],
  MatchCase: ["body"],
  ImportFrom: ["names"],
};

const listsOf = (node: ast.Node): Lists => node as unknown as Lists;

/** Plans how `before` becomes `after`, which has the same header. */
function merge(plan: Plan, path: readonly ast.Node[], before: ast.Node, after: ast.Node): void {
  const distance = after.start - before.start;
  const text = trustedText(plan.old, before.start, endOfLine(plan.old.text, before.end));
  const isSame =
    text !== undefined && text === trustedText(plan.next, after.start, endOfLine(plan.next.text, after.end));
  if (!LISTS[before.kind] || (isSame && before.end + distance === after.end)) {
    if (distance !== 0) plan.actions.push(() => move(before, distance));
    return;
  }
  const headerEnd = headerEndOf(before);
  const header: ast.Node[] = [];
  forEachChild(before, (child) => child.start < headerEnd && header.push(child));
  plan.actions.push(() => {
    for (const child of header) move(child, distance);
    if (before.kind === "FunctionDef") before.headerEnd += distance;
  });
  mergeLists(plan, [...path, before], after);
}

function mergeLists(plan: Plan, path: readonly ast.Node[], after: ast.Node): void {
  const before = path.at(-1) ?? after;
  const earlier = plan.splices.length;
  for (const name of LISTS[before.kind] ?? []) {
    const [olds, news] = [listsOf(before)[name], listsOf(after)[name]];
    const partners = before.kind === "FunctionDef" ? [] : partnersOf(plan, olds, news);
    news.forEach((node, i) => partners[i] && merge(plan, path, partners[i], node));
    const kept = new Set(partners);
    const removed = olds.filter((node) => !kept.has(node));
    const added = news.filter((_, i) => !partners[i]);
    const isSpliced = removed.length > 0 || added.length > 0;
    if (isSpliced) plan.splices.push({ path, removed, added });
    // What is worked out from a body's syntax is kept by its list, so that is replaced when a block inside it changes.
    if (isSpliced || plan.splices.slice(earlier).some((splice) => holderOf(splice) === before))
      plan.actions.push(() => (listsOf(before)[name] = news.map((node, i) => partners[i] ?? node)));
  }
  plan.actions.push(() => Object.assign(before, { start: after.start, end: after.end }));
}

/** For each new node, the old one that can stand for it. Their order is kept. */
function partnersOf(plan: Plan, olds: readonly ast.Node[], news: readonly ast.Node[]): (ast.Node | undefined)[] {
  const oldHeaders = olds.map((node) => headerOf(plan.old, node));
  const newHeaders = news.map((node) => headerOf(plan.next, node));
  // The end is matched first, or else a pasted copy of a later statement would skip all that lies between the two.
  let [oldEnd, newEnd] = [olds.length, news.length];
  while (newHeaders[newEnd - 1] !== undefined && newHeaders[newEnd - 1] === oldHeaders[oldEnd - 1])
    [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
  const places = new Map<string | undefined, number[]>();
  for (let i = oldEnd - 1; i >= 0; i--) if (!places.get(oldHeaders[i])?.push(i)) places.set(oldHeaders[i], [i]);
  places.delete(undefined);
  let last = -1;
  return newHeaders.map((header, i) => {
    if (i >= newEnd) return olds[oldEnd + i - newEnd];
    const candidates = places.get(header) ?? [];
    let place = candidates.pop();
    while (place !== undefined && place <= last) place = candidates.pop();
    return place === undefined ? undefined : olds[(last = place)];
  });
}

/** What two nodes must share for one to be kept in place of the other. Absent for a node that is always replaced. */
function headerOf(file: ParsedText, node: ast.Node): string | undefined {
  // Such a function binds names outside itself, so its body is part of what it means to others.
  const isWhole = !LISTS[node.kind] || (node.kind === "FunctionDef" && node.declaresOuterNames);
  // A type comment lies past the end of its statement.
  const end = !isWhole ? headerEndOf(node) : node.kind === "ImportedName" ? node.end : endOfLine(file.text, node.end);
  const clauses = node.kind === "If" ? node.branches : node.kind === "Try" ? node.handlers : [];
  const parts = [trustedText(file, node.start, end), ...clauses.map((clause) => headerOf(file, clause))];
  const traits = `${node.kind} ${isWhole ? node.end - node.start : ""} ${node.kind === "FunctionDef" && node.isGenerator}`;
  return parts.includes(undefined) ? undefined : `${traits} ${parts.join("\0")}`;
}

function headerEndOf(node: ast.Node): number {
  if (node.kind === "FunctionDef") return node.headerEnd;
  return LISTS[node.kind]?.flatMap((name) => listsOf(node)[name][0] ?? [])[0]?.start ?? node.end;
}

/** Absent where the parser had to guess, since its guess may differ with what lies around. */
function trustedText({ parsed, text }: ParsedText, start: number, end: number): string | undefined {
  const code = text.slice(start, end).trimEnd();
  return touchesAny(parsed.brokenLines, { start, end: start + code.length }) ? undefined : code;
}

/** The spans are in order, and a file that is not Python at all has very many, so they are halved, not scanned. */
export function touchesAny(spans: readonly ast.Span[], { start, end }: ast.Span): boolean {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((spans[middle]?.end ?? 0) < start) low = middle + 1;
    else high = middle;
  }
  return (spans[low]?.start ?? Infinity) <= end;
}

/** A long name or string is a slice of the file's text. Left so, each edit that stays would keep a whole text alive. */
export function copyStrings(splices: readonly Splice[]): void {
  const copy = (slice: string): string => ` ${slice}`.slice(1);
  for (const root of splices.flatMap(({ added }) => added)) {
    forEachNode(root, (node) => {
      if (node.kind === "String") (node as { value: string }).value = copy(node.value);
      else if ("text" in node) (node as { text: string }).text = copy(node.text);
    });
  }
}
