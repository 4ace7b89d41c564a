/** `self.count = 0`, in a class that has a method `count`, which can then no longer be called. */
import type * as ast from "../../../syntax/tree";
import type { Type } from "../../../types/type";
import { armsOf } from "../../../types/union";
import { findMember } from "../../declarations/class-members";
import { type Body, locationIn, report } from "../../engine/body";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Rule } from "../rule";

export const HIDDEN_METHODS: Rule = { attributeStore: checkHiddenMethod };

function checkHiddenMethod(body: Body, { name }: ast.Attribute, receiver: Type, value: Type): void {
  const { checker } = body;
  const isSelf = receiver.kind === "variable" && receiver.declaration.variety === "self";
  const cls = isSelf ? runtimeInstance(checker, receiver)?.cls : undefined;
  const method = cls && findMember(checker, cls, name.text, { onClass: true })?.symbol?.bindings.at(-1);
  // What a decorator makes may be a property, and so may what a stub calls a method.
  if (method?.kind !== "function" || method.node.decorators.length > 0 || method.scope.module.isStub) return;
  if (armsOf(value).every((arm) => isPlainData(body, arm)) && value.kind !== "never") {
    const declared = locationIn(checker, method.scope, method.node.name);
    report(body, "methodHidden", name, { name: name.text, type: value, declared });
  }
}

/** `None` is left out: that is how a method is switched off on purpose. */
function isPlainData({ checker }: Body, arm: Type): boolean {
  if (arm.kind !== "instance") return arm.kind === "literal" || arm.kind === "literalString" || arm.kind === "tuple";
  return /^[a-z]+$/.test(arm.cls.known) && arm.cls.known !== "object" && !findMember(checker, arm.cls, "__call__");
}
