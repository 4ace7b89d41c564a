/** The attributes that a class's methods assign through `self` or `cls`. */

import type * as ast from "../syntax/tree";
import { scopeOf } from "./binder";
import { computedStoreOf } from "./computed-stores";
import { lookupName } from "./lookup";
import type { NameSymbol, Scope, SymbolTable, VariableBinding } from "./scope";
import { walkBlock } from "./statements";

export interface Attributes {
  /** In written order. The bindings' symbols are those of the tables. */
  readonly storesByMethod: Map<ast.FunctionDef, VariableBinding[]>;
  /** In the order of their first bindings. */
  readonly assigned: SymbolTable;
  /** Holds `COMPUTED` alone, if anything. */
  readonly computed: SymbolTable;
}

/** Stands for the attributes that `setattr` or `__dict__` gives computed names, and is never among the assigned. */
const COMPUTED = "*";

const attributesByClass = new WeakMap<Scope, Attributes>();

export function assignedAttributes(classScope: Scope): ReadonlyMap<string, NameSymbol> {
  return attributesOf(classScope).assigned;
}

/** One for each statement in the methods that `computedStoreOf` can read. */
export function computedStoresOf(classScope: Scope): VariableBinding[] {
  const bindings = attributesOf(classScope).computed.get(COMPUTED)?.bindings ?? [];
  return bindings.filter((binding) => binding.kind === "variable");
}

/** Absent until they have been asked for. */
export function knownAttributesOf(classScope: Scope): Attributes | undefined {
  return attributesByClass.get(classScope);
}

function attributesOf(classScope: Scope): Attributes {
  const known = attributesByClass.get(classScope);
  if (known) return known;
  const { createTable } = classScope.module;
  const attributes: Attributes = { storesByMethod: new Map(), assigned: createTable(), computed: createTable() };
  fillAttributes(attributes, classScope, new Map());
  attributesByClass.set(classScope, attributes);
  return attributes;
}

/** Gives every attribute a new symbol. The methods that are `known` are not searched again. */
export function fillAttributes(
  { storesByMethod, assigned, computed }: Attributes,
  classScope: Scope,
  known: ReadonlyMap<ast.FunctionDef, readonly VariableBinding[]>,
): void {
  const symbols = new Map<string, NameSymbol>();
  const symbolFor = (name: string): NameSymbol => {
    const symbol = symbols.get(name) ?? { name, scope: classScope, bindings: [], memo: undefined };
    symbols.set(name, symbol);
    return symbol;
  };
  for (const table of [storesByMethod, assigned, computed]) table.clear();
  for (const method of methodsOf(classScope)) {
    const stores =
      known.get(method)?.map((store) => ({ ...store, symbol: symbolFor(store.symbol.name), memo: undefined })) ??
      storesIn(classScope, method, symbolFor);
    storesByMethod.set(method, stores);
    for (const store of stores) store.symbol.bindings.push(store);
  }
  for (const [name, symbol] of symbols) (name === COMPUTED ? computed : assigned).set(name, symbol);
}

function methodsOf({ node, module }: Scope): ast.FunctionDef[] {
  const methods: ast.FunctionDef[] = [];
  walkBlock(node.kind === "ClassDef" ? node.body : [], module.target, {
    statement: (each) => each.kind === "FunctionDef" && each.name.text !== "" && methods.push(each),
    target: () => undefined,
  });
  return methods;
}

function storesIn(
  classScope: Scope,
  method: ast.FunctionDef,
  symbolFor: (name: string) => NameSymbol,
): VariableBinding[] {
  const bindings: VariableBinding[] = [];
  const receivers = receiversOf(method);
  // The functions that make an instance for themselves with `self = cls(…)`, as a view's `as_view` does.
  const makers: Scope[] = [];

  // Most methods assign no attribute, so a scope is only asked for on finding one.
  const search = (owner: ast.FunctionDef | ast.ClassDef, parentScope: () => Scope): void => {
    const ownScope = (): Scope => scopeOf(owner, parentScope());
    walkBlock(owner.body, classScope.module.target, {
      statement(statement) {
        if (statement.kind === "FunctionDef" || statement.kind === "ClassDef") search(statement, ownScope);
        const node = computedStoreOf(statement)?.receiver;
        if (node && receivers.includes(node.text))
          bindings.push({
            kind: "variable",
            symbol: symbolFor(COMPUTED),
            scope: ownScope(),
            node,
            statement,
            annotation: undefined,
            value: undefined,
            memo: undefined,
          });
      },
      target(node, statement, annotation, value) {
        if (node.kind === "Name" && isNewInstance(value) && method.name.text === "__new__") receivers.push(node.text);
        if (node.kind === "Name" && node.text === "self" && isCallOf(value, receivers[0])) {
          receivers.push(node.text);
          makers.push(ownScope());
        }
        if (node.kind !== "Attribute" || node.value.kind !== "Name" || !receivers.includes(node.value.text)) return;
        const name = node.name.text;
        const scope = ownScope();
        const home = lookupName(scope, node.value.text)?.scope;
        if (name === "" || (home !== scopeOf(method, classScope) && !makers.some((each) => each === home))) return;
        const symbol = symbolFor(name);
        bindings.push({ kind: "variable", symbol, scope, node, statement, annotation, value, memo: undefined });
      },
    });
  };

  if (receivers.length > 0) search(method, () => classScope);
  return bindings;
}

/** The names by which a method knows its instance or class. */
function receiversOf({ name, parameters, decorators }: ast.FunctionDef): string[] {
  const first = parameters[0];
  const receivers = first?.mode === "standard" || first?.mode === "positionalOnly" ? [first.name.text] : [];
  if (name.text === "__new__") return [...receivers, "self"];
  return decorators.some(isStaticMethodDecorator) ? [] : receivers;
}

function isCallOf(value: ast.Expression | undefined, name: string | undefined): boolean {
  return value?.kind === "Call" && value.callee.kind === "Name" && value.callee.text === name;
}

function isNewInstance(value: ast.Expression | undefined): boolean {
  return value?.kind === "Call" && value.callee.kind === "Attribute" && value.callee.name.text === "__new__";
}

function isStaticMethodDecorator(node: ast.Expression): boolean {
  const name = node.kind === "Attribute" ? node.name : node;
  return (name.kind === "Name" || name.kind === "Identifier") && name.text === "staticmethod";
}
