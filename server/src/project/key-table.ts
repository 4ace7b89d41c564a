/** Sets of keys, kept as sorted hashes: they are small, quick to make, and can be stored as they are. */

/** FNV-1a, cut to an integer that V8 need not box. Two texts with the same hash must cost their user nothing but time. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash ^ (hash << 15)) >> 1;
}

export type KeySet = Int32Array;

export function keySetOf(keys: readonly string[]): KeySet {
  const hashes = new Set<number>();
  for (const key of keys) hashes.add(hashOf(key));
  return new Int32Array([...hashes]).sort();
}

export function hasKey(keys: KeySet, hash: number): boolean {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((keys[middle] ?? 0) < hash) low = middle + 1;
    else high = middle;
  }
  return keys[low] === hash;
}

/** Several named sets in one array: for each the hash of its name, its size, and its keys. */
export type PackedKeys = Int32Array;

/** A set that is absent is left out. */
export function packedKeys(names: readonly string[], sets: readonly (KeySet | undefined)[]): PackedKeys {
  const packed = new Int32Array(sets.reduce((size, keys) => size + (keys ? 2 + keys.length : 0), 0));
  let end = 0;
  names.forEach((name, i) => {
    const keys = sets[i];
    if (!keys) return;
    packed[end++] = hashOf(name);
    packed[end++] = keys.length;
    packed.set(keys, end);
    end += keys.length;
  });
  return packed;
}

export function unpackedKeys(packed: PackedKeys | undefined, name: string): KeySet | undefined {
  const wanted = hashOf(name);
  for (let start = 2; packed && start <= packed.length;) {
    const end = start + (packed[start - 1] ?? 0);
    if (packed[start - 2] === wanted) return packed.subarray(start, end);
    start = end + 2;
  }
  return undefined;
}

/** Which of many sets hold a key. */
export class KeyTable {
  /** For each bucket its first entry, and for each entry the next in its bucket. Entries are counted from one. */
  private readonly firsts: Int32Array;
  private readonly nexts: Int32Array;
  private readonly hashes: Int32Array;
  private readonly owners: Int32Array;

  constructor(sets: readonly KeySet[]) {
    const size = sets.reduce((sum, { length }) => sum + length, 1);
    this.firsts = new Int32Array(2 ** Math.ceil(Math.log2(size)));
    this.nexts = new Int32Array(size);
    this.hashes = new Int32Array(size);
    this.owners = new Int32Array(size);
    let end = 1;
    sets.forEach((keys, owner) => {
      this.hashes.set(keys, end);
      this.owners.fill(owner, end, (end += keys.length));
    });
    const { firsts, nexts, hashes } = this;
    for (let entry = size - 1; entry > 0; entry--) {
      const bucket = (hashes[entry] ?? 0) & (firsts.length - 1);
      nexts[entry] = firsts[bucket] ?? 0;
      firsts[bucket] = entry;
    }
  }

  /** The numbers of the sets, in order. */
  ownersOf(hash: number): number[] {
    const { firsts, nexts, hashes, owners } = this;
    const found: number[] = [];
    for (let entry = firsts[hash & (firsts.length - 1)]; entry; entry = nexts[entry]) {
      if (hashes[entry] === hash) found.push(owners[entry] ?? 0);
    }
    return found;
  }
}
