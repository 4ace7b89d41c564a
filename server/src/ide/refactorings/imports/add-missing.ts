import type * as ast from "../../../syntax/tree";
import { diagnosticsOf } from "../../diagnostics/diagnostics";
import { addImports, type WantedImport } from "../../editing/add-import";
import { importStatementOf } from "../../imports/importable";
import { importsOf } from "../../imports/search";
import type { View } from "../../semantics/view";
import { suggestionsFor } from "../../suggestions/suggestions";
import type { Plan, Refactoring } from "../refactoring";

export function addAllMissing(view: View): Refactoring[] {
  return [{ kind: "source.addMissingImports", title: "Add all missing imports", plans: () => plansFor(view) }];
}

/** A name is imported only if that is its first suggestion, so a misspelt one is left for the user. */
function plansFor(view: View): Plan[] {
  const { workspace, file } = view;
  const found = new Map<string, { wanted: WantedImport; node: ast.Name }>();
  for (const diagnostic of diagnosticsOf(workspace, file.path)) {
    const { finding } = diagnostic;
    if (finding?.kind !== "undefinedName" || found.has(finding.data.node.text)) continue;
    const { node } = finding.data;
    const [first] = suggestionsFor(workspace, view, diagnostic);
    const meant = importsOf(workspace, view, node.text, "environment").find((each) =>
      first?.title.includes(`\`${importStatementOf(each)}\``),
    );
    if (!meant) continue;
    const { module, name, alias } = meant;
    found.set(node.text, { node, wanted: module ? { module, name, alias } : { module: name, alias } });
  }
  if (found.size === 0) return [];
  const wanted = [...found.values()].map((each) => each.wanted);
  const firstUse = Math.min(...[...found.values()].map(({ node }) => node.start));
  return [{ changes: [{ path: file.path, edits: addImports(view, wanted, firstUse) }], mends: true }];
}
