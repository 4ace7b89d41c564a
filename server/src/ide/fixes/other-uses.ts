/** The other places in a body where the same value fails, so that one fix can mend them all. */
import { MAX_FINDINGS_SEARCHED_FOR_FIX } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { armsOf } from "../../types/union";
import { hasNode } from "../editing/blocks";
import { textOf, type TracedSite } from "../guards/site";
import { checkedBodiesOf } from "../semantics/findings";
import { type FailingValue, failingValuesIn } from "./failing-values";
import type { Problem } from "./proposal";

/** Each expression once, with the arms that fail there. The problem's own are among them. */
export function failingValuesOfBody(problem: Problem): FailingValue[] {
  const { checker, file } = problem.analysis;
  const { findings = [], laterUses = [] } =
    checkedBodiesOf(checker, file).find((body) => body.findings.includes(problem.finding)) ?? {};
  const distance = ({ span }: { span: ast.Span }): number => Math.abs(span.start - problem.finding.span.start);
  const values = [...findings, ...laterUses]
    .toSorted((left, right) => distance(left) - distance(right))
    .slice(0, MAX_FINDINGS_SEARCHED_FOR_FIX)
    .flatMap((finding) => failingValuesIn({ ...problem, finding })[0] ?? []);
  return values.filter((value, i) => values.findIndex(({ site }) => site.node === value.site.node) === i);
}

/** Those that are the same place as `value`, where the same check would do. */
export function otherUsesOf(value: FailingValue, all: readonly FailingValue[]): TracedSite[] {
  const { site, faulty } = value;
  const isSamePlace = (other: TracedSite): boolean =>
    other.node !== site.node && textOf(site, other.node) === textOf(site, site.node) && !isShadowed(other);
  const failsAlike = (other: FailingValue): boolean =>
    armsOf(faulty).every((arm) => armsOf(other.faulty).includes(arm));
  if (isShadowed(site)) return [];
  return all.filter((other) => isSamePlace(other.site) && failsAlike(other)).map((other) => other.site);
}

/** Whether the expression names a variable of a comprehension or a lambda, which the statements around it cannot see. */
function isShadowed({ node, scope, home }: TracedSite): boolean {
  return hasNode(node, (part) => {
    const owner = part.kind === "Name" ? lookupName(scope, part.text)?.scope : undefined;
    return owner !== home && (owner?.kind === "comprehension" || owner?.kind === "lambda");
  });
}
