import type * as ast from "../../../syntax/tree";
import type { TextEdit } from "../../editing/edits";
import { insertion, replacement } from "../../editing/layout";
import { importEdits, writerAt } from "../../editing/name-text";
import { type Line, precede } from "../../editing/statement-edits";
import { mustGoFirst, unconditionalAncestors } from "../../guards/evaluation-order";
import { freshName } from "../../guards/fresh-name";
import { tracedSiteOf } from "../../guards/site";
import { homeOf, type Site, siteOf } from "../../semantics/sites";
import { traceAt } from "../../semantics/traces";
import type { View } from "../../semantics/view";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { writeType } from "../writing/signatures";
import { statementAround } from "../writing/statements";
import { inPlaceOf, isEchoed, selectedValue, standaloneText } from "./selection";

export function extractVariable(view: View, span: ast.Span): Refactoring[] {
  const site = view.file.isStub ? undefined : selectedValue(view.file, span);
  return site
    ? [{ kind: "refactor.extract.variable", title: "Extract variable", plans: () => plansFor(view, site) }]
    : [];
}

function plansFor(view: View, site: Site<ast.Expression>): Plan[] {
  const { file } = view;
  const { node } = site;
  const statement = statementAround(site);
  const traced = tracedSiteOf(view, traceAt(view, node.start), node);
  if (!statement || !traced) return [];
  if (homeOf(site.scope).kind === "class") refuse("A variable in a class body would become an attribute.");
  if (isEchoed(file, site)) refuse("The f-string prints this expression's own text.");
  if (!isConstant(node) && !unconditionalAncestors(traced).includes(statement.node))
    refuse("The expression runs only on some condition, or more than once, so it cannot go above its statement.");
  const earlier = isConstant(node) ? [] : mustGoFirst(traced, statement.node);
  if (!earlier) refuse("Other code in the statement runs first, and cannot be moved above it too.");

  const taken = new Set<string>();
  const variables = [...earlier, node].map((value) => {
    const name = freshName(traced, value, taken);
    taken.add(name);
    return { name, value, site: siteOf(view, value) ?? site };
  });
  const planWith = (annotation: string, imports: readonly TextEdit[]): Plan => {
    const lines = variables.map(({ name, value }): Line => [
      0,
      `${name}${value === node ? annotation : ""} = ${standaloneText(file, value)}`,
    ]);
    const edits =
      site.parent?.node.kind === "ExpressionStatement"
        ? [insertion(statement.node.start, `${[...taken].join()} = `)]
        : [
            ...precede(file, statement.node, lines),
            ...variables.map((each) => replacement(each.value, inPlaceOf(file, each.site, each.name))),
          ];
    return { changes: [{ path: file.path, edits: [...imports, ...edits] }] };
  };
  // Away from where it is used, a display may get another type than the one that was expected of it.
  const writer = writerAt(view, statement.scope, statement.node.start);
  const expected = writeType(writer, traced.trace.expected.get(node));
  return [planWith("", []), ...(expected ? [planWith(`: ${expected}`, importEdits(writer))] : [])];
}

/** It always gives the same immutable value, and cannot fail. */
export function isConstant(node: ast.Expression): boolean {
  if (node.kind === "Tuple") return node.elements.every(isConstant);
  if (node.kind === "Unary") return node.operand.kind === "Number";
  return node.kind === "Constant" || node.kind === "Number" || node.kind === "String";
}
