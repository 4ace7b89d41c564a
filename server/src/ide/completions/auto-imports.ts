/** Names that are not in scope yet, each with the import that it needs. */
import { moduleMember, moduleType } from "../../checker/declarations/imports";
import { symbolType } from "../../checker/declarations/symbols";
import { MAX_IMPORT_COMPLETIONS } from "../../limits";
import { addImports } from "../editing/add-import";
import type { TextEdit } from "../editing/edits";
import { type Importable, importables } from "../imports/importable";
import type { VisibleName } from "../semantics/visible-names";
import type { Description, Offer } from "./completion";
import { isBeingTyped } from "./name-offers";
import type { Role } from "./roles";
import { type Site, typedWord } from "./site";

export function autoImportOffers(
  site: Site,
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
  return importables(site.workspace, site, (name) => closeness(name) < Infinity && !taken.has(name))
    .map((each) => ({
      each,
      rank: closeness(each.alias ?? each.name) + (wantsClass && each.kind === "function" ? 10 : 0),
    }))
    .sort((left, right) => left.rank - right.rank)
    .slice(0, MAX_IMPORT_COMPLETIONS)
    .map(({ each }) => ({
      label: each.alias ?? each.name,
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

export function importEditsFor(site: Site, { name, module, alias }: Importable): TextEdit[] {
  return addImports(site, [module ? { module, name, alias } : { module: name, alias }], site.word.start);
}

function describeImport({ checker, file }: Site, { name, module }: Importable): Description {
  const location = checker.host.resolveImport(file, 0, (module ?? name).split("."));
  if (!location) return {};
  const target = module ? moduleMember(checker, location, name) : ({ kind: "module", location } as const);
  if (target.kind === "symbol") return { type: symbolType(checker, target.symbol), subject: { symbol: target.symbol } };
  return target.kind === "module" ? { type: moduleType(checker, target.location) } : {};
}
