/** A key that a TypedDict need not have is known to be there once the flow has a type for its place. */
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { typedDictShape } from "../declarations/typed-dicts";
import { disturbanceOf } from "../effects/disturbances";
import { type Body, report } from "../engine/body";
import { placeOf, stringKey } from "../flow/places";
import { isTried } from "../statements/caught";
import { type Cause, narrowReference } from "./narrow";

function isOptionalKey({ checker }: Body, arm: Type, key: string): boolean {
  return typedDictShape(checker, arm)?.items.get(key)?.isRequired === false;
}

export function checkKeyPresent(body: Body, node: ast.Subscript, receiver: Type): void {
  const { index } = node;
  const typedDict = index.kind === "String" && armsOf(receiver).find((arm) => isOptionalKey(body, arm, index.value));

  if (!typedDict) return;
  const place = placeOf(body, node, "existing");
  if (place?.fact?.type && !(place.fact.extended && disturbanceOf(body, place, "type", place.fact.offset, node)))
    return;
  if (!isTried(body, node, "KeyError")) report(body, "keyMayBeMissing", index, { key: index.value, typedDict });
}

/** For `key in container` that holds. */
export function noteKeyTested(
  body: Body,
  key: ast.Expression,
  container: ast.Expression,
  type: Type,
  cause: Cause,
): void {
  if (key.kind !== "String" || !armsOf(type).some((arm) => isOptionalKey(body, arm, key.value))) return;
  const item: ast.Subscript = { kind: "Subscript", start: key.start, end: container.end, value: container, index: key };
  narrowReference(body, item, { filter: (same) => same, isPresent: true }, cause);
}

/** For a target that has just been given a display, or a call of the TypedDict. */
export function noteKeysGiven(body: Body, target: ast.Expression, type: Type, value: ast.Dict | ast.Call): void {
  const { flow } = body;
  const items = typedDictShape(body.checker, type)?.items;
  const place = items && placeOf(body, target, "create");
  if (!place) return;
  const keys =
    value.kind === "Dict"
      ? value.entries.map(({ key }) => (key?.kind === "String" ? key.value : ""))
      : value.args.map(({ name }) => name?.text ?? "");
  for (const key of keys) {
    const item = items.get(key);
    if (item?.isRequired === false) flow.assign(flow.child(place, stringKey(key)), expandAliases(item.type), undefined);
  }
}
