/** Assigning to, and deleting, attributes and items. */
import type * as ast from "../../syntax/tree";
import { NONE, UNKNOWN } from "../../types/create";
import { recordIn } from "../../types/details";
import { isSameType } from "../../types/same";
import { Has, isDynamic, stringValueOf, type Type } from "../../types/type";
import { armsOf, suitingArms, unionOf, withoutNone } from "../../types/union";
import { type Argument, typedArgument } from "../calls/arguments";
import { callMethod, tryCall } from "../calls/call";
import { convertedResult } from "../calls/converted";
import { type ClassMember, memberBinding } from "../declarations/class-members";
import { enclosingScope } from "../declarations/classes";
import { typedDictShape } from "../declarations/typed-dicts";
import { type Body, locationIn, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { checkGenericClassAccess, reportMissingAttribute } from "../expressions/attributes";
import { checkDeprecatedFunction } from "../expressions/deprecation";
import { infer } from "../expressions/infer";
import {
  indexArgument,
  reportNotSubscriptable,
  reportWrongIndex,
  takesSubscript,
  typedDictItems,
} from "../expressions/subscripts";
import { hooks } from "../libraries/registry";
import { attributeOf } from "../members/attribute-of";
import { writeRuleOf } from "../members/member-writes";
import { memberOf, specialMethod } from "../members/members";
import { isMock } from "../members/mocks";
import { isMeantAsNew } from "../members/new-attributes";
import { isAssignable } from "../relations/assignable";
import { mismatchOf } from "../relations/mismatch";
import { upperBoundOf } from "../relations/runtime-class";
import { runRules } from "../rules/registry";
import { mismatchIfAny, narrowOnAssignment, store } from "./assignments";

export function assignAttribute(
  body: Body,
  target: ast.Attribute,
  type: Type,
  value: ast.Expression | undefined,
): void {
  const { checker } = body;
  const receiver = infer(body, target.value);
  const name = target.name.text;
  runRules(body, "attributeStore", target, receiver, type);
  const stored: (Type | undefined)[] = [];
  const faulty: Type[] = [];
  const reported = body.findings?.length;
  for (const arm of name
    ? armsOf(
        receiver.kind === "variable" && upperBoundOf(checker, receiver).kind === "union"
          ? upperBoundOf(checker, receiver)
          : receiver,
      )
    : []) {
    const rule = isDynamic(arm) ? ({ kind: "free", isStored: true } as const) : writeRuleOf(checker, arm, name);
    const isFirst = body.findings?.length === reported;
    if (rule.kind === "missing") {
      const isRead = hooks().readsStored.some((hook) => hook(body, target, arm));
      if (isRead || isMeantAsNew(checker, arm, name, body.scope)) stored.push(type);
      else faulty.push(arm);
    } else if (isMock(checker, type) && rule.kind !== "refused") stored.push(type);
    else if (rule.kind === "free") stored.push(rule.isStored ? type : undefined);
    else if (rule.kind === "refused") {
      const isInitial = rule.member !== undefined && rule.reason === "final" && initializes(body, target, rule.member);
      if (!isInitial && isFirst)
        report(body, rule.reason === "final" ? "finalReassigned" : "readOnlyAttribute", target.name, {
          name,
          reason: rule.reason,
        });
      const declared =
        isInitial && rule.member?.isDeclared && !isAnnotatedHere(target, rule.member)
          ? memberOf(checker, arm, name)?.type
          : undefined;
      if (declared) checkStored(body, target, type, declared, value, rule.member);
      stored.push(undefined);
    } else if (rule.member && isConverted(checker, rule.member, arm, type, rule.type)) {
      stored.push(armsOf(type).includes(NONE) ? undefined : withoutNone(rule.type));
    } else {
      if (isFirst) checkStored(body, target, type, rule.type, value, rule.member);
      if (body.findings) checkDeprecatedFunction(body, target.name, rule.setter);
      if (body.findings) checkGenericClassAccess(body, target, arm, { declaration: rule.member });
      body.trace?.declared.set(target, rule.type);
      stored.push(
        rule.isStored
          ? narrowOnAssignment(
              checker,
              rule.type,
              type,
              rule.member !== undefined && isAnnotatedHere(target, rule.member),
            )
          : undefined,
      );
    }
  }
  if (faulty.length > 0) reportMissingAttribute(body, target, receiver, unionOf(faulty));
  body.trace?.types.set(target, type);
  store(
    body,
    target,
    stored.every((each) => each !== undefined) ? unionOf(stored.length > 0 ? stored : [type]) : undefined,
    value,
  );
}

function isConverted(checker: Checker, member: ClassMember, receiver: Type, value: Type, declared: Type): boolean {
  return (
    !isAssignable(checker, value, declared) &&
    hooks().convertsAssigned.some((hook) => hook(checker, member, receiver, value, declared))
  );
}

function checkStored(
  body: Body,
  target: ast.Attribute,
  type: Type,
  declared: Type,
  value: ast.Expression | undefined,
  member: ClassMember | undefined,
): void {
  const mismatch = mismatchIfAny(body, type, declared, value);
  const binding = member && memberBinding(member);
  if (mismatch)
    report(body, "wrongAssignment", value ?? target, {
      ...mismatch,
      name: target.name.text,
      binding,
      declared:
        binding &&
        locationIn(body.checker, binding.scope, binding.node.kind === "FunctionDef" ? binding.node.name : binding.node),
    });
}

function isAnnotatedHere(target: ast.Attribute, { attribute }: ClassMember): boolean {
  return (
    attribute?.bindings.some(
      (binding) => binding.kind === "variable" && binding.node === target && binding.annotation,
    ) ?? false
  );
}

/** A final attribute that its class gives no value is assigned by that class's constructor. */
function initializes({ home }: Body, target: ast.Attribute, member: ClassMember): boolean {
  if (isAnnotatedHere(target, member)) return true;
  const hasValue = member.symbol?.bindings.some((binding) => binding.kind === "variable" && binding.value) ?? false;
  const isConstructor =
    home.node.kind === "FunctionDef" && ["__init__", "__new__", "__post_init__"].includes(home.node.name.text);
  return isConstructor && !hasValue && enclosingScope(home) === member.owner.bodyScope;
}

export function deleteAttribute(body: Body, target: ast.Attribute): void {
  const receiver = infer(body, target.value);
  const name = target.name.text;
  const faulty = name
    ? armsOf(receiver).filter(
        (arm) =>
          !attributeOf(body.checker, arm, name, body.scope) && writeRuleOf(body.checker, arm, name).kind === "missing",
      )
    : [];
  if (faulty.length > 0) reportMissingAttribute(body, target, receiver, unionOf(faulty));
  const reason = receiver.kind === "class" ? undefined : memberOf(body.checker, receiver, name)?.declaration?.readOnly;
  if (reason) report(body, "readOnlyAttribute", target.name, { name, reason });
  store(body, target, undefined, undefined);
}

export function assignItem(body: Body, target: ast.Subscript, type: Type, value: ast.Expression | undefined): void {
  const { checker } = body;
  const given = infer(body, target.value);
  runRules(body, "itemStore", given, target.index);
  const index = indexArgument(body, target);
  const receiver = suitingArms(given, (arm) =>
    takesSubscript(body, arm, "__setitem__", [index, typedArgument(type, target)]),
  );
  const stored: (Type | undefined)[] = [];
  const faulty: Type[] = [];
  for (const arm of armsOf(receiver)) {
    const shape = typedDictShape(checker, upperBoundOf(checker, arm));
    const method = shape ? undefined : specialMethod(checker, arm, "__setitem__");
    if (shape) {
      const key = stringValueOf(index.type ?? UNKNOWN) ?? "";
      for (const item of typedDictItems(body, target, receiver, arm, shape, index) ?? []) {
        const mismatch = mismatchIfAny(body, type, item.type, value);
        if (item.isReadOnly) report(body, "readOnlyKey", target.index, { key, typedDict: arm });
        else if (mismatch)
          report(body, "wrongItem", value ?? target, {
            ...mismatch,
            key,
            typedDict: arm,
            declared: locationIn(checker, item.scope, item.node),
          });
        stored.push(key ? narrowOnAssignment(checker, item.type, type, false) : undefined);
      }
    } else if (recordIn(arm)) stored.push(type);
    else if (!method) faulty.push(arm);
    else {
      const args = [index, typedArgument(type, value ?? target, value)];
      const isRefused = !tryCall(body, method.type, args) && !convertedResult(body, method.type, args);
      if (isRefused && body.findings) reportRefusedItem(body, target, arm, method.type, index, type, value);
      // Only the standard containers are known to give back what they were given.
      const held =
        method.declaration?.owner.known && method.type.kind === "function"
          ? method.type.parameters[1]?.type
          : undefined;
      stored.push(
        isRefused
          ? UNKNOWN
          : held?.kind === "union" &&
              isSameType(held, callMethod(checker, arm, "__getitem__", [index.type ?? UNKNOWN])?.type ?? UNKNOWN)
            ? held.flags & Has.OpenOnTop
              ? type
              : narrowOnAssignment(checker, held, type, false)
            : undefined,
      );
    }
  }
  if (faulty.length > 0) reportNotSubscriptable(body, target, receiver, faulty, "write");
  body.trace?.types.set(target, type);
  store(
    body,
    target,
    stored.length > 0 && stored.every((each) => each !== undefined) ? unionOf(stored) : undefined,
    value,
  );
}

function reportRefusedItem(
  body: Body,
  target: ast.Subscript,
  receiver: Type,
  method: Type,
  index: Argument,
  type: Type,
  value: ast.Expression | undefined,
): void {
  const wanted = tryCall(body, method, [index, typedArgument(UNKNOWN, target)])?.signature?.parameters[1]?.type;
  if (!wanted) return reportWrongIndex(body, target, receiver, receiver, method, index);
  report(body, "wrongItemAssignment", value ?? target, { receiver, ...mismatchOf(body.checker, type, wanted, value) });
}

export function deleteItem(body: Body, target: ast.Subscript): void {
  const { checker } = body;
  const receiver = infer(body, target.value);
  const index = indexArgument(body, target);
  const faulty: Type[] = [];
  for (const arm of armsOf(receiver)) {
    const shape = typedDictShape(checker, arm);
    const method = shape ? undefined : specialMethod(checker, arm, "__delitem__")?.type;
    const key = stringValueOf(index.type ?? UNKNOWN) ?? "";
    for (const item of (shape && typedDictItems(body, target, receiver, arm, shape, index)) ?? []) {
      if (item.isReadOnly || item.isRequired)
        report(body, item.isReadOnly ? "readOnlyKey" : "requiredKeyDeleted", target.index, { key, typedDict: arm });
    }
    if (!shape && !method) faulty.push(arm);
    else if (method && !tryCall(body, method, [index])) reportWrongIndex(body, target, arm, arm, method, index);
  }
  if (faulty.length > 0) reportNotSubscriptable(body, target, receiver, faulty, "delete");
  store(body, target, undefined, undefined);
}
