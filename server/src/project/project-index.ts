/** Which of a project's files mention what. Texts are skimmed when a kind is first asked for, and only hits are parsed. */
import os from "node:os";
import path from "node:path";
import type { IndexHost, Skimmer, SourceFile } from "../checker/engine/host";
import { MAX_INDEXED_FILES } from "../limits";
import type { FileSystem } from "./files/file-system";
import { ancestorsOf, isWithin } from "./files/paths";

export interface IndexedProject {
  readonly root: string;
  textOf(file: string): string | undefined;
  fileAt(file: string): SourceFile | undefined;
}

/** What one skimmer has found. */
interface Skims {
  readonly keysByFile: Map<string, ReadonlySet<string>>;
  /** Holds only the listed files. */
  readonly filesByKey: Map<string, Set<string>>;
  /** The listed files that are not in `filesByKey` yet. */
  readonly pending: Set<string>;
}

export class ProjectIndex implements IndexHost {
  private readonly skims = new Map<Skimmer, Skims>();
  private listed: ReadonlySet<string> | undefined;

  constructor(
    private readonly files: FileSystem,
    private readonly project: IndexedProject,
    private readonly listFiles: (folder: string) => readonly string[],
  ) {}

  pathsWith(skimmer: Skimmer, key: string): string[] {
    const { filesByKey, pending } = this.skimsOf(skimmer);
    for (const file of pending) {
      for (const each of this.keysIn(file, skimmer)) {
        if (!filesByKey.get(each)?.add(file)) filesByKey.set(each, new Set([file]));
      }
    }
    pending.clear();
    return [...(filesByKey.get(key) ?? [])].sort();
  }

  fileWith(file: string, skimmer: Skimmer, key: string): SourceFile | undefined {
    return this.keysIn(file, skimmer).has(key) ? this.project.fileAt(file) : undefined;
  }

  lists(file: string): boolean {
    return this.listing().has(file);
  }

  /** To be called whenever a file's text changes. */
  forgetText(file: string): void {
    for (const { keysByFile, filesByKey, pending } of this.skims.values()) {
      for (const key of keysByFile.get(file) ?? []) filesByKey.get(key)?.delete(file);
      keysByFile.delete(file);
      if (this.listed?.has(file)) pending.add(file);
      else pending.delete(file);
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

  private skimsOf(skimmer: Skimmer): Skims {
    let skims = this.skims.get(skimmer);
    if (!skims) {
      skims = { keysByFile: new Map(), filesByKey: new Map(), pending: new Set(this.listing()) };
      this.skims.set(skimmer, skims);
    }
    return skims;
  }

  private keysIn(file: string, skimmer: Skimmer): ReadonlySet<string> {
    const { keysByFile } = this.skimsOf(skimmer);
    const keys = keysByFile.get(file) ?? new Set(skimmer.skim(this.project.textOf(file) ?? ""));
    keysByFile.set(file, keys);
    return keys;
  }

  private listing(): ReadonlySet<string> {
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
  private topFolder(): string {
    const ancestors = ancestorsOf(this.project.root);
    return ancestors[ancestors.findIndex((folder) => !this.files.isPackage(folder)) - 1] ?? this.project.root;
  }
}
