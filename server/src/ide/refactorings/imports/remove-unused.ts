import { code } from "../../../diagnostics/wording";
import type { Span } from "../../../syntax/tree";
import { type UnusedImport, unusedImportsOf } from "../../navigation/unused-imports";
import { ancestorsOf, siteAt, siteOf } from "../../semantics/sites";
import type { View } from "../../semantics/view";
import { usesFromOutside } from "../mentions";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { boundNameOf, isImport, removeItems, statementOfItem } from "./import-edits";
import { isForEffect } from "./side-effects";

const REMOVE_ALL = "Remove all unused imports";

export function removeUnusedAt(view: View, span: Span): Refactoring[] {
  const site = siteAt(view.file, span.start);
  const statement = [site.node, ...ancestorsOf(site)].find(isImport);
  if (!statement) return [];
  const unused = unusedImportsOf(view);
  const inStatement = unused.filter(({ node }) => statementOfItem(view.file, node) === statement);
  const touched = inStatement.filter(({ node }) => node.start <= span.end && span.start <= node.end);
  const offers = (touched.length > 0 ? touched : inStatement).map((each): Refactoring => ({
    kind: "quickfix",
    title: `Remove the unused import ${code(each.name)}`,
    plans: () => {
      const reason = reasonToKeep(view, each);
      return reason ? refuse(reason) : [removal(view, [each])];
    },
  }));
  const hasOthers = offers.length > 0 && unused.length > 1;
  return hasOthers ? [...offers, { kind: "quickfix", title: REMOVE_ALL, plans: () => removeAll(view) }] : offers;
}

export function removeAllUnused(view: View): Refactoring[] {
  return [{ kind: "source.removeUnusedImports", title: REMOVE_ALL, plans: () => removeAll(view) }];
}

function removeAll(view: View): Plan[] {
  const removable = unusedImportsOf(view).filter((each) => !reasonToKeep(view, each));
  return removable.length > 0 ? [removal(view, removable)] : [];
}

function removal({ file }: View, unused: readonly UnusedImport[]): Plan {
  const items = unused.map(({ node }) => node);
  return { changes: [{ path: file.path, edits: removeItems(file, items) }], mends: true };
}

export function reasonToKeep(view: View, { node, name }: UnusedImport): string | undefined {
  if (isForEffect(view, node)) return `Importing ${code(name)} runs code that the program may rely on.`;
  const symbol = siteOf(view, node)?.scope.symbols.get(boundNameOf(node));
  const [use] = symbol ? usesFromOutside(view, symbol) : [];
  return use && `${code(use.view.file.moduleName)} takes ${code(name)} from this module.`;
}
