/** `List()`: the aliases in `typing` cannot be called, although its stub makes them the classes that they stand for. */
import type * as ast from "../../../syntax/tree";
import type { Type } from "../../../types/type";
import { nameIn } from "../../declarations/written-names";
import { type Body, report } from "../../engine/body";
import type { Rule } from "../rule";

export const TYPING_ALIAS_CALLS: Rule = { call: checkAliasCall };

const UNCALLABLE = new Set(["List", "Dict", "Set", "FrozenSet", "Tuple"]);

function checkAliasCall(body: Body, { callee }: ast.Call, type: Type): void {
  if (type.kind !== "class") return;
  const name = nameIn(body.checker, body.scope, callee.kind === "Subscript" ? callee.value : callee, "typing");
  if (name && UNCALLABLE.has(name)) report(body, "typingAliasCalled", callee, { name });
}
