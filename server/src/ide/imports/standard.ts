/** What the standard library of the target version offers to import. */
import type { Project } from "../../project/project";
import { readStandardNames } from "../../project/stubs/standard-names";
import { commonWordsAfter, importLead } from "../common-words/common-words";
import { type Importable, importable } from "./importable";

/** The standard modules that people most often mean, likeliest first. */
export const COMMON_MODULES: readonly string[] = [
  ...["collections.abc", "collections", "typing", "pathlib", "dataclasses", "datetime", "enum", "functools"],
  ...["itertools", "contextlib", "abc", "decimal", "uuid", "math", "time", "os", "os.path", "sys", "re", "json", "io"],
  ...["copy", "logging", "random", "operator", "subprocess", "tempfile", "shutil", "argparse", "textwrap", "types"],
  ...["threading", "asyncio", "concurrent.futures", "queue", "fractions", "pprint", "urllib.parse", "unittest"],
  ...["unittest.mock", "warnings", "string", "heapq", "bisect", "statistics", "hashlib", "base64", "http", "zoneinfo"],
];

interface StandardImports {
  /** The names that are commonly imported, commonest first, and then the other names of the common modules. */
  readonly common: readonly Importable[];
  readonly rare: readonly Importable[];
}

const importsByProject = new WeakMap<Project, StandardImports>();

export function standardImports(project: Project): StandardImports {
  const imports = importsByProject.get(project) ?? readImports(project);
  importsByProject.set(project, imports);
  return imports;
}

/** The level of the import in the table of common words, which is 0 for a rare one. */
export function commonnessOf({ module, name }: Importable): number {
  return commonWordsAfter(importLead(module)).get(name) ?? 0;
}

function readImports({ target }: Project): StandardImports {
  const byModule = new Map(COMMON_MODULES.map((module) => [module, [] as Importable[]]));
  const others: Importable[] = [];
  for (const [name, from, kind] of readStandardNames(target)) {
    // Before 3.9, the abstract classes of `collections.abc` cannot be subscripted.
    const isUsable = from !== "collections.abc" || target.version >= 309;
    ((isUsable && byModule.get(from || name)) || others).push(importable(name, from, kind));
  }
  const common = [...[...byModule.values()].flat(), ...others.filter(commonnessOf)];
  // A name is as common as its commonest import, so the modules that share it keep their order.
  const levels = new Map<string, number>();
  for (const each of common) levels.set(each.name, Math.max(levels.get(each.name) ?? 0, commonnessOf(each)));
  return {
    common: common.sort((a, b) => (levels.get(b.name) ?? 0) - (levels.get(a.name) ?? 0)),
    rare: others.sort((a, b) => Number(a.module !== undefined) - Number(b.module !== undefined)),
  };
}
