/** The conditions under which a statement gets as far as one of its expressions. */
import type * as ast from "../../syntax/tree";
import { NOT_NONE } from "./checks";
import { hasEffects, isRepeatable } from "./effects";
import { mustGoFirst, unconditionalAncestors } from "./evaluation-order";
import type { Guarded } from "./guard-plan";
import { parentOf, siteNear, textOf, type TracedSite } from "./site";

/** As text, outermost first. Absent when they cannot safely be tested again in front of the statement. */
export function protectingConditions({ site, check }: Guarded, statement: ast.Statement): string[] | undefined {
  const conditions = isRepeatable(site, site.node) ? conditionsFor(site, statement) : undefined;
  // `None` is an instance of none of the classes that the code tests for, so such a test goes without saying.
  const isMetByNone = (condition: string): boolean =>
    condition.startsWith(`not isinstance(${textOf(site, site.node)},`) && !/None|object/.test(condition);
  return check === NOT_NONE ? conditions?.filter((condition) => !isMetByNone(condition)) : conditions;
}

function conditionsFor(site: TracedSite, statement: ast.Statement): string[] | undefined {
  const root = unconditionalAncestors(site).at(-1) ?? site.node;
  if (mustGoFirst(site, statement)?.length !== 0) return undefined;
  if (root === statement) return [];
  const parent = parentOf(site, root);
  if (parent?.kind !== "Conditional" && parent?.kind !== "Logical") return undefined;
  const tests = parent.kind === "Conditional" ? [parent.test] : parent.operands.filter(({ end }) => end <= root.start);
  if (tests.some((test) => hasEffects(site, test) || /[\r\n]/.test(textOf(site, test)))) return undefined;
  // The first test runs whenever its expression does, so the search goes on outwards from there.
  const first = tests[0] && siteNear(site, tests[0]);
  const outer = first && conditionsFor(first, statement);
  const mustHold = parent.kind === "Conditional" ? parent.whenTrue === root : parent.operator === "and";
  return outer && [...outer, ...tests.map((test) => (mustHold ? operandText(site, test) : negatedText(site, test)))];
}

function operandText(site: TracedSite, test: ast.Expression): string {
  const isLoose = test.kind === "Logical" || test.kind === "Conditional" || test.kind === "Lambda";
  return isLoose ? `(${textOf(site, test)})` : textOf(site, test);
}

const OPPOSITES: Partial<Record<ast.ComparisonOperator, ast.ComparisonOperator>> = {
  is: "is not",
  "is not": "is",
  in: "not in",
  "not in": "in",
};

function negatedText(site: TracedSite, test: ast.Expression): string {
  if (test.kind === "Unary" && test.operator === "not") return operandText(site, test.operand);
  const text = operandText(site, test);
  const link = test.kind === "Comparison" && test.links.length === 1 ? test.links[0] : undefined;
  const opposite = link && OPPOSITES[link.operator];
  if (test.kind !== "Comparison" || !link || !opposite) return `not ${text}`;
  const left = textOf(site, { start: test.start, end: test.left.end });
  return left + text.slice(left.length).replace(new RegExp(link.operator.replace(" ", "\\s+")), opposite);
}
