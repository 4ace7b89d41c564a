/** What Python demands of the results of special methods, where no annotation makes the demand. */
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { returnTypeOf, type Type } from "../../../types/type";
import { armsOf } from "../../../types/union";
import { isTrivialBody } from "../../declarations/abstract-members";
import { enclosingScope } from "../../declarations/classes";
import { signatureOfScope } from "../../declarations/signatures";
import { type Body, report } from "../../engine/body";
import { blockOf } from "../../engine/reads";
import { isAssignable } from "../../relations/assignable";
import type { Rule } from "../rule";

export const SPECIAL_RESULTS: Rule = { body: checkResult, return: checkInitializerReturn };

const RESULT_CLASSES: ReadonlyMap<string, string> = new Map([
  ["__str__", "str"],
  ["__repr__", "str"],
  ["__format__", "str"],
  ["__bytes__", "bytes"],
  ["__bool__", "bool"],
  ["__len__", "int"],
  ["__hash__", "int"],
  ["__index__", "int"],
  ["__int__", "int"],
  ["__float__", "float"],
]);

function checkResult(body: Body): void {
  const { checker, home } = body;
  const { node } = home;
  if (node.kind !== "FunctionDef" || node.decorators.length > 0 || !node.name.text.startsWith("__")) return;
  const outer = enclosingScope(home).node;
  // One that is defined under a condition may be for Python 2.
  if (outer.kind !== "ClassDef" || !outer.body.includes(node)) return;
  const name = node.name.text;
  if (name === "__new__") return checkNew(body, node);
  const wanted = RESULT_CLASSES.get(name);
  const signature =
    wanted && !isTrivialBody(blockOf(body.checker, body.home)) ? signatureOfScope(checker, home) : undefined;
  if (!wanted || !signature) return;
  const [type, target] = [returnTypeOf(signature), checker.standard.plain(wanted)];
  if (type.kind !== "never" && armsOf(type).every((arm) => !isAssignable(checker, arm, target)))
    report(body, "wrongSpecialResult", node.name, { name, type, target });
}

function checkNew(body: Body, node: ast.FunctionDef): void {
  let hasReturn = false;
  forEachNode(node, ({ kind }) => (hasReturn ||= kind === "Return"));
  const fallsOff = !hasReturn && body.flow.reach === "reachable" && !isTrivialBody(blockOf(body.checker, body.home));
  if (node.returns ? body.returns?.kind === "none" : fallsOff) report(body, "newWithoutResult", node.name, {});
}

function checkInitializerReturn(body: Body, value: ast.Expression, type: Type): void {
  const { checker, home } = body;
  if (home.node.kind !== "FunctionDef" || home.node.name.text !== "__init__" || body.returns) return;
  const isValue = armsOf(type).some((arm) => !["none", "any", "unknown", "never"].includes(arm.kind));
  if (isValue && home.node.decorators.length === 0 && signatureOfScope(checker, home)?.definition?.owner)
    report(body, "initializerResult", value, { name: "__init__" });
}
