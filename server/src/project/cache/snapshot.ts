/** What the cache holds for one project. Every path in it is portable. */
import type { Span } from "../../syntax/tree";
import type { Position } from "../../syntax/source-text";
import type { Fingerprint } from "../baseline/fingerprint";
import { type PackedKeys, packedKeys, unpackedKeys } from "../key-table";

/** A place in a file, with all that is needed to show it without reading the file. */
export interface StoredPlace {
  readonly path: string;
  readonly span: Span;
  /** In a notebook, the cell that `range` is within, counted from one. */
  readonly cell: number | undefined;
  /** As in LSP: zero-based, in UTF-16 units. */
  readonly range: { readonly start: Position; readonly end: Position };
  /** The range's first line. Absent when the file could not be read. */
  readonly lineText: string | undefined;
  readonly message: string;
}

export interface StoredDiagnostic extends StoredPlace {
  readonly severity: "error" | "warning" | "information";
  readonly code: string;
  readonly tags?: readonly ("unnecessary" | "deprecated")[];
  readonly related: readonly StoredPlace[];
  readonly fingerprint: Fingerprint;
}

/** One state of the project, and the results that hold in it. */
export interface Snapshot {
  /** When the run that compared it with the disk began. */
  readonly time: number;
  readonly files: ReadonlyMap<string, FileRecord>;
  readonly folders: ReadonlyMap<string, FolderRecord>;
  /** The names of the index's kinds that have been asked for. */
  readonly kinds: readonly string[];
  /** By the label of the input. */
  readonly answers: ReadonlyMap<number, Answer>;
  readonly runs: readonly Run[];
}

export interface FileRecord {
  /** While this is the same, the text is taken to be. */
  readonly stamp: string;
  readonly digest: string;
  /** Only for the project's own files that were parsed. */
  readonly outline: Outline | undefined;
  readonly isIndexed: boolean;
  readonly keys: PackedKeys;
}

/** Digests of a file without the bodies of its functions, and of each body. */
export interface Outline {
  readonly digest: string;
  readonly bodies: string;
}

export interface FolderRecord {
  readonly stamp: string;
  /** Those that can affect imports, joined by `/`. A folder's name ends in a dot. */
  readonly names: string;
}

export interface Answer {
  readonly detail: string | undefined;
  readonly path: string | undefined;
  readonly key: string | undefined;
  readonly digest: string;
}

/** What one thread of one check found. */
export interface Run {
  /** The bases, each after its parts: the label of its input or else zero, how many parts it has, and their numbers. */
  readonly graph: Int32Array;
  readonly results: ReadonlyMap<string, Result>;
  /** For each body of a file: the number of its basis if this run found it clean, or else -1. */
  readonly cleanBodies: ReadonlyMap<string, readonly number[]>;
}

export interface Result {
  /** Its number in the graph. */
  readonly basis: number;
  /** The bodies that earlier runs had found clean. The result holds only while they still are. */
  readonly passedOver: readonly number[];
  /** JSON, which is parsed only if the file is asked for. */
  readonly diagnostics: string;
}

/** Absent when they disagree about a file or folder, which must then have changed while the check ran. */
export function merged(first: Snapshot, second: Snapshot): Snapshot | undefined {
  const agrees = <Key, Value>(one: ReadonlyMap<Key, Value>, other: ReadonlyMap<Key, Value>, field: keyof Value) =>
    [...other].every(([key, value]) => !one.has(key) || one.get(key)?.[field] === value[field]);
  const isAgreed =
    agrees(first.files, second.files, "digest") &&
    agrees(first.folders, second.folders, "names") &&
    agrees(first.answers, second.answers, "digest");
  if (!isAgreed) return undefined;
  const kinds = [...new Set([...first.kinds, ...second.kinds])];
  const files = new Map(first.files);
  for (const [path, record] of second.files) {
    const other = files.get(path);
    files.set(path, other ? mergedRecord(other, record, kinds) : record);
  }
  return {
    time: Math.min(first.time, second.time),
    files,
    folders: new Map([...first.folders, ...second.folders]),
    kinds,
    answers: new Map([...first.answers, ...second.answers]),
    runs: [...first.runs, ...second.runs],
  };
}

function mergedRecord(one: FileRecord, other: FileRecord, kinds: readonly string[]): FileRecord {
  const keysOf = (kind: string) => unpackedKeys(one.keys, kind) ?? unpackedKeys(other.keys, kind);
  return {
    ...other,
    outline: other.outline ?? one.outline,
    isIndexed: one.isIndexed || other.isIndexed,
    keys: packedKeys(kinds, kinds.map(keysOf)),
  };
}
