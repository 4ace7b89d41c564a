/**
 * Memoised questions about declarations and summaries, with the same answer in any order.
 *
 * Cycles are found as in Tarjan's algorithm. Every read of one member of a cycle by another gets the query's cycle
 * marker, even when that member has just finished, and the cycle commits as a whole. Marking only the queries still
 * running would make answers depend on which one was asked first.
 */
import { MAX_NESTED_QUERIES } from "../../limits";
import type { Memoized, Scope } from "../../scopes/scope";
import { type Basis, basisFrom } from "./basis";
import type { Checker, Module } from "./checker";
import { Frame, isTooComplex } from "./frame";
import { noteScope } from "./reads";

export interface Query<Key extends Memoized, Value> {
  readonly compute: (checker: Checker, key: Key) => Value;
  /** The answer inside a cycle, and for a question that is too complex. */
  readonly onCycle: (checker: Checker, key: Key) => Value;
  /** Whether an answer that an edit has had worked out again can stand for the old one. */
  readonly isSame: (before: Value, after: Value) => boolean;
}

export function defineQuery<Key extends Memoized, Value>(
  compute: (checker: Checker, key: Key) => Value,
  onCycle: (checker: Checker, key: Key) => Value,
  isSame: (before: Value, after: Value) => boolean = Object.is,
): Query<Key, Value> {
  return { compute, onCycle, isSame };
}

/**
 * Saves working an answer out again, and changes nothing else. Unlike a query it runs as part of whoever asks, and is no
 * member of a cycle.
 */
export type Shortcut<Key extends Memoized, Value> = Pick<Query<Key, Value>, "compute">;

export function defineShortcut<Key extends Memoized, Value>(
  compute: (checker: Checker, key: Key) => Value,
): Shortcut<Key, Value> {
  return { compute };
}

/** An `isSame` for lists. */
export function haveSameItems(left: readonly unknown[], right: readonly unknown[]): boolean {
  return left.length === right.length && left.every((item, i) => item === right[i]);
}

export interface Cell {
  state: "running" | "inCycle" | "done";
  value: unknown;
  readonly module: Module;
  /** The scope that the key belongs to. */
  readonly scope: Scope;
  readonly query: Query<Memoized, unknown>;
  readonly key: Memoized;
  /** The next of the cells that hang on the same key. */
  next: Cell | undefined;
  readonly index: number;
  lowest: number;
  wasInCycle: boolean;

  /** Where its reads start among the recorder's. */
  readonly firstRead: number;
  /** Each member of a cycle rests on all that the cycle read. */
  basis: Basis | undefined;
}

export function cellOf(query: Cell["query"], key: Memoized): Cell | undefined {
  let cell = key.memo as Cell | undefined;
  while (cell && cell.query !== query) cell = cell.next;
  return cell;
}

/** Brings back an answer that `takeCells` took. */
export function putBack(cell: Cell): void {
  cell.next = cell.key.memo as Cell | undefined;
  cell.key.memo = cell;
  cell.module.cells.push(cell);
}

/** Removes some of the module's answers, and gives them. */
export function takeCells(module: Module, isTaken: (cell: Cell) => boolean): Cell[] {
  const taken: Cell[] = [];
  module.cells = module.cells.filter((cell) => !(isTaken(cell) && taken.push(cell)));
  for (const cell of taken) {
    let before = cell.key.memo as Cell | undefined;
    if (before === cell) cell.key.memo = cell.next;
    else {
      while (before && before.next !== cell) before = before.next;
      if (before) before.next = cell.next;
    }
  }
  return taken;
}

/** An answer that rests on the markers of a cycle that is still open. It would come out the same for every member. */
interface Provisional {
  readonly value: unknown;
  readonly member: Cell;
  readonly basis: Basis | undefined;
}

const UNWIND = new Error("The query stack is deep");

export class Queries {
  frame = new Frame();

  /** By the innermost query. What a query inside it has read no longer matters once that one is done. */
  private markerReads = 0;
  private readonly provisional = new Map<object, Map<unknown, Provisional>>();

  private readonly running: Cell[] = [];
  private readonly uncommitted: Cell[] = [];
  private nesting = 0;

  constructor(private readonly checker: Checker) {}

  ask<Key extends Memoized, Value>(query: Query<Key, Value>, scope: Scope, key: Key): Value {
    const asked = query as unknown as Cell["query"];
    let cell = cellOf(asked, key);
    if (!cell) {
      cell = this.addCell(asked, scope, key, this.checker.recorder.open());
      noteScope(this.checker, scope);
      this.start(cell);
    }
    if (cell.state === "done") {
      this.checker.recorder.note(cell.basis);
      return cell.value as Value;
    }
    this.joinCycleOf(cell);
    return query.onCycle(this.checker, key);
  }

  private joinCycleOf(member: Cell): void {
    const asker = this.running.at(-1);
    if (asker) {
      asker.lowest = Math.min(asker.lowest, member.lowest);
      asker.wasInCycle = true;
    }
    this.markerReads++;
  }

