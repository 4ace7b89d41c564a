/** Leaves the `None`s, or the items of one other arm, out of a collection that is only gone through. */
import { MAX_GUESSED_VALUES } from "../../limits";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { isInstanceOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { insertion } from "../editing/layout";
import { checksFor } from "../guards/checks";
import { firstFree, itemNamesFor } from "../guards/fresh-name";
import { mayLoseItems } from "../guards/guard-filter";
import { handlingOf } from "../guards/handling";
import { assignedValueOf, isEchoed, type TracedSite, tracedSiteOf } from "../guards/site";
import { asAncestor, runtimeInstance } from "../semantics/relations";
import { traceAt } from "../semantics/traces";
import { mismatchIn } from "./failing-values";
import type { Problem, Proposal } from "./proposal";

/** What the filter is written between. */
type Brackets = readonly [string, string];

export function filterItems(problem: Problem): Proposal[] {
  const [site, brackets] = unpackedInLoop(problem) ?? passedOn(problem) ?? [];
  if (!site || !brackets || isEchoed(site) || handlingOf(site)) return [];
  const { node } = site;
  const item = itemTypeOf(site);
  if (!["Name", "Attribute", "Subscript", "Call", "List"].includes(node.kind) || item?.kind !== "union") return [];
  if (!mayLoseItems(site)) return [];
  // Each item of a display was put there on purpose, so the one that is missing is more likely worth an error.
  const rank = (assignedValueOf(site) ?? site).node.kind === "List" ? "alternative" : "raise";
  const name = firstFree(site, itemNamesFor(node));
  const { path } = problem.analysis.file;
  // The finding is about the whole collection, so it is for the recheck to tell which arm is in the way.
  const failing = item.arms.includes(NONE) ? [NONE] : item.arms.toReversed().slice(0, MAX_GUESSED_VALUES);
  return failing.flatMap((arm) => {
    const [check] = checksFor(site, item, arm);
    if (!check) return [];
    const condition = check.clauses.map(({ holds }) => holds(name)).join(" and ");
    const edits = [
      ...check.imports,
      insertion(node.start, `${brackets[0]}${name} for ${name} in `),
      insertion(node.end, ` if ${condition}${brackets[1]}`),
    ];
    const title = arm === NONE ? "Leave out the items that are `None`" : `Keep only items where \`${condition}\``;
    return [{ title, family: "item filter", rank, changes: [{ path, edits }] }];
  });
}

function siteFor({ analysis }: Problem, node: ast.Expression): TracedSite | undefined {
  return tracedSiteOf(analysis, traceAt(analysis, node.start), node);
}

export function itemTypeOf({ analysis: { checker }, trace, node }: TracedSite): Type | undefined {
  const type = trace.types.get(node);
  const given = type && runtimeInstance(checker, type);
  const [item] = (given && asAncestor(checker, given, checker.standard.get("typing.Iterable")))?.args ?? [];
  return item;
}

/** `for a, b in pairs`. A generator takes each item just when the loop would have. */
function unpackedInLoop(problem: Problem): [TracedSite | undefined, Brackets] | undefined {
  const { finding } = problem;
  const target = finding.kind === "unusableArm" ? finding.data.culprit.node : undefined;
  const loop = target && siteFor(problem, target)?.ancestors[0];
  const isLoop = loop?.kind === "For" || loop?.kind === "ComprehensionClause";
  return isLoop && loop.target === target && !loop.isAsync ? [siteFor(problem, loop.iterable), ["(", ")"]] : undefined;
}

function passedOn(problem: Problem): [TracedSite, Brackets] | undefined {
  const { culprit, source, target } = mismatchIn(problem.finding) ?? {};
  const site = culprit && siteFor(problem, culprit.node);
  const [argument, call] = site?.ancestors ?? [];
  if (!site || !source || !target || argument?.kind !== "Argument" || argument.star || call?.kind !== "Call")
    return undefined;
  const takes = (...names: string[]): boolean => armsOf(target).some((arm) => isAnyOf(arm, names));
  // The standard library goes through an iterable once. Other code may do so twice, whatever it declares.
  const isStandard = Boolean(site.trace.calls.get(call)?.chosen.definition?.known);
  if (isStandard && armsOf(target).some(({ kind }) => kind === "function")) {
    // In `map(len, words)`, it is the function that is blamed for what the items are.
    const items = call.args.find((other) => other !== argument && !other.name && !other.star);
    const iterable = items && siteFor(problem, items.value);
    return iterable && [iterable, ["(", ")"]];
  }
  if (takes("typing.Iterable") && (isStandard || isAnyOf(source, ["typing.Iterator", "typing.Generator"]))) {
    const { text } = problem.analysis.file.source;
    const isAlone = call.args.length === 1 && !argument.name && /^\s*\)$/.test(text.slice(site.node.end, call.end));
    return [site, isAlone ? ["", ""] : ["(", ")"]];
  }
  const isOnlyRead = takes("typing.Iterable", "typing.Collection", "typing.Sequence");
  return isOnlyRead && isInstanceOf(source, "list") ? [site, ["[", "]"]] : undefined;
}

function isAnyOf(type: Type, classes: readonly string[]): boolean {
  return classes.some((name) => isInstanceOf(type, name));
}
