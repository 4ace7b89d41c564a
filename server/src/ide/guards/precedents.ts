/** What the file already does, elsewhere, when this same value is `None`. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { contains, isNone, statementsWithin } from "../editing/blocks";
import { assignedValueOf, parameterOf, textOf, type TracedSite } from "./site";

export type Precedent =
  | { readonly action: "raise"; readonly statement: ast.Raise; readonly isAlone: boolean }
  | { readonly action: "fill"; readonly value: ast.Expression; readonly isAlone: boolean }
  | { readonly action: "return" | "continue" | "skip" };

const known = new WeakMap<TracedSite, Precedent[]>();

/**
 * The same value is the same attribute of `self` in the class, the same global, a parameter of the same name and
 * annotation, or the result of the same callee. The nearest comes first.
 */
export function precedentsFor(site: TracedSite): Precedent[] {
  const precedents = known.get(site) ?? findPrecedents(site);
  known.set(site, precedents);
  return precedents;
}

function findPrecedents(site: TracedSite): Precedent[] {
  const isOfSelf = /^(self|cls)\./.test(textOf(site, site.node));
  const root = isOfSelf ? site.ancestors.find(({ kind }) => kind === "ClassDef") : site.analysis.file.parsed.tree;
  const found: { precedent: Precedent; distance: number }[] = [];
  const source = site.node.kind === "Name" ? assignedValueOf(site)?.node : undefined;
  const search = (definition: ast.Node): void => {
    if (definition.kind !== "FunctionDef") return;
    const names = namesOfValueIn(site, source, definition);
    for (const statement of names.length > 0 ? statementsWithin(definition.body) : []) {
      const precedent =
        statement.kind === "If" && !contains(statement, site.node) && precedentIn(site, statement, names);
      if (precedent) found.push({ precedent, distance: Math.abs(statement.start - site.node.start) });
    }
  };
  if (root) forEachNode(root, search);
  return found.toSorted((left, right) => left.distance - right.distance).map(({ precedent }) => precedent);
}

/** How the function writes the value. `source` is what the site's variable was assigned. */
function namesOfValueIn(site: TracedSite, source: ast.Expression | undefined, definition: ast.FunctionDef): string[] {
  const text = (node: ast.Span | undefined): string => (node ? textOf(site, node) : "");
  const parameter = parameterOf(site)?.node;
  if (parameter) {
    const isSame = (other: ast.Parameter): boolean => other !== parameter && text(other) === text(parameter);
    return definition.parameters.some(isSame) ? [parameter.name.text] : [];
  }
  const origin = source ?? site.node;
  const isLocal = origin.kind === "Name" && lookupName(site.scope, origin.text)?.scope.kind !== "module";
  if (isLocal) return [];
  const keyOf = (node: ast.Expression): string => (node.kind === "Call" ? `${text(node.callee)}()` : text(node));
  const variables = statementsWithin(definition.body).flatMap((statement) =>
    statement.kind === "Assign" && keyOf(statement.value) === keyOf(origin) ? statement.targets.map(text) : [],
  );
  return [text(origin), ...variables];
}

function precedentIn(site: TracedSite, statement: ast.If, names: readonly string[]): Precedent | undefined {
  const [branch, other] = statement.branches;
  const tested = branch && !other && statement.orElse.length === 0 ? noneTestIn(branch.test) : undefined;
  if (!branch || !tested || !names.includes(textOf(site, tested.value))) return undefined;
  const last = branch.body.at(-1);
  if (!tested.isTrueForNone) return last?.kind === "ExpressionStatement" ? { action: "skip" } : undefined;
  const isAlone = branch.body.length === 1;
  switch (last?.kind) {
    case "Raise":
      return { action: "raise", statement: last, isAlone };
    case "Return":
      return { action: "return" };
    case "Continue":
      return { action: "continue" };
    case "Assign": {
      const fills = last.targets.some((target) => textOf(site, target) === textOf(site, tested.value));
      return fills ? { action: "fill", value: last.value, isAlone } : undefined;
    }
    default:
      return undefined;
  }
}

/** `x is None`, `not x`, `x is not None` or `x`. */
export function noneTestIn(test: ast.Expression): { value: ast.Expression; isTrueForNone: boolean } | undefined {
  if (test.kind === "Unary") return test.operator === "not" ? { value: test.operand, isTrueForNone: true } : undefined;
  if (test.kind !== "Comparison") return { value: test, isTrueForNone: false };
  const [{ operator, right }, other] = test.links;
  return !other && isNone(right)
    ? { value: test.left, isTrueForNone: operator === "is" || operator === "==" }
    : undefined;
}
