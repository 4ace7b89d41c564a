/** Whether a value that is worked out where it is read, and not where it was assigned, comes out the same. */
import { code } from "../../../diagnostics/wording";
import type * as ast from "../../../syntax/tree";
import { forEachChild } from "../../../syntax/walk";
import { armsOf } from "../../../types/union";
import { blockContains, contains, hasNode, targetsOf } from "../../editing/blocks";
import { hasEffects, isStable } from "../../guards/effects";
import { runsBefore, unconditionalAncestors } from "../../guards/evaluation-order";
import { siteNear, type TracedSite, tracedSiteOf } from "../../guards/site";
import { ancestorsOf, type Site, siteOf, sitesWithin } from "../../semantics/sites";
import { traceAt } from "../../semantics/traces";
import type { View } from "../../semantics/view";
import { isReboundElsewhere, mentionsOf, runsLater, symbolsIn } from "../mentions";
import { refuse } from "../refactoring";
import { blockOf } from "../writing/statements";
import { isConstant } from "./extract-variable";

export interface Inlining {
  readonly name: string;
  readonly assignment: Site;
  readonly value: ast.Expression;
  /** In written order. */
  readonly reads: readonly Site[];
}

/** Refuses if not. */
export function checkCanWait(view: View, inlining: Inlining): void {
  const { name, assignment, value, reads } = inlining;
  const traced = tracedSiteOf(view, traceAt(view, value.start), value);
  const [first, last] = [reads[0], reads.at(-1)];
  if (!traced || !first || !last || isConstant(value)) return;
  const subject = `The value of ${code(name)}`;
  const following = (blockOf(assignment) ?? []).filter(({ start }) => start > assignment.node.start);
  if (!reads.every(({ node }) => blockContains(following, node)))
    refuse(`${code(name)} is read outside the block that assigns it.`);
  const isDeferred = reads.some(({ scope }) => runsLater(scope, assignment.scope));
  const loop = reads.flatMap((read) => repeatersOf(read, assignment)).sort((a, b) => b.end - a.end)[0];
  const region = { start: assignment.node.end, end: isDeferred ? Infinity : Math.max(last.node.end, loop?.end ?? 0) };
  checkNamesKeepValues(view, inlining, region);
  if (value.kind === "Name") return;

  const isRepeated = reads.length > 1 || loop !== undefined || isDeferred;
  const acts = hasEffects(traced, value);
  if (isRepeated && acts) refuse(`${subject} may have effects, which would happen more than once.`);
  if (isRepeated && !isSameEachTime(traced, value))
    refuse(`${subject} is a new object, and each use would get its own.`);
  if (ancestorsOf(first).some((outer) => outer.kind === "Try" && outer.start > value.start))
    refuse(`${subject} would be worked out inside a ${code("try")}.`);
  if (!acts && isStable(traced, value)) return;

  const holder = following.find((each) => contains(each, first.node));
  const read = siteNear(traced, first.node as ast.Name);
  const isCertain = holder && read && unconditionalAncestors(read).includes(holder);
  const isCaught = traced.ancestors.some(({ kind }) => kind === "Try" || kind === "With");
  if (!isCertain && (acts || isCaught)) refuse(`${subject} would be worked out only on some condition.`);
  const between = following.filter(({ end }) => end <= first.node.start);
  const earlier = isCertain
    ? runsBefore(read, holder).map((node) => (node.kind === "Argument" ? node.value : node))
    : [];
  const isInTheWay = acts
    ? !between.every((each) => isIdle(traced, each)) || !earlier.every((node) => isStable(traced, node))
    : isDeferred ||
      following.some((each) => each.start < region.end && mayChange(traced, each, loop ? undefined : last.node));
  if (isInTheWay) refuse(`Code that runs before ${code(name)} is read could change its value, or be changed by it.`);
}

/** The loops and comprehensions after the assignment that may run the read more than once. */
function repeatersOf(read: Site, assignment: Site): ast.Node[] {
  return ancestorsOf(read).filter((outer) => {
    if (outer.start < assignment.node.end) return false;
    if (outer.kind === "For") return !contains(outer.iterable, read.node);
    if (outer.kind === "Comprehension") return !contains(outer.clauses[0]?.iterable, read.node);
    return outer.kind === "While";
  });
}

