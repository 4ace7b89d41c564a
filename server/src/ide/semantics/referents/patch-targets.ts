/** The strings by which a test names what it replaces: `patch("shop.orders.fetch")`, `patch.object(shop, "fetch")`. */
import { locationOf, moduleMember, moduleType } from "../../../checker/declarations/imports";
import type { Checker } from "../../../checker/engine/checker";
import { memberOf } from "../../../checker/members/members";
import type * as ast from "../../../syntax/tree";
import type { Type } from "../../../types/type";
import { lastNameOf, type Site } from "../sites";
import type { View } from "../view";
import { type Referent, referentsOfMember } from "./referents";

const DOTTED_NAME = /^\p{ID_Continue}+(\.\p{ID_Continue}+)+$/u;

/** They are known by their spelling, as `mocker` and `monkeypatch` are often parameters of no known type. */
function patcherOf({ callee }: ast.Call): "byPath" | "byObject" | "either" | undefined {
  const name = lastNameOf(callee);
  if (name === "patch") return "byPath";
  if (callee.kind !== "Attribute") return undefined;
  if (name === "setattr" || name === "delattr") return "either";
  if (lastNameOf(callee.value) !== "patch") return undefined;
  return name === "object" ? "byObject" : name === "dict" || name === "multiple" ? "byPath" : undefined;
}

export function isPatchedPath({ node, parent }: Site): boolean {
  const call = parent?.parent?.node;
  if (node.kind !== "String" || call?.kind !== "Call" || call.args[0] !== parent?.node) return false;
  const patcher = patcherOf(call);
  return (patcher === "byPath" || patcher === "either") && DOTTED_NAME.test(node.value);
}

/** Whether the call's second argument names a member of its first. */
export function patchesMember(call: ast.Call): boolean {
  const patcher = patcherOf(call);
  return (patcher === "byObject" || patcher === "either") && call.args[0]?.value.kind !== "String";
}

/** What the last name of an absolute dotted path refers to. */
export function referentsOfPath({ checker, file }: View, [first = "", ...rest]: readonly string[]): Referent[] {
  const location = checker.host.resolveImport(file, 0, [first]);
  if (!location) return [];
  const last = rest.pop();
  if (last === undefined) return [{ kind: "module", location }];
  let owner: Type | undefined = moduleType(checker, location);
  for (const name of rest) owner &&= typeOfPart(checker, owner, name);
  return owner ? referentsOfMember(checker, owner, last) : [];
}

/** A patcher imports the submodules on its path, so they count though nothing else has imported them. */
function typeOfPart(checker: Checker, owner: Type, name: string): Type | undefined {
  const target = owner.kind === "module" ? moduleMember(checker, locationOf(owner), name) : undefined;
  return target?.kind === "module" ? moduleType(checker, target.location) : memberOf(checker, owner, name)?.type;
}
