/** Makes a function with no annotations cope with the `None` that a call gives it. */
import type { Location } from "../../diagnostics/finding";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import { NONE } from "../../types/create";
import { contains } from "../editing/blocks";
import { NOT_NONE } from "../guards/checks";
import { guardsFor } from "../guards/guards";
import { byRank } from "../guards/rank";
import { parameterOf, type TracedSite, tracedSiteOf } from "../guards/site";
import { enclosingScope } from "../semantics/names";
import { traceAt } from "../semantics/traces";
import { valuesForParameter } from "./give-value";
import { impactOfName, type Problem, type Proposal } from "./proposal";

/** A check that raises would hide the finding and leave the crash, so only the quiet ones are offered. */
export function copeInCallee(problem: Problem): Proposal[] {
  const { finding } = problem;
  if (finding.kind !== "failsInCallee" || finding.data.faulty !== NONE) return [];
  const { culprit, parameter, path } = finding.data;
  const site = path[0] && failingReadOf(problem, parameter, path[0]);
  if (site?.home.node.kind !== "FunctionDef") return [];

  const name = site.home.node.name.text;
  const guards = guardsFor([{ site, check: NOT_NONE }], { otherUses: { faulty: NONE, sites: [] } })
    .filter(({ form }) => form !== "raise" && form !== "assert")
    .map(({ title, form, rank, edits }): Proposal => ({
      title,
      family: form,
      rank,
      changes: [{ path: site.analysis.file.path, edits }],
    }));
  // Where the caller's value only may be `None`, the caller is the one to decide what then.
  const isCallersChoice = culprit !== undefined && culprit.type !== NONE;
  return byRank([...valuesForParameter(site), ...guards]).map((proposal) => ({
    ...proposal,
    title: `In \`${name}\`: ${proposal.title}`,
    family: `${proposal.family} in callee`,
    rank: isCallersChoice ? "alternative" : proposal.rank,
    impact: impactOfName(name, enclosingScope(site.home)),
  }));
}

/** The read of the parameter that is nearest to where the callee fails. */
function failingReadOf(
  { analysis: own }: Problem,
  parameter: string,
  { path, span }: Location,
): TracedSite | undefined {
  const file = own.project.fileAt(path);
  if (file?.origin !== "workspace") return undefined;
  const analysis = { ...own, file };
  for (const outer of pathTo(file.parsed.tree, span.start).toReversed()) {
    if (outer.kind === "FunctionDef") break;
    const reads: ast.Name[] = [];
    if (contains(outer, span))
      forEachNode(outer, (node) => void (node.kind === "Name" && node.text === parameter && reads.push(node)));
    const [read] = reads.toSorted((left, right) => left.start - right.start);
    const site = read && tracedSiteOf(analysis, traceAt(analysis, read.start), read);
    if (site) return parameterOf(site) && site;
  }
  return undefined;
}
