/** Rules about the arguments of particular functions, beyond what their signatures say. */
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { type Body, report } from "../body";
import { type Argument, argumentType } from "../calls/arguments";
import { knownCallee } from "../calls/special-calls";
import { shapeOf } from "../declarations/classes";
import { classTestsOf } from "../flow/narrow-class";

export function checkCall(body: Body, _node: ast.Call, callee: Type, args: readonly Argument[]): void {
  const known = knownCallee(callee);
  const [, classes] = args;
  if ((known !== "isinstance" && known !== "issubclass") || !classes) return;
  for (const { instance } of classTestsOf(body.checker, argumentType(body, classes))) {
    if (instance.kind === "instance" && shapeOf(body.checker, instance.cls).isTypedDict)
      report(body, "uncheckableClass", classes.node, { type: instance, what: "a TypedDict" });
  }
}
