/** Modules and their names, in an import statement or after a module's dot. */
import { exportedNames, exportList, moduleType, resolveModule } from "../../checker/declarations/imports";
import { symbolType } from "../../checker/declarations/symbols";
import type { ModuleLocation, SourceFile } from "../../checker/engine/host";
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { COMMON_MODULES, isOnlyUsed, moduleNamesUnder } from "../imports/importable";
import { inRankOrder, type Offer, privacyOf, type Ranked } from "./completion";
import { describeValue, Fit } from "./describe";
import { above, type Site } from "./site";

const MODULE_ATTRIBUTES = ["__name__", "__file__", "__doc__", "__dict__", "__package__", "__spec__"];

/** For the part of a dotted module name that is being typed. */
export function moduleOffers(site: Site, name: ast.ModuleName): Offer[] {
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
      const isCommon = name.level === 0 && COMMON_MODULES.includes([...parts, module].join("."));
      const offer = moduleOffer(site, module, finder(module));
      return { offer, rank: [module === "__future__" ? 0 : privacyOf(module), Number(!isCommon)] };
    });
  const offers = inRankOrder(ranked);
  const isAfterDots = above(site, 2)?.kind === "ImportFrom" && name.level > 0 && parts.length === 0;
  const isSpaced = isAfterDots && file.source.text.charAt(site.word.start - 1) !== ".";
  return isSpaced ? [{ label: "import", kind: "keyword" }] : offers;
}

function moduleOffer({ checker }: Site, label: string, find: () => ModuleLocation | undefined): Offer {
  const describe = () => {
    const location = find();
    return { type: location && moduleType(checker, location) };
  };
  return { label, kind: "module", describe };
}

/** After `from module import`: the names that the statement does not have yet. */
export function importedNameOffers(site: Site, statement: ast.ImportFrom): Offer[] {
  const location = resolveModule(site.checker, site.scope, statement.module);
  const given = new Set(statement.names.filter(({ name }) => name !== site.node).map(({ name }) => name.text));
  const isOwnPackage = location?.load() === site.file;
  return (
    location
      ? inRankOrder(
          isOwnPackage ? submodules(site, location, new Map()) : contentsOf(site, location, () => Fit.Neither),
        )
      : []
  ).filter(({ label }) => !given.has(label));
}

export function moduleContentOffers(
  site: Site,
  location: ModuleLocation,
  fitOf: (type: Type | undefined) => number = () => Fit.Neither,
): Offer[] {
  const attributes = MODULE_ATTRIBUTES.map((label): Offer => ({ label, kind: "variable" }));
  return [...inRankOrder(contentsOf(site, location, fitOf)), ...attributes];
}

function contentsOf(site: Site, location: ModuleLocation, fitOf: (type: Type | undefined) => number): Ranked[] {
  const { checker } = site;
  const file = location.load();
  const names = file ? exportedNames(checker, file) : new Map<string, NameSymbol>();
  const listed = file && exportList(checker, file);
  const ranked = [...names].flatMap(([name, symbol]): Ranked[] => {
    const isListed = listed?.names.has(name) === true;
    if (!isListed && isForCheckersOnly(checker.fileOf(symbol.scope), symbol)) return [];
    const isIncidental = !isListed && (listed?.isComplete === true || isOnlyUsed(file, symbol));
    // Following every import of a large package would read most of it.
    const type = isCheap(site, symbol) ? symbolType(checker, symbol) : undefined;
    const describe = () => ({ type: symbolType(checker, symbol), subject: { symbol } });
    const shown = describeValue(checker, name, type, "name");
    const offer = { ...shown, kind: type ? shown.kind : kindFromSpelling(symbol), describe };
    return [{ offer, rank: [privacyOf(name), Number(isIncidental), fitOf(type)] }];
  });
  return [...ranked, ...submodules(site, location, names)];
}

function submodules(site: Site, location: ModuleLocation, taken: ReadonlyMap<string, NameSymbol>): Ranked[] {
  return location
    .submoduleNames()
    .filter((name) => !taken.has(name) && name !== "__main__" && !isOwnFile(site, name, () => location.submodule(name)))
    .map((name) => ({
      offer: moduleOffer(site, name, () => location.submodule(name)),
      rank: [privacyOf(name), 0, Fit.Neither],
    }));
}

function isOwnFile({ file }: Site, name: string, find: () => ModuleLocation | undefined): boolean {
  return !file.isPackage && name === file.moduleName.split(".").at(-1) && find()?.load() === file;
}

/** A stub's private type variables, aliases and protocols do not exist when the program runs. */
function isForCheckersOnly({ isStub }: SourceFile, { name, bindings }: NameSymbol): boolean {
  return (
    isStub &&
    (name === "__all__" || name === "__getattr__" || (privacyOf(name) === 1 && bindings[0]?.kind !== "function"))
  );
}

function isCheap({ checker }: Site, { scope, bindings }: NameSymbol): boolean {
  const isImport = bindings.some(({ kind }) => kind === "import" || kind === "importFrom");
  return !isImport || checker.fileOf(scope).origin !== "library";
}

function kindFromSpelling({ name, bindings }: NameSymbol): Offer["kind"] {
  if (bindings[0]?.kind === "import") return "module";
  return /^[^a-z]+$/.test(name) ? "constant" : /^_*[A-Z]/.test(name) ? "class" : "function";
}
