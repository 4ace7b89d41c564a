/** Guards that leave items out of a comprehension. */
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { hasNode } from "../editing/blocks";
import { indentationAt, insertion, startsLine } from "../editing/layout";
import { lastNameOf } from "../semantics/sites";
import { hasEffects, isStable } from "./effects";
import { mustGoFirst, unconditionalAncestors } from "./evaluation-order";
import { conditionText, type Guarded, inlinePlanBefore, titleFor } from "./guard-plan";
import type { Guard, GuardOptions } from "./guards";
import { isInTest } from "./intent";
import { decidesRefusal } from "./refusals";
import { parentOf, siteNear, textOf, type TracedSite } from "./site";

/** The filter goes last among those that run before the use, so they all still protect it. */
export function filterGuards(values: readonly Guarded[], options: GuardOptions): Guard[] {
  const site = values[0]?.site;
  if (!site) return [];
  const { source } = site.analysis.file;
  const root = unconditionalAncestors(site).at(-1);
  const comprehension = root && parentOf(site, root);
  if (!root || comprehension?.kind !== "Comprehension") return [];
  const { clauses, key, element } = comprehension;
  const clause = root.kind === "ComprehensionClause" ? clauses[clauses.indexOf(root) - 1] : clauses.at(-1);
  const plan = inlinePlanBefore(root, values, options);
  const whole = siteNear(site, comprehension);
  if (!clause || !plan || !whole || !mayLoseItems(whole)) return [];
  if (key && root === element && !isStable(site, key)) {
    const isHarmless = !hasEffects(site, key) && !hasEffects(site, site.node);
    if (!isHarmless && !(isStable(site, site.node) && mustGoFirst(site, root))) return [];
  }
  const gap = startsLine(source, clause.start) ? source.lineBreak + indentationAt(source, clause.start) : " ";
  const joint = clause.conditions.length > 0 && gap === " " && clause.conditions.every(isConjunction) ? "and" : "if";
  const edits = [
    ...plan.replacements,
    insertion(clause.end, `${gap}${joint} ${conditionText(plan, "holds", "inline")}`),
  ];
  // A check on something that is the same for every item would keep all of them or none.
  const isOfItem = hasNode(site.node, (node) => node.kind === "Name" && site.scope.symbols.has(node.text));
  const title = titleFor(plan, `keep only items where \`${conditionText(plan, "holds")}\``);
  return [{ form: "filter", rank: isOfItem && !isInTest(site) ? "quiet" : "alternative", title, edits }];
}

function isConjunction(node: ast.Expression): boolean {
  return node.kind !== "Logical" || node.operator === "and";
}

/** Callees to which the position or the number of the items matters. */
const COUNTING_CALLS =
  /^(all|zip|zip_longest|enumerate|len|run|call|Popen|check_call|check_output|exec\w*|spawn\w*|create_subprocess_exec|writerow|format|pack)$/;

/** Whether items can be left out of a collection without moving the others to where they mean something else. */
export function mayLoseItems(collection: TracedSite): boolean {
  if (decidesRefusal(collection) || isCountedElsewhere(collection)) return false;
  return ![collection, ...laterReadsOf(collection)].some(isReadByPosition);
}

/** In `sum(sizes) / len(sizes)`, what is left out of the one would still count in the other. */
function isCountedElsewhere(site: TracedSite): boolean {
  const { node, home } = site;
  const source = textOf(site, (node.kind === "Comprehension" && node.clauses[0]?.iterable) || node);
  const isCount = (operand: ast.Node): boolean => textOf(site, operand) === `len(${source})`;
  return hasNode(home.node, (each) => each.kind === "Binary" && (isCount(each.left) || isCount(each.right)));
}

function isReadByPosition(site: TracedSite): boolean {
  const [parent, outer] = site.ancestors;
  const isPassedOn = (node: ast.Expression): boolean => {
    const whole = siteNear(site, node);
    return whole !== undefined && isReadByPosition(whole);
  };
  switch (parent?.kind) {
    case "Argument": {
      const name = outer?.kind === "Call" ? (lastNameOf(outer.callee) ?? "") : "";
      if (parent.star === "*" ? name !== "print" : COUNTING_CALLS.test(name)) return true;
      return outer?.kind === "Call" && /^(list|tuple|map|iter|reversed)$/.test(name) && isPassedOn(outer);
    }
    case "Binary":
      return parent.operator === "%" || isPassedOn(parent);
    case "Starred":
      return (outer?.kind === "List" || outer?.kind === "Tuple") && isPassedOn(outer);
    case "Subscript":
      return site.node.kind !== "Comprehension" ? !isDict(site) : site.node.form !== "dict";
    case "Assign":
      return parent.targets.some(({ kind }) => kind === "Tuple" || kind === "List");
    default:
      return false;
  }
}

function isDict({ trace, node }: TracedSite): boolean {
  const type = trace.types.get(node);
  return type?.kind === "instance" && type.cls.known === "dict";
}

/** The reads of the variable that the expression is assigned to. */
function laterReadsOf(site: TracedSite): TracedSite[] {
  const [holder] = site.ancestors;
  const [target] =
    holder?.kind === "Assign" ? holder.targets : holder?.kind === "AnnotatedAssign" ? [holder.target] : [];
  const reads: ast.Name[] = [];
  if (target?.kind !== "Name") return [];
  forEachNode(site.home.node, (node) => {
    if (node.kind === "Name" && node.text === target.text && node.start > site.node.end) reads.push(node);
  });
  return reads.flatMap((node) => siteNear(site, node) ?? []);
}
