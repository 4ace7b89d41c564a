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

/** What can be read from a file, or from a folder. */
interface Facts {
  readonly addedFolders: AddedFolders;
  readonly modules: readonly string[];
  readonly isScript: boolean;
  readonly isMember: boolean;
}

export type FactName = keyof Facts;

/** Remembers what it has read from each file, so that it can tell when an edit changes where imports lead. */
export class HowRun {
  private readonly facts = new Map<string, Map<FactName, unknown>>();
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
    return [...(this.facts.get(file) ?? [])].some(([name, value]) => !isDeepStrictEqual(value, this.read[name](file)));
  }

  isUpsetByEntry(entry: string): boolean {
    const holdsAddedFolder = [...this.addedFolders].some((folder) => isWithin(folder, entry));
    return holdsAddedFolder || this.isUpsetByEdit(path.dirname(entry)) || this.isUpsetByEdit(entry);
  }

  foldersAddedBy(file: string): AddedFolders {
    return this.fact(file, "addedFolders");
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
    if (this.foldersAround(folder).some((each) => this.files.isPackage(each))) return false;
    const modules = this.modulesIn(folder);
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
    return this.fact(folder, "modules").map((name) => path.join(folder, name));
  }

  private isScript(file: string): boolean {
    return PROGRAM_NAMES.has(path.basename(file)) || this.fact(file, "isScript");
  }

  private importsAsPackageMember(file: string): boolean {
    return this.fact(file, "isMember");
  }

  fact<Name extends FactName>(target: string, name: Name): Facts[Name] {
    let known = this.facts.get(target);
    if (!known) this.facts.set(target, (known = new Map<FactName, unknown>()));
    if (!known.has(name)) known.set(name, this.read[name](target));
    return known.get(name) as Facts[Name];
  }

  factsRead(): { target: string; name: FactName }[] {
    return [...this.facts].flatMap(([target, known]) => [...known.keys()].map((name) => ({ target, name })));
  }

  private readonly read: { readonly [Name in FactName]: (target: string) => Facts[Name] } = {
    addedFolders: (file) => {
      const tree = mayAddFolders(this.sources.textOf(file) ?? "") ? this.sources.fileAt(file)?.parsed.tree : undefined;
      const added = tree ? addedFoldersOf(tree, file, this.surroundings[0] ?? path.dirname(file)) : NO_FOLDERS;
      for (const folder of [...added.first, ...added.last]) this.addedFolders.add(folder);
      return added;
    },
    modules: (folder) => [...this.files.list(folder).keys()].filter(isSourceName).sort(),
    isScript: (file) => SCRIPT_MARK.test(this.sources.textOf(file) ?? ""),
    // A relative import, or one of the file's own name or its top package's, would fail from inside its folder.
    isMember: (file) => {
      const holders = this.projectFolders.filter((folder) => isWithin(file, folder));
      const ownNames = [path.basename(file, ".py"), ...holders.map((at) => path.relative(at, file).split(path.sep)[0])];
      const imports = (this.sources.textOf(file) ?? "").matchAll(/^[ \t]*(?:from[ \t]+(\.|\w+)|import[ \t]+(\w+))/gm);
      return [...imports].some(([, from, imported]) => from === "." || ownNames.includes(from ?? imported));
    },
  };
}

const isSourceName = (name: string) => name.endsWith(".py");
