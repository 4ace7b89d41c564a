/**
 * Brings a module's scopes up to date with a graft. A name whose bindings are as they were keeps its symbol, and so all
 * that was worked out from it. Any other gets a new symbol and new bindings.
 */
import { type Definition, holderOf, type Splice } from "../syntax/graft";
import type * as ast from "../syntax/tree";
import { forEachNode } from "../syntax/walk";
import { fillAttributes, knownAttributesOf } from "./attributes";
import { bindModuleAgain, forgetFunctionScope } from "./binder";
import {
  type Binding,
  IMPORTS,
  type ModuleScope,
  type NameSymbol,
  type Scope,
  type SymbolTable,
  type Target,
  type VariableBinding,
} from "./scope";
import { importedNames, staticValue } from "./static-conditions";

export interface ScopeChanges {
  /** For each table, the names that it has gained or lost, or that have a new symbol. */
  readonly names: Map<SymbolTable, string[]>;
  /** For an attribute's assignment in a replaced body or method: the one that is spelt the same in the new body. */
  readonly successors: Map<Binding, VariableBinding>;
  /** The functions that are as they were, but whose `global` statements now mean other symbols. */
  readonly redirected: ast.FunctionDef[];
}

export interface Texts {
  readonly before: string;
  readonly after: string;
}

/** Absent when the edit changes the meaning of code that it does not touch. The scopes are then of no more use. */
export function rebind(module: ModuleScope, splices: readonly Splice[], texts: Texts): ScopeChanges | undefined {
  const changes: ScopeChanges = { names: new Map(), successors: new Map(), redirected: [] };
  const holders = new Set(splices.map(holderOf));
  const isInBodies = [...holders].every(({ kind }) => kind === "FunctionDef");
  if (!isInBodies && (module.isStub || !rebindModule(module, splices, changes))) return undefined;
  const classes = new Set<Scope | undefined>();
  for (const node of holders) if (node.kind === "FunctionDef") forgetFunctionScope(node, module);
  for (const { path } of splices) {
    const owner = path.findLast((node) => node.kind === "ClassDef");
    classes.add(owner && module.bodyScopes.get(owner));
  }
  for (const scope of classes) if (scope) rebindAttributes(scope, holders, texts, changes);
  return changes;
}

/** Gives false if other code now means something else. */
function rebindModule(module: ModuleScope, splices: readonly Splice[], changes: ScopeChanges): boolean {
  const { target, starImports, imports, hasFutureAnnotations } = module;
  module.target = { ...target, imported: importedNames(module.node.body) };
  if (!decideAlike(module.node, target, module.target)) return false;
  const rebindings = bindModuleAgain(module);
  for (const { scope, before } of rebindings) {
    const isSame = (old: Binding, fresh: Binding): boolean => old.node === fresh.node;
    keepSymbols(scope.symbols, before, changes, (old, fresh) => areAlike(old.bindings, fresh.bindings, isSame));
  }
  for (const { scope } of rebindings) redirect(scope, changes);
  if (!areAlike(imports, module.imports, Object.is) || splices.some(({ path }) => path.at(-1)?.kind === "ImportFrom"))
    changes.names.set(module.symbols, [...(changes.names.get(module.symbols) ?? []), IMPORTS]);
  // A class that a static condition rules out is bound only if the editor asks about it.
  const rebound = new Set<Scope | undefined>(rebindings.map(({ scope }) => scope));
  const isLeftOut = (node: Definition): boolean =>
    node.kind === "ClassDef" && module.bodyScopes.has(node) && !rebound.has(module.bodyScopes.get(node));
  return (
    !splices.map(holderOf).some(isLeftOut) &&
    hasFutureAnnotations === module.hasFutureAnnotations &&
    areAlike(starImports, module.starImports, Object.is)
  );
}

