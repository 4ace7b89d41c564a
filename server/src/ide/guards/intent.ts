/** What the code around a value shows of what its author would do with a `None` there. */
import type * as ast from "../../syntax/tree";
import { docstringOf, forEachNode } from "../../syntax/walk";
import { blockContains, contains, hasNode, headerOf, loneCallOf, statementsWithin, targetsOf } from "../editing/blocks";
import { lastNameOf } from "../semantics/sites";
import { noneTestIn, precedentsFor } from "./precedents";
import { ancestorsInBody, bodyOf, isAssignedIn, isOptionalArgument, parameterOf, type TracedSite } from "./site";

const OPENING_CALLS = /^_*(f?d?open|acquire|begin|connect|lock|start|mkstemp|mkdtemp|Popen)$/;
const LOGGING_CALLS = /^(print|debug|info|warning|warn|log|trace|__init__)$/;
const CLEANING_CALLS =
  /^_*a?(close|cancel|stop|shutdown|release|terminate|kill|join|disconnect|dispose|cleanup|clear)$/;

/** A test that goes on in silence passes without testing anything. */
export function isInTest({ analysis, ancestors }: TracedSite): boolean {
  const functions = ancestors.filter((outer) => outer.kind === "FunctionDef");
  const isTestFile = /[\\/](test_[^\\/]*|[^\\/]*_test|tests|conftest)\.py$/.test(analysis.file.path);
  const isTestMethod = ({ name, parameters }: ast.FunctionDef): boolean =>
    /^test(_|$)/.test(name.text) || (/^test[A-Z]/.test(name.text) && parameters[0]?.name.text === "self");
  return functions.some(isTestMethod) || (isTestFile && functions.length > 0);
}

/** Whether the file's nearest other check of this value goes on without it, or leaves quietly. */
export function isNoneExpected(site: TracedSite): boolean {
  const [nearest] = precedentsFor(site);
  return nearest !== undefined && nearest.action !== "raise" && nearest.action !== "fill";
}

/** Whether nothing speaks against a quiet fix in `region`: the function's body, or that of a loop. */
export function mayBeQuiet(site: TracedSite, region: ast.Block): boolean {
  const precedents = precedentsFor(site);
  const raising = precedents.filter(({ action }) => action === "raise");
  const isRaisedElsewhere = raising.length > 0 && raising.length >= precedents.length - raising.length;
  return !isInTest(site) && !isRaisedElsewhere && !hasOpened(site, region);
}

function hasOpened(site: TracedSite, region: ast.Block): boolean {
  const isOpening = (node: ast.Node): boolean =>
    node.kind === "Call" && node.end <= site.node.start && OPENING_CALLS.test(lastNameOf(node.callee) ?? "");
  return (
    ancestorsInBody(site).some(
      (outer) => outer.kind === "With" && blockContains(region, outer) && blockContains(outer.body, site.node),
    ) ||
    statementsBefore(site, region, site.node).some(
      (statement) => statement.kind !== "With" && headerOf(statement).some((part) => hasNode(part, isOpening)),
    )
  );
}

/** Whether the region has changed something by the time that it gets to `statement`, so that leaving would leave it half done. */
export function isHalfDone(site: TracedSite, region: ast.Block, statement: ast.Statement): boolean {
  const isOwnWork = (node: ast.Expression): boolean => {
    if (node.kind === "Attribute" || node.kind === "Subscript") return isOwnWork(node.value);
    const binding = node.kind === "Name" ? site.home.symbols.get(node.text)?.bindings[0] : undefined;
    return binding?.kind === "variable" && blockContains(region, binding.node);
  };
  return statementsBefore(site, region, statement).some((earlier) => {
    const callee = loneCallOf(earlier)?.callee;
    if (callee) return !LOGGING_CALLS.test(lastNameOf(callee) ?? "") && !isOwnWork(callee);
    return targetsOf(earlier).some((target) => target.kind !== "Name" && !isOwnWork(target));
  });
}

