/** The places that expressions refer to. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { ambientSymbol } from "../declarations/imports";
import { disturbanceOf } from "../effects/disturbances";
import type { Body } from "../engine/body";
import { CALL_KEY, type Place } from "./state";

/** `existing` finds only a place that the flow has met already. */
export type PlaceSearch = "create" | "existing";

export function placeOf(body: Body, node: ast.Expression, search: PlaceSearch): Place | undefined {
  const place = findPlace(body, node, search);
  if (place && node.kind !== "Walrus") place.reference = node;
  return place;
}

function findPlace(body: Body, node: ast.Expression, search: PlaceSearch): Place | undefined {
  const { flow } = body;
  const create = search === "create";
  if (node.kind === "Name") {
    const symbol = lookupName(body.scope, node.text) ?? ambientSymbol(body.checker, body.scope, node.text);
    return symbol && (create ? flow.root(symbol) : flow.existingRoot(symbol));
  }
  if (node.kind === "Walrus") return placeOf(body, node.target, search);
  if (node.kind === "Call") {
    const method =
      node.args.length === 0 && node.callee.kind === "Attribute" ? placeOf(body, node.callee, "existing") : undefined;
    return method?.children?.get(CALL_KEY);
  }
  if (node.kind !== "Attribute" && node.kind !== "Subscript") return undefined;
  const parent = placeOf(body, node.value, search);
  if (!parent || (!create && !parent.children)) return undefined;
  const key = node.kind === "Attribute" ? node.name.text : indexKey(body, node.index, search);
  return key === undefined ? undefined : create ? flow.child(parent, key) : parent.children?.get(key);
}

/** A reference to an attribute that the code does not spell out. */
export function attributeNode(value: ast.Expression, text: string, { start, end }: ast.Span = value): ast.Attribute {
  return { kind: "Attribute", start, end, value, name: { kind: "Identifier", start, end, text } };
}

export function stringKey(text: string): string {
  return `["${text}`;
}

export function indexKey(body: Body, index: ast.Expression, search: PlaceSearch): string | Place | undefined {
  if (index.kind === "String") return index.isBytes ? `[b"${index.value}` : stringKey(index.value);
  if (index.kind === "Number") return `[${index.value}`;
  if (index.kind === "Unary" && index.operator === "-" && index.operand.kind === "Number")
    return `[-${index.operand.value}`;
  const isVariable = index.kind === "Name" || index.kind === "Attribute";
  return isVariable && body.checker.host.extendedNarrowing(body.file) ? placeOf(body, index, search) : undefined;
}

/** The type that the flow gives a member or an item, given the one that it is declared with. */
export function narrowedType(
  body: Body,
  node: ast.Expression,
  declared: Type,
  place = placeOf(body, node, body.flow.loop ? "create" : "existing"),
): Type {
  const { flow, trace, deferral } = body;
  const fact = flow.read(place);
  // By the time that a lambda is called, anything may have assigned to the member.
  const isDeferred = fact?.type !== undefined && deferral !== undefined && fact.time <= deferral.since;
  const isExtended = fact?.type !== undefined && (fact.extended !== undefined || place?.isExtended === true);
  const ending = isDeferred
    ? deferral.lambda
    : place && isExtended && fact.type !== declared
      ? disturbanceOf(body, place, "type", fact.offset, node)
      : undefined;
  if (trace) {
    const reason = ending ? ({ kind: "forgotten", cause: ending, previous: fact?.reason } as const) : fact?.reason;
    trace.declared.set(node, declared);
    if (reason) trace.reasons.set(node, reason);
    else trace.reasons.delete(node);
  }
  if (!ending) return fact?.type ?? declared;
  return (isDeferred || place?.isExtended ? undefined : fact?.extended?.ordinary) ?? declared;
}

/** Once something is known of `d[k]`, the key is there, and `d.get(k)` gives the same. */
export function narrowedLookUp(body: Body, node: ast.Call, result: Type): Type {
  const {
    callee,
    args: [key, fallback],
  } = node;
  if (!key) return narrowedType(body, node, result, placeOf(body, node, "existing"));
  if (callee.kind !== "Attribute" || callee.name.text !== "get" || fallback || key.star) return result;
  const mapping = placeOf(body, callee.value, "existing");
  const index = mapping?.children && indexKey(body, key.value, "existing");
  const place = index === undefined ? undefined : mapping?.children?.get(index);
  if (!place?.fact?.type || !body.checker.host.extendedNarrowing(body.file)) return result;
  return disturbanceOf(body, place, "type", place.fact.offset, node) ? result : narrowedType(body, node, result, place);
}
