/** Attributes that are stored by `setattr` or through `__dict__`. Which names those can be is often plain to see. */
import { computedStoresOf } from "../../scopes/attributes";
import { type ComputedStore, computedStoreOf } from "../../scopes/computed-stores";
import { lookupName } from "../../scopes/lookup";
import type { Binding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import type { ClassInfo, Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { ownMemberNames } from "../declarations/class-members";
import { derivesFrom, shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { blockOf, outermostFunction } from "../engine/reads";
import { hooks } from "../libraries/registry";
import { indexEntries, type IndexEntry } from "../project-index/entries";
import { CALLS, COMPUTED_STORES, KEYWORDS, lastNameOf } from "../project-index/kinds";
import { subclassesOf } from "../project-index/subclasses";
import { expressionType } from "./expression-types";
import type { Member } from "./members";
import { listedStrings } from "./name-tests";
import { holderOf, reaches } from "./stores";
import { suppliedBy } from "./suppliers";

/** These pass on names that some other code has chosen, or restore those that an instance had. */
const RELAYING_METHODS = ["__setattr__", "__getattr__", "__setstate__", "__copy__", "__deepcopy__", "copy", "clone"];

export function computedAttribute(checker: Checker, receiver: Type, name: string, from: Scope): Member | undefined {
  const own = holderOf(checker, receiver);
  if (!own || own.known) return undefined;
  for (const { cls } of shapeOf(checker, own).mro) {
    if (cls.known || !cls.bodyScope || hooks().isClosed.some((hook) => hook(checker, cls))) continue;
    const stores = [...storesInMethods(cls.bodyScope, receiver), ...storesFromOutside(checker, cls, receiver, from)];
    for (const { store, scope } of stores) {
      const names = namesStored(checker, scope, store);
      const passed = names === "keywords" ? keywordSupplier(checker, own, name, scope, from) : undefined;
      if (passed) return passed;
      if (names !== "keywords" && names(name))
        return suppliedBy({ reason: "computedName", cls, sources: [{ scope, node: store.statement }] });
    }
  }
  return undefined;
}

interface PlacedStore {
  readonly store: ComputedStore;
  readonly scope: Scope;
}

function storesInMethods(classScope: Scope, reader: Type): PlacedStore[] {
  return computedStoresOf(classScope).flatMap(({ statement, scope }) => {
    const store = computedStoreOf(statement);
    const isRelayed = RELAYING_METHODS.includes(outermostFunction(scope)?.name.text ?? "");
    return store && !isRelayed && (reader.kind !== "class" || store.receiver.text !== "self") ? [{ store, scope }] : [];
  });
}

/**
 * A loop of `setattr` over an instance nearly always sets fields that its class declares. So it counts only for a class
 * that declares nothing, or when it is the class itself that is given them.
 */
function storesFromOutside(checker: Checker, cls: ClassInfo, reader: Type, from: Scope): PlacedStore[] {
  const isBare = shapeOf(checker, cls).mro.every(
    (each) => each.cls.known === "object" || declaresNothing(checker, each.cls),
  );
  return indexEntries(checker, COMPUTED_STORES, isBare ? "" : cls.name, from).flatMap(({ node, scope }) => {
    const store = computedStoreOf(node);
    const targets = store ? armsOf(expressionType(checker, scope, store.receiver)) : [];
    const isReached = targets.some((target) => (isBare || target.kind === "class") && reaches(checker, target, reader));
    return store && isReached ? [{ store, scope }] : [];
  });
}

function declaresNothing(checker: Checker, cls: ClassInfo): boolean {
  return ownMemberNames(checker, cls).every((name) => name.startsWith("__"));
}

/** Whether a name may be among those stored, or that they are the keywords that the function is given. */
type StoredNames = ((name: string) => boolean) | "keywords";

const ANY_NAME: StoredNames = () => true;

function namesStored(
  checker: Checker,
  scope: Scope,
  { statement, name, mapping, keywords }: ComputedStore,
): StoredNames {
  const block = blockOf(checker, scope);
  if (mapping) return keywords?.length ? ANY_NAME : keysOf(scope, mapping);
  if (!name) return (each) => keywords?.includes(each) ?? false;
  if (name.kind === "String") return (each) => each === name.value;
  if (name.kind !== "Name") return matchesFixedParts(checker.fileOf(scope).source.slice(name));
  if (isKnownToExist(block, statement, name.text)) return () => false;
  const loop = loopBinding(lookupName(scope, name.text)?.bindings ?? [], statement);
  return loop ? keysOf(scope, loop) : ANY_NAME;
}

/** What the nearest loop that binds the name goes through, when the name is its item or its item's key. */
function loopBinding(bindings: readonly Binding[], store: ast.Statement): ast.Expression | undefined {
  const binding = bindings.findLast(({ node }) => node.start < store.start);
  const loop = binding?.kind === "variable" ? binding.statement : undefined;
  if (loop?.kind !== "For" || store.end > loop.end) return undefined;
  const { target, iterable } = loop;
  const callee = iterable.kind === "Call" && iterable.callee.kind === "Attribute" ? iterable.callee : undefined;
  if (target === binding?.node) return callee?.name.text === "keys" ? callee.value : iterable;
  const isKey = target.kind === "Tuple" && target.elements[0] === binding?.node && callee?.name.text === "items";
  return isKey ? callee.value : undefined;
}

function keysOf(scope: Scope, collection: ast.Expression): StoredNames {
  const listed = listedStrings(scope, collection);
  if (listed) return (name) => listed.includes(name);
  const bindings = collection.kind === "Name" ? (lookupName(scope, collection.text)?.bindings ?? []) : [];
  const [only, second] = bindings;
  return only?.kind === "parameter" && only.node.mode === "keywords" && !second ? "keywords" : ANY_NAME;
}

/** `f"on_{event}"`, `"on_" + event` and `"on_%s" % event` give only names that start so. */
function matchesFixedParts(text: string): StoredNames {
  const prefix = /^f?["'](\w*)/.exec(text)?.[1] ?? "";
  return (name) => name.startsWith(prefix);
}

/** Whether the store is reached only after `hasattr` has found the name, or `getattr` has read it without a default. */
function isKnownToExist(block: ast.Block, store: ast.Statement, variable: string): boolean {
  const looksUp = (node: ast.Node, callee: string): boolean =>
    node.kind === "Call" &&
    lastNameOf(node.callee) === callee &&
    node.args.length === 2 &&
    node.args[1]?.value.kind === "Name" &&
    node.args[1].value.text === variable;
  const requires = (test: ast.Expression): boolean =>
    looksUp(test, "hasattr") || (test.kind === "Logical" && test.operator === "and" && test.operands.some(requires));
  const refusesOthers = (statement: ast.Statement): boolean =>
    statement.kind === "If" &&
    statement.branches.some(
      ({ test, body }) =>
        test.kind === "Unary" &&
        looksUp(test.operand, "hasattr") &&
        ["Raise", "Continue", "Return"].includes(body.at(-1)?.kind ?? ""),
    );
  const top = block.find(({ start, end }) => start <= store.start && store.end <= end);
  if (!top) return false;
  let isKnown = pathTo(top, store.start).some((node) => node.kind === "IfBranch" && requires(node.test));
  for (const statement of block.slice(0, block.indexOf(top) + 1)) {
    forEachNode(statement, (node) => {
      if (node.end <= store.start) isKnown ||= looksUp(node, "getattr") || (node.kind === "If" && refusesOthers(node));
    });
  }
  return isKnown;
}

/** `scope` is that of the method that copies its keywords. */
function keywordSupplier(
  checker: Checker,
  cls: ClassInfo,
  name: string,
  scope: Scope,
  from: Scope,
): Member | undefined {
  const method = outermostFunction(scope)?.name.text ?? "";
  const supplied = (reason: "keyword" | "computedName", entry?: IndexEntry<ast.Node>): Member =>
    suppliedBy({ reason, cls, sources: entry ? [entry] : [{ scope, node: scope.node }] });
  // A keyword may come by way of a subclass's constructor or a factory, so any call that passes it counts.
  const [passed] = indexEntries(checker, KEYWORDS, name, from);
  if (passed) return supplied("keyword", passed);
  // The calls that a library makes of its own classes are not in the index.
  if (checker.fileOf(cls.outerScope).origin !== "workspace") return supplied("computedName");
  const callees = method === "__init__" ? [cls, ...subclassesOf(checker, cls)].map((each) => each.name) : [method];
  const calls = [...callees, ...(method === "__init__" ? ["cls"] : [])]
    .flatMap((callee) => indexEntries(checker, CALLS, callee, from))
    .filter((call) => lastNameOf(call.node.callee) !== "cls" || isInClassOf(checker, call, cls));
  const unpacking = calls.find(({ node }) => node.args.some(({ star }) => star === "**"));
  return unpacking || calls.length === 0 ? supplied("computedName", unpacking) : undefined;
}

function isInClassOf(checker: Checker, { node, scope }: IndexEntry<ast.Call>, cls: ClassInfo): boolean {
  const called = holderOf(checker, expressionType(checker, scope, node.callee));
  return called !== undefined && (derivesFrom(checker, cls, called) || derivesFrom(checker, called, cls));
}
