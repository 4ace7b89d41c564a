/**
 * Follows a change through the answers that rest on it. They are all taken away first, so whatever is worked out
 * meanwhile is as it would be in a fresh start, cycles included. A body's result then comes back if all that it read
 * still holds, or comes out the same when it is worked out again.
 */
import { MAX_ANSWERS_RETRIED, MAX_RETRY_DEPTH } from "../../limits";
import type { Memoized, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { Basis } from "../engine/basis";
import type { Checker, Module } from "../engine/checker";
import { type Cell, cellOf, putBack, takeCells } from "../engine/queries";
import { outermostFunction } from "../engine/reads";
import { EXPRESSION_TYPE } from "../members/expression-types";
import { type CheckedBody, tableFor } from "./check-file";

export interface ChangedInputs {
  /** The bases of the names, bodies and index questions that have changed. */
  readonly bases: readonly Basis[];
  /** The functions whose bodies are gone. Of the keys inside them, only those with a successor can be asked about. */
  readonly replaced?: ReadonlySet<ast.Node | undefined>;
  readonly successors?: ReadonlyMap<Memoized, Memoized & { readonly scope: Scope }>;
}

interface Revision extends ChangedInputs {
  readonly checker: Checker;
  readonly changed: ReadonlySet<Basis>;
  /** For each basis that has been looked into and stays outdated: the one that takes its place, if its answer is the same. */
  readonly renewals: Map<Basis, Basis | undefined>;
  /** Whether answers about code inside functions, which can be costly, are worked out again. */
  retriesFunctions: boolean;
  retries: number;
  depth: number;
}

/** Gives the modules that have lost the result of a body. Those of `first` are tried first. */
export function revise(checker: Checker, change: ChangedInputs, first?: Module): Set<Module> {
  const { outdated, bodies } = takeAway(change.bases);
  const changed = new Set(change.bases);
  const revision: Revision = {
    ...change,
    checker,
    changed,
    renewals: new Map(),
    retriesFunctions: true,
    retries: 0,
    depth: 0,
  };
  const losers = new Set<Module>();
  const priorityOf = ({ module, trace }: CheckedBody): number => (trace ? 0 : module === first ? 2 : 1);
  for (const body of bodies.sort((left, right) => priorityOf(right) - priorityOf(left))) {
    const { basis, module, node } = body;
    if (basis && !basis.parts.some((part) => changed.has(part)) && renewed(revision, basis))
      tableFor(body).set(node, body);
    else if (!body.trace) losers.add(module);
  }
  renewReceivers(revision, outdated);
  for (const basis of outdated) if (basis.isOutdated) basis.release();
  return losers;
}

/** Completions and did-you-mean ask for the receiver of each store in a file, though no body's result need rest on it. */
function renewReceivers(revision: Revision, outdated: readonly Basis[]): void {
  revision.retriesFunctions = false;
  for (const basis of outdated) {
    const { owner } = basis;
    const isReceiver = owner && "query" in owner && owner.query === (EXPRESSION_TYPE as unknown);
    if (isReceiver && outermostFunction(owner.scope)) renewed(revision, basis);
  }
}

/** Drops all that rests on the bases, and gives the modules that have lost the result of a body. */
export function discard(bases: readonly Basis[]): Set<Module> {
  const { outdated, bodies } = takeAway(bases);
  for (const basis of outdated) basis.release();
  return new Set(bodies.flatMap(({ module, trace }) => (trace ? [] : module)));
}

/** Drops those of the modules' answers on which no body's result rests, such as the signatures of replaced functions. */
export function discardUnused(checker: Checker, modules: Iterable<Module>): void {
  const used = new Set<Basis | undefined>();
  for (const { bodies, traces } of checker.modules.values())
    for (const { basis } of [...bodies.values(), ...traces.values()]) used.add(basis);
  for (const basis of used) for (const part of basis?.parts ?? []) used.add(part);
  // A cycle can only go whole, which it does with anything that it rests on.
  const cells = [...modules].flatMap((module) => module.cells.filter((cell) => !cell.wasInCycle));
  const bases = cells.flatMap(({ basis }) => (basis?.owner ? basis : []));
  discard(bases.filter((basis) => !used.has(basis)));
}

function takeAway(bases: readonly Basis[]): { outdated: Basis[]; bodies: CheckedBody[] } {
  const outdated: Basis[] = [];
  const add = (basis: Basis): void => {
    if (!basis.isOutdated) outdated.push(basis);
    basis.isOutdated = true;
  };
  bases.forEach(add);
  const bodies: CheckedBody[] = [];
  const modules = new Set<Module>();
  for (const { dependents, owner } of outdated) {
    dependents?.forEach(add);
    if (owner && "query" in owner) modules.add(owner.module);
    else if (owner) bodies.push(owner);
  }
  for (const module of modules) takeCells(module, ({ basis }) => basis?.isOutdated === true);
  for (const body of bodies) tableFor(body).delete(body.node);
  return { outdated, bodies };
}

/** The basis itself if all that it rests on still holds, or that of an answer which has come out the same. */
function renewed(revision: Revision, basis: Basis): Basis | undefined {
  if (!basis.isOutdated) return basis;
  const { renewals, changed } = revision;
  if (renewals.has(basis) || changed.has(basis) || revision.depth >= MAX_RETRY_DEPTH) return renewals.get(basis);
  const { owner } = basis;
  revision.depth++;
  const renewal =
    owner && "query" in owner ? renewedCell(revision, owner, basis) : renewParts(revision, basis) ? basis : undefined;
  revision.depth--;
  if (renewal === basis) basis.isOutdated = false;
  else renewals.set(basis, renewal);
  return renewal;
}

/** Whether they all hold. They are in the order in which they were read: after one that fails, the rest may mean nothing. */
function renewParts(revision: Revision, basis: Basis): boolean {
  return basis.parts.every((part, i) => {
    const renewal = renewed(revision, part);
    if (renewal && renewal !== part) basis.replacePart(i, renewal);
    return renewal !== undefined;
  });
}

function renewedCell(revision: Revision, cell: Cell, basis: Basis): Basis | undefined {
  const { checker, replaced, successors } = revision;
  const successor = successors?.get(cell.key);
  if (!successor && replaced?.has(outermostFunction(cell.scope))) return undefined;
  const { query } = cell;
  const key = successor ?? cell.key;
  if (!successor && bringBack(revision, cell.wasInCycle ? cycleAround(basis) : [cell])) return basis;
  const mayRetry = revision.retriesFunctions || !outermostFunction(cell.scope);
  if (!cellOf(query, key) && (!mayRetry || ++revision.retries > MAX_ANSWERS_RETRIED)) return undefined;
  try {
    const value = checker.ask(query, successor?.scope ?? cell.scope, key);
    return query.isSame(cell.value, value) ? (cellOf(query, key)?.basis ?? new Basis([])) : undefined;
  } catch {
    // The check of the body will meet the same fault, and report it there.
    return undefined;
  }
}

/** All of them or none: the rest of a cycle would otherwise see one member's answer in place of the marker. */
function bringBack(revision: Revision, cells: readonly Cell[]): boolean {
  const holds = ({ basis }: Cell): boolean =>
    basis !== undefined && !revision.renewals.has(basis) && renewParts(revision, basis);
  if (!cells.every(holds) || cells.some(({ query, key }) => cellOf(query, key))) return false;
  for (const cell of cells) {
    putBack(cell);
    if (cell.basis) cell.basis.isOutdated = false;
  }
  return true;
}

/** The members of a cycle have one part each, which is all that the cycle read. */
function cycleAround({ parts: [shared] }: Basis): Cell[] {
  const owners = (shared?.dependents ?? []).map(({ owner }) => owner);
  return owners.filter((owner): owner is Cell => owner !== undefined && "query" in owner && owner.wasInCycle);
}
