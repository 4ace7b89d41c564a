/** The entries of the call and type hierarchies. An editor hands one back by the place of its name. */
import type { Location } from "../../diagnostics/finding";
import type { Workspace } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { ancestorsOf, homeOf, type Site, siteAt } from "../semantics/sites";
import { type View, viewOf } from "../semantics/view";
import { TOP_OF_FILE } from "./definition";

export interface HierarchyItem extends Location {
  readonly name: string;
  readonly kind: "module" | "class" | "function" | "method";
  /** The module that it is in, and the classes and functions around it. */
  readonly container: string;
  /** The whole definition, where `span` is its name. */
  readonly extent: ast.Span;
}

type Definition = Site<ast.FunctionDef | ast.ClassDef>;

/** The `def` or `class` statement whose name is at the offset. */
export function definitionNamedAt({ file }: View, offset: number): Definition | undefined {
  const { node: name, parent } = siteAt(file, offset);
  const node = parent?.node;
  const isNamed = (node?.kind === "FunctionDef" || node?.kind === "ClassDef") && node.name === name;
  return parent && isNamed ? { ...parent, node } : undefined;
}

/** Absent where the location is not the name of a `def` or a `class`. */
export function itemAt(workspace: Workspace, { path, span }: Location): HierarchyItem | undefined {
  const view = viewOf(workspace, path);
  const definition = view && definitionNamedAt(view, span.start);
  return definition && itemOf(view, definition);
}

/** The function, class or module whose body holds the site. */
export function itemAround(view: View, site: Site): HierarchyItem {
  const { file } = view;
  const { node } = homeOf(site.scope);
  const definition = node.kind === "FunctionDef" || node.kind === "ClassDef" ? node : undefined;
  const item = definition && itemAt(view.workspace, { path: file.path, span: definition.name });
  const whole = { start: 0, end: file.source.text.length };
  return (
    item ?? { name: file.moduleName, kind: "module", container: "", path: file.path, span: TOP_OF_FILE, extent: whole }
  );
}

function itemOf({ file }: View, site: Definition): HierarchyItem {
  const { node, scope } = site;
  const around = ancestorsOf(site).flatMap((outer) =>
    outer.kind === "FunctionDef" || outer.kind === "ClassDef" ? outer.name.text : [],
  );
  return {
    name: node.name.text,
    kind: node.kind === "ClassDef" ? "class" : scope.kind === "class" ? "method" : "function",
    container: [file.moduleName, ...around.reverse()].join("."),
    path: file.path,
    span: { start: node.name.start, end: node.name.end },
    extent: { start: node.start, end: node.end },
  };
}
