/**
 * What an edit makes the checker forget. An edit inside a function body keeps every node outside that body, so all
 * that was worked out from those stays. Readers are rechecked only if something that they can see has changed.
 */
import { refreshAttributes } from "../../scopes/attributes";
import { forgetFunctionScope } from "../../scopes/binder";
import { bodyScopeAt } from "../../scopes/lookup";
import type { VariableBinding } from "../../scopes/scope";
import { isAlikeStore } from "../../scopes/store-traits";
import type * as ast from "../../syntax/tree";
import type { Checker, Module } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import { type Cell, takeCells } from "../engine/queries";
import { outermostFunction } from "../engine/reads";

/** Forgets the file and all that has read from it, directly or not. Gives those files. */
export function forgetFile(checker: Checker, file: SourceFile): SourceFile[] {
  const first = checker.modules.get(file.scope);
  if (!first) return [file];
  const forgotten = withReaders(first);
  for (const module of forgotten) {
    checker.forget(module);
    for (const source of module.sources) source.readers.delete(module);
  }
  return [...forgotten].map((module) => module.file);
}

function withReaders(first: Module): Set<Module> {
  const modules = new Set([first]);
  for (const module of modules) for (const reader of module.readers) modules.add(reader);
  return modules;
}

export function releaseFindings(checker: Checker, file: SourceFile): void {
  checker.modules.get(file.scope)?.bodies.clear();
}

/** `graft` puts the new body into `node`. Gives the files whose findings may have changed. */
export function editBody(checker: Checker, file: SourceFile, node: ast.FunctionDef, graft: () => void): SourceFile[] {
  const outer = bodyScopeAt(file, node.name.start);
  const module = checker.modules.get(file.scope);
  const readers = module ? [...withReaders(module)] : [];
  const stale = readers.flatMap((reader) => takeAnswers(reader, node, module));
  const rechecked = readers.filter((reader) => dropResultsReading(reader, node));
  if (module) dropResults(module, node);
  graft();
  forgetFunctionScope(node, outer);
  const { removed, added } = outer.kind === "class" ? refreshAttributes(outer, node) : { removed: [], added: [] };
  if (!module) return [file];
  if (!looksTheSame(checker, node, stale, removed, added)) return forgetFile(checker, file);
  // Findings elsewhere may point at the attributes' old nodes, which no longer move with the text.
  const affected = readers.filter(
    (reader) => (removed.length > 0 && dropResultsNaming(reader, removed)) || pointsInto(reader, file),
  );
  return [...new Set([file, ...[...affected, ...rechecked].map((reader) => reader.file)])];
}

/** Removes the reader's answers that were worked out inside the function, or from its body. */
function takeAnswers(reader: Module, node: ast.FunctionDef, edited: Module | undefined): Cell[] {
  if (reader !== edited && !reader.bodiesRead.has(node)) return [];
  return takeCells(reader, (cell) => cell.bodiesRead?.has(node) === true || outermostFunction(cell.scope) === node);
}

function dropResultsReading({ bodies, bodiesRead }: Module, node: ast.FunctionDef): boolean {
  const { size } = bodies;
  if (bodiesRead.has(node)) for (const [each, result] of bodies) if (result.bodiesRead?.has(node)) bodies.delete(each);
  return bodies.size < size;
}

function dropResults(module: Module, node: ast.Node): void {
  const nested = module.bodies.get(node)?.nested ?? [];
  module.bodies.delete(node);
  for (const inner of nested) dropResults(module, inner);
}

/** Such findings still hold, but the places that they point at, or that a faulty value came from, may have moved. */
function pointsInto({ bodies }: Module, { path }: SourceFile): boolean {
  for (const { findings } of bodies.values()) {
    if (
      findings.some(
        ({ data }) => "culprit" in data || "receiver" in data || ("declared" in data && data.declared?.path === path),
      )
    )
      return true;
  }
  return false;
}

function dropResultsNaming(module: Module, removed: readonly VariableBinding[]): boolean {
  const nodes = new Set<unknown>(removed.flatMap(({ node }) => [node, node.kind === "Attribute" ? node.name : node]));
  const { size } = module.bodies;
  for (const [node, { findings }] of module.bodies) {
    const isStale = findings.some(
      ({ span, data }) => nodes.has(span) || ("declared" in data && nodes.has(data.declared?.span)),
    );
    if (isStale) module.bodies.delete(node);
  }
  return module.bodies.size < size;
}

/** Whether the new body gives every summary that anything had asked of the old one, and joins no cycle in doing so. */
function looksTheSame(
  checker: Checker,
  edited: ast.FunctionDef,
  stale: readonly Cell[],
  removed: readonly VariableBinding[],
  added: readonly VariableBinding[],
): boolean {
  const isSameAttribute = (old: VariableBinding, i: number): boolean =>
    added[i] !== undefined && isAlikeStore(old, added[i]);
  if (removed.length !== added.length || !removed.every(isSameAttribute)) return false;
  const successors = new Map<object, VariableBinding | undefined>(removed.map((old, i) => [old, added[i]]));
  const visible = stale.filter((cell) => successors.has(cell.key) || outermostFunction(cell.scope) !== edited);
  return visible
    .toSorted((left, right) => left.time - right.time)
    .every((cell) => !cell.wasInCycle && holdsStill(checker, cell, successors.get(cell.key)));
}

function holdsStill(checker: Checker, cell: Cell, successor: VariableBinding | undefined): boolean {
  const { queries } = checker;
  const revalidation = { time: cell.time, suspects: withReaders(cell.module), own: new Set<Cell>(), isSafe: true };
  const { markerReads } = queries;
  queries.revalidation = revalidation;
  try {
    const value = checker.ask(cell.query, successor?.scope ?? cell.scope, successor ?? cell.key);
    const isSame = cell.query.isSame(cell.value, value);
    return isSame && revalidation.isSafe && queries.markerReads === markerReads;
  } catch {
    // The check of the body will meet the same fault, and report it there.
    return false;
  } finally {
    queries.revalidation = undefined;
  }
}