function checkNamesKeepValues(view: View, { name, value, assignment }: Inlining, region: ast.Span): void {
  const site = siteOf(view, value);
  const isInLoop = ancestorsOf(assignment).some(({ kind }) => kind === "For" || kind === "While");
  for (const symbol of symbolsIn(view, site ? sitesWithin(view.file, site) : [])) {
    if (contains(value, symbol.scope.node)) continue;
    const isRewritten = ({ node }: Site): boolean =>
      contains(value, node) || (region.end === Infinity && isInLoop) || isStoredWithin(region, node, view);
    const writes = mentionsOf(view, symbol).filter(({ isWrite }) => isWrite && symbol.scope === assignment.scope);
    if (isReboundElsewhere(symbol) || writes.some((write) => isRewritten(write.site)))
      refuse(`${code(symbol.name)} may change before ${code(name)} is read.`);
  }
}

/** An assignment stores after it has evaluated its value, though its target is written first. */
function isStoredWithin(region: ast.Span, target: ast.Node, view: View): boolean {
  const site = siteOf(view, target);
  const assignment = site && ancestorsOf(site).find(({ kind }) => kind.endsWith("Assign") || kind === "Walrus");
  return contains(region, target) && (!assignment || assignment.end < region.end || assignment.kind === "Walrus");
}

/** It gives an existing object, or an immutable one. */
function isSameEachTime(site: TracedSite, node: ast.Expression): boolean {
  if (node.kind === "Name" || node.kind === "Attribute" || isConstant(node)) return true;
  if (node.kind === "Subscript" && node.index.kind !== "Slice") return true;
  if (node.kind === "Tuple") return node.elements.every((element) => isSameEachTime(site, element));
  const type = site.trace.types.get(node);
  const isScalar =
    type !== undefined &&
    armsOf(type).every(
      (arm) =>
        arm.kind === "literal" ||
        arm.kind === "none" ||
        (arm.kind === "instance" && /^(str|bytes|int|float|bool)$/.test(arm.cls.known)),
    );
  // The clock is harmless to read, but never says the same twice.
  return (
    isScalar && !hasNode(node, (part) => part.kind === "Call" && part.args.length === 0 && !isMethodOfText(site, part))
  );
}

function isMethodOfText({ trace, analysis }: TracedSite, { callee }: ast.Call): boolean {
  const receiver = callee.kind === "Attribute" ? trace.types.get(callee.value) : undefined;
  return receiver !== undefined && analysis.checker.standard.widen(receiver) === analysis.checker.standard.str;
}

/** It only gives a variable a value that no call could change. */
function isIdle(site: TracedSite, statement: ast.Statement): boolean {
  if (statement.kind !== "Assign" && statement.kind !== "AnnotatedAssign") return false;
  return (
    targetsOf(statement).every(({ kind }) => kind === "Name") && (!statement.value || isStable(site, statement.value))
  );
}

/** Whether the node may change an object before `read` runs. What holds the read acts only after it. */
function mayChange(site: TracedSite, node: ast.Node, read: ast.Node | undefined): boolean {
  const holdsRead = read !== undefined && contains(node, read);
  switch (node.kind) {
    case "Assign":
    case "AnnotatedAssign":
    case "AugmentedAssign":
    case "Delete": {
      const stores = node.kind === "AugmentedAssign" || targetsOf(node).some(({ kind }) => kind !== "Name");
      if (stores && !holdsRead) return true;
      break;
    }
    case "With":
    case "For":
      if (!holdsRead || read.start >= (node.body[0]?.start ?? 0)) return true;
      break;
    case "FunctionDef":
      return node.decorators.length > 0;
  }
  const comesLater = (child: ast.Node): boolean =>
    /^(If|While|For|With|Try|Match)/.test(node.kind) && read !== undefined && child.start > read.start;
  if (!holdsRead && hasEffects(site, node)) return true;
  let isFound = false;
  forEachChild(node, (child) => (isFound ||= !comesLater(child) && mayChange(site, child, read)));
  return isFound;
}
