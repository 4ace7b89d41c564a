/** Names that an import would define. */
import { closestWords, nearnessTo } from "../../diagnostics/spelling";
import { code } from "../../diagnostics/wording";
import { MAX_IMPORTS_TRIED, MAX_MODULES_SHARING_A_WORD, MIN_TELLING_WORD_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { addImports } from "../editing/add-import";
import type { TextEdit } from "../editing/edits";
import { replacement } from "../editing/layout";
import { boundName, type Importable, importStatementOf } from "../imports/importable";
import { importables, type ImportReach, importsOf } from "../imports/search";
import { COMMON_MODULES, commonnessOf } from "../imports/standard";
import { moduleMember, moduleType } from "../semantics/modules";
import { symbolType } from "../semantics/names";
import { type Site, siteOf } from "../semantics/sites";
import { type Suggestion, type SuggestionContext, remembered } from "./suggestion";
import { suits } from "./rank";

export function importSuggestions(
  context: SuggestionContext,
  site: Site,
  name: string,
  reach: ImportReach,
): Suggestion[] {
  const candidates = remembered(context.importsByName, `${reach} ${name}`, () =>
    importsOf(context.workspace, context, name, reach),
  );
  return suitable(context, site, candidates, reach).map((importable) => ({
    words: `Did you forget ${code(importStatementOf(importable))}?`,
    correction: {
      title: `Add ${code(importStatementOf(importable))}`,
      edits: () => importEdits(context, importable, site),
    },
  }));
}

/** The imports from any installed package. They are offered as fixes, but are too far-fetched for a message. */
export function environmentImportSuggestions(context: SuggestionContext, node: ast.Name): Suggestion[] {
  const site = siteOf(context, node);
  const reaches: ImportReach[] = ["project", "environment"];
  return site ? reaches.flatMap((reach) => importSuggestions(context, site, node.text, reach)) : [];
}

/** A word that is both misspelt and not imported. So many names can be imported that only one slip is forgiven. */
export function misspeltImportSuggestions(context: SuggestionContext, site: Site, node: ast.Name): Suggestion[] {
  const word = node.text;
  if (word.length < MIN_TELLING_WORD_LENGTH) return [];
  const initial = word.charAt(0).toLowerCase();
  const nearness = nearnessTo(word);
  const isNear = (name: string): boolean =>
    name.charAt(0).toLowerCase() === initial && (nearness(name)?.slips ?? Infinity) <= 1;
  const near = remembered(context.importsByMisspelling, word, () =>
    importables(context.workspace, context, isNear, "file").filter((each) => !isObscure(context, each)),
  );
  const [meant] = closestWords(word, near.map(boundName));
  const candidates = near.filter((each) => boundName(each) === meant && suitsSite(context, site, each));
  return candidates.slice(0, 1).map((importable) => ({
    words: `Did you mean ${code(boundName(importable))}, which needs ${code(importStatementOf(importable))}?`,
    correction: {
      title: `Change to ${code(boundName(importable))} and import it`,
      edits: () => [...importEdits(context, importable, site), replacement(node, boundName(importable))],
    },
  }));
}

function importEdits(context: SuggestionContext, { module, name, alias }: Importable, { node }: Site): TextEdit[] {
  return addImports(context, [module ? { module, name, alias } : { module: name, alias }], node.start);
}

function isStandard({ project }: SuggestionContext, { module, name }: Importable): boolean {
  return project.standardModuleLifetime(module ?? name) !== undefined;
}

function isObscure(context: SuggestionContext, importable: Importable): boolean {
  return isStandard(context, importable) && !COMMON_MODULES.includes(importable.module ?? importable.name);
}

/**
 * Nearly any plain word names something in some module. So it must come from code that the project has at hand, or else
 * from a standard module or a package that the project uses, and be used as that thing is.
 */
function suitable(
  context: SuggestionContext,
  site: Site,
  candidates: readonly Importable[],
  reach: ImportReach,
): Importable[] {
  const isShared = candidates.filter((each) => isStandard(context, each)).length > MAX_MODULES_SHARING_A_WORD;
  const found = candidates.slice(0, MAX_IMPORTS_TRIED).filter((importable) => {
    const { name, module, alias, kind } = importable;
    const isFit = () => suitsSite(context, site, importable);
    const isMathConstant = module === "math" && kind === "variable" && name.length > 1;
    const isDistinctive = /[A-Z]|._./.test(name) || alias !== undefined || isMathConstant;
    const isAtHand = reach === "file" && module !== undefined && !isStandard(context, importable);
    if (isDistinctive || isAtHand) return isFit() !== false;
    // Many standard modules have a `main` or a `parse`, and none of them is meant. Only `random` has a `randint`.
    const isUsual = commonnessOf(importable) > 0 || (!isShared && !isObscure(context, importable));
    const isPlausible = !module || (isStandard(context, importable) ? isUsual : reach === "project");
    return isPlausible && isUsedInDepth(site) && isFit() === true;
  });
  const isAllObscure = found.every((each) => isObscure(context, each));
  return found.filter((each) => isAllObscure || !isObscure(context, each));
}

/** Being passed or added to something is too slight a use to tell a module's `count` from a variable of that name. */
function isUsedInDepth({ parent, isType }: Site): boolean {
  return isType || /^(Attribute|Call|Subscript|FunctionDef|ClassDef)$/.test(parent?.node.kind ?? "");
}

function suitsSite(context: SuggestionContext, site: Site, importable: Importable): boolean | undefined {
  const type = importedType(context, importable);
  return type ? suits(context, site, type) : false;
}

function importedType({ checker, file }: SuggestionContext, { module, name }: Importable): Type | undefined {
  const location = checker.host.resolveImport(file, 0, (module ?? name).split("."));
  const target = location && (module ? moduleMember(checker, location, name) : ({ kind: "module", location } as const));
  if (target?.kind === "module") return moduleType(checker, target.location);
  return target?.kind === "symbol" ? symbolType(checker, target.symbol) : undefined;
}
