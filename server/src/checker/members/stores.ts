/** Attributes that code outside a class assigns: on an instance, on the class, on a function or on a module. */
import type { NameSymbol, Scope, VariableBinding } from "../../scopes/scope";
import { statementAround } from "../../scopes/statements";
import type * as ast from "../../syntax/tree";
import { type ClassInfo, isDynamic, isInstanceOf, signaturesOf, type Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { type ClassMember, synthesizedMember } from "../declarations/class-members";
import { derivesFrom } from "../declarations/classes";
import { annotationOf } from "../declarations/symbols";
import type { Checker } from "../engine/checker";
import { indexEntries, type IndexEntry } from "../project-index/entries";
import { STORES } from "../project-index/kinds";
import { runtimeInstance, upperBoundOf } from "../relations/runtime-class";
import { assignedType } from "../summaries/summaries";
import { oneOf } from "./alternatives";
import { bindMember } from "./bind-member";
import { expressionType } from "./expression-types";
import type { Member } from "./members";
import { takesNewAttributes } from "./new-attributes";
import { suppliedBy } from "./suppliers";

export interface Store {
  /** The assignment, as if it were one of a class's own. For a call of `setattr`, its node is made up. */
  readonly binding: VariableBinding & { readonly node: ast.Attribute };
  /** The assignment's target, or the name that `setattr` is given. */
  readonly node: ast.Node;
  readonly scope: Scope;
}

const storesByNode = new WeakMap<ast.Node, Store>();

export function storeOf({ node, scope }: IndexEntry<ast.Attribute | ast.Call>, name: string): Store {
  const known = storesByNode.get(node);
  if (known) return known;
  const statement = statementAround(node, scope);
  const [receiver = node, quoted = node, given] = node.kind === "Call" ? node.args.map(({ value }) => value) : [];
  const { start, end } = quoted;
  const target: ast.Attribute =
    node.kind === "Attribute"
      ? node
      : { kind: "Attribute", start, end, value: receiver, name: { kind: "Identifier", start, end, text: name } };
  const isAnnotated = statement.kind === "AnnotatedAssign" && statement.target === node;
  const isWhole = isAnnotated || (statement.kind === "Assign" && statement.targets.includes(node));
  const symbol: NameSymbol = { name, scope, bindings: [], memo: undefined };
  const annotation = isAnnotated ? statement.annotation : undefined;
  const value = isWhole ? statement.value : given;
  const binding = { kind: "variable", symbol, scope, node: target, statement, annotation, value } as const;
  symbol.bindings.push(binding);
  const store = { binding, node: node.kind === "Call" ? quoted : node.name, scope };
  storesByNode.set(node, store);
  return store;
}

/** The values that the attribute may be stored on. */
export function receiversOf(checker: Checker, { binding, scope }: Store): Type[] {
  const type = expressionType(checker, scope, binding.node.value);
  return armsOf(withoutNone(type)).flatMap((arm) => (arm.kind === "intersection" ? arm.parts : [arm]));
}

export function storedType(checker: Checker, { binding, node, scope }: Store): Type {
  const declared = binding.annotation && annotationOf(checker, binding).type;
  if (declared) return declared;
  return node === binding.node.name || !binding.value
    ? assignedType(checker, binding)
    : expressionType(checker, scope, binding.value);
}

export function storesNamed(checker: Checker, name: string, from: Scope): Store[] {
  return indexEntries(checker, STORES, name, from).map((entry) => storeOf(entry, name));
}

/** The class that holds what is stored on the value, or whose instance does. */
export function holderOf(checker: Checker, value: Type): ClassInfo | undefined {
  const inner = upperBoundOf(checker, value.kind === "class" ? value.instance : value);
  const cls = inner.kind === "instance" ? inner.cls : undefined;
  return cls?.known === "object" || cls?.known === "type" ? undefined : cls;
}

/** Whether what is stored on `target` may be read from `reader`. */
export function reaches(checker: Checker, target: Type, reader: Type): boolean {
  if (reader.kind === "module") return target === reader;
  if (reader.kind === "function" || reader.kind === "overloaded") {
    if (target.kind !== "function" && target.kind !== "overloaded") return false;
    const [stored, read] = [target, reader].map((each) => signaturesOf(each)[0]?.definition);
    return !stored || !read || stored === read;
  }
  const [owner, cls] = [holderOf(checker, target), holderOf(checker, reader)];
  return !!owner && !!cls && derivesFrom(checker, cls, owner) && (target.kind === "class" || reader.kind !== "class");
}

/** Whether nothing says what kind of value the attribute is stored on. */
export function hasUnknownReceiver(checker: Checker, store: Store): boolean {
  return receiversOf(checker, store).some((receiver) => {
    const inner = upperBoundOf(checker, receiver.kind === "class" ? receiver.instance : receiver);
    return isDynamic(inner) || isInstanceOf(inner, "type") || (inner !== receiver && isInstanceOf(inner, "object"));
  });
}

export function storedAttribute(checker: Checker, reader: Type, name: string, from: Scope): Member | undefined {
  if (!takesNewAttributes(checker, reader) && !isOfOwnClass(checker, reader)) return undefined;
  const found = storesNamed(checker, name, from).flatMap((store) => {
    const target = receiversOf(checker, store).find((receiver) => reaches(checker, receiver, reader));
    return target ? [{ store, target }] : [];
  });
  if (found.length === 0) return undefined;
  const view = runtimeInstance(checker, reader);
  const types = found.map(({ store, target }) => {
    const type = storedType(checker, store);
    const owner = target.kind === "class" && reader.kind !== "class" ? holderOf(checker, target) : undefined;
    // What is put on a class binds as if its body had defined it.
    return owner && view ? bindMember(checker, synthesizedMember(owner, name, type), view, reader).type : type;
  });
  // Where it is first set to `None` from outside, that only makes room for it.
  const filled = types.filter(({ kind }) => kind !== "none");
  const type = oneOf(checker, filled);
  const stores = found.map(({ store }) => store);
  const declaration = declarationFor(checker, name, type, found);
  return {
    ...suppliedBy({ reason: "stored", sources: stores, bindings: stores.map(({ binding }) => binding) }, type),
    declaration,
  };
}

/** Such a class can be given attributes even when its instances cannot. */
function isOfOwnClass(checker: Checker, value: Type): boolean {
  return holderOf(checker, value)?.known === "";
}

/** It belongs to the furthest ancestor that it is stored on, so that every reader names the same member. */
function declarationFor(
  checker: Checker,
  name: string,
  type: Type,
  found: readonly { store: Store; target: Type }[],
): ClassMember | undefined {
  const [first, ...others] = found.flatMap(({ target }) => holderOf(checker, target) ?? []);
  if (!first) return undefined;
  const owner = others.reduce((furthest, cls) => (derivesFrom(checker, furthest, cls) ? cls : furthest), first);
  const bindings = found.map(({ store }) => store.binding);
  const attribute = { name, scope: owner.bodyScope ?? owner.outerScope, bindings };
  const storage = found.some(({ target }) => target.kind === "class") ? "class" : "instance";
  return synthesizedMember(owner, name, type, { attribute, storage, isDeclared: false });
}

/** A module or a `def` is rarely at the other end of such a store, unless a decorator took it there. */
export function storedOnUnknown(checker: Checker, reader: Type, name: string, from: Scope): Member | undefined {
  const isDefined = reader.kind === "module" || (reader.kind === "function" && reader.definition !== undefined);
  if (isDefined || !takesNewAttributes(checker, reader)) return undefined;
  const store = storesNamed(checker, name, from).find((each) => hasUnknownReceiver(checker, each));
  return store && suppliedBy({ reason: "storedOnUnknown", sources: [store] });
}
