/** The names that the workspace's files define and use. Each file is skimmed when it is first asked about. */
import path from "node:path";
import { MAX_NEIGHBOURING_FILES, MAX_SKIMMED_FILES } from "../limits";
import type { FileSystem } from "./files/file-system";
import { FileError } from "./files/source-encoding";
import { mentionsIn, skim, type SkimmedFile } from "./skim";

export class WorkspaceNames {
  private readonly skimmed = new Map<string, SkimmedFile>();
  private readonly mentions = new Map<string, ReadonlySet<string>>();
  /** For the file that was last asked about, which is the one being typed in. */
  private nearby: { readonly file: string; readonly counts: ReadonlyMap<string, number> } | undefined;
  private paths: readonly string[] | undefined;

  constructor(
    private readonly files: FileSystem,
    private readonly listFiles: () => readonly string[],
  ) {}

  /** A file's entry stays the same object until the file changes. */
  allBut(excluded: string): SkimmedFile[] {
    return this.allPaths()
      .filter((file) => file !== excluded)
      .map((file) => {
        const entry = this.skimmed.get(file) ?? skim(file, this.read(file));
        this.skimmed.set(file, entry);
        return entry;
      });
  }

  /** How many of the files nearest to this one in the tree of folders have each mention. */
  mentionsNear(file: string): ReadonlyMap<string, number> {
    if (this.nearby?.file === file) return this.nearby.counts;
    const sorted = this.allPaths()
      .filter((other) => other !== file)
      .sort();
    const position = sorted.findLastIndex((other) => other < file);
    const first = Math.max(0, Math.min(position - MAX_NEIGHBOURING_FILES / 2, sorted.length - MAX_NEIGHBOURING_FILES));
    const counts = new Map<string, number>();
    for (const other of sorted.slice(first, first + MAX_NEIGHBOURING_FILES)) {
      const mentions = this.mentions.get(other) ?? mentionsIn(this.read(other));
      this.mentions.set(other, mentions);
      for (const mention of mentions) counts.set(mention, (counts.get(mention) ?? 0) + 1);
    }
    this.nearby = { file, counts };
    return counts;
  }

  forgetFile(file: string): void {
    this.skimmed.delete(file);
    this.mentions.delete(file);
    if (this.nearby?.file !== file) this.nearby = undefined;
  }

  allPaths(): readonly string[] {
    return (this.paths ??= this.listFiles()
      .toSorted((a, b) => a.split(path.sep).length - b.split(path.sep).length)
      .slice(0, MAX_SKIMMED_FILES));
  }

  private read(file: string): string {
    try {
      return this.files.readSource(file);
    } catch (error) {
      if (error instanceof FileError) return "";
      throw error;
    }
  }
}
