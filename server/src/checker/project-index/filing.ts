/** The entries that one file has, by kind and key. A graft changes only those of the statements that it replaces. */
import { holderOf, type Splice } from "../../syntax/graft";
import type { SourceText } from "../../syntax/source-text";
import { changedLines } from "../../syntax/text-difference";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { Checker } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import type { IndexEntry, SomeIndexKind } from "./entries";

/** What one file has under one key. */
export interface Filed {
  readonly nodes: ast.Node[];
  /**
   * Each node, or the outermost function around it. An edit inside that function is followed as for any body that has
   * been read, so the index need only notice a function that gains its first entry or loses its last.
   */
  holders?: readonly ast.Node[];
  entries?: readonly IndexEntry<ast.Node>[];
}

type Filing = Map<string, Filed>;

/** For each kind, the keys under which a file may have gained or lost a holder. */
export type TouchedKeys = ReadonlyMap<SomeIndexKind, ReadonlySet<string>>;

const filingsByTree = new WeakMap<ast.ModuleNode, Map<SomeIndexKind, Filing>>();

export function filedIn({ parsed: { tree } }: SourceFile, kind: SomeIndexKind): ReadonlyMap<string, Filed> {
  const filings = filingsByTree.get(tree) ?? new Map<SomeIndexKind, Filing>();
  const known = filings.get(kind);
  if (known) return known;
  const filing = filingOf(kind, (read) => forEachNode(tree, read));
  for (const { nodes } of filing.values()) nodes.sort(byStart);
  filingsByTree.set(tree, filings.set(kind, filing));
  return filing;
}

function filingOf(kind: SomeIndexKind, forEach: (read: (node: ast.Node) => void) => void): Filing {
  const filing: Filing = new Map();
  const add = (key: string, found: ast.Node): void => {
    if (!filing.get(key)?.nodes.push(found)) filing.set(key, { nodes: [found] });
  };
  forEach((node) => kind.read(node, add));
  return filing;
}

const byStart = (left: ast.Node, right: ast.Node): number => left.start - right.start;

/** Brings the file's entries up to date with the graft that `apply` makes. */
export function refile(checker: Checker, file: SourceFile, splices: readonly Splice[], apply: () => void): TouchedKeys {
  const filings = filingsByTree.get(file.parsed.tree);
  const kinds = new Set([...checker.questions.keys(), ...(filings?.keys() ?? [])]);
  const oldSource = file.source;
  const [oldHolders, newHolders] = [holdersIn(splices, "removed"), holdersIn(splices, "added")];
  const readAll = (kind: SomeIndexKind, holders: Holders): Filing =>
    filingOf(kind, (read) => holders.forEach((_, node) => read(node)));
  const befores = [...kinds].map((kind) => ({ kind, before: readAll(kind, oldHolders) }));
  apply();
  const words = splices.flatMap((splice) => wordsChangedBy(splice, oldSource, file.source));
  return new Map(
    befores.map(({ kind, before }) => {
      const after = readAll(kind, newHolders);
      const filing = filings?.get(kind);
      // A skim may find a key or not by how a line is spelt, whatever its nodes are.
      const touched = new Set(words);
      for (const key of new Set([...before.keys(), ...after.keys()])) {
        const [olds, news] = [before.get(key)?.nodes ?? [], after.get(key)?.nodes ?? []];
        if (filing) replaceNodes(filing, key, olds, news);
        if (!haveSameMembers(heldBy(oldHolders, olds), heldBy(newHolders, news))) touched.add(key);
      }
      return [kind, touched];
    }),
  );
}

/** The nodes on one side of the splices, and those around them. One that is in a replaced body maps to its function. */
type Holders = Map<ast.Node, ast.Node | undefined>;

function holdersIn(splices: readonly Splice[], side: "removed" | "added"): Holders {
  const holders: Holders = new Map();
  for (const splice of splices) {
    const holder = holderOf(splice).kind === "FunctionDef" ? holderOf(splice) : undefined;
    for (const node of splice.path) holders.set(node, undefined);
    for (const root of splice[side]) forEachNode(root, (node) => holders.set(node, holder));
  }
  return holders;
}

function heldBy(holders: Holders, nodes: readonly ast.Node[]): ast.Node[] {
  return nodes.map((node) => holders.get(node) ?? node);
}

function replaceNodes(filing: Filing, key: string, olds: readonly ast.Node[], news: readonly ast.Node[]): void {
  const nodes = [...(filing.get(key)?.nodes ?? []), ...news];
  // One that lies in a quoted annotation may have been parsed only since the file was filed.
  for (const node of olds) if (nodes.includes(node)) nodes.splice(nodes.indexOf(node), 1);
  nodes.sort(byStart);
  if (nodes.length > 0) filing.set(key, { nodes });
  else filing.delete(key);
}

function haveSameMembers(left: readonly ast.Node[], right: readonly ast.Node[]): boolean {
  const { size } = new Set([...left, ...right]);
  return new Set(left).size === size && new Set(right).size === size;
}

function wordsChangedBy({ removed, added }: Splice, before: SourceText, after: SourceText): string[] {
  const textOf = (nodes: readonly ast.Node[], source: SourceText): string =>
    nodes.map((node) => source.slice(node)).join("\n");
  return changedLines(textOf(removed, before), textOf(added, after)).match(/[\w\u0080-\uffff]+/g) ?? [];
}
