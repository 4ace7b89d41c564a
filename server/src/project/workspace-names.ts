/** The top-level names of the workspace's files, skimmed from their text: parsing them all would cost too much. */
import path from "node:path";
import { MAX_SKIMMED_FILES } from "../limits";
import type { FileSystem } from "./files/file-system";
import { FileError } from "./files/source-encoding";
import type { ExportKind } from "./stubs/standard-names";

export interface SkimmedImport {
  /** Empty for `import name`. */
  readonly from: string;
  readonly name: string;
  readonly alias: string | undefined;
}

export interface SkimmedFile {
  readonly path: string;
  readonly definitions: ReadonlyMap<string, ExportKind>;
  /** Relative ones keep their dots. */
  readonly imports: readonly SkimmedImport[];
}

export class WorkspaceNames {
  private readonly skimmed = new Map<string, SkimmedFile>();
  private paths: readonly string[] | undefined;

  constructor(
    private readonly files: FileSystem,
    private readonly listFiles: () => readonly string[],
  ) {}

  /** A file's entry stays the same object until the file changes. */
  allBut(excluded: string): SkimmedFile[] {
    this.paths ??= this.listFiles()
      .toSorted((a, b) => a.split(path.sep).length - b.split(path.sep).length)
      .slice(0, MAX_SKIMMED_FILES);
    return this.paths
      .filter((file) => file !== excluded)
      .map((file) => {
        const entry = this.skimmed.get(file) ?? skim(file, this.read(file));
        this.skimmed.set(file, entry);
        return entry;
      });
  }

  forgetFile(file: string): void {
    this.skimmed.delete(file);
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

/** Long strings are matched too, so that the code examples inside them are passed over. */
const TOP_LEVEL =
  /"""[^]*?"""|'''[^]*?'''|^(?:(class|type|def|async def) +([^\s(:[=]+)|([^\s(:[=.,#@"']+) *(?::[ \t]*\w|=(?!=))|(?:from +([\w.]+) +)?import +(\([^)]*\)|.*))/gm;

function skim(file: string, text: string): SkimmedFile {
  const definitions = new Map<string, ExportKind>();
  const imports: SkimmedImport[] = [];
  for (const [, keyword, defined, assigned, from = "", imported] of text.matchAll(TOP_LEVEL)) {
    if (defined) definitions.set(defined, keyword?.endsWith("def") ? "function" : "class");
    else if (assigned && !/^(else|try|except|finally)$/.test(assigned)) definitions.set(assigned, "variable");
    for (const item of imported?.replace(/#.*|[()]/g, "").split(",") ?? []) {
      const [, name, alias] = /^\s*([\w.]+)(?:\s+as\s+(\w+))?\s*$/.exec(item) ?? [];
      if (name) imports.push({ from, name, alias });
    }
  }
  return { path: file, definitions, imports };
}
