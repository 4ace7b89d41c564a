// Chooses among the files and folders that answer to one name, in the typing specification's order.
import path from "node:path";
import { type FileSystem, type Listing, readTextIfAny } from "../files/file-system";
import { isPythonFile, isWithin } from "../files/paths";

/** Best first. */
const TIERS = [
  "project",
  "standardLibrary",
  "sibling",
  "stubPackage",
  "installedTyped",
  "bundled",
  "installed",
  "supplement",
  "fallback",
] as const;
export type Tier = (typeof TIERS)[number];

/** Packages whose stubs know less than the checker makes of their source, and so only supplement it. */
export const READ_FROM_SOURCE: readonly string[] = ["django", "rest_framework"];

/** A folder to look for modules in. */
export interface SearchFolder {
  readonly path: string;
  readonly tier: Tier;
  /** It holds stubs for only part of a package. */
  readonly isPartial?: boolean;
}

/** What one search folder has under a name. */
export interface ModuleCandidate {
  readonly tier: Tier;
  readonly kind: "source" | "namespace" | "compiled";
  readonly file: string | undefined;
  /** A package's own folder. */
  readonly folder: SearchFolder | undefined;
}

export interface Choice {
  readonly kind: ModuleCandidate["kind"];
  readonly file: string | undefined;
  readonly supplementFile?: string | undefined;
  readonly submoduleFolders: readonly SearchFolder[];
}

const COMPILED_FILE = /^([^.]+)(\.[\w-]+)?\.(so|pyd|pyc|pyx)$/;
const compiledFiles = new WeakMap<Listing, ReadonlyMap<string, string>>();

function moduleFileIn(listing: Listing, name: string): string | undefined {
  if (listing.get(`${name}.pyi`) === "file") return `${name}.pyi`;
  if (listing.get(`${name}.py`) === "file") return `${name}.py`;
  let compiled = compiledFiles.get(listing);
  if (compiled === undefined) {
    compiled = new Map([...listing.keys()].map((file) => [COMPILED_FILE.exec(file)?.[1] ?? "", file]));
    compiledFiles.set(listing, compiled);
  }
  return compiled.get(name);
}

export const isIdentifier = (name: string): boolean => /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(name);

/** The name that an import would use for a file or folder. */
export function importNameOf(entry: string): string {
  return entry.replace(/\..*|-stubs$/, "");
}

/** Editors' backups and the like, such as `models.py~`, cannot. */
export function canAffectImports(entry: string): boolean {
  return !entry.includes(".") || isPythonFile(entry) || COMPILED_FILE.test(entry) || entry === "py.typed";
}

export function moduleNamesIn(listing: Listing): string[] {
  return [...listing]
    .filter(([name, kind]) => (kind === "file" ? isPythonFile(name) || COMPILED_FILE.test(name) : !name.includes(".")))
    .map(([name]) => importNameOf(name))
    .filter((name) => isIdentifier(name) && name !== "__init__" && name !== "__pycache__");
}

const kindOfFile = (file: string) => (isPythonFile(file) ? "source" : "compiled");

/** Within a folder, Python prefers a package to a module, and a module to a folder that has no `__init__`. */
export function candidateIn(files: FileSystem, parent: SearchFolder, name: string): ModuleCandidate | undefined {
  const listing = files.list(parent.path);
  const asPackage =
    listing.get(name) === "directory" ? packageAt(files, parent, path.join(parent.path, name)) : undefined;
  const file = asPackage?.file === undefined ? moduleFileIn(listing, name) : undefined;
  if (file === undefined) return asPackage;
  const tier = parent.tier === "installed" && file.endsWith(".pyi") ? "installedTyped" : parent.tier;
  // An extension module's stubs are often a folder of the same name.
  const folder = kindOfFile(file) === "compiled" ? asPackage?.folder : undefined;
  return { tier, kind: kindOfFile(file), file: path.join(parent.path, file), folder };
}

