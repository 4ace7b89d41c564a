/** Answers kept on a type. One that rests on a cycle marker lasts as long as the cycle, and one on an assumption is not kept. */
import { MAX_NESTED_LOOK_UPS } from "../../limits";
import { Has, type Type } from "../../types/type";
import type { Basis } from "./basis";
import type { Checker } from "./checker";
import { TOO_COMPLEX } from "./frame";

export interface CacheSlot<Key, Value> {
  readonly index: number;
  readonly compute: (checker: Checker, type: Type, key: Key) => Value;
}

let slotCount = 0;

/** For a slot whose answers are worked out from more than its key says. */
export const nextSlotIndex = (): number => slotCount++;

export function defineSlot<Key, Value>(compute: CacheSlot<Key, Value>["compute"]): CacheSlot<Key, Value> {
  return { index: nextSlotIndex(), compute };
}

/** An answer with its basis. Most rest only on bundled stubs, and are kept bare unless they are absent. */
class Kept<Value> {
  constructor(
    readonly value: Value,
    readonly basis: Basis | undefined,
  ) {}
}

export function cached<Key, Value>(checker: Checker, slot: CacheSlot<Key, Value>, type: Type, key: Key): Value {
  const { queries, recorder } = checker;
  // A type with no identity is shared between checkers.
  if ((type.flags & Has.Identity) === 0) return compute(checker, slot, type, key);
  const tables = (type.cache ??= []) as (Map<Key, Value | Kept<Value>> | undefined)[];
  const table = (tables[slot.index] ??= new Map<Key, Value | Kept<Value>>());
  const known = table.get(key);
  if (known instanceof Kept && !known.basis?.isOutdated) {
    recorder.note(known.basis);
    return known.value;
  }
  if (known !== undefined && !(known instanceof Kept)) return known;
  const provisional = queries.keptInCycle(table, key);
  if (provisional) return provisional.value as Value;
  const doubts = queries.doubts();
  const { assumed } = queries.frame;
  const firstRead = recorder.open();
  const value = compute(checker, slot, type, key);
  if (queries.doubts() === doubts) {
    const basis = recorder.close(firstRead);
    table.set(key, basis || value === undefined ? new Kept(value, basis) : value);
  } else if (queries.frame.assumed === assumed) queries.keepInCycle(table, key, value, firstRead);
  return value;
}

function compute<Key, Value>(checker: Checker, slot: CacheSlot<Key, Value>, type: Type, key: Key): Value {
  const { frame } = checker.queries;
  if (++frame.lookUps > MAX_NESTED_LOOK_UPS) {
    frame.lookUps = 0;
    throw TOO_COMPLEX;
  }
  const value = slot.compute(checker, type, key);
  frame.lookUps--;
  return value;
}
