/** The names that the workspace's files define and use. Each file is skimmed when it is first asked about. */
import path from "node:path";
import { MAX_NEIGHBOURING_FILES, MAX_SKIMMED_FILES } from "../limits";
import type { FileSystem } from "./files/file-system";
import { FileError } from "./files/source-encoding";
import { mentionsIn, skim, type SkimmedFile } from "./skim";

export class WorkspaceNames {
  private readonly skimmed = new Map<string, SkimmedFile>();
  private readonly mentions = new Map<string, ReadonlySet<string>>();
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

  /** What each of the files nearest to this one in the tree of folders mentions. */
  mentionsNear(file: string): ReadonlySet<string>[] {
    const sorted = this.allPaths()
      .filter((other) => other !== file)
      .sort();
    const position = sorted.findLastIndex((other) => other < file);
    const first = Math.max(0, Math.min(position - MAX_NEIGHBOURING_FILES / 2, sorted.length - MAX_NEIGHBOURING_FILES));
    return sorted.slice(first, first + MAX_NEIGHBOURING_FILES).map((other) => {
      const mentions = this.mentions.get(other) ?? mentionsIn(this.read(other));
      this.mentions.set(other, mentions);
      return mentions;
    });
  }

  forgetFile(file: string): void {
    this.skimmed.delete(file);
    this.mentions.delete(file);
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
