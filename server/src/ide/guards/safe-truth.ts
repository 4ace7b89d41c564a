/** Which way a condition may come out for a value that used to crash in it, so that the value passes no refusal. */
import type * as ast from "../../syntax/tree";
import { endsInExit, isNone, statementsWithin, targetsOf } from "../editing/blocks";
import { lastNameOf } from "../semantics/sites";
import {
  callsOfPredicate,
  decidesRefusal,
  isFailure,
  isRefusal,
  isRefusalDecidedBy,
  mayRefuse,
  notesFailure,
} from "./refusals";
import { bodyOf, isAssignedIn, parentOf, statementsAfter, textOf, type TracedSite } from "./site";

/** `test` is the site's node or an ancestor. Absent when neither way is known to be safe. */
export function safeTruthOf(site: TracedSite, test: ast.Node): boolean | undefined {
  const parent = parentOf(site, test);
  switch (parent?.kind) {
    case "Unary": {
      const outer = safeTruthOf(site, parent);
      return outer === undefined ? undefined : !outer;
    }
    case "Logical":
      return safeTruthOf(site, parent);
    case "Assert":
      return false;
    case "IfBranch":
      return safeTruthOfBranch(site, parent);
    case "While":
      // `while not user.is_admin:` holds people back, unless it only walks along a chain.
      if (isNegative(parent.test) && !walksOn(site, parent)) return undefined;
      return mayRefuse(site, parent.body) ? undefined : false;
    case "MatchCase":
      return mayRefuse(site, parent.body) ? undefined : false;
    case "Conditional":
      if (parent.test !== test) break;
      if (isFailure(site, parent.whenTrue)) return true;
      if (isNegative(parent.test) && !isFailure(site, parent.whenFalse)) return undefined;
      break;
    case "Comprehension": {
      const call = quantifierOver(site, parent);
      if (call) return safeTruthOf(site, call);
      break;
    }
    case "Return":
      return safeResultOf(site);
  }
  return decidesRefusal(site) ? undefined : false;
}

/** Whether the loop moves the value on to one that it leads to, as in `link = link.next`. */
function walksOn(site: TracedSite, { body }: ast.While): boolean {
  const isFromValue = (statement: ast.Statement): boolean =>
    statement.kind === "Assign" && textOf(site, statement.value).startsWith(`${textOf(site, site.node)}.`);
  return isAssignedIn(site, statementsWithin(body).filter(isFromValue));
}

/** The call of `all` or `any` that the comprehension is given to. */
export function quantifierOver(site: TracedSite, comprehension: ast.Node): ast.Call | undefined {
  const argument = parentOf(site, comprehension);
  const call = argument?.kind === "Argument" ? parentOf(site, argument) : undefined;
  return call?.kind === "Call" && /^(all|any)$/.test(lastNameOf(call.callee) ?? "") ? call : undefined;
}

function safeTruthOfBranch(site: TracedSite, branch: ast.IfBranch): boolean | undefined {
  const statement = parentOf(site, branch);
  if (statement?.kind !== "If") return undefined;
  const { body, test } = branch;
  const refuses = (block: ast.Block): boolean => block.some((each) => isRefusal(site, each));
  const last = body.at(-1);
  if (last?.kind === "Return" && isBool(last.value) && callsOfPredicate(site).length > 0) {
    const wanted = safeResultOf(site);
    return wanted === undefined ? undefined : wanted === (last.value.value === "True");
  }
  if (refuses(body) || notesFailure(site, body)) return true;
  if (mayRefuse(site, body) || setsVerdict(site, body)) return undefined;

  const isLast = statement.branches.at(-1) === branch;
  const otherwise =
    statement.orElse.length > 0 || !endsInExit(body) ? statement.orElse : statementsAfter(site, statement);
  if (refuses(otherwise)) return false;
  if (givesUp(body)) {
    // Giving up turns the value away, unless it is the way round a refusal that comes later.
    const later = statementsWithin(bodyOf(site)).filter(({ start }) => start >= branch.end);
    return mayRefuse(site, later) ? undefined : true;
  }
  // After `if not user.is_admin:`, the other way is most likely the privileged one.
  const hasOtherWay = endsInExit(body) || statement.orElse.length > 0 || !isLast;
  return isNegative(test) && hasOtherWay ? undefined : false;
}

/** The result of the site's function on which its callers refuse, or which is harmless. With no callers known, that is false. */
export function safeResultOf(site: TracedSite): boolean | undefined {
  const wanted = new Set(callsOfPredicate(site).map((call) => safeTruthOf(call, call.node)));
  return wanted.size > 1 || wanted.has(undefined) ? undefined : wanted.has(true);
}

function isBool(node: ast.Expression | undefined): node is ast.Constant {
  return node?.kind === "Constant" && (node.value === "True" || node.value === "False");
}

/** Whether the block assigns something on which a later refusal depends. */
function setsVerdict(site: TracedSite, block: ast.Block): boolean {
  return statementsWithin(block)
    .flatMap(targetsOf)
    .some((target) => isRefusalDecidedBy(site, target));
}

/** Whether the block leaves with no result. */
export function givesUp(block: ast.Block): boolean {
  const last = block.at(-1);
  return (
    last?.kind === "Continue" ||
    last?.kind === "Break" ||
    (last?.kind === "Return" && (!last.value || isNone(last.value)))
  );
}

function isNegative(test: ast.Expression): boolean {
  if (test.kind === "Logical") return test.operands.some(isNegative);
  if (test.kind === "Comparison") return test.links.some(({ operator }) => operator === "!=" || operator === "not in");
  return test.kind === "Unary" && test.operator === "not";
}
