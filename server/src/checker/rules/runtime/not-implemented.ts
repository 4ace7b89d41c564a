/** `NotImplemented` in the place of `NotImplementedError`. Its stub derives from `Any`, so that it passes for anything. */
import type * as ast from "../../../syntax/tree";
import type { Type } from "../../../types/type";
import { type Body, report } from "../../engine/body";
import type { Rule } from "../rule";

export const NOT_IMPLEMENTED: Rule = {
  raise: checkNotImplemented,
  call: (body, { callee }, type) => checkNotImplemented(body, callee, type),
};

function checkNotImplemented(body: Body, node: ast.Expression, type: Type): void {
  // An attribute that holds it is a placeholder, which subclasses replace.
  if (
    node.kind === "Name" &&
    node.text === "NotImplemented" &&
    type.kind === "instance" &&
    type.cls.known.endsWith("NotImplementedType")
  )
    report(body, "notImplementedRaised", node, {});
}
