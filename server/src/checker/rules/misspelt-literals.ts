/** Strings that the types allow, but that are a slip away from the only ones that could be meant. */
import type { Mismatch } from "../../diagnostics/finding";
import { closestWords } from "../../diagnostics/spelling";
import type * as ast from "../../syntax/tree";
import { literalOf } from "../../types/create";
import { Has, stringValueOf, type Type } from "../../types/type";
import { armsOf, unionOf, withoutNone } from "../../types/union";
import { isSubclassOf, shapeOf } from "../declarations/classes";
import { enumMembers } from "../declarations/enums";
import { typedDictShape } from "../declarations/typed-dicts";
import { type Body, report } from "../engine/body";
import { peek } from "../expressions/infer";
import type { Rule } from "./rule";

export const MISSPELT_LITERALS: Rule = {
  comparison: checkComparedString,
  subscript: checkEnumName,
  call: checkLookedUpKey,
};

function mismatchWith({ checker: { standard } }: Body, node: ast.StringLiteral, choices: readonly string[]): Mismatch {
  const source = standard.literal(node.value);
  const target = unionOf(choices.map((choice) => literalOf(standard.str.cls, choice)));
  return { source, target, cause: undefined, culprit: { node, type: source, faulty: source } };
}

function isSlip({ value, isBytes }: ast.StringLiteral, choices: readonly string[]): boolean {
  return !isBytes && !choices.includes(value) && closestWords(value, choices).length > 0;
}

/** `other` is compared with a value of this type, or is a display of what it is compared with. */
function checkComparedString(body: Body, type: Type, other: ast.Expression): void {
  if (type.kind !== "union" || type.flags & Has.Fresh) return;
  const choices = armsOf(withoutNone(type)).map(stringValueOf);
  if (!choices.every((choice) => choice !== undefined)) return;
  const isDisplay = other.kind === "Tuple" || other.kind === "List" || other.kind === "Set";
  for (const node of isDisplay ? other.elements : [other]) {
    if (node.kind === "String" && isSlip(node, choices))
      report(body, "neverEqual", node, mismatchWith(body, node, choices));
  }
}

function checkEnumName(body: Body, receiver: Type, node: ast.Expression): void {
  const { checker } = body;
  if (node.kind !== "String" || receiver.kind !== "class" || receiver.instance.kind !== "instance") return;
  const { cls } = receiver.instance;
  const names = [...enumMembers(checker, cls).keys()];
  const { metaclass } = shapeOf(checker, cls);
  const isPlain =
    metaclass?.kind === "instance" && metaclass.cls.known !== "" && !isSubclassOf(checker, cls, "enum.Flag");
  if (isPlain && names.length > 0 && !names.includes(node.value))
    report(body, "unknownEnumName", node, { cls, ...mismatchWith(body, node, names) });
}

/** An open TypedDict may hold keys that it does not list, so `get` takes any. */
function checkLookedUpKey(body: Body, { callee, args: [key] }: ast.Call): void {
  if (callee.kind !== "Attribute" || callee.name.text !== "get" || key?.value.kind !== "String") return;
  const typedDict = peek(body, callee.value);
  const shape = typedDictShape(body.checker, typedDict);
  const keys = shape && !shape.extra ? [...shape.items.keys()] : [];
  if (isSlip(key.value, keys))
    report(body, "nearKey", key.value, { typedDict, ...mismatchWith(body, key.value, keys) });
}
