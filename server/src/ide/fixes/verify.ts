/** The promise behind every fix: applied to a copy it parses, its finding is gone, and nothing new appears. */
import { bodyScopeAt, type FunctionFilter, traceBody } from "../../checker/check/check-file";
import { MAX_FILES_RECHECKED_FOR_FIX } from "../../limits";
import type { Analysis, Workspace } from "../../project/workspace";
import { applyEdits, type FileEdits, type TextEdit } from "../editing/edits";
import type { Proposal } from "./proposal";
import { compare, isSame, moved, type Report, reportsIn } from "./reports";

/** A proposal, and the report that it is meant to remove. */
export interface Attempt {
  readonly proposal: Proposal;
  readonly path: string;
  readonly target: Report;
}

/** Remembers how the files stand, so use one only while they do. */
export class Verifier {
  private readonly reports = new Map<string, Report[]>();
  private readonly deadCode = new Map<string, number>();
  private readonly reached = new Map<string, string[]>();

  constructor(private readonly workspace: Workspace) {}

  /** Does the work on the unchanged files now, before trying a fix makes the checker forget them. */
  prepare(attempts: readonly Attempt[]): void {
    for (const attempt of attempts) {
      this.reportsBefore(attempt.path);
      if (mayCutOffCode(attempt)) this.deadCodeBefore(attempt);
    }
  }

  /** Whether the attempts hold when they are made together. Their edits must be the same or apart. */
  holds(attempts: readonly Attempt[]): boolean {
    const { workspace } = this;
    const edits = editsByFile(attempts.flatMap(({ proposal }) => proposal.changes));
    const trialIn = (path: string): Trial => ({ path, attempts, edits: edits.get(path) ?? [] });
    const paths = [...new Set([...edits.keys(), ...attempts.map(({ path }) => path)])];
    const own = paths.map((path) => ({ ...trialIn(path), before: this.reportsBefore(path) }));
    const reached = attempts.map(({ proposal: { reach } }) => (reach?.files ? this.filesMatching(reach.files) : []));
    if (reached.some((each) => each.length > MAX_FILES_RECHECKED_FOR_FIX)) return false;
    const others = [...new Set(reached.flat())].filter((path) => !paths.includes(path)).map(trialIn);

    const dead = attempts
      .filter(mayCutOffCode)
      .map((attempt) => ({ ...attempt, amount: this.deadCodeBefore(attempt) }));
    const keepsCodeAlive = ({ path, target, amount }: (typeof dead)[number]): boolean =>
      deadCodeAround(workspace.analysisOf(path), moved(target.start, edits.get(path) ?? [])) <= amount;
    const endsNearby = attempts.every(({ proposal }) => proposal.reach?.endsThere);
    const affected = (trial: Trial): FunctionFilter | undefined =>
      endsNearby ? nearbyFunctions(workspace, trial) : undefined;
    const holdsIn = (functionsOf: typeof affected): boolean =>
      own.every((trial) => isClean(trial, trial.before, reportsIn(workspace, trial.path, functionsOf(trial))));

    // An edit outside a body costs the file's results. Most fixes that fail do so nearby, so the recheck works outwards.
    const elsewhere = workspace.withEdits(editedTexts(workspace, edits), () =>
      holdsIn(editedFunctions) &&
      dead.every(keepsCodeAlive) &&
      holdsIn((trial) => nearbyFunctions(workspace, trial)) &&
      (endsNearby || holdsIn(affected))
        ? others.map((trial) => ({ trial, after: reportsIn(workspace, trial.path, affected(trial)) }))
        : undefined,
    );
    // A file that has no reports afterwards has no new ones, and need not be checked as it was.
    return (
      elsewhere?.every(
        ({ trial, after }) => after.length === 0 || isClean(trial, this.reportsBefore(trial.path), after),
      ) ?? false
    );
  }

