/**
 * Facts that run against the imports, such as who stores `.x` or who lists `Mixin` as a base. They are read from each
 * file's syntax alone and filed by name, so an entry is only a candidate: whoever asks works out what it is about.
 */
import { bodyScopeAt } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { Checker } from "../engine/checker";
import type { Skimmer, SourceFile } from "../engine/host";
import { noteRead, noteScope, outermostFunction, statementsOf } from "../engine/reads";
import { filedIn } from "./filing";
import { recordQuestion } from "./questions";

export interface IndexKind<Found extends ast.Node> extends Skimmer {
  /** Called for each node of a file that `skim` has picked, to file the node or its parts under their keys. */
  readonly read: (node: ast.Node, add: (key: string, found: Found) => void) => void;
}

export type SomeIndexKind = IndexKind<ast.Node>;

const kindsByName = new Map<string, IndexKind<ast.Node>>();

/** The cache between runs knows a kind by its name. */
export function defineIndexKind<Found extends ast.Node>(kind: IndexKind<Found>): IndexKind<Found> {
  if (kindsByName.has(kind.name)) throw new Error(`Two kinds of index entry are named "${kind.name}"`);
  kindsByName.set(kind.name, kind);
  return kind;
}

export function indexKindNamed(name: string): IndexKind<ast.Node> | undefined {
  return kindsByName.get(name);
}

export interface IndexEntry<Found extends ast.Node> {
  readonly node: Found;
  /** The module, class or function body that the node stands in. */
  readonly scope: Scope;
}

export interface Question<Found extends ast.Node = ast.Node> {
  readonly kind: IndexKind<Found>;
  readonly key: string;
  /** The file that it is asked from, whose entries always count, since it may be an unsaved buffer, or excluded. */
  readonly own: string;
  readonly extent: "file" | "project" | "first";
}

/** The entries of the project's files and of the one that `from` is in, in the order of their paths. */
export function indexEntries<Found extends ast.Node>(
  checker: Checker,
  kind: IndexKind<Found>,
  key: string,
  from: Scope,
): IndexEntry<Found>[] {
  return entriesFor(checker, { kind, key, own: checker.fileOf(from).path, extent: "project" });
}

/** The entries of the file that `from` is in. */
export function fileEntries<Found extends ast.Node>(
  checker: Checker,
  kind: IndexKind<Found>,
  key: string,
  from: Scope,
): IndexEntry<Found>[] {
  return entriesFor(checker, { kind, key, own: checker.fileOf(from).path, extent: "file" });
}

/** Whether `indexEntries` would give any. It parses files only until it finds one. */
export function hasIndexEntry(checker: Checker, kind: IndexKind<ast.Node>, key: string, from: Scope): boolean {
  const question = { kind, key, own: checker.fileOf(from).path, extent: "first" } as const;
  const has = (path: string): boolean => nodesIn(checker, question, path).length > 0;
  const witness = has(question.own) ? question.own : checker.host.index.pathsWith(kind, key).find(has);
  recordQuestion(checker, question, (path) => (witness ? path === witness && !has(path) : has(path)));
  const file = witness === undefined ? undefined : fileFor(checker, question, witness);
  if (file) {
    checker.moduleFor(file);
    noteScope(checker, placedIn(file, kind, key)[0]?.scope ?? file.scope);
  }
  noteQuestion(checker, file ? { kind, key, own: file.path, extent: "file" } : question);
  return witness !== undefined;
}

function entriesFor<Found extends ast.Node>(checker: Checker, question: Question<Found>): IndexEntry<Found>[] {
  const { index } = checker.host;
  const { kind, key, own, extent } = question;
  const paths = new Set([...(extent === "project" ? index.pathsWith(kind, key) : []), own]);
  const given = new Map([...paths].map((path) => [path, holdersIn(checker, question, path)]));
  recordQuestion(checker, question, (path) => {
    const [before, now] = [given.get(path) ?? [], holdersIn(checker, question, path)];
    return before.length !== now.length || now.some((holder, i) => holder !== before[i]);
  });
  noteQuestion(checker, question);
  return [...paths].flatMap((path) => {
    const file = given.get(path)?.length ? index.fileWith(path, kind, key) : undefined;
    if (!file) return [];
    noteRead(checker, file);
    const entries = placedIn(file, kind, key) as IndexEntry<Found>[];
    for (const { scope } of entries) {
      const holder = outermostFunction(scope);
      if (holder) statementsOf(checker, { node: holder, scope });
    }
    return entries;
  });
}

function placedIn(file: SourceFile, kind: IndexKind<ast.Node>, key: string): readonly IndexEntry<ast.Node>[] {
  const filed = filedIn(file, kind).get(key);
  if (!filed) return [];
  if (filed.entries?.[0]?.scope.module === file.scope) return filed.entries;
  return (filed.entries = filed.nodes.map((node) => ({ node, scope: bodyScopeAt(file, node.start) })));
}

/** For the cache between runs, which has to notice new entries. The code of those that were found is noted as it is read. */
function noteQuestion({ recorder, host }: Checker, { kind, key, own, extent }: Question<ast.Node>): void {
  if (!recorder.isOn) return;
  if (extent !== "file") recorder.noteInput({ kind: "entries", detail: kind.name, key });
  if (extent === "file" || !host.index.lists(own))
    recorder.noteInput({ kind: "entries", detail: kind.name, key, path: own });
}

function nodesIn<Found extends ast.Node>(checker: Checker, question: Question<Found>, path: string): readonly Found[] {
  const file = fileFor(checker, question, path);
  return ((file && filedIn(file, question.kind).get(question.key)?.nodes) ?? []) as Found[];
}

function holdersIn(checker: Checker, question: Question<ast.Node>, path: string): readonly ast.Node[] {
  const file = fileFor(checker, question, path);
  const filed = file && filedIn(file, question.kind).get(question.key);
  if (!filed) return [];
  const holderOf = (node: ast.Node): ast.Node =>
    pathTo(file.parsed.tree, node.start).find(
      (outer) => outer.kind === "FunctionDef" && outer.headerEnd <= node.start,
    ) ?? node;
  return (filed.holders ??= [...new Set(filed.nodes.map(holderOf))]);
}

function fileFor(
  { host: { index } }: Checker,
  { kind, key, own, extent }: Question<ast.Node>,
  path: string,
): SourceFile | undefined {
  const counts = path === own ? !path.endsWith(".pyi") : extent !== "file" && index.lists(path);
  return counts ? index.fileWith(path, kind, key) : undefined;
}
