/** The attributes that a class's methods assign through `self` or `cls`. */

import type * as ast from "../syntax/tree";
import { scopeOf } from "./binder";
import { computedStoreOf } from "./computed-stores";
import { lookupName } from "./lookup";
import type { NameSymbol, Scope, VariableBinding } from "./scope";
import { walkBlock } from "./statements";

interface Attributes {
  readonly classScope: Scope;
  /** In written order. */
  readonly bindingsByMethod: Map<ast.FunctionDef, VariableBinding[]>;
  /** Those with a binding, in the order of their first ones. */
  readonly assigned: Map<string, NameSymbol>;
  /** Also those that an edit took away, so that undoing it brings back the same symbol. */
  readonly symbols: Map<string, NameSymbol>;
}

/** Stands for the attributes that `setattr` or `__dict__` gives computed names, and is never among the assigned. */
const COMPUTED = "*";

const attributesByClass = new WeakMap<Scope, Attributes>();

export function assignedAttributes(classScope: Scope): ReadonlyMap<string, NameSymbol> {
  const known = attributesByClass.get(classScope);
  if (known !== undefined) return known.assigned;
  const attributes: Attributes = { classScope, bindingsByMethod: new Map(), assigned: new Map(), symbols: new Map() };
  for (const method of methodsOf(classScope)) attributes.bindingsByMethod.set(method, collect(attributes, method));
  distribute(attributes);
  attributesByClass.set(classScope, attributes);
  return attributes.assigned;
}

/** One for each statement in the methods that `computedStoreOf` can read. */
export function computedStoresOf(classScope: Scope): VariableBinding[] {
  assignedAttributes(classScope);
  const bindings = attributesByClass.get(classScope)?.symbols.get(COMPUTED)?.bindings ?? [];
  return bindings.filter((binding) => binding.kind === "variable");
}

/** Replaces the bindings of a method whose body has been replaced and rebound. The symbols stay the same objects. */
export function refreshAttributes(
  classScope: Scope,
  method: ast.FunctionDef,
): { removed: VariableBinding[]; added: VariableBinding[] } {
  const attributes = attributesByClass.get(classScope);
  const removed = attributes?.bindingsByMethod.get(method);
  if (attributes === undefined || removed === undefined) return { removed: [], added: [] };
  const added = collect(attributes, method);
  attributes.bindingsByMethod.set(method, added);
  distribute(attributes);
  return { removed, added: [...added] };
}

function distribute({ bindingsByMethod, assigned, symbols }: Attributes): void {
  for (const symbol of symbols.values()) symbol.bindings = [];
  assigned.clear();
  for (const bindings of bindingsByMethod.values()) {
    for (const binding of bindings) {
      binding.symbol.bindings.push(binding);
      if (binding.symbol.name !== COMPUTED) assigned.set(binding.symbol.name, binding.symbol);
    }
  }
}

function methodsOf(classScope: Scope): ast.FunctionDef[] {
  const methods: ast.FunctionDef[] = [];
  for (const symbol of classScope.symbols.values()) {
    for (const binding of symbol.bindings) if (binding.kind === "function") methods.push(binding.node);
  }
  return methods.sort((a, b) => a.start - b.start);
}

function collect({ classScope, symbols }: Attributes, method: ast.FunctionDef): VariableBinding[] {
  const bindings: VariableBinding[] = [];
  const receivers = receiversOf(method);
  // The functions that make an instance for themselves with `self = cls(…)`, as a view's `as_view` does.
  const makers: Scope[] = [];
  const symbolFor = (name: string): NameSymbol => {
    const symbol = symbols.get(name) ?? { name, scope: classScope, bindings: [], memo: undefined };
    symbols.set(name, symbol);
    return symbol;
  };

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
