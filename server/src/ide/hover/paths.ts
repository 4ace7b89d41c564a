/** Flattens the graph of a place's reasons, whose joins and loops share their pasts, into the few paths worth telling. */
import type { Checker } from "../../checker/engine/checker";
import type { Reason } from "../../checker/engine/trace";
import { MAX_LISTED_PATHS, MAX_LISTED_REASONS } from "../../limits";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { armsOf, filterArms, shownArms } from "../../types/union";
import { isAssignable, literalArms, overlaps } from "../semantics/relations";
import { checksIn, type Narrowed } from "../semantics/traces";

export type HistoryStep = Exclude<Reason, { kind: "joined" }>;

export interface HistoryPath {
  /** Earliest first. */
  readonly steps: readonly HistoryStep[];
  /** Absent where the place has just the type that it is declared with. */
  readonly type: Type | undefined;
}

/** What happened on every path, then the paths that differ, then what happened once they had joined. */
export interface History {
  readonly before: readonly HistoryStep[];
  readonly paths: readonly HistoryPath[];
  readonly after: readonly HistoryStep[];
}

/** `type` is the place's at the point asked about. */
export function historyOf(checker: Checker, reason: Reason, type: Type): History {
  const after = checksIn(reason);
  const origin = after[0] ? after[0].previous : reason;
  if (origin?.kind !== "joined") return { before: origin ? [origin] : [], paths: [], after };
  const paths = pathsTo({ checker, type: after[0]?.before ?? type, known: new Map() }, origin, undefined);
  const [first] = paths;
  const steps = first?.steps ?? [];
  const differs = steps.findIndex((step, i) => paths.some((path) => !isSameStep(path.steps[i], step)));
  const before = differs < 0 ? steps : steps.slice(0, differs);
  const startOf = ({ steps: [step] }: HistoryPath): number => (step ? nodeOf(step).start : Number.MAX_SAFE_INTEGER);
  const rests = paths.map((path) => ({ ...path, steps: path.steps.slice(before.length) }));
  const listed = rests.slice(0, MAX_LISTED_PATHS).sort((a, b) => startOf(a) - startOf(b));
  return { before, paths: paths.length > 1 ? [...listed, ...rests.slice(MAX_LISTED_PATHS)] : [], after };
}

export function nodeOf(step: HistoryStep): ast.Node {
  if (step.kind === "believed") return step.test;
  return step.kind === "narrowed" ? step.condition : step.kind === "assigned" ? step.target : step.cause;
}

/** Each round of a loop records its steps afresh. */
function isSameStep(left: HistoryStep | undefined, right: HistoryStep): boolean {
  if (left?.kind !== right.kind || nodeOf(left) !== nodeOf(right)) return false;
  return left.kind !== "narrowed" || right.kind !== "narrowed" || left.branch === right.branch;
}

interface Search {
  readonly checker: Checker;
  /** The type where the paths meet. */
  readonly type: Type;
  readonly known: Map<Reason, readonly HistoryPath[]>;
}

function pathsTo(search: Search, reason: Reason | undefined, type: Type | undefined): readonly HistoryPath[] {
  if (!reason) return [{ steps: [], type }];
  let paths = search.known.get(reason);
  if (!paths) search.known.set(reason, (paths = distinct(findPaths(search, reason))));
  return paths;
}

function findPaths(search: Search, reason: Reason): readonly HistoryPath[] {
  switch (reason.kind) {
    case "assigned":
      return [{ steps: [reason], type: reason.type }];
    case "believed":
    case "forgotten":
      return [{ steps: [reason], type: undefined }];
    case "joined":
      return reason.branches.flatMap((branch) => pathsTo(search, branch.reason, branch.type));
    case "narrowed": {
      const paths = pathsTo(search, reason.previous, reason.before).flatMap((path) =>
        throughCheck(search, path, reason),
      );
      return paths.length > 0 ? paths : [{ steps: [reason], type: reason.after }];
    }
  }
}

/** A path that the check rules out ends there. One that it leaves alone mentions it only if it explains a missing arm. */
function throughCheck({ checker, type: final }: Search, path: HistoryPath, check: Narrowed): HistoryPath[] {
  const type = path.type ?? check.before;
  const kept = filterArms(check.after, (arm) => overlaps(checker, arm, type));
  if (kept.kind === "never") return [];
  const isUntouched = type !== check.before && isAssignable(checker, type, check.after);
  if (isUntouched && armsRemovedBy(checker, check).every((arm) => overlaps(checker, arm, final))) return [path];
  const steps = [...path.steps.filter((step) => !isSameStep(step, check)), check];
  return [{ steps: steps.slice(-MAX_LISTED_REASONS), type: isUntouched ? type : kept }];
}

function distinct(paths: readonly HistoryPath[]): HistoryPath[] {
  const kept: HistoryPath[] = [];
  const isSame = (left: HistoryPath, right: HistoryPath): boolean =>
    left.steps.length === right.steps.length && left.steps.every((step, i) => isSameStep(right.steps[i], step));
  for (const path of paths) {
    const index = kept.findIndex((other) => isSame(other, path));
    if (index >= 0) kept[index] = path.type ? path : (kept[index] ?? path);
    else if (kept.length <= MAX_LISTED_PATHS) kept.push(path);
  }
  return kept;
}

/** The arms that the check took away whole. An enum or a `bool` that it split counts as its values. */
export function armsRemovedBy(checker: Checker, { before, after }: Narrowed): Type[] {
  const kept = new Set(armsOf(after));
  return armsBefore(checker, before, after).filter((arm) => !kept.has(arm));
}

/** Whether the check only took arms away, and made none of them more exact. */
export function onlyRemoves(checker: Checker, { before, after }: Narrowed): boolean {
  const given = new Set(armsBefore(checker, before, after));
  return after.kind !== "never" && shownArms(after).every((arm) => given.has(arm));
}

function armsBefore(checker: Checker, before: Type, after: Type): readonly Type[] {
  const split = new Set(armsOf(after).flatMap((arm) => (arm.kind === "literal" ? [arm.cls] : [])));
  return shownArms(before).flatMap(
    (arm): readonly Type[] =>
      (arm.kind === "instance" && split.has(arm.cls) ? literalArms(checker, arm) : undefined) ?? [arm],
  );
}
