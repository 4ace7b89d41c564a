/** A class stays in its stub here, since the class in the source behind a stub is not the one that others derive from. */
import type { Workspace } from "../../project/workspace";
import type { ClassInfo } from "../../types/type";
import { classInfoOf, directSubclassesOf, shapeOf } from "../semantics/classes";
import { occurrenceAt, referentsOf } from "../semantics/referents/occurrences";
import { classNamedBy } from "../semantics/referents/referents";
import { type View, viewOf } from "../semantics/view";
import { locationOfClass } from "./definition";
import { definitionNamedAt, type HierarchyItem, itemAt } from "./hierarchy-items";

export function typeHierarchyAt(workspace: Workspace, path: string, offset: number): HierarchyItem[] {
  const view = viewOf(workspace, path);
  return view ? itemsOf(view, classesAt(view, offset)) : [];
}

/** The bases of the class at the offset, without `object`. */
export function supertypesAt(workspace: Workspace, path: string, offset: number): HierarchyItem[] {
  const view = viewOf(workspace, path);
  if (!view) return [];
  const bases = classesAt(view, offset).flatMap((cls) => shapeOf(view.checker, cls).bases.map((base) => base.cls));
  return itemsOf(
    view,
    bases.filter(({ known }) => known !== "object"),
  );
}

/** The workspace's classes that list the class at the offset as a base. */
export function subtypesAt(workspace: Workspace, path: string, offset: number): HierarchyItem[] {
  const view = viewOf(workspace, path);
  if (!view) return [];
  return itemsOf(
    view,
    classesAt(view, offset).flatMap((cls) => directSubclassesOf(view.checker, cls)),
  );
}

function classesAt(view: View, offset: number): ClassInfo[] {
  const { checker } = view;
  const definition = definitionNamedAt(view, offset);
  if (definition?.node.kind === "ClassDef") return [classInfoOf(checker, definition.scope, definition.node)];
  const occurrence = occurrenceAt(view, offset);
  const referents = occurrence ? referentsOf(view, occurrence) : [];
  return [...new Set(referents.flatMap((referent) => classNamedBy(checker, referent) ?? []))];
}

function itemsOf(view: View, classes: readonly ClassInfo[]): HierarchyItem[] {
  return classes.flatMap((cls) => itemAt(view.workspace, locationOfClass(view, cls)) ?? []);
}
