/** The names that installed packages offer, skimmed from their public modules when they are first asked for. */
import fs from "node:fs";
import path from "node:path";
import { MAX_SKIMMED_LIBRARY_FILES } from "../limits";
import { readTextIfAny } from "./files/file-system";
import { isIdentifier } from "./imports/module-search";
import type { SearchPath } from "./imports/import-resolver";
import { listedExports, passedOnNames, skim } from "./skim";
import type { ExportKind } from "./stubs/standard-names";

export interface InstalledName {
  readonly name: string;
  readonly module: string;
  readonly kind: ExportKind;
}

/** `used` is for a package that the project declares or imports, which is searched more deeply. */
export type SearchDepth = keyof typeof MAX_SKIMMED_LIBRARY_FILES;

/** Folders and modules that are public by their names, but hold nothing that a user of the package should import. */
const NOT_FOR_USERS =
  /^(tests?|test_\w+|conftest|setup|vendor|vendored|extern|locale|migrations|examples?|benchmarks?)$/;

interface Pending {
  readonly module: string;
  /** The path of its folder, or of its file less the extension. */
  readonly stem: string;
  /** What the packages above it offer, which is imported from them. */
  readonly above: ReadonlySet<string>;
}

export class InstalledNames {
  private readonly known = new Map<string, readonly InstalledName[]>();

  constructor(private readonly searchPath: SearchPath) {}

  /** Shallowest module first. Empty for a name that is no installed package. */
  in(top: string, depth: SearchDepth): readonly InstalledName[] {
    const key = `${depth} ${top}`;
    // A piece of a string keeps the whole alive, so the names are copied out of the files' texts.
    const names = this.known.get(key) ?? structuredClone(this.skimPackage(top, MAX_SKIMMED_LIBRARY_FILES[depth]));
    this.known.set(key, names);
    return names;
  }

  private skimPackage(top: string, mostFiles: number): InstalledName[] {
    const { installed, editables } = this.searchPath;
    const stem = [editables.get(top) ?? [], installed.map((folder) => path.join(folder, top))]
      .flat()
      .find((each) => ["", ".py", ".pyi"].some((extension) => fs.existsSync(each + extension)));
    const queue: Pending[] = stem === undefined ? [] : [{ module: top, stem, above: new Set() }];
    const names: InstalledName[] = [];
    for (const { module, stem, above } of queue) {
      const offered = [...offeredBy(module, stem)].filter(([name]) => !above.has(name));
      for (const [name, kind] of offered) names.push({ name, module, kind });
      const submodules = submodulesIn(stem).slice(0, Math.max(0, mostFiles - queue.length));
      const taken = submodules.length > 0 ? new Set([...above, ...offered.map(([name]) => name)]) : above;
      for (const name of submodules) {
        if (!taken.has(name)) names.push({ name, module, kind: "module" });
        queue.push({ module: `${module}.${name}`, stem: path.join(stem, name), above: taken });
      }
    }
    return names;
  }
}

/** What `__all__` lists, or else the module's classes, functions and constants, and what a package passes on. */
function offeredBy(module: string, stem: string): Map<string, ExportKind> {
  const files = [path.join(stem, "__init__"), stem].flatMap((each) => [`${each}.pyi`, `${each}.py`]);
  const file = files.find((each) => fs.existsSync(each));
  const text = (file && readTextIfAny(file)) ?? "";
  const skimmed = skim(file ?? stem, text);
  const defined = [...skimmed.definitions].filter(([name, kind]) => kind !== "variable" || /^[A-Z]../.test(name));
  const { names: listed, isComplete } = listedExports(text);
  const offered = [
    ...(isComplete ? [] : [...defined, ...passedOnNames(skimmed, module)]),
    ...[...listed].map(([name, kind]) => [name, skimmed.definitions.get(name) ?? kind] as const),
  ];
  return new Map(offered.filter(([name]) => isPublic(name)));
}

/** Packages come before modules, since a large library keeps what is most used in their `__init__`. */
function submodulesIn(folder: string): string[] {
  const entries = entriesOf(folder);
  const packages = entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  const modules = entries.flatMap(({ name }) => /^(.*)\.pyi?$/.exec(name)?.[1] ?? []);
  return [...new Set([...packages.sort(), ...modules.sort()])].filter(
    (name) => isPublic(name) && !NOT_FOR_USERS.test(name),
  );
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // A plain module has no folder, and a folder that cannot be listed offers nothing.
    return [];
  }
}

function isPublic(name: string): boolean {
  return !name.startsWith("_") && isIdentifier(name);
}
