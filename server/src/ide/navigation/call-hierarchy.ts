/** Who calls a function, and what it calls. Applying a decorator and reading a property count as calls. */
import type { Workspace } from "../../project/workspace";
import type { Binding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo } from "../../types/type";
import { shapeOf } from "../semantics/classes";
import { definitionOf } from "../semantics/functions";
import { occurrenceOf, referentsOf } from "../semantics/referents/occurrences";
import { bindingsOf, keyOf, ownerOf, type Referent } from "../semantics/referents/referents";
import { callOfName, forEachSiteOfBody, isDecorator, rootSite, type Site } from "../semantics/sites";
import type { Steps } from "../semantics/steps";
import { type View, viewOf } from "../semantics/view";
import { definitionsAt } from "./definition";
import { definitionNamedAt, type HierarchyItem, itemAround, itemAt } from "./hierarchy-items";
import { usesInWorkspace } from "./references";
import { type Use, useAt } from "./search";

export interface Calls {
  /** The other end of the calls. */
  readonly item: HierarchyItem;
  /** The callee's name at each call, in the caller's file. */
  readonly spans: ast.Span[];
}

export function callHierarchyAt(workspace: Workspace, path: string, offset: number): HierarchyItem[] {
  const own = itemAt(workspace, { path, span: { start: offset, end: offset } });
  return own
    ? [own]
    : definitionsAt(workspace, path, offset, "definition").flatMap((each) => itemAt(workspace, each) ?? []);
}

/** The offset is that of an item's name. */
export function* incomingCallsAt(workspace: Workspace, path: string, offset: number): Steps<Calls[]> {
  const view = viewOf(workspace, path);
  const start = view && definitionNamedAt(view, offset) && useAt(workspace, path, offset);
  if (!start) return [];
  const uses = yield* usesInWorkspace(start);
  return grouped(
    uses
      .filter((use) => isCall(use.view, use.site, use.referents) && mayReach(use, start))
      .map(({ view, site, span }) => [itemAround(view, site), span]),
  );
}

/** The calls in the body of the item at the offset. An offset that is no item's name stands for the module. */
export function* outgoingCallsAt(workspace: Workspace, path: string, offset: number): Steps<Calls[]> {
  const view = viewOf(workspace, path);
  if (!view) return [];
  const sites: Site[] = [];
  forEachSiteOfBody(view.file, definitionNamedAt(view, offset) ?? rootSite(view.file), (site) => sites.push(site));
  const calls: [HierarchyItem, ast.Span][] = [];
  for (const site of sites.sort((a, b) => a.node.start - b.node.start)) {
    const occurrence = site.node.kind === "String" ? undefined : occurrenceOf(view, site);
    if (!occurrence || !isCall(view, site, referentsOf(view, occurrence))) continue;
    for (const item of callHierarchyAt(workspace, path, site.node.start)) calls.push([item, occurrence.span]);
    yield;
  }
  return grouped(calls);
}

function isCall({ checker }: View, site: Site, referents: readonly Referent[]): boolean {
  if (callOfName(site) || isDecorator(site)) return true;
  const isProperty = (binding: Binding): boolean =>
    binding.kind === "function" && definitionOf(checker, binding).accessor !== undefined;
  const isMember = site.parent?.node.kind === "Attribute" && site.parent.node.name === site.node;
  return isMember && referents.some((referent) => referent.kind === "name" && bindingsOf(referent).some(isProperty));
}

/** A call through an ancestor or a protocol may run the method. One of a subclass's or a sibling's override does not. */
function mayReach({ view: { checker }, referents, name }: Use, method: Use): boolean {
  const reached = new Set([...method.referents, ...method.relatives].map((each) => keyOf(method.view.checker, each)));
  const isConstruction = name !== method.name;
  const isProtocol = (cls: ClassInfo | undefined): boolean => cls !== undefined && shapeOf(checker, cls).isProtocol;
  return (
    isConstruction || referents.some((each) => reached.has(keyOf(checker, each)) || isProtocol(ownerOf(checker, each)))
  );
}

function grouped(calls: readonly (readonly [HierarchyItem, ast.Span])[]): Calls[] {
  const byItem = new Map<string, Calls>();
  for (const [item, span] of calls) {
    const key = `${item.path}:${item.span.start}`;
    if (!byItem.get(key)?.spans.push(span)) byItem.set(key, { item, spans: [span] });
  }
  return [...byItem.values()];
}
