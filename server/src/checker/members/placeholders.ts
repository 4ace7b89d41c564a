/**
 * An unannotated `None` often only holds a place for what a subclass or some set-up code will put there. It is no arm
 * of the type where every subclass replaces it, or where something fills it and nothing tests for it.
 */
import { assignedAttributes } from "../../scopes/attributes";
import type { Binding, NameSymbol, Scope } from "../../scopes/scope";
import { isNoneBinding } from "../../scopes/store-traits";
import type * as ast from "../../syntax/tree";
import { NEVER, NONE, UNKNOWN } from "../../types/create";
import { type ClassInfo, isInstanceOf, type Type } from "../../types/type";
import { isGuess } from "../../types/union";
import { type ClassMember, findMember, ownMember } from "../declarations/class-members";
import { classOfScope, defaultInstance, derivesFrom, shapeOf } from "../declarations/classes";
import { locationOf } from "../declarations/imports";
import { bindingType } from "../declarations/symbols";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { loadModule, statementsOf } from "../engine/reads";
import { fileEntries } from "../project-index/entries";
import { TESTS } from "../project-index/kinds";
import { subclassesOf } from "../project-index/subclasses";
import { oneOf } from "./alternatives";
import { bindMember } from "./bind-member";
import { computedAttribute } from "./computed-names";
import { hasUnknownReceiver, holderOf, receiversOf, type Store, storedType, storesNamed } from "./stores";

export type Replacement = "byConstructor" | "bySubclasses" | "bySetUp";

interface Filling {
  /** What code other than the variable's own class or module puts there. */
  readonly type: Type;
  /** Why the initial `None` is never seen. Absent when it may be. */
  readonly replaced: Replacement | undefined;
}

/** The bindings that only hold the place: a class's or a module's own `None`, or an attribute's when it is all there is. */
function placeholderBindings(symbol: NameSymbol | undefined, attribute?: NameSymbol): readonly Binding[] {
  const first = (symbol ?? attribute)?.bindings[0];
  if (!first || !isNoneBinding(first)) return [];
  const initial = symbol?.bindings.filter(({ scope }) => scope === symbol.scope) ?? [];
  const all = [...(symbol?.bindings ?? []), ...(attribute?.bindings ?? [])];
  if (all.every(isNoneBinding)) return all;
  return initial.every(isNoneBinding) ? initial : [];
}

const FILLING = defineQuery(
  (checker, symbol: NameSymbol): Filling =>
    symbol.scope.kind === "class" ? fillingOfMember(checker, symbol) : fillingOfVariable(checker, symbol),
  (): Filling => ({ type: UNKNOWN, replaced: "bySetUp" }),
  (before, after) => before.replaced === after.replaced && before.type === after.type,
);

function fillingOf(
  checker: Checker,
  symbol: NameSymbol | undefined,
  attribute: NameSymbol | undefined,
): Filling | undefined {
  const variable = symbol ?? attribute;
  const isShared = variable?.scope.kind === "class" || variable?.scope.kind === "module";
  return isShared && placeholderBindings(symbol, attribute).length > 0
    ? checker.ask(FILLING, variable.scope, variable)
    : undefined;
}

/** Why the `None` that a variable starts as is left out of its type, if it is. */
export function replacementOf(
  checker: Checker,
  symbol: NameSymbol | undefined,
  attribute?: NameSymbol,
): Replacement | undefined {
  return fillingOf(checker, symbol, attribute)?.replaced;
}

/** The types that a variable may hold, if it starts as a placeholder. `attribute` is what a class's methods assign to it. */
export function typesWithPlaceholder(
  checker: Checker,
  symbol: NameSymbol | undefined,
  attribute?: NameSymbol,
): Type[] | undefined {
  const filling = fillingOf(checker, symbol, attribute);
  if (!filling) return undefined;
  const { type, replaced } = filling;
  const placeholders = placeholderBindings(symbol, attribute);
  const others = [...(symbol?.bindings ?? []), ...(attribute?.bindings ?? [])]
    .filter((binding) => !placeholders.includes(binding))
    .map((binding) => bindingType(checker, binding));
  const filled = type.kind === "never" ? [] : [type];
  // As part of a guess, a `None` that the code itself tests for would never be reported.
  if (!replaced) return [NONE, ...others, ...filled.map((each) => (isGuess(each) ? UNKNOWN : each))];
  return others.some(({ kind }) => kind !== "never") || filled.length > 0 ? [...others, ...filled] : [UNKNOWN];
}

