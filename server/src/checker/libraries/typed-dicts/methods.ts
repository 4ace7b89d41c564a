/** A TypedDict's constructor, and the methods whose types depend on the key. */
import { ANY, classOf, NONE, overloadedOf, parameterOf, signatureOf, tupleOf } from "../../../types/create";
import {
  type ClassInfo,
  type FunctionType,
  Has,
  type InstanceType,
  type Parameter,
  signaturesOf,
  stringValueOf,
  type Type,
  type TypeVariable,
} from "../../../types/type";
import { armsOf, optionalOf, unionOf } from "../../../types/union";
import { type Argument, argumentType } from "../../calls/arguments";
import { tryCall } from "../../calls/call";
import { knownCallee } from "../../calls/special-calls";
import { synthesizedMember } from "../../declarations/class-members";
import { ownInstance, shapeOf, typedDictBase } from "../../declarations/classes";
import {
  anyValueOf,
  itemFor,
  partialOf,
  type TypedDictItem,
  typedDictShape,
  type TypedDictShape,
} from "../../declarations/typed-dicts";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { memberOf } from "../../members/members";
import { upperBoundOf } from "../../relations/runtime-class";
import { dictValueOf } from "../../relations/typed-dicts";
import type { Library } from "../library";
import { methodOf, nameLiteral } from "../methods";
import { checkTypedDictClass } from "./checks";

function keywordsFor({ items, extra }: TypedDictShape, isOptional: boolean): Parameter[] {
  return [
    ...[...items].map(([key, item]) => parameterOf(key, "keywordOnly", item.type, isOptional || !item.isRequired)),
    ...(extra && extra.type.kind !== "never" ? [parameterOf("extra", "keywords", extra.type)] : []),
  ];
}

function initializer(checker: Checker, cls: ClassInfo): Type | undefined {
  const instance = ownInstance(checker, cls);
  const shape = typedDictShape(checker, instance);
  return (
    shape &&
    overloadedOf([
      methodOf(checker, cls, keywordsFor(shape, false), NONE),
      methodOf(checker, cls, [parameterOf("items", "positionalOnly", instance), ...keywordsFor(shape, true)], NONE),
    ])
  );
}

interface Subject {
  readonly checker: Checker;
  /** What the method is read from, which may be a type variable. */
  readonly receiver: Type;
  readonly instance: InstanceType;
  readonly shape: TypedDictShape;
}

function signature(parameters: Readonly<Record<string, Type>>, returns: Type, variable?: TypeVariable): FunctionType {
  const listed = Object.entries(parameters).map(([name, type]) => parameterOf(name, "positionalOnly", type));
  return signatureOf(listed, returns, { role: "bound", typeParameters: variable ? [variable] : [] });
}

/** Keys that hold the same thing share their overloads. Last comes `str`, for the keys that are not listed. */
function keyGroups({ checker, shape }: Subject): { key: Type; value: Type; isRequired: boolean }[] {
  const groups = new Map<string, { keys: Type[]; item: TypedDictItem }>();
  for (const [key, item] of shape.items) {
    const id = `${item.type.id} ${item.isRequired}`;
    const group = groups.get(id) ?? { keys: [], item };
    group.keys.push(nameLiteral(checker, key));
    groups.set(id, group);
  }
  return [
    ...[...groups.values()].map(({ keys, item }) => ({
      key: unionOf(keys),
      value: item.type,
      isRequired: item.isRequired,
    })),
    { key: checker.standard.str, value: shape.extra ? anyValueOf(checker, shape) : ANY, isRequired: false },
  ];
}

/** The overloads of `get` or `pop` that take a default. Any type variable will do for it, so the stub's is borrowed. */
function withDefault({ checker }: Subject, key: Type, value: Type, isRequired: boolean): FunctionType[] {
  const pop = memberOf(checker, typedDictBase(checker), "pop")?.type;
  const variable = pop?.kind === "function" ? pop.typeParameters[0] : undefined;
  const other = variable ?? ANY;
  return [
    signature({ key, default: value }, value),
    signature({ key, default: other }, isRequired ? value : unionOf([value, other]), variable),
  ];
}

function asDict({ checker, shape }: Subject, name: string): Type | undefined {
  const { standard } = checker;
  return (
    shape.extra && memberOf(checker, standard.instance("dict", [standard.str, anyValueOf(checker, shape)]), name)?.type
  );
}

/** Emptying it is safe only when no key, listed or not, is required or read-only. */
function emptying(subject: Subject, name: string): Type | undefined {
  const { items, extra } = subject.shape;
  const isFree = extra && [...items.values(), extra].every(({ isRequired, isReadOnly }) => !isRequired && !isReadOnly);
  return isFree ? asDict(subject, name) : undefined;
}

