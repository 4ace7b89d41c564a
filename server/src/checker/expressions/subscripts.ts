import type * as ast from "../../syntax/tree";
import { classOf, NEVER, tupleOf, UNKNOWN } from "../../types/create";
import { recordIn } from "../../types/details";
import { itemAt, sliceElements } from "../../types/tuples";
import { integerValueOf, isDynamic, stringValueOf, type TupleType, type Type } from "../../types/type";
import { armsOf, filterArms, mapArms, suitingArms, unionOf } from "../../types/union";
import {
  type Argument,
  argumentType,
  expressionArgument,
  settleArguments,
  typedArgument,
  withType,
} from "../calls/arguments";
import { type CallResult, tryCall } from "../calls/call";
import { convertedResult } from "../calls/converted";
import { readRecord } from "../containers/records";
import { shapeOf, tupleShapeOf, typeParametersOf } from "../declarations/classes";
import { meaningOf, spellsType } from "../declarations/meanings";
import {
  anyValueOf,
  itemFor,
  type TypedDictItem,
  typedDictShape,
  type TypedDictShape,
} from "../declarations/typed-dicts";
import { type Body, report } from "../engine/body";
import { narrowedType } from "../flow/places";
import { hooks } from "../libraries/registry";
import { memberOf, specialMethod } from "../members/members";
import { checkKeyPresent } from "../narrowing/present-keys";
import { isAssignable } from "../relations/assignable";
import { culpritOf, mismatchOf } from "../relations/mismatch";
import { runtimeInstance, upperBoundOf } from "../relations/runtime-class";
import { runRules } from "../rules/registry";
import { infer, peek } from "./infer";
import { subscriptValue } from "./type-values";

export function inferSubscript(body: Body, node: ast.Subscript, isCalled = false): Type {
  const receiver = infer(body, node.value);
  if (isTypeApplication(body, node, receiver)) return subscriptValue(body, node, isCalled);
  runRules(body, "subscript", receiver, node.index, node);
  if (body.findings) checkKeyPresent(body, node, receiver);
  const index = expressionArgument(body, node.index);
  let type: Type | undefined;
  for (const hook of hooks().item) type ??= hook(body, node);
  type ??= itemType(body, node, receiver, index);
  settleArguments(body, [index]);
  return narrowedType(body, node, type);
}

function isTypeApplication({ checker, scope }: Body, node: ast.Subscript, receiver: Type): boolean {
  if (
    (receiver.kind !== "class" && receiver.kind !== "typeForm") ||
    node.value.kind === "Subscript" ||
    !spellsType(checker, scope, node)
  )
    return false;
  if (
    receiver.kind === "typeForm" ||
    meaningOf(checker, scope, node.value).kind !== "class" ||
    receiver.instance.kind !== "instance"
  )
    return true;
  const { cls } = receiver.instance;
  const hook = memberOf(checker, receiver, "__class_getitem__")?.declaration;
  const isCustom =
    specialMethod(checker, receiver, "__getitem__") !== undefined || (hook !== undefined && !hook.owner.known);
  return typeParametersOf(checker, cls).length > 0 || cls.known === "type" || !isCustom;
}

/** Whether the arm has a subscript method that takes these arguments. */
export function takesSubscript(body: Body, arm: Type, method: string, args: readonly Argument[]): boolean {
  const found = specialMethod(body.checker, arm, method);
  return found !== undefined && tryCall(body, found.type, args) !== undefined;
}

export function itemType(body: Body, node: ast.Subscript, given: Type, index: Argument): Type {
  const receiver = suitingArms(given, (arm) => takesSubscript(body, arm, "__getitem__", [index]));
  const faulty: Type[] = [];
  const type = mapArms(receiver, (arm) => {
    const item = isDynamic(arm) ? arm : itemOfArm(body, node, receiver, arm, index);
    if (!item) faulty.push(arm);
    return item ?? NEVER;
  });
  if (faulty.length > 0) reportNotSubscriptable(body, node, receiver, faulty, "read");
  return type.kind === "never" && receiver.kind !== "never" && body.flow.reach === "reachable" ? UNKNOWN : type;
}

export function reportNotSubscriptable(
  body: Body,
  node: ast.Subscript,
  receiver: Type,
  faulty: readonly Type[],
  use: "read" | "write" | "delete",
): void {
  report(body, "notSubscriptable", node.value, { use, culprit: culpritOf(node.value, receiver, unionOf(faulty)) });
}

/** Absent when the arm cannot be subscripted at all. Any other fault is reported here, and gives `Never`. */
function itemOfArm(body: Body, node: ast.Subscript, receiver: Type, arm: Type, index: Argument): Type | undefined {
  const { checker } = body;
  const shape = typedDictShape(checker, upperBoundOf(checker, arm));
  if (shape) {
    const items = typedDictItems(body, node, receiver, arm, shape, index);
    return items ? unionOf(items.map((item) => item.type)) : NEVER;
  }
  const record = recordIn(arm);
  const key = record && stringValueOf(argumentType(body, index));
  if (record && key !== undefined) return readRecord(body, node, receiver, record, key);
  const method = specialMethod(checker, arm, "__getitem__");
  const tuple = method?.declaration?.owner.known === "tuple" ? tupleShapeOf(checker, arm) : undefined;
  const item = tuple && tupleItem(body, node, receiver, arm, tuple, argumentType(body, index));
  if (item) return item;
  if (arm.kind === "typeForm") return arm;
  if (!method) return arm.kind === "class" ? classItem(body, arm, index) : undefined;
  const result =
    tryCall(body, method.type, [index]) ??
    itemByText(body, arm, method.type, index) ??
    convertedResult(body, method.type, [index]);
  if (!result) reportWrongIndex(body, node, receiver, arm, method.type, index);
  return result?.type ?? NEVER;
}

