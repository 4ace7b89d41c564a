/** The items that a TypedDict class declares. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NEVER, nominalInstance, UNKNOWN } from "../../types/create";
import { nextId } from "../../types/intern";
import { substitute } from "../../types/substitute";
import type { ClassInfo, InstanceType, Type } from "../../types/type";
import { unionOf } from "../../types/union";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { annotationContext, hasQualifier, qualifiedAnnotation, type QualifiedType } from "./annotations";
import { booleanValue, keywordArgument, positionalArguments } from "./call-syntax";
import { argumentsOf, baseContext, shapeOf } from "./classes";
import { annotationOf, declaredBinding } from "./symbols";

export interface TypedDictItem {
  readonly type: Type;
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
  /** Where the key is written. */
  readonly scope: Scope;
  readonly node: ast.Node;
}

export interface TypedDictShape {
  readonly items: ReadonlyMap<string, TypedDictItem>;
  /** What any other key holds: `Never` when it is closed, and absent when it is open. */
  readonly extra: TypedDictItem | undefined;
  /** It stands for some of another TypedDict's items, so a value that does not mention a key leaves that key alone. */
  readonly isPartial?: boolean;
}

const EMPTY: TypedDictShape = { items: new Map(), extra: undefined };
const SHAPE = defineQuery(computeShape, () => EMPTY);

/** The items of a TypedDict instance, or nothing for any other type. */
export function typedDictShape(checker: Checker, type: Type): TypedDictShape | undefined {
  if (type.kind !== "instance" || !shapeOf(checker, type.cls).isTypedDict) return undefined;
  const shape = checker.ask(SHAPE, type.cls.outerScope, type.cls);
  return type.args.length === 0 ? shape : applied(checker, shape, type);
}

function applied(
  checker: Checker,
  { items, extra, isPartial }: TypedDictShape,
  instance: InstanceType,
): TypedDictShape {
  const substitution = argumentsOf(checker, instance);
  const apply = (item: TypedDictItem): TypedDictItem => ({ ...item, type: substitute(item.type, substitution) });
  return {
    items: new Map([...items].map(([key, item]) => [key, apply(item)])),
    extra: extra && apply(extra),
    isPartial,
  };
}

const wholeOf = new WeakMap<ClassInfo, ClassInfo>();

const PARTIAL = defineQuery(partialClass, partialClass);

function partialClass(_: Checker, cls: ClassInfo): ClassInfo {
  const name = `Partial[${cls.name}]`;
  const partial = {
    ...cls,
    id: nextId(),
    youth: nextId(),
    name,
    fullName: name,
    derived: undefined,
    memo: undefined,
    plain: undefined,
    literals: undefined,
    self: undefined,
  };
  wholeOf.set(partial, cls);
  return partial;
}

/** What `update` takes: any of the TypedDict's items, apart from those that are read-only. */
export function partialOf(checker: Checker, { cls, args }: InstanceType): InstanceType {
  return nominalInstance(checker.ask(PARTIAL, cls.outerScope, cls), args);
}

function partialShape({ items, extra }: TypedDictShape): TypedDictShape {
  const loosen = (item: TypedDictItem): TypedDictItem => ({
    ...item,
    type: item.isReadOnly ? NEVER : item.type,
    isRequired: false,
    isReadOnly: true,
  });
  return {
    items: new Map([...items].map(([key, item]) => [key, loosen(item)])),
    extra: extra && loosen(extra),
    isPartial: true,
  };
}

function computeShape(checker: Checker, cls: ClassInfo): TypedDictShape {
  const whole = wholeOf.get(cls);
  if (whole) return partialShape(checker.ask(SHAPE, whole.outerScope, whole));
  const inherited = shapeOf(checker, cls).bases.flatMap((base) => typedDictShape(checker, base) ?? []);
  const own = ownTypedDictShape(checker, cls);
  const items = new Map(inherited.flatMap((shape) => [...shape.items]));
  // Of two bases that declare a key, the first is the one that the others are held to.
  for (const shape of [...inherited.toReversed(), own]) for (const [key, item] of shape.items) items.set(key, item);
  const unseen = shapeOf(checker, cls).hasUnknownBase
    ? itemOf({ type: UNKNOWN, qualifiers: [] }, false, cls.outerScope, cls.node)
    : undefined;
  return { items, extra: own.extra ?? inherited.find((shape) => shape.extra)?.extra ?? unseen };
}

function itemOf(annotation: QualifiedType, isTotal: boolean, scope: Scope, node: ast.Node): TypedDictItem {
  return {
    type: annotation.type ?? UNKNOWN,
    isRequired: hasQualifier(annotation, "Required") || (isTotal && !hasQualifier(annotation, "NotRequired")),
    isReadOnly: hasQualifier(annotation, "ReadOnly"),
    scope,
    node,
  };
}

export const TYPED_DICT_KEYWORDS: readonly string[] = ["total", "closed", "extra_items"];

/** What the class or call itself says, leaving out what it inherits. */
export function ownTypedDictShape(checker: Checker, cls: ClassInfo): TypedDictShape {
  const { node, outerScope, bodyScope } = cls;
  const isTotal = booleanValue(keywordArgument(node.args, "total")) ?? true;
  const items = new Map<string, TypedDictItem>();
  for (const [key, symbol] of bodyScope?.symbols ?? []) {
    const binding = declaredBinding(symbol);
    if (binding?.kind === "variable")
      items.set(key, itemOf(annotationOf(checker, binding), isTotal, binding.scope, binding.node));
  }
  const fields = node.kind === "Call" ? positionalArguments(node.args)[1] : undefined;
  for (const { key, value } of fields?.kind === "Dict" ? fields.entries : []) {
    if (key?.kind === "String")
      items.set(
        key.value,
        itemOf(qualifiedAnnotation(annotationContext(checker, outerScope), value), isTotal, outerScope, key),
      );
  }
  // Until Python 3.13, the call could also list its items as keywords.
  for (const { name, value } of node.kind === "Call" && !fields ? node.args : []) {
    if (name && !TYPED_DICT_KEYWORDS.includes(name.text))
      items.set(
        name.text,
        itemOf(qualifiedAnnotation(annotationContext(checker, outerScope), value), isTotal, outerScope, name),
      );
  }
  const extraItems = keywordArgument(node.args, "extra_items");
  const isClosed = booleanValue(keywordArgument(node.args, "closed")) === true;
  const extra = extraItems
    ? qualifiedAnnotation(baseContext(checker, cls), extraItems)
    : isClosed
      ? { type: NEVER, qualifiers: [] }
      : undefined;
  return { items, extra: extra && { ...itemOf(extra, false, outerScope, extraItems ?? node), isRequired: false } };
}

/** The item that a key names, which may be an extra one. */
export function itemFor({ items, extra }: TypedDictShape, key: string): TypedDictItem | undefined {
  return items.get(key) ?? (extra?.type.kind === "never" ? undefined : extra);
}

/** The type of any of its values. An open TypedDict may hold anything under other keys. */
export function anyValueOf(checker: Checker, { items, extra }: TypedDictShape): Type {
  return extra ? unionOf([...[...items.values()].map((item) => item.type), extra.type]) : checker.standard.object;
}