function update({ checker, instance, shape }: Subject): Type {
  const { standard } = checker;
  const partial = partialOf(checker, instance);
  const keywords = keywordsFor(typedDictShape(checker, partial) ?? shape, true);
  const value = dictValueOf(checker, shape);
  const sources = [
    partial,
    standard.instance("typing.Iterable", [tupleOf([standard.str, value ?? ANY])]),
    ...(value ? [standard.instance("typing.Mapping", [standard.str, value])] : []),
  ];
  const leading = [...sources.map((source) => [parameterOf("other", "positionalOnly", source)]), []];
  return overloadedOf(leading.map((first) => signatureOf([...first, ...keywords], NONE, { role: "bound" })));
}

function merge({ checker, receiver, instance }: Subject): Type {
  const { standard } = checker;
  return overloadedOf([
    signature({ other: partialOf(checker, instance) }, receiver),
    signature({ other: instance }, receiver),
    signature(
      { other: standard.instance("typing.Mapping", [standard.str, ANY]) },
      standard.instance("dict", [standard.str, standard.object]),
    ),
  ]);
}

function byKey(overloads: (subject: Subject, key: Type, value: Type, isRequired: boolean) => FunctionType[]) {
  return (subject: Subject): Type =>
    overloadedOf(
      keyGroups(subject).flatMap(({ key, value, isRequired }) => overloads(subject, key, value, isRequired)),
    );
}

const METHODS = new Map<string, (subject: Subject, name: string) => Type | undefined>([
  [
    "get",
    byKey((subject, key, value, isRequired) => [
      signature({ key }, isRequired ? value : optionalOf(value)),
      ...withDefault(subject, key, value, isRequired),
    ]),
  ],
  [
    "pop",
    byKey((subject, key, value, isRequired) => [
      signature({ key }, value),
      ...withDefault(subject, key, value, isRequired),
    ]),
  ],
  ["setdefault", setDefault],
  ["update", update],
  ["__or__", merge],
  ["__ior__", ({ checker, receiver, instance }) => signature({ other: partialOf(checker, instance) }, receiver)],
  ["items", asDict],
  ["values", asDict],
  ["clear", emptying],
  ["popitem", emptying],
]);

/** Only a TypedDict that says what its other keys hold can be given one. */
function setDefault(subject: Subject): Type | undefined {
  const { extra } = subject.shape;
  const groups = keyGroups(subject).slice(0, -1);
  if (extra && extra.type.kind !== "never")
    groups.push({ key: subject.checker.standard.str, value: extra.type, isRequired: false });
  return groups.length > 0
    ? overloadedOf(groups.map(({ key, value }) => signature({ key, default: value }, value)))
    : undefined;
}

/** `dict(name="Alien")` is a TypedDict where one is expected, as a display would be. */
function asTypedDict(body: Body, args: readonly Argument[], expected: Type): Type | undefined {
  if (args.some(({ name }) => name === undefined)) return undefined;
  return armsOf(expected).find(
    (arm) => typedDictShape(body.checker, arm) && (arm.flags & Has.Unsolved) === 0 && tryCall(body, classOf(arm), args),
  );
}

/** The TypedDict that each bound `pop` or `setdefault` would change. */
const changedBy = new WeakMap<FunctionType, InstanceType>();

export const TYPED_DICTS: Library = {
  member(checker, cls, name) {
    const type = name === "__init__" && shapeOf(checker, cls).isTypedDict ? initializer(checker, cls) : undefined;
    return type && synthesizedMember(cls, name, type);
  },
  attribute(checker, receiver, name) {
    const make = METHODS.get(name);
    const instance = make && upperBoundOf(checker, receiver);
    const shape = instance && typedDictShape(checker, instance);
    if (!shape || instance.kind !== "instance") return undefined;
    const type = make({ checker, receiver, instance, shape }, name);
    if ((name === "pop" || name === "setdefault") && (type?.kind === "function" || type?.kind === "overloaded"))
      for (const overload of signaturesOf(type)) changedBy.set(overload, instance);
    return type;
  },
  call(body, _node, callee, args, expected) {
    if (callee.kind === "class")
      return expected && knownCallee(callee) === "dict" ? asTypedDict(body, args, expected) : undefined;
    const [first] = args;
    const method = callee.kind === "overloaded" ? callee.overloads[0] : callee;
    const typedDict = method?.kind === "function" && !method.definition ? changedBy.get(method) : undefined;
    const shape = typedDict && typedDictShape(body.checker, typedDict);
    const key = shape && first && stringValueOf(argumentType(body, first));
    if (shape && first && key !== undefined && itemFor(shape, key)?.isReadOnly)
      report(body, "readOnlyKey", first.node, { key, typedDict });
    return undefined;
  },
  checkClass: checkTypedDictClass,
};
