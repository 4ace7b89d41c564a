/** Names that an import would define. */
import { moduleMember, moduleType } from "../../checker/declarations/imports";
import { symbolType } from "../../checker/declarations/symbols";
import { closestWords, nearnessTo } from "../../diagnostics/spelling";
import { code } from "../../diagnostics/wording";
import { MAX_IMPORTS_TRIED } from "../../limits";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { addImports } from "../editing/add-import";
import type { TextEdit } from "../editing/edits";
import { replacement } from "../editing/layout";
import { COMMON_MODULES, type Importable, importables, importsOf } from "../imports/importable";
import type { Site } from "../semantics/sites";
import { type Context, type Guess, remembered } from "./guess";
import { suits } from "./rank";

export function importGuesses(context: Context, site: Site, name: string): Guess[] {
  const candidates = remembered(context.importsByName, name, () => importsOf(context.workspace, context, name));
  return suitable(context, site, candidates).map((importable) => ({
    words: `Did you forget ${code(statementOf(importable))}?`,
    correction: { title: `Add ${code(statementOf(importable))}`, edits: () => importEdits(context, importable, site) },
  }));
}

/** A word that is both misspelt and not imported. So many names can be imported that only one slip is forgiven. */
export function misspeltImportGuesses(context: Context, site: Site, node: ast.Name): Guess[] {
  const word = node.text;
  if (word.length < SHORTEST_MISSPELT_IMPORT) return [];
  const initial = word.charAt(0).toLowerCase();
  const nearness = nearnessTo(word);
  const isNear = (name: string): boolean =>
    name.charAt(0).toLowerCase() === initial && (nearness(name)?.slips ?? Infinity) <= 1;
  const near = remembered(context.importsByMisspelling, word, () =>
    importables(context.workspace, context, isNear).filter((each) => !isObscure(context, each)),
  );
  const [meant] = closestWords(word, near.map(boundName));
  const candidates = near.filter((each) => boundName(each) === meant && suitsSite(context, site, each));
  return candidates.slice(0, 1).map((importable) => ({
    words: `Did you mean ${code(boundName(importable))}, which needs ${code(statementOf(importable))}?`,
    correction: {
      title: `Change to ${code(boundName(importable))} and import it`,
      edits: () => [...importEdits(context, importable, site), replacement(node, boundName(importable))],
    },
  }));
}

const SHORTEST_MISSPELT_IMPORT = 5;

function boundName({ name, alias }: Importable): string {
  return alias ?? name;
}

function statementOf({ module, name, alias }: Importable): string {
  return `${module ? `from ${module} ` : ""}import ${name}${alias ? ` as ${alias}` : ""}`;
}

function importEdits(context: Context, { module, name, alias }: Importable, { node }: Site): TextEdit[] {
  return addImports(context, [module ? { module, name, alias } : { module: name, alias }], node.start);
}

function isStandard({ project }: Context, { module, name }: Importable): boolean {
  return project.standardModuleLifetime(module ?? name) !== undefined;
}

function isObscure(context: Context, importable: Importable): boolean {
  return isStandard(context, importable) && !COMMON_MODULES.includes(importable.module ?? importable.name);
}

/** Nearly any short word names something in some module, so such a name must be used as that thing is. */
function suitable(context: Context, site: Site, candidates: readonly Importable[]): Importable[] {
  const found = candidates.slice(0, MAX_IMPORTS_TRIED).filter((importable) => {
    const { name, module, alias } = importable;
    const isDistinctive = /[A-Z]|._./.test(name) || alias !== undefined;
    if (!isDistinctive && module && isObscure(context, importable)) return false;
    const isFit = suitsSite(context, site, importable);
    const needsProof = !isDistinctive && (!module || (isStandard(context, importable) && module !== "math"));
    return needsProof ? isFit === true && isUsedInDepth(site) : isFit !== false;
  });
  const isAllObscure = found.every((each) => isObscure(context, each));
  return found.filter((each) => isAllObscure || !isObscure(context, each));
}

/** Being passed or added to something is too slight a use to tell a module's `count` from a variable of that name. */
function isUsedInDepth({ parent, isType }: Site): boolean {
  return isType || /^(Attribute|Call|Subscript|FunctionDef|ClassDef)$/.test(parent?.node.kind ?? "");
}

function suitsSite(context: Context, site: Site, importable: Importable): boolean | undefined {
  const type = importedType(context, importable);
  return type ? suits(context, site, type) : false;
}

function importedType({ checker, file }: Context, { module, name }: Importable): Type | undefined {
  const location = checker.host.resolveImport(file, 0, (module ?? name).split("."));
  const target = location && (module ? moduleMember(checker, location, name) : ({ kind: "module", location } as const));
  if (target?.kind === "module") return moduleType(checker, target.location);
  return target?.kind === "symbol" ? symbolType(checker, target.symbol) : undefined;
}
