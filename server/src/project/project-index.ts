/** Which of a project's files mention what. Texts are skimmed when a kind is first asked for, and only hits are parsed. */
import os from "node:os";
import path from "node:path";
import type { IndexHost, Skimmer, SourceFile } from "../checker/engine/host";
import { MAX_FILES_OUTSIDE_KEY_TABLE, MAX_INDEXED_FILES } from "../limits";
import type { FileSystem } from "./files/file-system";
import { ancestorsOf, isWithin } from "./files/paths";
import {
  hashOf,
  hasKey,
  type KeySet,
  keySetOf,
  KeyTable,
  type PackedKeys,
  packedKeys,
  unpackedKeys,
} from "./key-table";

export interface IndexedProject {
  readonly root: string;
  textOf(file: string): string | undefined;
  fileAt(file: string): SourceFile | undefined;
}

/** What one skimmer has found. */
interface Skims {
  readonly keysByFile: Map<string, KeySet>;
  /** For a file that has been edited since it was skimmed: the keys that it may have gained or lost. */
  readonly doubtful: Map<string, Set<string>>;
  /** Over the listed files, as they were when it was made. */
  table: { readonly keys: KeyTable; readonly paths: readonly string[]; readonly edited: Set<string> } | undefined;
}

export class ProjectIndex implements IndexHost {
  /** What an earlier run found in the files that are still as they were. */
  readonly restored = new Map<string, PackedKeys>();
  /** The files whose keys were not all restored. */
  readonly skimmedFiles = new Set<string>();
  private readonly skims = new Map<string, Skims>();
  private listed: ReadonlySet<string> | undefined;

  constructor(
    private readonly files: FileSystem,
    private readonly project: IndexedProject,
    private readonly listFiles: (folder: string) => readonly string[],
  ) {}

  pathsWith(skimmer: Skimmer, key: string): string[] {
    const { keys, paths, edited } = this.tableOf(skimmer);
    const found = keys.ownersOf(hashOf(key)).map((owner) => paths[owner] ?? "");
    if (edited.size === 0) return found;
    const hasItNow = (file: string) => this.lists(file) && this.mentions(file, skimmer, key);
    return [...found.filter((file) => !edited.has(file)), ...[...edited].filter(hasItNow)].sort();
  }

  fileWith(file: string, skimmer: Skimmer, key: string): SourceFile | undefined {
    return this.mentions(file, skimmer, key) ? this.project.fileAt(file) : undefined;
  }

  /** A long file is not skimmed again at every keystroke, but only when a key that an edit has touched is asked for. */
  private mentions(file: string, skimmer: Skimmer, key: string): boolean {
    const { keysByFile, doubtful } = this.skimsOf(skimmer);
    const known = doubtful.get(file)?.has(key) ? undefined : keysByFile.get(file);
    return hasKey(known ?? this.keysIn(file, skimmer), hashOf(key));
  }

  lists(file: string): boolean {
    return this.listing().has(file);
  }

  /** The names of the skimmers that have been used. */
  skimmerNames(): string[] {
    return [...this.skims.keys()];
  }

  /** What the skimmers that have been used have found in the file. */
  packedKeysOf(file: string): PackedKeys {
    const sets = [...this.skims.values()].map(({ keysByFile }) => keysByFile.get(file));
    return packedKeys(this.skimmerNames(), sets);
  }

  /** To be called whenever a file's text changes, unless `noticeGraft` is. */
  forgetText(file: string): void {
    this.noticeGraft(file, new Map());
  }

  noticeGraft(file: string, touched: ReadonlyMap<Skimmer, ReadonlySet<string>>): void {
    this.restored.delete(file);
    const touchedByName = new Map([...touched].map(([{ name }, keys]) => [name, keys]));
    for (const [name, skims] of this.skims) {
      const keys = touchedByName.get(name);
      const doubtful = skims.doubtful.get(file) ?? new Set();
      for (const key of keys ?? []) doubtful.add(key);
      skims.doubtful.set(file, doubtful);
      if (!keys) skims.keysByFile.delete(file);
      if (skims.table && skims.table.edited.add(file).size > MAX_FILES_OUTSIDE_KEY_TABLE) skims.table = undefined;
    }
  }

  /** Hears that a file or folder has come or gone, and gives the files that have joined or left the index. */
  noticeEntry(entry: string): string[] {
    const before = this.listed;
    const top = this.topFolder();
    if (!before || !(isWithin(entry, top) || path.basename(entry).startsWith("__init__."))) return [];
    this.listed = undefined;
    const after = this.listing();
    const changed = [...before, ...after].filter((file) => before.has(file) !== after.has(file));
    for (const file of changed) this.forgetText(file);
    return changed;
  }

  private skimsOf({ name }: Skimmer): Skims {
    let skims = this.skims.get(name);
    if (!skims) this.skims.set(name, (skims = { keysByFile: new Map(), doubtful: new Map(), table: undefined }));
    return skims;
  }

  private tableOf(skimmer: Skimmer): NonNullable<Skims["table"]> {
    const skims = this.skimsOf(skimmer);
    if (skims.table) return skims.table;
    const paths = [...this.listing()].sort();
    const keys = new KeyTable(paths.map((file) => this.keysIn(file, skimmer)));
    return (skims.table = { keys, paths, edited: new Set() });
  }

  keysIn(file: string, skimmer: Skimmer): KeySet {
    const { keysByFile, doubtful } = this.skimsOf(skimmer);
    let keys = doubtful.delete(file) ? undefined : keysByFile.get(file);
    if (!keys) {
      keys = unpackedKeys(this.restored.get(file), skimmer.name);
      if (!keys) this.skimmedFiles.add(file);
      keysByFile.set(file, (keys ??= keySetOf(skimmer.skim(this.project.textOf(file) ?? ""))));
    }
    return keys;
  }

  listing(): ReadonlySet<string> {
    if (this.listed) return this.listed;
    const top = this.topFolder();
    // A script that lies loose in such a folder has nothing to do with the projects beneath it.
    const isShared = [os.homedir(), os.tmpdir()].some((folder) => isWithin(folder, top));
    const depthOf = (file: string): number => file.split(path.sep).length;
    const sources = (isShared ? [] : this.listFiles(top)).filter((file) => file.endsWith(".py"));
    const kept = sources.length > MAX_INDEXED_FILES ? sources.sort((a, b) => depthOf(a) - depthOf(b)) : sources;
    return (this.listed = new Set(kept.slice(0, MAX_INDEXED_FILES)));
  }

  /** A root that lies inside a package stands for all of the package. */
  topFolder(): string {
    const ancestors = ancestorsOf(this.project.root);
    return ancestors[ancestors.findIndex((folder) => !this.files.isPackage(folder)) - 1] ?? this.project.root;
  }
}