function fillingOfMember(checker: Checker, { name, scope }: NameSymbol): Filling {
  const cls = classOfScope(checker, scope);
  const assigned = assignedAttributes(scope).get(name)?.bindings ?? [];
  const isFilledWithin = !assigned.every(isNoneBinding);
  if (isFilledWithin && isSetByConstructor(checker, scope, assigned)) return { type: NEVER, replaced: "byConstructor" };
  if (isFilledWithin) return { type: NEVER, replaced: isTested(checker, name, [scope]) ? undefined : "bySetUp" };
  // A library's class is the same for every project.
  if (checker.fileOf(scope).origin !== "workspace") return { type: NEVER, replaced: undefined };

  const subclasses = subclassesOf(checker, cls);
  const relatives = new Set([cls, ...subclasses].flatMap((each) => shapeOf(checker, each).mro.map((base) => base.cls)));
  const members = [...relatives].flatMap((each) => ownMember(checker, each, name) ?? []).filter(fills);
  const named = storesNamed(checker, name, scope).filter(({ binding }) => !isNoneBinding(binding));
  const stores = named.filter((store) => isStoredOnRelative(checker, store, cls));
  const types = [
    ...members.map((each) => typeOnInstance(checker, each)),
    ...stores.map((each) => storedType(checker, each)),
  ];
  const isFilled =
    types.length > 0 ||
    named.some((store) => hasUnknownReceiver(checker, store)) ||
    computedAttribute(checker, defaultInstance(checker, cls), name, scope) !== undefined;
  if (!isFilled) return { type: NEVER, replaced: undefined };

  const type = oneOf(checker, types);
  if (isReplacedByAll(checker, name, subclasses)) return { type, replaced: "bySubclasses" };
  return { type, replaced: isTested(checker, name, [scope]) ? undefined : "bySetUp" };
}

function fills({ symbol, attribute }: ClassMember): boolean {
  return [symbol, attribute].some((each) => each && !each.bindings.every(isNoneBinding));
}

function typeOnInstance(checker: Checker, member: ClassMember): Type {
  const instance = defaultInstance(checker, member.owner);
  return instance.kind === "instance" ? bindMember(checker, member, instance, instance).type : UNKNOWN;
}

function isStoredOnRelative(checker: Checker, store: Store, cls: ClassInfo): boolean {
  return receiversOf(checker, store).some((receiver) => {
    const holder = holderOf(checker, receiver);
    return holder && (derivesFrom(checker, holder, cls) || derivesFrom(checker, cls, holder));
  });
}

/** A subclass that has subclasses of its own may leave it to them. */
function isReplacedByAll(checker: Checker, name: string, subclasses: readonly ClassInfo[]): boolean {
  const parents = new Set(subclasses.flatMap((each) => shapeOf(checker, each).bases.map((base) => base.cls)));
  const replaces = (cls: ClassInfo): boolean => {
    const member = findMember(checker, cls, name);
    return member !== undefined && fills(member);
  };
  return subclasses.length > 0 && subclasses.every((each) => parents.has(each) || replaces(each));
}

function isSetByConstructor(checker: Checker, classScope: Scope, assigned: readonly Binding[]): boolean {
  const statements = new Set(assigned.map((binding) => binding.kind === "variable" && binding.statement));
  const alwaysSets = (block: ast.Block): boolean =>
    block.some((statement) =>
      statement.kind === "If"
        ? statement.branches.every(({ body }) => alwaysSets(body)) && alwaysSets(statement.orElse)
        : statement.kind === "Raise" || statements.has(statement),
    );
  const constructor = classScope.symbols.get("__init__")?.bindings.at(-1);
  return constructor?.kind === "function" && alwaysSets(statementsOf(checker, constructor));
}

function fillingOfVariable(checker: Checker, { name, scope, bindings }: NameSymbol): Filling {
  const isFilledWithin = !bindings.every(isNoneBinding);
  const isOwn = checker.fileOf(scope).origin === "workspace";
  const stores = (isFilledWithin || !isOwn ? [] : storesNamed(checker, name, scope)).filter(
    (store) =>
      !isNoneBinding(store.binding) && receiversOf(checker, store).some((each) => mayBeModule(checker, each, scope)),
  );
  if (!isFilledWithin && stores.length === 0) return { type: NEVER, replaced: undefined };
  const types = stores.map((store) => storedType(checker, store));
  const isSeen = isTested(checker, name, [scope, ...stores.map((store) => store.scope)]);
  return { type: isFilledWithin ? NEVER : oneOf(checker, types), replaced: isSeen ? undefined : "bySetUp" };
}

/** A plain `ModuleType` is what `sys.modules` gives. */
function mayBeModule(checker: Checker, value: Type, scope: Scope): boolean {
  if (value.kind !== "module") return isInstanceOf(value, "types.ModuleType");
  return loadModule(checker, locationOf(value))?.scope === scope;
}

/** Whether code in the files of these scopes shows, by testing the variable, that it may be found empty. */
function isTested(checker: Checker, name: string, scopes: readonly Scope[]): boolean {
  const isMember = scopes[0]?.kind === "class";
  return scopes.some((scope) =>
    fileEntries(checker, TESTS, name, scope).some(({ node }) => !isMember || node.kind === "Attribute"),
  );
}