  private reportsBefore(path: string): Report[] {
    return remembered(this.reports, path, () => reportsIn(this.workspace, path));
  }

  private deadCodeBefore({ path, target }: Attempt): number {
    return remembered(this.deadCode, `${target.start} ${path}`, () =>
      deadCodeAround(this.workspace.analysisOf(path), target.start),
    );
  }

  private filesMatching(pattern: RegExp): string[] {
    const { workspace } = this;
    return remembered(this.reached, pattern.source, () =>
      workspace.listFiles().filter((path) => pattern.test(workspace.textOf(path) ?? "")),
    );
  }
}

/** The attempts as they bear on one file. */
interface Trial {
  readonly path: string;
  readonly attempts: readonly Attempt[];
  readonly edits: readonly TextEdit[];
}

function targetsIn({ path, attempts }: Trial): Report[] {
  return attempts.filter((attempt) => attempt.path === path).map(({ target }) => target);
}

/** Those that are edited, or hold a target. */
function editedFunctions(trial: Trial): FunctionFilter {
  const { edits } = trial;
  const offsets = [...edits.map(({ span }) => span), ...targetsIn(trial)].map(({ start }) => moved(start, edits));
  return ({ start, end }) => offsets.some((offset) => start <= offset && offset <= end);
}

/** Those, and the ones that use a declaration that changes. */
function nearbyFunctions(workspace: Workspace, trial: Trial): FunctionFilter {
  const isEdited = editedFunctions(trial);
  const users = trial.attempts.flatMap(({ proposal }) => proposal.reach?.users ?? []);
  const text = workspace.textOf(trial.path) ?? "";
  return (node) => isEdited(node) || users.some((name) => name.test(text.slice(node.start, node.end)));
}

function isClean(trial: Trial, before: readonly Report[], after: readonly Report[]): boolean {
  const { attempts, edits } = trial;
  const targets = targetsIn(trial);
  const { fresh, kept } = compare(before, after, edits);
  if (kept.some((report) => targets.some((target) => isSame(report, target)))) return false;
  const isCorrection = attempts.every(({ proposal }) => proposal.leeway === "correction");
  return isCorrection ? !fresh.some(({ code }) => code === "syntax") : fresh.length === 0;
}

function remembered<Value>(cache: Map<string, Value>, key: string, compute: () => Value): Value {
  const value = cache.get(key) ?? compute();
  cache.set(key, value);
  return value;
}

function mayCutOffCode({ proposal }: Attempt): boolean {
  return proposal.leeway === undefined && proposal.touchesOnlyAnnotations !== true;
}

/** An edit that two fixes share, such as an import, is made once. */
export function editsByFile(changes: readonly FileEdits[]): Map<string, TextEdit[]> {
  const byFile = new Map<string, TextEdit[]>();
  for (const { path, edits } of changes) {
    const earlier = byFile.get(path) ?? [];
    byFile.set(path, [...earlier, ...edits.filter((edit) => !earlier.some((other) => isSameEdit(edit, other)))]);
  }
  return byFile;
}

export function isSameEdit(left: TextEdit, right: TextEdit): boolean {
  return left.span.start === right.span.start && left.span.end === right.span.end && left.newText === right.newText;
}

export function editedTexts(
  workspace: Workspace,
  edits: ReadonlyMap<string, readonly TextEdit[]>,
): Map<string, string> {
  return new Map([...edits].map(([path, own]) => [path, applyEdits(workspace.textOf(path) ?? "", own)]));
}

/** How much of the body around the offset never runs, or has a value that cannot exist. */
function deadCodeAround(analysis: Analysis | undefined, offset: number): number {
  if (!analysis) return 0;
  const { checker, file } = analysis;
  const { unreachable, types, reasons } = traceBody(checker, file, bodyScopeAt(file, offset));
  const impossible = [...reasons.keys()].filter((node) => types.get(node)?.kind === "never");
  return unreachable.size + impossible.length;
}
