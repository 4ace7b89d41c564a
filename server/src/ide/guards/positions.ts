/**
 * Where checks must go to mend several uses of one value. A check moves in front of a statement only if the bad value is
 * bound to fail from there on. Otherwise it would turn away a value that works today.
 */
import { lookupName } from "../../scopes/lookup";
import { blocksOf } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { blockContains, contains, hasNode, headerOf, statementsWithin, targetsOf } from "../editing/blocks";
import { hasEffects, isStable } from "./effects";
import { mustGoFirst, unconditionalAncestors } from "./evaluation-order";
import { handlingOf } from "./handling";
import { isRefusal } from "./refusals";
import { bodyOf, textOf, type TracedSite } from "./site";

/** A place that can be written twice, and the expressions that fail when it holds a bad value. */
export interface FailingUses {
  readonly subject: TracedSite;
  readonly faulty: Type;
  readonly uses: readonly TracedSite[];
}

export interface CheckPosition {
  /** The check goes in front of it. */
  readonly statement: ast.Statement;
  /** The first of the uses that it mends. */
  readonly site: TracedSite;
  readonly mended: readonly TracedSite[];
}

/** As few as will do, in written order. A use that no statement can go in front of is left out. */
export function positionsFor(failing: FailingUses): CheckPosition[] {
  const positions: CheckPosition[] = [];
  let pending = usesOfSameValue(failing);
  const visit = (block: ast.Block): void => {
    block.forEach((statement, i) => {
      const inside = pending.filter(({ node }) => contains(statement, node));
      const [first] = inside;
      if (!first) return;
      const rest = block.slice(i);
      const direct = inside.find((use) => isReachedAtOnce(failing, use, statement));
      if (!direct && !isBoundToFail(failing, rest)) return blocksOf(statement).forEach(visit);
      const mended = pending.filter(({ node }) => blockContains(rest, node));
      pending = pending.filter((use) => !mended.includes(use));
      positions.push({ statement, site: direct ?? mended.find((use) => !handlingOf(use)) ?? first, mended });
    });
  };
  visit(bodyOf(failing.subject));
  return positions;
}

/** Leaves out the uses that an assignment of another bad value parts from the subject. */
function usesOfSameValue({ subject, faulty, uses }: FailingUses): TracedSite[] {
  const mayBeBad = (target: ast.Node): boolean => {
    const type =
      textOf(subject, target) === textOf(subject, subject.node) ? subject.trace.types.get(target) : undefined;
    return !type || armsOf(type).some((arm) => armsOf(faulty).includes(arm));
  };
  const renewals = statementsWithin(bodyOf(subject))
    .filter((statement) => writesTo(subject, statement).some(mayBeBad))
    .map((statement) => Math.max(...headerOf(statement).map(({ end }) => end)));
  const isParted = ({ node }: TracedSite): boolean =>
    renewals.some((offset) => offset <= node.start !== offset <= subject.node.start);
  return uses.filter((use) => !isParted(use)).toSorted((left, right) => left.node.start - right.node.start);
}

/** What running statements with the bad value comes to. It `escapes` if it may leave them or be replaced before it fails. */
type Outcome = "fails" | "goesOn" | "leavesRound" | "escapes";

export function isBoundToFail(failing: FailingUses, block: ast.Block): boolean {
  return outcomeOfBlock(failing, block) === "fails";
}

function outcomeOfBlock(failing: FailingUses, block: ast.Block): Outcome {
  for (const statement of block) {
    const outcome = outcomeOf(failing, statement);
    if (outcome !== "goesOn") return outcome;
  }
  return "goesOn";
}

function outcomeOf(failing: FailingUses, statement: ast.Statement): Outcome {
  const failsIn = (root: ast.Node | undefined): boolean =>
    root !== undefined && failing.uses.some((use) => isReachedAtOnce(failing, use, root) && !handlingOf(use));
  if (failsIn(statement)) return "fails";
  if (statement.kind === "Break" || statement.kind === "Continue") return "leavesRound";
  if (statement.kind === "Return" || isRefusal(failing.subject, statement)) return "escapes";
  if (mayReplace(failing.subject, statement)) return "escapes";
  if (statement.kind === "With") return outcomeOfBlock(failing, statement.body);
  // Anything later in a `try` may be skipped by an exception that is handled.
  if (statement.kind === "Try" && failsIn(statement.body[0])) return "fails";

  let outcomes = blocksOf(statement).map((block) => outcomeOfBlock(failing, block));
  if (statement.kind === "If") {
    const failingTest = statement.branches.findIndex(failsIn);
    if (failingTest >= 0) outcomes = outcomes.slice(0, failingTest);
    if (outcomes.every((outcome) => outcome === "fails")) return "fails";
  }
  const isAlwaysEntered =
    statement.kind === "While" && statement.test.kind === "Constant" && statement.test.value === "True";
  if (isAlwaysEntered && outcomes[0] === "fails") return "fails";
  if (statement.kind === "For" || statement.kind === "While")
    outcomes = outcomes.filter((outcome, i) => i > 0 || outcome !== "leavesRound");
  return outcomes.includes("escapes") ? "escapes" : outcomes.includes("leavesRound") ? "leavesRound" : "goesOn";
}

/** Whether running `root` always evaluates the use, with the value that the subject had before it. */
function isReachedAtOnce({ subject }: FailingUses, use: TracedSite, root: ast.Node): boolean {
  if (!contains(root, use.node)) return false;
  const around = unconditionalAncestors(use);
  const isLoopTest = root.kind === "While" && around.at(-1) === root.test && !writesWithin(subject, root);
  if (!around.includes(root) && !isLoopTest) return false;
  return (isStable(subject, subject.node) && !handlingOf(use)) || mustGoFirst(use, root)?.length === 0;
}

function writesWithin(subject: TracedSite, loop: ast.While): boolean {
  return statementsWithin([loop]).some((statement) => mayReplace(subject, statement));
}

/** Whether the statement, apart from its blocks, may give the place another value or hand control elsewhere. */
function mayReplace(subject: TracedSite, statement: ast.Statement): boolean {
  const header = headerOf(statement);
  if (writesTo(subject, statement).length > 0) return true;
  if (header.some((part) => hasNode(part, ({ kind }) => kind === "Yield" || kind === "YieldFrom"))) return true;
  if (subject.node.kind === "Name" && isStable(subject, subject.node)) return false;
  return statement.kind === "With" || header.some((part) => hasEffects(subject, part));
}

/** What the statement, apart from its blocks, stores into the place or into something that the place is made of. */
function writesTo(subject: TracedSite, statement: ast.Statement): ast.Node[] {
  const parts: ast.Node[] = [];
  forEachNode(subject.node, (node) => parts.push(node));
  const header = [
    ...headerOf(statement),
    ...(statement.kind === "FunctionDef" || statement.kind === "ClassDef" ? [statement] : []),
  ];
  const names = parts
    .flatMap((part) => (part.kind === "Name" ? (lookupName(subject.scope, part.text)?.bindings ?? []) : []))
    .filter(({ node }) => header.some((part) => contains(part, node)))
    .map(({ node }) => node);
  // Another reference may lead to the same object, so any store of that attribute, or of any item, counts.
  const members = targetsOf(statement).filter((target) =>
    parts.some((part) =>
      part.kind === "Attribute"
        ? target.kind === "Attribute" && target.name.text === part.name.text
        : part.kind === "Subscript" && target.kind === "Subscript",
    ),
  );
  return [...names, ...members];
}
