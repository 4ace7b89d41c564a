/** Attributes that a class or a module is given by `setattr`, or through its `__dict__`. */
import { computedStoresOf } from "../../scopes/attributes";
import { type ComputedStore, computedStoreOf } from "../../scopes/computed-stores";
import type { Scope } from "../../scopes/scope";
import { walkBlock } from "../../scopes/statements";
import type * as ast from "../../syntax/tree";
import { type ClassInfo, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { findMember, ownMemberNames } from "../declarations/class-members";
import { derivesFrom, shapeOf } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import type { Checker } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import { innerScopeOf, outermostFunction, statementsOf } from "../engine/reads";
import { hooks } from "../libraries/registry";
import { fileEntries, indexEntries, type IndexEntry } from "../project-index/entries";
import { CALLS, COMPUTED_STORES, KEYWORDS, lastNameOf } from "../project-index/kinds";
import { subclassesOf } from "../project-index/subclasses";
import { expressionType } from "./expression-types";
import type { Member } from "./members";
import { namesStored } from "./stored-names";
import { holderOf, reaches } from "./stores";
import { suppliedBy } from "./suppliers";

/** These pass on names that some other code has chosen, or restore those that an instance had. */
const RELAYING_METHODS = ["__setattr__", "__getattr__", "__setstate__", "__copy__", "__deepcopy__", "copy", "clone"];

export function computedAttribute(checker: Checker, receiver: Type, name: string, from: Scope): Member | undefined {
  const own = holderOf(checker, receiver);
  if (!own || own.known) return undefined;
  for (const { cls } of shapeOf(checker, own).mro) {
    if (cls.known || !cls.bodyScope || hooks().isClosed.some((hook) => hook(checker, cls))) continue;
    const stores = [
      ...storesInMethods(cls.bodyScope, receiver),
      ...storesOnClass(checker, cls, receiver, from),
      ...(cls === own ? storesOnEmptyClass(checker, cls, receiver, from) : []),
      ...storesByMakers(checker, cls),
      ...(cls === own ? storesInNamespace(checker, cls) : []),
    ];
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

/** `setattr(Class, name, …)`, anywhere in the project or beside a library's class. */
function storesOnClass(checker: Checker, cls: ClassInfo, reader: Type, from: Scope): PlacedStore[] {
  const isInstalled = checker.fileOf(cls.outerScope).origin === "library";
  const beside = isInstalled ? fileEntries(checker, COMPUTED_STORES, cls.name, cls.outerScope) : [];
  return placed([...beside, ...indexEntries(checker, COMPUTED_STORES, cls.name, from)]).filter((store) =>
    targetsOf(checker, store).some((target) => target.kind === "class" && reaches(checker, target, reader)),
  );
}

/**
 * A loop of `setattr` over an instance nearly always sets fields that its class declares. So it counts only for a class
 * that declares nothing, in that class's file or in the one at hand.
 */
function storesOnEmptyClass(checker: Checker, cls: ClassInfo, reader: Type, from: Scope): PlacedStore[] {
  const { mro } = shapeOf(checker, cls);
  if (!mro.every((each) => each.cls.known === "object" || declaresNothing(checker, each.cls))) return [];
  return [...new Set([cls.outerScope.module, from.module])]
    .flatMap((module) => storesInFile(checker, module))
    .filter((store) =>
      targetsOf(checker, store).some((target) => isDynamic(target) || reaches(checker, target, reader)),
    );
}

function targetsOf(checker: Checker, { store, scope }: PlacedStore): readonly Type[] {
  return armsOf(expressionType(checker, scope, store.receiver));
}

/** What class decorators, and the project's own metaclasses, store on the classes that they are handed. */
function storesByMakers(checker: Checker, cls: ClassInfo): PlacedStore[] {
  const { metaclass } = shapeOf(checker, cls);
  const metaclasses = metaclass?.kind === "instance" ? shapeOf(checker, metaclass.cls).mro : [];
  const decorators = (cls.node.kind === "ClassDef" ? cls.node.decorators : []).flatMap((decorator) => {
    const callee = decorator.kind === "Call" ? decorator.callee : decorator;
    const meaning = meaningOf(checker, cls.outerScope, callee);
    if (meaning.kind === "function") return [meaning.binding];
    const method = expressionType(checker, cls.outerScope, callee);
    return method.kind === "function" && method.definition ? [method.definition.binding] : [];
  });
  const ownMetaclasses = metaclasses
    .map((each) => ({ node: each.cls.node, scope: each.cls.outerScope }))
    .filter(({ scope }) => checker.fileOf(scope).origin === "workspace");
  return [...ownMetaclasses, ...decorators]
    .filter(({ scope }) => !checker.fileOf(scope).isStub)
    .flatMap((maker) =>
      storesInFile(checker, maker.scope).filter(
        ({ store: { statement } }) => maker.node.start <= statement.start && statement.end <= maker.node.end,
      ),
    );
}

/** `namespace[name] = …` in the `__new__` of one of the project's metaclasses. */
function storesInNamespace(checker: Checker, cls: ClassInfo): PlacedStore[] {
  const { metaclass } = shapeOf(checker, cls);
  const method =
    metaclass?.kind === "instance" ? findMember(checker, metaclass.cls, "__new__")?.symbol?.bindings.at(-1) : undefined;
  if (method?.kind !== "function" || checker.fileOf(method.scope).origin !== "workspace") return [];
  const [, , , namespace] = method.node.parameters;
  const scope = innerScopeOf(checker, method);
  const stores: PlacedStore[] = [];
  const visit = (statement: ast.Statement): void => {
    const target = statement.kind === "Assign" ? statement.targets[0] : undefined;
    if (target?.kind === "Subscript" && target.value.kind === "Name" && target.value.text === namespace?.name.text)
      stores.push({ store: { statement, receiver: target.value, name: target.index }, scope });
  };
  walkBlock(statementsOf(checker, method), scope.module.target, { statement: visit, target: () => undefined });
  return stores;
}

function storesInFile(checker: Checker, from: Scope): PlacedStore[] {
  return placed(fileEntries(checker, COMPUTED_STORES, "", from));
}

function placed(entries: readonly IndexEntry<ast.Statement>[]): PlacedStore[] {
  return entries.flatMap(({ node, scope }) => {
    const store = computedStoreOf(node);
    return store ? [{ store, scope }] : [];
  });
}

/** What a module gives itself through `globals()`, or by `setattr` on its entry in `sys.modules`. */
export function computedModuleAttribute(checker: Checker, file: SourceFile, name: string): Member | undefined {
  const found = storesInFile(checker, file.scope).find(({ store, scope }) => {
    const { receiver } = store;
    const isOwn =
      receiver.text === "globals" || isInstanceOf(expressionType(checker, scope, receiver), "types.ModuleType");
    const names = isOwn ? namesStored(checker, scope, store) : undefined;
    return names === "keywords" || names?.(name);
  });
  return (
    found && suppliedBy({ reason: "computedName", sources: [{ scope: found.scope, node: found.store.statement }] })
  );
}

function declaresNothing(checker: Checker, cls: ClassInfo): boolean {
  return ownMemberNames(checker, cls).every((name) => name.startsWith("__"));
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
