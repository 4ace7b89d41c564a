/** Where a variable is read and written, in its own file and in others. */
import { lookupName } from "../../scopes/lookup";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { namesakesOf, searchablePaths, type Use, useAt } from "../navigation/search";
import { symbolAt } from "../semantics/names";
import { keyOf, nameIn, nameNodeOf } from "../semantics/referents/referents";
import { isTarget, rootSite, type Site, siteOf, sitesWithin } from "../semantics/sites";
import { finish } from "../semantics/steps";
import type { View } from "../semantics/view";

export interface Mention {
  readonly site: Site;
  readonly isRead: boolean;
  readonly isWrite: boolean;
}

/** In written order. */
export function mentionsOf(view: View, symbol: NameSymbol): Mention[] {
  const { file, checker } = view;
  const written = new Set<ast.Node>(symbol.bindings.map(nameNodeOf));
  const owner = siteOf(view, symbol.scope.node) ?? rootSite(file);
  return sitesWithin(file, owner).flatMap((site) => {
    const { node, parent } = site;
    if (node.kind !== "Name") return written.has(node) ? { site, isRead: false, isWrite: true } : [];
    if (node.text !== symbol.name || symbolAt(checker, site, node.text) !== symbol) return [];
    const isWrite = isTarget(site);
    const holder = parent?.node;
    if (isWrite && holder?.kind === "AnnotatedAssign" && !holder.value) return [];
    return { site, isWrite, isRead: !isWrite || holder?.kind === "AugmentedAssign" || holder?.kind === "Delete" };
  });
}

export function isName(site: Site): site is Site<ast.Name> {
  return site.node.kind === "Name";
}

/** The file's own symbols that the sites read or write, in order of first mention. */
export function symbolsIn({ checker, file }: View, sites: readonly Site[]): NameSymbol[] {
  const symbols = sites.flatMap((site) => {
    if (isName(site)) return symbolAt(checker, site, site.node.text) ?? [];
    const { node, scope } = site;
    const symbol = node.kind === "Identifier" ? lookupName(scope, node.text) : undefined;
    return symbol?.bindings.some((binding) => nameNodeOf(binding) === node) ? symbol : [];
  });
  return [...new Set(symbols)].filter(({ scope }) => scope.module === file.scope);
}

/** Whether code in `scope` may run later than the code of `outer` that holds it. */
export function runsLater(scope: Scope, outer: Scope): boolean {
  if (scope === outer || !scope.parent) return false;
  const { kind, node } = scope;
  const isLazy = node.kind === "Comprehension" && node.form === "generator";
  return kind === "function" || kind === "lambda" || isLazy || runsLater(scope.parent, outer);
}

/** Whether another function assigns the variable, by `global` or `nonlocal`. */
export function isReboundElsewhere({ bindings, scope }: NameSymbol): boolean {
  return bindings.some((binding) => binding.scope !== scope && binding.scope.kind === "function");
}

/** The places in other files that reach a module's name through that module. */
export function usesFromOutside({ workspace, checker, file }: View, symbol: NameSymbol): Use[] {
  const [binding] = symbol.bindings;
  const start = binding && symbol.scope.kind === "module" && useAt(workspace, file.path, nameNodeOf(binding).start);
  if (!start) return [];
  const key = keyOf(checker, nameIn(symbol.scope, symbol.name));
  const moduleWord = file.moduleName.split(".").at(-1) ?? "";
  // A package is also reached as `.`, which spells no name.
  const paths = searchablePaths(workspace).filter(
    (path) => path !== file.path && (file.isPackage || workspace.textOf(path)?.includes(moduleWord)),
  );
  return finish(namesakesOf(start, paths)).filter(({ view, referents }) =>
    referents.some((referent) => keyOf(view.checker, referent) === key),
  );
}
