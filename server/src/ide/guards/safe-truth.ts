/** Which way a condition may come out for a value that used to crash in it, so that the value passes no refusal. */
import type * as ast from "../../syntax/tree";
import { endsInExit, isNone, statementsWithin, targetsOf } from "../editing/blocks";
import { lastNameOf } from "../semantics/sites";
import { callsOfPredicate, decidesRefusal, isFailure, isRefusal, mayRefuse, notesFailure } from "./refusals";
import { bodyOf, parentOf, siteNear, statementsAfter, type TracedSite } from "./site";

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
      return callsOfPredicate(site).some((call) => safeTruthOf(call, call.node) !== false) ? undefined : false;
  }
  return decidesRefusal(site) ? undefined : false;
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
  if (refuses(body) || notesFailure(site, body)) return isVerdictOfCallers(site, body) ? undefined : true;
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

/** `return False` refuses nothing where the callers refuse on `True`. */
function isVerdictOfCallers(site: TracedSite, block: ast.Block): boolean {
  const last = block.at(-1);
  return (
    last?.kind === "Return" &&
    last.value !== undefined &&
    callsOfPredicate(site).some((call) => safeTruthOf(call, call.node) !== false)
  );
}

/** Whether the block assigns something on which a later refusal depends. */
function setsVerdict(site: TracedSite, block: ast.Block): boolean {
  return statementsWithin(block)
    .flatMap(targetsOf)
    .flatMap((target) => siteNear(site, target) ?? [])
    .some(decidesRefusal);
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
