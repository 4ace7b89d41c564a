/** Names that are not in scope yet, each with the import that it needs. */
import { MAX_IMPORT_COMPLETIONS, MIN_LETTERS_TO_SEARCH_ENVIRONMENT } from "../../limits";
import { addImports } from "../editing/add-import";
import type { TextEdit } from "../editing/edits";
import { boundName, type Importable } from "../imports/importable";
import { importables } from "../imports/search";
import { moduleMember, moduleType } from "../semantics/modules";
import { symbolType } from "../semantics/names";
import type { VisibleName } from "../semantics/visible-names";
import type { OfferDetails, Offer } from "./completion";
import { isBeingTyped } from "./name-offers";
import type { Role } from "./roles";
import { type CompletionSite, typedWord } from "./site";

export function autoImportOffers(
  site: CompletionSite,
  visible: readonly VisibleName[],
  offered: readonly Offer[],
  role: Role,
): Offer[] {
  const word = typedWord(site);
  if (word === "") return [];
  const taken = new Set([
    ...visible.filter(({ symbol }) => !symbol || !isBeingTyped(site, symbol)).map(({ name }) => name),
    ...offered.map(({ label }) => label),
  ]);
  const closeness = closenessTo(word);
  const wantsClass = role !== "value" && role !== "decorator";
  const reach = word.length < MIN_LETTERS_TO_SEARCH_ENVIRONMENT ? "project" : "environment";
  return importables(site.workspace, site, (name) => closeness(name) < Infinity && !taken.has(name), reach)
    .map((each) => ({
      each,
      isWrongKind: wantsClass && each.kind === "function",
      distance: closeness(boundName(each)),
    }))
    .sort((left, right) => Number(left.isWrongKind) - Number(right.isWrongKind) || left.distance - right.distance)
    .slice(0, MAX_IMPORT_COMPLETIONS)
    .map(({ each }) => ({
      label: boundName(each),
      kind: each.kind,
      labelDescription: each.module ? `from ${each.module}` : `import ${each.name}`,
      additionalEdits: importEditsFor(site, each),
      describe: () => describeImport(site, each),
    }));
}

/** The whole word, then a prefix, a prefix in another case, and letters in order from the first, as `ordd` for `OrderedDict`. */
function closenessTo(word: string): (name: string) => number {
  const lower = word.toLowerCase();
  const scattered = new RegExp(`^${[...word].join(".*?")}`, "iu");
  const initials = [lower.charCodeAt(0), word.toUpperCase().charCodeAt(0)];
  return (name) => {
    if (!initials.includes(name.charCodeAt(0)) || !scattered.test(name)) return Infinity;
    return name === word ? 0 : name.startsWith(word) ? 1 : name.toLowerCase().startsWith(lower) ? 2 : 3;
  };
}

export function importEditsFor(site: CompletionSite, { name, module, alias }: Importable): TextEdit[] {
  return addImports(site, [module ? { module, name, alias } : { module: name, alias }], site.word.start);
}

function describeImport({ checker, file }: CompletionSite, { name, module }: Importable): OfferDetails {
  const location = checker.host.resolveImport(file, 0, (module ?? name).split("."));
  if (!location) return {};
  const target = module ? moduleMember(checker, location, name) : ({ kind: "module", location } as const);
  if (target.kind === "symbol") return { type: symbolType(checker, target.symbol), subject: { symbol: target.symbol } };
  return target.kind === "module" ? { type: moduleType(checker, target.location) } : {};
}