/** Whether each static condition has one value under both targets, which differ only in what the module imports. */
function decideAlike(tree: ast.ModuleNode, before: Target, after: Target): boolean {
  if (JSON.stringify([...(before.imported ?? [])]) === JSON.stringify([...(after.imported ?? [])])) return true;
  let isAlike = true;
  forEachNode(tree, (node) => {
    if (node.kind === "Name" || node.kind === "Attribute" || node.kind === "Comparison" || node.kind === "Call")
      isAlike &&= staticValue(node, before) === staticValue(node, after);
  });
  return isAlike;
}

/** Points the names that a scope declares `global` or `nonlocal` at the symbols that were kept. */
function redirect({ outerNames, node }: Scope, changes: ScopeChanges): void {
  for (const [name, { scope }] of outerNames ?? []) {
    const symbol = scope.symbols.get(name);
    if (symbol) outerNames?.set(name, symbol);
    if (node.kind === "FunctionDef" && changes.names.get(scope.symbols)?.includes(name)) changes.redirected.push(node);
  }
}

function rebindAttributes(scope: Scope, edited: ReadonlySet<Definition>, texts: Texts, changes: ScopeChanges): void {
  const attributes = knownAttributesOf(scope);
  if (!attributes) return;
  const tables = [attributes.assigned, attributes.computed].map((table) => ({ table, before: new Map(table) }));
  fillAttributes(attributes, scope, new Map([...attributes.storesByMethod].filter(([method]) => !edited.has(method))));

  const standsFor = (old: Binding, fresh: Binding): boolean =>
    old.node === fresh.node ||
    (isSameMethod(old.scope, fresh.scope) && spelling(old, texts.before) === spelling(fresh, texts.after));
  const keep = (old: NameSymbol, fresh: NameSymbol): boolean => {
    if (!areAlike(old.bindings, fresh.bindings, standsFor)) return false;
    old.bindings = old.bindings.map((binding, i) => {
      const other = fresh.bindings[i];
      if (other?.kind !== "variable" || other.node === binding.node) return binding;
      const successor = { ...other, symbol: old };
      changes.successors.set(binding, successor);
      return successor;
    });
    return true;
  };
  for (const { table, before } of tables) keepSymbols(table, before, changes, keep);
}

/** Or a plain method of the same name, which has taken the other's place because its signature was edited. */
function isSameMethod(old: Scope, fresh: Scope): boolean {
  const nameOf = ({ node, parent }: Scope): string | undefined =>
    node.kind === "FunctionDef" && parent?.kind === "class" && node.decorators.length === 0
      ? node.name.text
      : undefined;
  return old === fresh || (old.parent === fresh.parent && nameOf(old) !== undefined && nameOf(old) === nameOf(fresh));
}

/** The assignment as it is written, with its type comment, and which of its targets this is. */
function spelling(binding: Binding, text: string): string | undefined {
  if (binding.kind !== "variable") return undefined;
  const { node, statement, annotation } = binding;
  return `${node.start - statement.start} ${text.slice(statement.start, Math.max(statement.end, annotation?.end ?? 0))}`;
}

/** Puts back the old symbols that `keep` accepts in place of the new, and lists the other names. */
function keepSymbols(
  table: SymbolTable,
  before: ReadonlyMap<string, NameSymbol>,
  changes: ScopeChanges,
  keep: (old: NameSymbol, fresh: NameSymbol) => boolean,
): void {
  const changed = [...before.keys()].filter((name) => !table.has(name));
  for (const [name, fresh] of table) {
    const old = before.get(name);
    if (old && keep(old, fresh)) table.set(name, old);
    else changed.push(name);
  }
  if (changed.length > 0 || !areAlike([...before.keys()], [...table.keys()], Object.is))
    changes.names.set(table, changed);
}

function areAlike<Item>(olds: readonly Item[], news: readonly Item[], isAlike: (old: Item, fresh: Item) => boolean) {
  return olds.length === news.length && olds.every((old, i) => news[i] !== undefined && isAlike(old, news[i]));
}