/** The members of an enum that derives from `str` hash and compare as their text does. */
function itemByText(body: Body, mapping: Type, method: Type, index: Argument): CallResult | undefined {
  const { checker } = body;
  const key = mapping.kind === "instance" && mapping.cls.known === "dict" ? mapping.args[0] : undefined;
  const isText = (type: Type): boolean => isAssignable(checker, type, checker.standard.str);
  if (key?.kind !== "instance" || !shapeOf(checker, key.cls).isEnum || !isText(key)) return undefined;
  return isText(argumentType(body, index)) ? tryCall(body, method, [withType(index, key)]) : undefined;
}

function classItem(body: Body, cls: Extract<Type, { kind: "class" }>, index: Argument): Type | undefined {
  const { checker } = body;
  const instance = runtimeInstance(checker, cls.instance);
  const hook = memberOf(checker, cls, "__class_getitem__");
  if (hook?.declaration && !hook.declaration.owner.known) return tryCall(body, hook.type, [index])?.type ?? UNKNOWN;
  const isGeneric = !instance || instance.args.length > 0 || shapeOf(checker, instance.cls).hasUnknownBase;
  return hook || isGeneric || cls.form === "subclasses" ? classOf(cls.instance) : undefined;
}

export function reportWrongIndex(
  body: Body,
  node: ast.Subscript,
  receiver: Type,
  arm: Type,
  method: Type,
  index: Argument,
): void {
  const signatures = method.kind === "function" ? [method] : method.kind === "overloaded" ? method.overloads : [];
  const wanted = unionOf(signatures.map((signature) => signature.parameters[0]?.type ?? UNKNOWN));
  const refusing = filterArms(receiver, (each) => !takesSubscript(body, each, "__getitem__", [index]));
  report(body, "wrongIndex", node.index, {
    receiver: arm,
    otherCulprit:
      refusing === receiver || refusing.kind === "never" ? undefined : culpritOf(node.value, receiver, refusing),
    ...mismatchOf(body.checker, argumentType(body, index), wanted, node.index),
  });
}

/** The items that the index may name. Absent, once reported, when it names something else. */
export function typedDictItems(
  body: Body,
  node: ast.Subscript,
  receiver: Type,
  arm: Type,
  shape: TypedDictShape,
  index: Argument,
): TypedDictItem[] | undefined {
  const items: TypedDictItem[] = [];
  for (const keyType of armsOf(argumentType(body, index))) {
    const key = stringValueOf(keyType);
    const anyItem = { isRequired: false, isReadOnly: false, scope: body.scope, node };
    const item =
      key !== undefined
        ? itemFor(shape, key)
        : { ...anyItem, type: shape.extra && !isDynamic(keyType) ? anyValueOf(body.checker, shape) : UNKNOWN };
    if (!item) {
      const culprit = receiver.kind === "union" ? culpritOf(node.value, receiver, arm) : undefined;
      report(body, "unknownKey", node.index, {
        key: key ?? "",
        typedDict: arm,
        keys: [...shape.items.keys()],
        node: node.index,
        culprit,
      });
      return undefined;
    }
    items.push(item);
  }
  return items;
}

function tupleItem(
  body: Body,
  node: ast.Subscript,
  receiver: Type,
  arm: Type,
  tuple: TupleType,
  index: Type,
): Type | undefined {
  if (node.index.kind === "Slice") return tupleSlice(body, tuple, node.index);
  const positions = armsOf(index).map(integerValueOf);
  if (positions.length === 0 || !positions.every((position) => position !== undefined)) return undefined;
  const items = positions.map((position) => itemAt(tuple, position));
  const outside = positions[items.indexOf(undefined)];
  if (outside !== undefined && items.every((item) => !item)) {
    report(body, "indexOutOfRange", node, {
      index: outside,
      tuple: arm,
      culprit: receiver.kind === "union" ? culpritOf(node.value, receiver, arm) : undefined,
    });
  }
  return unionOf(items.filter((item) => item !== undefined));
}

function tupleSlice(body: Body, tuple: TupleType, { lower, upper, step }: ast.Slice): Type | undefined {
  const [start, end] = [lower, upper].map((part) => (part ? (integerValueOf(peek(body, part)) ?? NaN) : undefined));
  if (step || Number.isNaN(start) || Number.isNaN(end)) return undefined;
  const { elements, variadic } = tuple;
  if (variadic < 0) return tupleOf(elements.slice(start, end));
  // With a variadic part, only a bound that falls among the fixed items at its own end is exact.
  const positionOf = (bound: number): number | undefined =>
    bound >= 0
      ? bound <= variadic
        ? bound
        : undefined
      : elements.length + bound > variadic
        ? elements.length + bound
        : undefined;
  const [from, to] = [positionOf(start ?? 0), end === undefined ? elements.length : positionOf(end)];
  return from === undefined || to === undefined || (elements.length === 1 && end !== undefined)
    ? undefined
    : sliceElements(tuple, from, to);
}

export function indexArgument(body: Body, node: ast.Subscript): Argument {
  return typedArgument(infer(body, node.index), node.index, node.index);
}