/** Those that may have run on the way to `point`, which leaves out the branches that end elsewhere. */
function statementsBefore(site: TracedSite, region: ast.Block, point: ast.Span): ast.Statement[] {
  const all = statementsWithin(region).filter(({ start }) => start < point.start);
  const apart = all
    .flatMap((statement) =>
      statement.kind === "If" ? statement.branches.map((branch) => ({ statement, branch })) : [],
    )
    .filter(
      ({ statement, branch }) =>
        !contains(branch, site.node) &&
        (contains(statement, point) || /^(Return|Raise)$/.test(branch.body.at(-1)?.kind ?? "")),
    )
    .map(({ branch }) => branch);
  return all.filter((statement) => !apart.some((branch) => contains(branch, statement)));
}

/** The statements with which the region's other guards leave. A guard is an `if` with no `else`. */
export function guardExitsIn(region: ast.Block): ast.Statement[] {
  return statementsWithin(region).flatMap((statement) => {
    const isGuard = statement.kind === "If" && statement.branches.length === 1 && statement.orElse.length === 0;
    const last = isGuard ? statement.branches[0]?.body.at(-1) : undefined;
    return last && /^(Return|Raise|Continue)$/.test(last.kind) ? [last] : [];
  });
}

/** Whether the file's functions with no result make a practice of returning when something is `None`. */
export function doesFileReturnOnNone({ analysis }: TracedSite): boolean {
  const exits: ast.Statement[] = [];
  forEachNode(analysis.file.parsed.tree, (node) => {
    const last =
      node.kind === "IfBranch" &&
      node.test.kind === "Comparison" &&
      noneTestIn(node.test)?.isTrueForNone &&
      node.body.at(-1);
    if (last && (last.kind === "Raise" || (last.kind === "Return" && !last.value))) exits.push(last);
  });
  return exits.length > 1 && exits.every(({ kind }) => kind === "Return");
}

/** Whether all that the function does is loop over this parameter, so that with none there is nothing to do. */
export function isOnlyGoneThrough(site: TracedSite): boolean {
  const body = bodyOf(site);
  const [only, other] = body.slice(docstringOf(body) ? 1 : 0).filter(({ kind }) => kind !== "Pass");
  return !other && only?.kind === "For" && only.iterable === site.node && parameterOf(site) !== undefined;
}

const QUESTIONS =
  /^_*(is|has|have|can|may|should|are|matches|contains|supports|allows|accepts|exists)(_|$|[A-Z])|^is[a-z]+$|^__contains__$/;

/** Questions whose "yes" turns someone away, so that a made-up "no" would let them in. */
const ACCUSATIONS =
  /ban|block|lock|expire|revok|den[iy]|forbid|invalid|disabl|suspend|exceed|limit|over|too_|restrict|reject|skip|ignor|spam|unsafe|danger|malic|stale|missing|need|requir|conflict|duplicat/i;

/** Whether the function asks a question to which `False` is the cautious answer about something that is not there. */
export function isFalseCautious({ home: { node } }: TracedSite): boolean {
  return node.kind === "FunctionDef" && QUESTIONS.test(node.name.text) && !ACCUSATIONS.test(node.name.text);
}

/** Whether the statement only tells an optional listener, or cleans up something that may never have been made. */
export function isOptionalCall(site: TracedSite, statement: ast.Statement): boolean {
  const callee = loneCallOf(statement)?.callee;
  if (callee === site.node) return !isLookedUp(site);
  if (callee?.kind !== "Attribute" || callee.value !== site.node) return false;
  if (callee.name.text.startsWith("write")) return isNoneExpected(site);
  return CLEANING_CALLS.test(callee.name.text) || isOptionalArgument(site) || isNoneExpected(site);
}

/** A handler that is missing from a table is more often a mistake than a choice. */
function isLookedUp(site: TracedSite): boolean {
  const calls = statementsWithin(bodyOf(site)).filter((each) => each.kind === "Assign" && each.value.kind === "Call");
  return site.node.kind === "Call" || isAssignedIn(site, calls);
}
