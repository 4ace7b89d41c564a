/** The classes that `isinstance` and `issubclass` can test for, beyond what their signatures say. */
import type * as ast from "../../syntax/tree";
import { dynamicArgument, nominalInstance } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { type Argument, argumentType } from "../calls/arguments";
import { knownCallee } from "../calls/special-calls";
import { findMember, memberType } from "../declarations/class-members";
import { derivesFrom, hasClassDecorator, shapeOf, typeParametersOf } from "../declarations/classes";
import { unionOperands } from "../declarations/meanings";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { peek } from "../expressions/infer";
import { classTestsOf } from "../narrowing/narrow-class";
import { matchesMember, offeredMember, protocolMemberNames } from "../relations/protocols";
import type { Rule } from "./rule";

export const CLASS_TESTS: Rule = { call: checkClassTest };

function checkClassTest(body: Body, _node: ast.Call, callee: Type, args: readonly Argument[]): void {
  const { checker } = body;
  const known = knownCallee(callee);
  const [subject, classes] = args;
  if ((known !== "isinstance" && known !== "issubclass") || !subject || !classes) return;
  const value = argumentType(body, classes);
  const applied = appliedClassIn(checker, value) ?? appliedOperandIn(body, classes.expression);
  if (applied) return report(body, "uncheckableClass", classes.node, { type: applied, what: "a parameterized class" });
  for (const { instance, isExact } of classTestsOf(checker, value)) {
    if (instance.kind === "any" && isExact)
      return report(body, "uncheckableClass", classes.node, { type: instance, what: "a special form" });
    if (instance.kind !== "instance") continue;
    const { cls } = instance;
    const { isTypedDict, isProtocol } = shapeOf(checker, cls);
    if (isTypedDict) return report(body, "uncheckableClass", classes.node, { type: instance, what: "a TypedDict" });
    if (!isProtocol || !isExact) continue;
    if (!isRuntimeCheckable(checker, cls)) {
      const what = "a protocol without `@runtime_checkable`";
      return report(body, "uncheckableClass", classes.node, { type: instance, what });
    }
    const name = known === "issubclass" ? dataMemberOf(checker, cls) : undefined;
    if (name) return report(body, "dataProtocolSubclassTest", classes.node, { cls, name });
    for (const arm of armsOf(argumentType(body, subject))) {
      const type = known === "isinstance" ? arm : arm.kind === "class" ? arm.instance : undefined;
      const name = type && misleadingMember(checker, type, cls);
      if (type && name) return report(body, "unsafeProtocolOverlap", subject.node, { type, cls, name });
    }
  }
}

/** `list[int]` is not a class at run time, unless a `__class_getitem__` of the author's makes it one. */
function appliedClassIn(checker: Checker, value: Type): Type | undefined {
  if (value.kind === "tuple") return value.elements.map((each) => appliedClassIn(checker, each)).find(Boolean);
  if (value.kind !== "class" || value.form !== "applied") return undefined;
  const { instance } = value;
  const hook = instance.kind === "instance" ? findMember(checker, instance.cls, "__class_getitem__") : undefined;
  return hook && !hook.owner.known ? undefined : instance;
}

/** In a union's type `list` and `list[int]` look alike, so the way that it is written has to tell. */
function appliedOperandIn(body: Body, node: ast.Expression | undefined): Type | undefined {
  const operands = node?.kind === "Binary" ? unionOperands(node).filter(({ kind }) => kind === "Subscript") : [];
  return operands.map((operand) => appliedClassIn(body.checker, peek(body, operand))).find(Boolean);
}

/** The mark is inherited, though not from the standard library's protocols, which are abstract classes at run time. */
function isRuntimeCheckable(checker: Checker, cls: ClassInfo): boolean {
  return shapeOf(checker, cls).mro.some(
    ({ cls: ancestor }) =>
      (ancestor === cls || !ancestor.known) && hasClassDecorator(checker, ancestor, "typing.runtime_checkable"),
  );
}

function dataMemberOf(checker: Checker, cls: ClassInfo): string | undefined {
  if (cls.known) return undefined;
  return protocolMemberNames(checker, cls).find((name) => {
    const member = findMember(checker, cls, name);
    return (
      member && (member.storage === "either" || member.isClassVar || memberType(checker, member).kind === "property")
    );
  });
}

/** The test looks only at names, so a class that has them all passes even where their types are wrong. */
function misleadingMember(checker: Checker, type: Type, cls: ClassInfo): string | undefined {
  if (type.kind !== "instance" || derivesFrom(checker, type.cls, cls)) return undefined;
  const names = protocolMemberNames(checker, cls);
  const isPresent = (name: string): boolean => {
    const member = offeredMember(checker, type, name);
    return member?.declaration !== undefined && member.type.kind !== "none";
  };
  if (!names.every(isPresent)) return undefined;
  const protocol = nominalInstance(
    cls,
    typeParametersOf(checker, cls).map((variable) => dynamicArgument(variable)),
  );
  return names.find((name) => !matchesMember(checker, type, protocol, name));
}