  /** Keeps an answer that read a cycle marker, until that cycle commits. */
  keepInCycle(table: object, key: unknown, value: unknown, firstRead: number): void {
    const member = this.running.at(-1);
    if (!member) return;
    const answers = this.provisional.get(table) ?? new Map<unknown, Provisional>();
    answers.set(key, { value, member, basis: this.checker.recorder.close(firstRead) });
    this.provisional.set(table, answers);
  }

  /** Whoever takes such an answer joins the cycle, as it would by working the answer out. */
  keptInCycle(table: object, key: unknown): Provisional | undefined {
    const kept = this.provisional.size > 0 ? this.provisional.get(table)?.get(key) : undefined;
    if (!kept || kept.member.state === "done") return undefined;
    this.checker.recorder.note(kept.basis);
    this.joinCycleOf(kept.member);
    return kept;
  }

  /** The answer of a shortcut: the one that is kept, or else a new one, which is kept unless it is in doubt. */
  recall<Key extends Memoized, Value>(shortcut: Shortcut<Key, Value>, scope: Scope, key: Key): Value {
    const { checker } = this;
    const { recorder } = checker;
    const asked = shortcut as unknown as Cell["query"];
    const known = cellOf(asked, key);
    if (known && !known.basis?.isOutdated) {
      recorder.note(known.basis);
      return known.value as Value;
    }
    const provisional = this.keptInCycle(shortcut, key);
    if (provisional) return provisional.value as Value;
    const doubts = this.doubts();
    const { assumed } = this.frame;
    const firstRead = recorder.open();
    const value = shortcut.compute(checker, key);
    if (this.doubts() !== doubts) {
      if (this.frame.assumed === assumed) this.keepInCycle(shortcut, key, value, firstRead);
      return value;
    }
    noteScope(checker, scope);
    const cell = cellOf(asked, key) ?? this.addCell(asked, scope, key, firstRead);
    cell.state = "done";
    cell.value = value;
    cell.basis = recorder.close(firstRead);
    return value;
  }

  /** Goes up with each cycle marker or assumption that is read. Outside a query, only what leaves it alone may be kept. */
  doubts(): number {
    return this.markerReads + this.frame.assumed;
  }

  private addCell(query: Cell["query"], scope: Scope, key: Memoized, firstRead: number): Cell {
    const module = this.checker.moduleOf(scope);
    const index = this.uncommitted.length;
    const cell: Cell = {
      state: "running",
      value: undefined,
      module,
      scope,
      query,
      key,
      next: undefined,
      index,
      lowest: index,
      wasInCycle: false,
      firstRead,
      basis: undefined,
    };
    // What is asked first is asked most.
    let last = key.memo as Cell | undefined;
    while (last?.next) last = last.next;
    if (last) last.next = cell;
    else key.memo = cell;
    module.cells.push(cell);
    return cell;
  }

  private start(cell: Cell): void {
    this.running.push(cell);
    this.uncommitted.push(cell);
    if (this.running.length === 1) this.drive();
    else if (this.nesting >= MAX_NESTED_QUERIES) throw UNWIND;
    else this.execute(cell);
  }

  /**
   * When the native stack runs deep, the queries on it stay marked as running and are started again, innermost first,
   * from here. They are pure, so the answers are those that unbounded recursion would give.
   */
  private drive(): void {
    const { frame } = this;
    try {
      for (let cell = this.running.at(-1); cell; cell = this.running.at(-1)) {
        this.nesting = 0;
        try {
          this.execute(cell);
        } catch (error) {
          if (isTooComplex(error)) this.giveUp();
          else if (error !== UNWIND) throw error;
        }
      }
    } finally {
      if (this.uncommitted.length > 0) this.dropUncommitted();
      if (this.provisional.size > 0) this.provisional.clear();
      this.running.length = 0;
      this.frame = frame;
    }
  }

  /** Ends the innermost query alone. Those that were waiting for it start again, and find its answer. */
  private giveUp(): void {
    const cell = this.running.at(-1);
    if (cell) this.finish(cell, cell.query.onCycle(this.checker, cell.key));
  }

  private dropUncommitted(): void {
    for (const module of new Set(this.uncommitted.splice(0).map((cell) => cell.module)))
      takeCells(module, ({ state }) => state !== "done");
  }

  private execute(cell: Cell): void {
    const { frame, markerReads } = this;
    this.frame = new Frame(cell.module, cell.scope);
    this.nesting++;
    this.finish(cell, cell.query.compute(this.checker, cell.key));
    this.nesting--;
    this.markerReads = markerReads;
    this.frame = frame;
  }

  private finish(cell: Cell, value: unknown): void {
    cell.value = value;

    this.running.pop();
    cell.state = "inCycle";
    if (cell.lowest < cell.index) return;
    const basis = this.checker.recorder.take(cell.firstRead, cell.wasInCycle ? undefined : cell);
    while (this.uncommitted.length > cell.index) {
      const member = this.uncommitted.pop() ?? cell;
      member.state = "done";
      member.basis = basis && member.wasInCycle ? basisFrom([basis], member) : basis;
    }
  }
}
