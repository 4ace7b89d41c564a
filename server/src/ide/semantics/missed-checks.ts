/**
 * A check of a value that leaves its type at a later use as it was. The flow keeps nothing of such a check, since the
 * branches that it split have joined again, so it is found from the tree.
 */
import type { Reason, Trace } from "../../checker/engine/trace";
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { armsOf, shownArms } from "../../types/union";
import { isNoneConstant } from "./annotations";
import { ancestorsOf, type Site, siteOf } from "./sites";

export interface MissedCheck {
  readonly condition: ast.Node;
  /**
   * `fallsThrough`: the branch that found the unwanted arm goes on to the use. `outsideBranch`: the use is not in the
   * branch that the check protects. `partOfCondition`: another operand can decide the test. `notOnEveryPath`: the check
   * can be passed by. `anotherCall`: what was checked is the result of an earlier call.
   */
  readonly why: "fallsThrough" | "outsideBranch" | "partOfCondition" | "notOnEveryPath" | "anotherCall";
}

interface Check {
  readonly site: Site;
  /** It holds for the values that its author wants to use, as `x is not None` does. */
  readonly selects: boolean;
}

/** The last such check before the use, in the use's own body. */
export function missedCheckOf(analysis: Analysis, trace: Trace, use: ast.Expression): MissedCheck | undefined {
  const type = trace.types.get(use);
  const isValue = use.kind === "Name" || use.kind === "Attribute" || use.kind === "Subscript" || use.kind === "Call";
  if (!type || !isValue || shownArms(type).length < 2) return undefined;
  const mayBeNone = armsOf(type).some(({ kind }) => kind === "none");
  for (const read of earlierReadsOf(analysis, trace, use)) {
    const site = siteOf(analysis, read);
    const check = site && (classCheckOf(site) ?? (mayBeNone ? noneCheckOf(site) : undefined));
    const missed = check && whyMissed(withItsNots(check), use);
    if (missed) return missed;
  }
  return undefined;
}

/** Of the same value, latest first. */
function earlierReadsOf({ file: { source } }: Analysis, trace: Trace, use: ast.Expression): ast.Node[] {
  const { types, reasons, symbols } = trace;
  const text = source.slice(use);
  const since = lastChangeBefore(use, reasons.get(use));
  const isSame = (node: ast.Node): boolean =>
    node.kind === use.kind &&
    since <= node.start &&
    node.end <= use.start &&
    types.get(node) === types.get(use) &&
    source.slice(node) === text &&
    (node.kind !== "Name" || use.kind !== "Name" || symbols.get(node) === symbols.get(use));
  return [...types.keys()].filter(isSame).sort((a, b) => b.start - a.start);
}

/** The offset of the last assignment, above the use, that may have given the place another value. */
function lastChangeBefore(use: ast.Node, reason: Reason | undefined): number {
  let last = 0;
  const reasons = new Set([reason]);
  for (const each of reasons) {
    if (each?.kind === "narrowed") reasons.add(each.previous);
    else if (each?.kind === "joined") for (const branch of each.branches) reasons.add(branch.reason);
    else if (each && each.kind !== "believed") {
      const { start } = each.kind === "assigned" ? each.target : each.cause;
      if (start < use.start) last = Math.max(last, start + 1);
    }
  }
  return last;
}

function classCheckOf({ node, parent }: Site): Check | undefined {
  const site = parent?.parent;
  const call = site?.node;
  if (!site || call?.kind !== "Call" || call.args[0]?.value !== node) return undefined;
  return call.callee.kind === "Name" && call.callee.text === "isinstance" ? { site, selects: true } : undefined;
}

/** A comparison with `None`, or else the value itself, in case it is tested for truth. */
function noneCheckOf(site: Site): Check | undefined {
  const { node, parent } = site;
  if (parent?.node.kind !== "Comparison") return { site, selects: true };
  const [{ operator, right }, ...others] = parent.node.links;
  if (parent.node.left !== node || others.length > 0 || !isNoneConstant(right)) return undefined;
  return { site: parent, selects: operator === "is not" || operator === "!=" };
}

function withItsNots(check: Check): Check {
  const { parent } = check.site;
  const isNegated = parent?.node.kind === "Unary" && parent.node.operator === "not";
  return isNegated ? withItsNots({ site: parent, selects: !check.selects }) : check;
}

function whyMissed({ site, selects }: Check, use: ast.Expression): MissedCheck | undefined {
  const missed = (why: MissedCheck["why"]): MissedCheck => ({ condition: site.node, why });
  const holdsUse = ({ start, end }: ast.Span): boolean => start <= use.start && use.end <= end;
  let whole = site;
  let isOutweighed = false;
  for (; whole.parent?.node.kind === "Logical"; whole = whole.parent)
    isOutweighed ||= whole.parent.node.operator === (selects ? "or" : "and");
  const { parent } = whole;
  const isTest = parent !== undefined && "test" in parent.node && parent.node.test === whole.node;
  const owner = parent?.node.kind === "IfBranch" ? parent.parent : parent;
  if (!owner || !(isTest || holdsUse(whole.node))) return undefined;

  if (use.kind === "Call") return missed("anotherCall");
  if (isOutweighed) return missed("partOfCondition");
  const isSkippable = (outer: ast.Node): boolean => BRANCHING.includes(outer.kind) && !holdsUse(outer);
  const isElif = owner.node.kind === "If" && owner.node.branches[0] !== parent?.node;
  if (ancestorsOf(owner).some(isSkippable) || (isElif && !holdsUse(owner.node))) return missed("notOnEveryPath");
  const isInBranch = parent !== undefined && holdsUse(parent.node);
  if (selects || owner.node.kind !== "If") return isInBranch && selects ? undefined : missed("outsideBranch");
  return isInBranch ? undefined : missed("fallsThrough");
}

const BRANCHING: readonly ast.Node["kind"][] = ["If", "IfBranch", "For", "While", "Try", "Match"];
