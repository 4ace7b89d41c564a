/**
 * What an edit makes the checker forget. A graft keeps every node and symbol that the edit leaves alone, so only the
 * answers that read what it changed are in doubt.
 */
import type { Finding } from "../../diagnostics/finding";
import { rebind, type ScopeChanges, type Texts } from "../../scopes/rebind";
import { type ModuleScope, TEXT, WHOLE } from "../../scopes/scope";
import { blocksUnder } from "../../syntax/blocks";
import { type Graft, holderOf, type Splice } from "../../syntax/graft";
import type * as ast from "../../syntax/tree";
import type { Basis } from "../engine/basis";
import type { Checker, Module } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import { takeBodyBases } from "../engine/reads";
import { takeBases } from "../engine/watched-table";
import { refile } from "../project-index/filing";
import { takeOutdatedQuestions } from "../project-index/questions";
import { discard, discardUnused, revise } from "./revise";

/** Forgets the file and all that has read from it, directly or not. Gives the files whose findings may have changed. */
export function forgetFile(checker: Checker, file: SourceFile): SourceFile[] {
  const first = checker.modules.get(file.scope);
  return first ? forgetModules(checker, withReaders(first)) : [file];
}

export function forgetModules(checker: Checker, modules: ReadonlySet<Module>): SourceFile[] {
  const losers = discard([...modules].flatMap(({ outline }) => outline ?? []));
  for (const module of modules) {
    checker.forget(module);
    for (const source of module.sources) source.readers.delete(module);
  }
  return filesOf([...modules, ...losers]);
}

/** For a file that has been read afresh, or that has joined or left the project's index. */
export function noticeEntries(checker: Checker, path: string): SourceFile[] {
  return filesOf([...revise(checker, { bases: takeOutdatedQuestions(checker, path) }), ...lackingNames(checker)]);
}

/** Frees what the edits to a file have left behind. No result is lost. */
export function sweepAfterEdits(checker: Checker, file: SourceFile): void {
  discardUnused(checker, withReaders(checker.moduleFor(file)));
}

export function releaseFindings(checker: Checker, file: SourceFile): void {
  release(checker.modules.get(file.scope)?.bodies);
  releaseTraces(checker, file);
}

export function releaseTraces(checker: Checker, file: SourceFile): void {
  release(checker.modules.get(file.scope)?.traces);
}

function release(table: Module["bodies"] | undefined): void {
  discard([...(table?.values() ?? [])].flatMap(({ basis }) => (basis?.owner ? basis : [])));
  table?.clear();
}

/**
 * `apply` grafts the tree and gives the file its new text. The result is the files whose findings may have changed, and
 * is absent when the edit cannot be followed: the file must then be forgotten, and read afresh.
 */
export function editFile(
  checker: Checker,
  file: SourceFile,
  graft: Graft,
  apply: () => void,
): SourceFile[] | undefined {
  const module = checker.moduleFor(file);
  const { splices } = graft;
  const before = file.source.text;
  const touchedKeys = refile(checker, file, splices, apply);
  checker.host.index.noticeGraft(file.path, touchedKeys);
  const texts: Texts = { before, after: file.source.text };
  const changes = rebind(file.scope, splices, texts);
  if (!changes) return undefined;

  const removed = splices.flatMap((splice) =>
    holderOf(splice).kind === "FunctionDef" ? holderOf(splice) : definitionsIn(splice.removed),
  );
  const bases = [
    ...takeBodyBases(module, [...removed, ...changes.redirected]),
    ...nameBases(file.scope, splices, removed, changes),
    ...takeOutdatedQuestions(checker, file.path, touchedKeys),
  ];
  const { successors } = changes;
  const affected = revise(checker, { bases, replaced: new Set(removed), successors }, module);

  // Findings elsewhere may point at the attributes' old nodes, which no longer move with the text.
  const oldNodes = new Set([...successors.keys()].flatMap(({ node }) => [node, "name" in node ? node.name : node]));
  const readers = withReaders(module);
  for (const each of checker.modules.values()) {
    const hasMoved = pointsInto(each, file) || (readers.has(each) && hasFaultyValue(each));
    if (dropResultsNaming(each, oldNodes) || hasMoved) affected.add(each);
  }
  return filesOf([module, ...affected, ...(changes.names.has(file.scope.symbols) ? lackingNames(checker) : [])]);
}

function nameBases(
  module: ModuleScope,
  splices: readonly Splice[],
  removed: readonly ast.Node[],
  { names }: ScopeChanges,
): Basis[] {
  const around = splices.flatMap((splice) => (holderOf(splice).kind === "FunctionDef" ? [] : splice.path));
  const tables = [...around, ...removed].flatMap((node) => {
    const scope = node.kind === "Module" ? module : node.kind === "ClassDef" ? module.bodyScopes.get(node) : undefined;
    return scope?.symbols ?? [];
  });
  return [
    ...takeBases(module.symbols, [TEXT]),
    ...tables.flatMap((table) => takeBases(table, [WHOLE])),
    ...[...names].flatMap(([table, changed]) => takeBases(table, [WHOLE, ...changed])),
  ];
}

/** The classes and functions among the statements or under them, apart from those inside a function. */
function definitionsIn(nodes: readonly ast.Node[]): ast.Node[] {
  return nodes.flatMap((node) => {
    if (node.kind === "FunctionDef") return node;
    const inner = node.kind === "MatchCase" ? node.body : blocksUnder(node as ast.Statement).flat();
    return [...(node.kind === "ClassDef" ? [node] : []), ...definitionsIn(inner)];
  });
}

function withReaders(first: Module): Set<Module> {
  const modules = new Set([first]);
  for (const module of modules) for (const reader of module.readers) modules.add(reader);
  return modules;
}

function filesOf(modules: Iterable<Module>): SourceFile[] {
  return [...new Set(modules)].map(({ file }) => file);
}

function hasFinding({ bodies }: Module, test: (finding: Finding) => boolean): boolean {
  for (const { result } of bodies.values()) if (result.findings.some(test)) return true;
  return false;
}

/** Such findings still hold, but the places that they point at may have moved. */
function pointsInto(module: Module, { path }: SourceFile): boolean {
  return hasFinding(module, ({ data }) => "declared" in data && data.declared?.path === path);
}

/** So may the place that the value came from. */
function hasFaultyValue(module: Module): boolean {
  return hasFinding(module, ({ data }) => "culprit" in data || "receiver" in data);
}

/** Their findings still hold, but the advice names a module that has the missing name, and any may have gained or lost it. */
function lackingNames({ modules }: Checker): Module[] {
  const isLack = ({ kind }: Finding): boolean => kind === "undefinedName" || kind === "missingImportedName";
  return [...modules.values()].filter((module) => hasFinding(module, isLack));
}

function dropResultsNaming({ bodies }: Module, nodes: ReadonlySet<unknown>): boolean {
  if (nodes.size === 0) return false;
  const naming = [...bodies.values()].filter(({ result }) =>
    result.findings.some(({ span, data }) => nodes.has(span) || ("declared" in data && nodes.has(data.declared?.span))),
  );
  return discard(naming.flatMap(({ basis }) => basis ?? [])).size > 0;
}
