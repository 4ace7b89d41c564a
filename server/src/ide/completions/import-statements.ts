/** Modules and their names, in an import statement or after a module's dot. */
import type { ModuleLocation, SourceFile } from "../../checker/engine/host";
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { commonWordsAfter, importLead, moduleCommonness } from "../common-words/common-words";
import { isOnlyUsed } from "../imports/libraries";
import { moduleNamesUnder } from "../imports/search";
import { exportedNames, exportList, moduleType, resolveModule } from "../semantics/modules";
import { symbolType } from "../semantics/names";
import { inAlphabeticalOrder, inRankOrder, type Offer, privacyOf, type Ranked } from "./completion";
import { describeValue } from "./describe";
import type { PlaceClues } from "./ranking/place";
import { above, type CompletionSite } from "./site";

const MODULE_ATTRIBUTES = ["__name__", "__file__", "__doc__", "__dict__", "__package__", "__spec__"];

/** For the part of a dotted module name that is being typed. */
export function moduleOffers(site: CompletionSite, name: ast.ModuleName): Offer[] {
  const { file, node, project } = site;
  const parts = name.parts
    .slice(
      0,
      name.parts.findIndex((part) => part === node),
    )
    .map(({ text }) => text);
  const finder = (module: string) => () => project.resolveImport(file, name.level, [...parts, module]);
  const ranked = moduleNamesUnder(site, name.level, parts)
    .filter((module) => !isOwnFile(site, module, finder(module)))
    .map((module): Ranked => {
      const commonness = name.level === 0 ? moduleCommonness([...parts, module].join(".")) : 0;
      const offer = moduleOffer(site, module, finder(module));
      return { offer, rank: [module === "__future__" ? 0 : privacyOf(module), -commonness] };
    });
  const offers = inRankOrder(ranked);
  const isAfterDots = above(site, 2)?.kind === "ImportFrom" && name.level > 0 && parts.length === 0;
  const isSpaced = isAfterDots && file.source.text.charAt(site.word.start - 1) !== ".";
  return isSpaced ? [{ label: "import", kind: "keyword" }] : offers;
}

function moduleOffer({ checker }: CompletionSite, label: string, find: () => ModuleLocation | undefined): Offer {
  const describe = () => {
    const location = find();
    return { type: location && moduleType(checker, location) };
  };
  return { label, kind: "module", describe };
}

/** After `from module import`: the names that the statement does not have yet. */
export function importedNameOffers(site: CompletionSite, statement: ast.ImportFrom): Offer[] {
  const location = resolveModule(site.checker, site.scope, statement.module);
  const given = new Set(statement.names.filter(({ name }) => name !== site.node).map(({ name }) => name.text));
  if (!location) return [];
  const offers = location.load() === site.file ? submodules(site, location, new Map()) : contentsOf(site, location);
  const common = commonWordsAfter(importLead(site.file.source.slice(statement.module)));
  const ranked = offers
    .filter(({ label }) => !given.has(label))
    .map((offer): Ranked => {
      const { label, clues, isDeprecated = false } = offer;
      return {
        offer,
        rank: [privacyOf(label), Number(clues?.incidental ?? false), Number(isDeprecated), -(common.get(label) ?? 0)],
      };
    });
  return inRankOrder(ranked);
}

export function moduleContentOffers(site: CompletionSite, location: ModuleLocation, inPlace: PlaceClues): Offer[] {
  const attributes = MODULE_ATTRIBUTES.map((label): Offer => ({ label, kind: "variable" }));
  return [...inAlphabeticalOrder(contentsOf(site, location, inPlace)), ...attributes];
}

function contentsOf(site: CompletionSite, location: ModuleLocation, inPlace?: PlaceClues): Offer[] {
  const { checker } = site;
  const file = location.load();
  const names = file ? exportedNames(checker, file) : new Map<string, NameSymbol>();
  const listed = file && exportList(checker, file);
  const offers = [...names].flatMap(([name, symbol]): Offer[] => {
    const isListed = listed?.names.has(name) === true;
    if (!isListed && isForCheckersOnly(checker.fileOf(symbol.scope), symbol)) return [];
    const incidental = !isListed && (listed?.isComplete === true || isOnlyUsed(file, symbol));
    // Following every import of a large package would read most of it.
    const type = isCheap(site, symbol) ? symbolType(checker, symbol) : undefined;
    const describe = () => ({ type: symbolType(checker, symbol), subject: { symbol } });
    const shown = describeValue(checker, name, type, "name");
    const kind = type ? shown.kind : kindFromSpelling(symbol);
    return [{ ...shown, kind, describe, clues: { ...inPlace?.(type), incidental } }];
  });
  return [...offers, ...submodules(site, location, names)];
}

function submodules(site: CompletionSite, location: ModuleLocation, taken: ReadonlyMap<string, NameSymbol>): Offer[] {
  return location
    .submoduleNames()
    .filter((name) => !taken.has(name) && name !== "__main__" && !isOwnFile(site, name, () => location.submodule(name)))
    .map((name) => moduleOffer(site, name, () => location.submodule(name)));
}

function isOwnFile({ file }: CompletionSite, name: string, find: () => ModuleLocation | undefined): boolean {
  return !file.isPackage && name === file.moduleName.split(".").at(-1) && find()?.load() === file;
}

/** A stub's private type variables, aliases and protocols do not exist when the program runs. */
function isForCheckersOnly({ isStub }: SourceFile, { name, bindings }: NameSymbol): boolean {
  return (
    isStub &&
    (name === "__all__" || name === "__getattr__" || (privacyOf(name) === 1 && bindings[0]?.kind !== "function"))
  );
}

function isCheap({ checker }: CompletionSite, { scope, bindings }: NameSymbol): boolean {
  const isImport = bindings.some(({ kind }) => kind === "import" || kind === "importFrom");
  return !isImport || checker.fileOf(scope).origin !== "library";
}

function kindFromSpelling({ name, bindings }: NameSymbol): Offer["kind"] {
  if (bindings[0]?.kind === "import") return "module";
  return /^[^a-z]+$/.test(name) ? "constant" : /^_*[A-Z]/.test(name) ? "class" : "function";
}
