/**
 * Facts that run against the imports, such as who stores `.x` or who lists `Mixin` as a base. They are read from each
 * file's syntax alone and filed by name, so an entry is only a candidate: whoever asks works out what it is about.
 */
import type { Scope } from "../../scopes/scope";
import type { SourceText } from "../../syntax/source-text";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { bodyScopeAt } from "../check/check-file";
import type { Checker, Module } from "../engine/checker";
import type { Skimmer, SourceFile } from "../engine/host";
import { noteRead } from "../engine/reads";

export interface IndexKind<Found extends ast.Node> extends Skimmer {
  /** Called for each node of a file that `skim` has picked, to file the node or its parts under their keys. */
  readonly read: (node: ast.Node, add: (key: string, found: Found) => void) => void;
}

export interface IndexEntry<Found extends ast.Node> {
  readonly node: Found;
  /** The module, class or function body that the node stands in. */
  readonly scope: Scope;
}

/** For each key that a module's answers rest on, the nodes that each file had under it. */
export type IndexReads = Map<IndexKind<ast.Node>, Map<string, NodesByPath>>;

type NodesByPath = Map<string, readonly ast.Node[]>;

/**
 * The entries of the project's files, in the order of their paths. Those of the file that `from` is in always count,
 * since it may be an unsaved buffer, or excluded.
 */
export function indexEntries<Found extends ast.Node>(
  checker: Checker,
  kind: IndexKind<Found>,
  key: string,
  from: Scope,
): IndexEntry<Found>[] {
  const own = checker.fileOf(from);
  const listed = checker.host.index.filesWith(kind, key);
  const files = own.isStub || listed.includes(own) ? listed : [...listed, own];
  const { frame } = checker.queries;
  frame.volatileReads++;
  const given = frame.module && readsOf(frame.module, kind, key);
  return files.flatMap((file) => {
    const nodes = nodesIn(checker, file, kind, key);
    if (!given?.has(file.path)) given?.set(file.path, nodes);
    if (nodes.length > 0) noteRead(checker, file);
    return nodes.map((node) => ({ node, scope: bodyScopeAt(file, node.start) }));
  });
}

function readsOf({ indexReads }: Module, kind: IndexKind<ast.Node>, key: string): NodesByPath {
  const keys = indexReads.get(kind) ?? new Map<string, NodesByPath>();
  const given = keys.get(key) ?? new Map<string, readonly ast.Node[]>();
  indexReads.set(kind, keys.set(key, given));
  return given;
}

/** The modules that would now get other entries from this file than they did. */
export function modulesWithOutdatedEntries(checker: Checker, path: string): Module[] {
  const { index } = checker.host;
  const isOutdated = (kind: IndexKind<ast.Node>, key: string, given: readonly ast.Node[] | undefined): boolean => {
    const file = given || index.lists(path) ? index.fileWith(path, kind, key) : undefined;
    const nodes = file ? nodesIn(checker, file, kind, key) : [];
    return nodes.length !== (given?.length ?? 0) || nodes.some((node, i) => node !== given?.[i]);
  };
  return [...checker.modules.values()].filter(({ indexReads }) =>
    [...indexReads].some(([kind, keys]) => [...keys].some(([key, given]) => isOutdated(kind, key, given.get(path)))),
  );
}

/** By the file's text, which every edit replaces. */
const nodesByText = new WeakMap<SourceText, Map<Skimmer, Map<string, ast.Node[]>>>();

function nodesIn<Found extends ast.Node>(
  checker: Checker,
  file: SourceFile,
  kind: IndexKind<Found>,
  key: string,
): readonly Found[] {
  if (!checker.host.index.fileWith(file.path, kind, key)) return [];
  const kinds = nodesByText.get(file.source) ?? new Map<Skimmer, Map<string, ast.Node[]>>();
  nodesByText.set(file.source, kinds);
  const byKey = kinds.get(kind) ?? readFile(file, kind);
  kinds.set(kind, byKey);
  return (byKey.get(key) ?? []) as Found[];
}

function readFile({ parsed }: SourceFile, kind: IndexKind<ast.Node>): Map<string, ast.Node[]> {
  const byKey = new Map<string, ast.Node[]>();
  const add = (key: string, found: ast.Node): void => {
    if (!byKey.get(key)?.push(found)) byKey.set(key, [found]);
  };
  forEachNode(parsed.tree, (node) => kind.read(node, add));
  for (const nodes of byKey.values()) nodes.sort((left, right) => left.start - right.start);
  return byKey;
}
