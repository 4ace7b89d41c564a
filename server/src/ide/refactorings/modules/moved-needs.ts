/** What a definition takes from its module, and how it gets the same in another. */
import { code } from "../../../diagnostics/wording";
import type { Binding, NameSymbol } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { absoluteName, type WantedImport } from "../../editing/add-import";
import { originalSymbol } from "../../semantics/modules";
import { meaningOfSymbol, resolveName, symbolAt } from "../../semantics/names";
import { isTarget, rootSite, siteOf, sitesWithin } from "../../semantics/sites";
import type { View } from "../../semantics/view";
import { dottedName } from "../imports/import-edits";
import { isName, isReboundElsewhere, usesFromOutside } from "../mentions";
import { refuse } from "../refactoring";
import { isTypeOnly } from "./import-cycles";

export interface Destination {
  readonly name: string;
  /** Absent for a module that does not exist yet. */
  readonly view: View | undefined;
}

export interface Needs {
  readonly imports: WantedImport[];
  readonly typeOnlyImports: WantedImport[];
}

const ABOUT_OWN_MODULE = /^(__name__|__file__|__package__|__spec__|__doc__|globals)$/;

export function needsOf(view: View, moved: NameSymbol, statements: ast.Block, destination: Destination): Needs {
  const { checker, file } = view;
  const sites = statements.flatMap((each) => sitesWithin(file, siteOf(view, each) ?? rootSite(file)));
  const isInSamePackage = (name: string): boolean =>
    name.replace(/[^.]*$/, "") === file.moduleName.replace(/[^.]*$/, "");
  for (const { node } of sites) {
    if (node.kind === "Global") refuse(`${code(moved.name)} assigns a variable of its module.`);
    if (node.kind === "Name" && ABOUT_OWN_MODULE.test(node.text))
      refuse(`${code(moved.name)} uses ${code(node.text)}, which depends on the module that it is in.`);
    const keepsPackage = isInSamePackage(destination.name) && !file.isPackage && !destination.view?.file.isPackage;
    if (node.kind === "ModuleName" && node.level > 0 && !keepsPackage)
      refuse(`${code(moved.name)} has a relative import, which would lead elsewhere.`);
  }
  checkIsFree(view, moved, destination);

  const needs: Needs = { imports: [], typeOnlyImports: [] };
  const symbols = new Set(sites.filter(isName).flatMap((site) => symbolAt(checker, site, site.node.text) ?? []));
  for (const symbol of symbols) {
    if (symbol === moved || symbol.scope.kind !== "module") continue;
    const isOwn = symbol.scope === file.scope;
    if (isOwn) checkIsFixed(view, symbol, moved);
    const wanted = importsOfSymbol(view, symbol);
    const existing = destination.view && resolveName(checker, destination.view.file.scope, symbol.name);
    if (existing && isSameThing(view, existing, symbol)) {
      // `import a.b` and `import a.c` bind the same name, and both may be needed.
      const has = destination.view ? importsOfSymbol(destination.view, existing).map(({ module }) => module) : [];
      needs.imports.push(...wanted.filter(({ name, module }) => !name && !has.includes(module)));
      continue;
    }
    if (existing) refuse(`${code(symbol.name)} means something else in ${code(destination.name)}.`);
    if (checker.fileOf(symbol.scope).moduleName === "builtins") continue;
    const isForTypes = isOwn && symbol.bindings.every(({ node }) => isTypeOnly(file, node));
    (isForTypes ? needs.typeOnlyImports : needs.imports).push(...wanted);
  }
  return needs;
}

function checkIsFree({ checker }: View, moved: NameSymbol, { view, name }: Destination): void {
  const existing = view && resolveName(checker, view.file.scope, moved.name);
  if (existing && originalSymbol(checker, existing) !== moved)
    refuse(`${code(moved.name)} already means something else in ${code(name)}.`);
}

/** An import copies a value, so it misses whatever is put under the name later. */
function checkIsFixed(view: View, symbol: NameSymbol, moved: NameSymbol): void {
  const subject = `${code(moved.name)} uses ${code(symbol.name)}`;
  if (isReboundElsewhere(symbol)) refuse(`${subject}, which changes while the program runs.`);
  const patcher = usesFromOutside(view, symbol).find(({ site }) => site.node.kind === "String" || isTarget(site));
  if (patcher) refuse(`${subject}, which ${code(patcher.view.file.moduleName)} replaces in this module.`);
}

function isSameThing({ checker }: View, left: NameSymbol, right: NameSymbol): boolean {
  const [one, other] = [left, right].map((symbol) => meaningOfSymbol(checker, symbol));
  if (one?.kind === "module" && other?.kind === "module") return one.location.name === other.location.name;
  return originalSymbol(checker, left) === originalSymbol(checker, right);
}

/** As the file imports it. What it defines, or imports in one of several ways, is taken from the file itself. */
function importsOfSymbol({ checker, file }: View, { name, scope, bindings }: NameSymbol): WantedImport[] {
  const asImported = (binding: Binding): WantedImport | undefined => {
    if (binding.kind !== "import" && binding.kind !== "importFrom") return undefined;
    if (!file.parsed.tree.body.includes(binding.statement) && !isTypeOnly(file, binding.node)) return undefined;
    const alias = binding.node.alias?.text;
    return binding.kind === "import"
      ? { module: dottedName(binding.node.module), alias }
      : { module: absoluteName(file, binding.statement.module), name: binding.node.name.text, alias };
  };
  const imports = scope === file.scope ? bindings.flatMap((binding) => asImported(binding) ?? []) : [];
  return imports.length === bindings.length ? imports : [{ module: checker.fileOf(scope).moduleName, name }];
}
