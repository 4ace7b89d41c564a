/** The calls that Python makes with none being written: of `__exit__`, of a descriptor's methods, of an exception class. */
import type * as ast from "../../../syntax/tree";
import { classOf, UNKNOWN } from "../../../types/create";
import type { Type } from "../../../types/type";
import { armsOf } from "../../../types/union";
import { typedArgument } from "../../calls/arguments";
import { callType, callWithTypes } from "../../calls/call";
import { type ClassMember, findMember, memberType } from "../../declarations/class-members";
import { type Body, report } from "../../engine/body";
import { specialMethod } from "../../members/members";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Rule } from "../rule";

export const IMPLICIT_CALLS: Rule = {
  with: checkExit,
  raise: checkRaisedClass,
  attribute: (body, node, receiver, { declaration }) => checkDescriptor(body, node, receiver, declaration, "__get__"),
  attributeStore(body, node, receiver) {
    const cls =
      receiver.kind === "instance" || receiver.kind === "variable"
        ? runtimeInstance(body.checker, receiver)?.cls
        : undefined;
    if (cls) checkDescriptor(body, node, receiver, findMember(body.checker, cls, node.name.text), "__set__");
  },
};

function checkExit(body: Body, statement: ast.With, manager: ast.Expression, type: Type): void {
  const name = statement.isAsync ? "__aexit__" : "__exit__";
  for (const arm of armsOf(type)) {
    const method = specialMethod(body.checker, arm, name)?.type;
    if (method?.kind === "function" && !callWithTypes(body.checker, method, [UNKNOWN, UNKNOWN, UNKNOWN]))
      report(body, "wrongExitParameters", manager, { name, type: arm });
  }
}

/** `raise C` calls `C()`. What is only declared `type[C]` may be a subclass that needs no arguments. */
function checkRaisedClass(body: Body, node: ast.Expression, type: Type): void {
  if (type.kind === "class" && type.form !== "subclasses") callType(body, type, [], node);
}

/** The value that `__set__` is given has been checked with the assignment. */
function checkDescriptor(
  body: Body,
  { name: site }: ast.Attribute,
  receiver: Type,
  member: ClassMember | undefined,
  name: "__get__" | "__set__",
): void {
  const { checker } = body;
  if (member?.storage !== "class" || receiver.kind === "class" || member.symbol?.bindings[0]?.kind !== "variable")
    return;
  const descriptor = memberType(checker, member);
  const method = descriptor.kind === "instance" ? specialMethod(checker, descriptor, name)?.type : undefined;
  if (method?.kind !== "function" && method?.kind !== "overloaded") return;
  const types = [receiver, name === "__get__" ? classOf(receiver) : UNKNOWN];
  if (callWithTypes(checker, method, types)) return;
  callType(
    body,
    method,
    types.map((type) => typedArgument(type, site)),
    site,
  );
}
