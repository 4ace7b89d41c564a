/** The points in a body at which something may change, by syntax alone. */

import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { defineBlockTable } from "../engine/block-tables";
import { lastNameOf } from "../project-index/kinds";

export type BodyEvent =
  | { readonly kind: "call"; readonly node: ast.Call }
  /** A target that is assigned or deleted. */
  | { readonly kind: "store"; readonly node: ast.Attribute | ast.Subscript }
  /** Other code runs here: an `await`, a `yield`, or the header of an `async` statement. */
  | { readonly kind: "pause"; readonly node: ast.Node };

export interface BodyEvents {
  /** In the order of their ends. */
  readonly events: readonly BodyEvent[];
  /** For each reference, as `spellingOf` gives it, the last use of each of its attributes. */
  readonly attributes: ReadonlyMap<string, ReadonlyMap<string, ast.Attribute>>;
}

export const eventsOf = defineBlockTable(findEvents);

function findEvents(block: ast.Block): BodyEvents {
  const events: BodyEvent[] = [];
  const attributes = new Map<string, Map<string, ast.Attribute>>();
  const store = (node: ast.Expression | undefined): void => {
    if (node?.kind === "Attribute" || node?.kind === "Subscript") events.push({ kind: "store", node });
    else if (node?.kind === "Tuple" || node?.kind === "List") node.elements.forEach(store);
  };
  const visit = (node: ast.Node): void => {
    if (node.kind === "FunctionDef" || node.kind === "ClassDef" || node.kind === "Lambda" || node.kind === "String")
      return;
    forEachChild(node, visit);
    if (node.kind === "Call") events.push({ kind: "call", node });
    else if (node.kind === "Await" || node.kind === "Yield" || node.kind === "YieldFrom")
      events.push({ kind: "pause", node });
    else if (node.kind === "Assign" || node.kind === "Delete") node.targets.forEach(store);
    else if (node.kind === "AugmentedAssign" || node.kind === "AnnotatedAssign") store(node.target);
    else if (node.kind === "For" && node.isAsync) events.push({ kind: "pause", node: node.iterable });
    else if (node.kind === "With" && node.isAsync)
      for (const { manager } of node.items) events.push({ kind: "pause", node: manager });
    const owner = node.kind === "Attribute" ? spellingOf(node.value) : undefined;
    if (owner && node.kind === "Attribute")
      attributes.set(owner, (attributes.get(owner) ?? new Map<string, ast.Attribute>()).set(node.name.text, node));
  };
  block.forEach(visit);
  return { events: events.sort((left, right) => left.node.end - right.node.end), attributes };
}

/** `a` or `a.b`. Longer chains are not followed through calls. */
export function spellingOf(node: ast.Expression): string | undefined {
  if (node.kind === "Name") return node.text;
  return node.kind === "Attribute" && node.value.kind === "Name" ? `${node.value.text}.${node.name.text}` : undefined;
}

/** The events that end after `from`, and no later than `to`. */
export function eventsBetween({ events }: BodyEvents, from: number, to: number): readonly BodyEvent[] {
  const firstAfter = (offset: number): number => {
    let [low, high] = [0, events.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((events[middle]?.node.end ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return events.slice(firstAfter(from), firstAfter(to));
}

const ADDERS = new Set(["append", "add", "extend", "setdefault", "put", "put_nowait"]);
const MUTATORS = new Set([
  ...ADDERS,
  ...["pop", "popitem", "popleft", "appendleft", "extendleft", "insert", "remove", "discard", "clear", "update"],
  ...["sort", "reverse", "rotate", "difference_update", "intersection_update"],
]);
const MUTATING_FUNCTIONS = new Set(["heappush", "heappop", "heapify", "heapreplace", "shuffle", "insort", "next"]);

/** The container whose contents the event changes, going by the names of the standard ones' methods. */
export function mutatedBy(event: BodyEvent): ast.Expression | undefined {
  const { node } = event;
  if (event.kind === "store") return node.kind === "Subscript" ? node.value : undefined;
  if (event.kind !== "call") return undefined;
  const { callee, args } = event.node;
  if (callee.kind === "Attribute" && MUTATORS.has(callee.name.text)) return callee.value;
  return MUTATING_FUNCTIONS.has(lastNameOf(callee) ?? "") ? args[0]?.value : undefined;
}

/** Such a change leaves the items that were there as they were. */
export function onlyAdds({ node }: BodyEvent): boolean {
  return node.kind === "Call" && ADDERS.has(lastNameOf(node.callee) ?? "");
}