export function packageAt(files: FileSystem, parent: SearchFolder, folder: string): ModuleCandidate {
  const listing = files.list(folder);
  const init = moduleFileIn(listing, "__init__");
  const isTyped = listing.has("py.typed");
  const tier = parent.tier === "installed" && (isTyped || init === "__init__.pyi") ? "installedTyped" : parent.tier;
  const isPartial =
    parent.isPartial || (isTyped && tier === "stubPackage" && saysItContinues(files, path.join(folder, "py.typed")));
  return {
    tier,
    kind: init === undefined ? "namespace" : kindOfFile(init),
    file: init && path.join(folder, init),
    folder: { path: folder, tier, isPartial },
  };
}

const rank = (candidate: ModuleCandidate) => TIERS.indexOf(candidate.tier);
const isInstalled = ({ tier }: ModuleCandidate) => tier === "installed" || tier === "installedTyped";
const foldersOf = (candidates: readonly ModuleCandidate[]) => candidates.flatMap(({ folder }) => folder ?? []);

/** `candidates` come in the order of their search folders. */
export function choose(files: FileSystem, candidates: readonly ModuleCandidate[]): Choice | undefined {
  // Typeshed's stubs for a library that is not installed must not hide the user's own module of that name.
  const hidesOwnCode = !candidates.some(isInstalled) && candidates.some((each) => isOwnCode(files, each));
  const relevant = hidesOwnCode ? candidates.filter(({ tier }) => tier !== "bundled") : candidates;
  if (relevant.length === 0) return undefined;

  // Python would import the first installed copy, whether or not a later one has types.
  const imported = relevant.find((each) => isInstalled(each) && each.file !== undefined);
  const [best] = relevant
    .filter((each) => each.file !== undefined && (each === imported || !isInstalled(each)))
    .sort((a, b) => rank(a) - rank(b));
  if (best === undefined) return { kind: "namespace", file: undefined, submoduleFolders: foldersOf(relevant) };

  const others = relevant.filter((each) => each !== best);
  const isOpen = best.folder !== undefined && others.length > 0 && continuesElsewhere(files, best);
  const betterStubs = (other: ModuleCandidate) =>
    rank(other) < rank(best) && ["stubPackage", "bundled"].includes(other.tier);
  // With no `shop/__init__.py`, `shop` is `shop/shop.py` to a script beside it, and the folder to the rest of the project.
  const holdsBest = ({ kind, tier, folder }: ModuleCandidate) =>
    kind === "namespace" && tier === "project" && folder !== undefined && isWithin(best.file ?? "", folder.path);
  const supplement = isInstalled(best) ? others.find(({ tier }) => tier === "supplement") : undefined;
  const submoduleFolders = foldersOf([
    best,
    ...others.filter((each) => isOpen || betterStubs(each) || holdsBest(each) || each === supplement),
  ]);
  return { kind: best.kind, file: best.file, supplementFile: supplement?.file, submoduleFolders };
}

function isOwnCode(files: FileSystem, { tier, file, folder }: ModuleCandidate): boolean {
  if (tier !== "project" && tier !== "sibling" && tier !== "fallback") return false;
  return file !== undefined || (folder !== undefined && [...files.list(folder.path).keys()].some(isPythonFile));
}

/** Whether submodules that a package lacks may come from the other folders of its name. */
function continuesElsewhere(files: FileSystem, { tier, file = "", folder }: ModuleCandidate): boolean {
  if (tier === "standardLibrary") return false;
  if (tier === "stubPackage") return folder?.isPartial === true;
  const isStubOnly = file.endsWith(".pyi") && files.kindOf(file.slice(0, -1)) === undefined;
  return isStubOnly || saysItContinues(files, file);
}

/** Of a package's `py.typed` or `__init__.py`. */
export function saysItContinues(files: FileSystem, file: string): boolean {
  files.packageMarks.add(file);
  const pattern = file.endsWith("py.typed") ? /^partial\s*$/m : /\b(extend_path|declare_namespace)\(/;
  return pattern.test(readTextIfAny(file) ?? "");
}
