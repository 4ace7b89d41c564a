/** Python's search path depends on how a program is started. This is what the user's files let on about that. */
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { SourceFile } from "../../checker/engine/host";
import type { FileSystem } from "../files/file-system";
import { ancestorsOf, isWithin } from "../files/paths";
import { type AddedFolders, addedFoldersOf, mayAddFolders } from "./added-folders";

export interface SourceReader {
  fileAt(file: string): SourceFile | undefined;
  textOf(file: string): string | undefined;
}

/** Programs that are usually started by another, such as a web server, and so need no `__main__` test. */
const PROGRAM_NAMES = new Set(["main.py", "app.py", "run.py", "manage.py", "handler.py", "lambda_function.py"]);
const SCRIPT_MARK = /^#!|^if\s+__name__\s*==\s*["']__main__["']/m;

/** Files that have run by the time that a module in or beneath their folder does. */
const EARLIER_FILE_NAMES = ["__init__.py", "conftest.py", "manage.py"];

const NO_FOLDERS: AddedFolders = { first: [], last: [] };

/** Something read from a file or folder, and how to read it again. */
interface Fact {
  readonly value: unknown;
  readonly read: () => unknown;
}

/** Remembers what it has read from each file, so that it can tell when an edit changes where imports lead. */
export class HowRun {
  private readonly facts = new Map<string, Map<string, Fact>>();
  private readonly addedFolders = new Set<string>();
  /** By folder. It follows from the facts, and lasts as long as they do. */
  private readonly addedBefore = new Map<string, readonly string[]>();

  constructor(
    private readonly files: FileSystem,
    private readonly sources: SourceReader,
    /** The project's root and the folders around it, nearest first. */
    private readonly surroundings: readonly string[],
    /** The folders that the project's top-level packages are in. */
    private readonly projectFolders: readonly string[],
  ) {}

  isUpsetByEdit(file: string): boolean {
    return [...(this.facts.get(file)?.values() ?? [])].some(({ value, read }) => !isDeepStrictEqual(value, read()));
  }

  isUpsetByEntry(entry: string): boolean {
    const holdsAddedFolder = [...this.addedFolders].some((folder) => isWithin(folder, entry));
    return holdsAddedFolder || this.isUpsetByEdit(path.dirname(entry)) || this.isUpsetByEdit(entry);
  }

  foldersAddedBy(file: string): AddedFolders {
    return this.fact(file, "addedFolders", () => {
      const tree = mayAddFolders(this.sources.textOf(file) ?? "") ? this.sources.fileAt(file)?.parsed.tree : undefined;
      const added = tree ? addedFoldersOf(tree, file, this.surroundings[0] ?? path.dirname(file)) : NO_FOLDERS;
      for (const folder of [...added.first, ...added.last]) this.addedFolders.add(folder);
      return added;
    });
  }

  /** By the packages around the file, pytest's set-up for it, and Django's `manage.py`. */
  foldersAddedBefore(file: string): readonly string[] {
    const home = path.dirname(file);
    const added =
      this.addedBefore.get(home) ??
      this.foldersAround(home)
        .flatMap((folder) => EARLIER_FILE_NAMES.map((name) => path.join(folder, name)))
        .map((earlier) => this.foldersAddedBy(earlier))
        .flatMap(({ first, last }) => [...first, ...last]);
    this.addedBefore.set(home, added);
    return added;
  }

  /**
   * Whether a folder without `__init__.py` holds scripts, whose imports look there first. The alternative is a namespace
   * package, whose `logging.py` hides nothing.
   */
  isScriptFolder(folder: string): boolean {
    const modules = this.modulesIn(folder);
    if (this.foldersAround(folder).some((each) => this.files.isPackage(each))) return false;
    if (modules.some((file) => this.importsAsPackageMember(file))) return false;
    return path.dirname(folder) === this.surroundings[0] || modules.some((file) => this.isScript(file));
  }

  /** Whether a file beside an `__init__.py` may be run from its own folder all the same. */
  mayRunOutsidePackage(file: string): boolean {
    return !this.importsAsPackageMember(file) && this.modulesIn(path.dirname(file)).some((each) => this.isScript(each));
  }

  /** `folder`, and those above it as far as the outermost project. */
  foldersAround(folder: string): string[] {
    const ancestors = ancestorsOf(folder);
    return ancestors.slice(0, ancestors.indexOf(this.surroundings.at(-1) ?? folder) + 1);
  }

  private modulesIn(folder: string): string[] {
    const names = this.fact(folder, "modules", () => [...this.files.list(folder).keys()].filter(isSourceName));
    return names.map((name) => path.join(folder, name));
  }

  private isScript(file: string): boolean {
    if (PROGRAM_NAMES.has(path.basename(file))) return true;
    return this.fact(file, "isScript", () => SCRIPT_MARK.test(this.sources.textOf(file) ?? ""));
  }

  /** A relative import, or one of the file's own name or its top package's, would fail from inside its folder. */
  private importsAsPackageMember(file: string): boolean {
    return this.fact(file, "isMember", () => {
      const holders = this.projectFolders.filter((folder) => isWithin(file, folder));
      const ownNames = [path.basename(file, ".py"), ...holders.map((at) => path.relative(at, file).split(path.sep)[0])];
      const imports = (this.sources.textOf(file) ?? "").matchAll(/^[ \t]*(?:from[ \t]+(\.|\w+)|import[ \t]+(\w+))/gm);
      return [...imports].some(([, from, imported]) => from === "." || ownNames.includes(from ?? imported));
    });
  }

  private fact<T>(target: string, name: string, read: () => T): T {
    const known = this.facts.get(target) ?? new Map<string, Fact>();
    this.facts.set(target, known);
    if (!known.has(name)) known.set(name, { value: read(), read });
    return known.get(name)?.value as T;
  }
}

const isSourceName = (name: string) => name.endsWith(".py");
