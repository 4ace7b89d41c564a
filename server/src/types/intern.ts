/**
 * A composite type is interned on its youngest ingredient, not in a global table. When an edit replaces a class, every
 * type built from it becomes garbage with it, and nothing needs sweeping.
 */
import { Has, type InternEntry, type InternHost, type Type } from "./type";

let lastId = 2;

export function nextId(): number {
  return ++lastId;
}

/** `head` tells apart composites with the same parts. It is a host itself when it has an identity, as a class does. */
export function intern<Head extends InternHost | string | number, Result extends Type>(
  head: Head,
  parts: readonly Type[],
  make: (head: Head, parts: readonly Type[]) => Result,
): Result {
  let host: InternHost = typeof head === "object" ? head : ROOT;
  let hash = typeof head === "object" ? head.id : typeof head === "number" ? head : head.length;
  for (const part of parts) {
    if (part.youth > host.youth) host = part;
    hash = (Math.imul(hash, 31) + part.id) & 0x3fffffff;
  }
  const table = (host.derived ??= new Map<number, InternEntry>());
  const first = table.get(hash);
  for (let entry = first; entry; entry = entry.next) {
    if (entry.head === head && areIdentical(entry.parts, parts)) return entry.type as Result;
  }
  const type = make(head, parts);
  type.youth = host.youth;
  table.set(hash, { head, parts, type, next: first });
  return type;
}

/** The youth of a standard class, which no edit replaces. Only what belongs to no checker is older. */
export const STANDARD_YOUTH = 1;

/** That of an installed library's class, which is so seldom replaced that what is built from it may as well stay. */
export const LIBRARY_YOUTH = 2;

const ROOT: InternHost = { id: 0, youth: 0, derived: undefined };

export function areIdentical(left: readonly Type[], right: readonly Type[]): boolean {
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}

export function flagsOf(parts: readonly Type[]): number {
  let flags = 0;
  for (const part of parts) flags |= part.flags;
  return flags & ~Has.OnTop;
}

export function depthOf(parts: readonly Type[]): number {
  let depth = 0;
  for (const part of parts) if (part.depth > depth) depth = part.depth;
  return depth;
}
