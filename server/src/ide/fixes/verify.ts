/** The promise behind every fix: once applied it parses, its finding is gone, nothing new appears and no code has died. */
import type { FunctionFilter } from "../../checker/check/check-file";
import { MAX_FILES_RECHECKED_FOR_FIX } from "../../limits";
import type { Workspace } from "../../project/workspace";
import { editsByFile, type TextEdit } from "../editing/edits";
import type { Proposal } from "./proposal";
import { type CheckReport, compare, deadCodeAround, editedTexts, isSame, moved, reportsIn } from "./recheck";

/** A proposal, and the report that it is meant to remove. */
export interface FixAttempt {
  readonly proposal: Proposal;
  readonly path: string;
  readonly target: CheckReport;
}

/** The attempts as they bear on one file. */
interface FileTrial {
  readonly path: string;
  readonly attempts: readonly FixAttempt[];
  readonly edits: readonly TextEdit[];
}

/** Remembers how the files stand, so use one only while they do. */
export class Verifier {
  private readonly reports = new Map<string, CheckReport[]>();
  private readonly deadCode = new Map<string, number>();
  private readonly matchingFiles = new Map<string, string[]>();

  constructor(private readonly workspace: Workspace) {}

  /** Measures the unchanged files. It is cheapest before any fix is tried, since that makes the checker forget parts of them. */
  prepare(attempts: readonly FixAttempt[]): void {
    for (const attempt of attempts) {
      for (const { path } of [attempt, ...attempt.proposal.changes]) this.reportsBefore(path);
      if (mustKeepCodeAlive(attempt)) this.deadCodeBefore(attempt);
    }
  }

  /** Whether the attempts hold when they are made together. Their edits must be the same or apart. */
  holds(attempts: readonly FixAttempt[]): boolean {
    const { workspace } = this;
    const edits = editsByFile(attempts.flatMap(({ proposal }) => proposal.filledIn ?? proposal.changes));
    const trialIn = (path: string): FileTrial => ({ path, attempts, edits: edits.get(path) ?? [] });
    const ownPaths = [...new Set([...edits.keys(), ...attempts.map(({ path }) => path)])];
    const otherPaths = this.filesAffectedBy(attempts)?.filter((path) => !ownPaths.includes(path));
    if (!otherPaths) return false;
    this.prepare(attempts);

    const elsewhere = workspace.withEdits(editedTexts(workspace, edits), () => {
      if (!this.holdsInOwnFiles(ownPaths.map(trialIn))) return undefined;
      return otherPaths.map(trialIn).map((trial) => ({ trial, after: this.reportsAfter(trial) }));
    });
    if (!elsewhere) return false;
    // A file that has no reports afterwards has no new ones, and need not be checked as it was.
    return elsewhere.every(
      ({ trial, after }) => after.length === 0 || isClean(trial, this.reportsBefore(trial.path), after),
    );
  }

  /** Runs with the edits in place. Most fixes that fail do so near their edits, so the recheck works outwards. */
  private holdsInOwnFiles(trials: readonly FileTrial[]): boolean {
    const isCleanIn = (functionsOf: (trial: FileTrial) => FunctionFilter | undefined): boolean =>
      trials.every((trial) =>
        isClean(trial, this.reportsBefore(trial.path), reportsIn(this.workspace, trial.path, functionsOf(trial))),
      );
    if (!isCleanIn(editedFunctions)) return false;
    if (!trials.every((trial) => this.keepsCodeAlive(trial))) return false;
    if (!isCleanIn((trial) => nearbyFunctions(this.workspace, trial))) return false;
    return trials.every(endsNearby) || isCleanIn(() => undefined);
  }

  private keepsCodeAlive({ path, attempts, edits }: FileTrial): boolean {
    return attempts
      .filter((attempt) => attempt.path === path && mustKeepCodeAlive(attempt))
      .every(
        (attempt) =>
          deadCodeAround(this.workspace, path, moved(attempt.target.start, edits)) <= this.deadCodeBefore(attempt),
      );
  }

  private reportsAfter(trial: FileTrial): CheckReport[] {
    return reportsIn(
      this.workspace,
      trial.path,
      endsNearby(trial) ? nearbyFunctions(this.workspace, trial) : undefined,
    );
  }

  private reportsBefore(path: string): CheckReport[] {
    return remembered(this.reports, path, () => reportsIn(this.workspace, path));
  }

  private deadCodeBefore({ path, target }: FixAttempt): number {
    return remembered(this.deadCode, `${target.start} ${path}`, () =>
      deadCodeAround(this.workspace, path, target.start),
    );
  }

  /** Absent when one of the attempts affects too many to recheck. */
  private filesAffectedBy(attempts: readonly FixAttempt[]): string[] | undefined {
    const { workspace } = this;
    const lists = attempts
      .flatMap(({ proposal }) => proposal.impact?.files ?? [])
      .map((pattern) =>
        remembered(this.matchingFiles, pattern.source, () =>
          workspace.listFiles().filter((path) => pattern.test(workspace.textOf(path) ?? "")),
        ),
      );
    return lists.some(({ length }) => length > MAX_FILES_RECHECKED_FOR_FIX) ? undefined : [...new Set(lists.flat())];
  }
}

function targetsIn({ path, attempts }: FileTrial): CheckReport[] {
  return attempts.filter((attempt) => attempt.path === path).map(({ target }) => target);
}

/** Those that are edited, or hold a target. */
function editedFunctions(trial: FileTrial): FunctionFilter {
  const { edits } = trial;
  const offsets = [...edits.map(({ span }) => span), ...targetsIn(trial)].map(({ start }) => moved(start, edits));
  return ({ start, end }) => offsets.some((offset) => start <= offset && offset <= end);
}

/** Those, and the ones that use a declaration that changes. */
function nearbyFunctions(workspace: Workspace, trial: FileTrial): FunctionFilter {
  const isEdited = editedFunctions(trial);
  const users = trial.attempts.flatMap(({ proposal }) => proposal.impact?.users ?? []);
  const text = workspace.textOf(trial.path) ?? "";
  return (node) => isEdited(node) || users.some((name) => name.test(text.slice(node.start, node.end)));
}

/** Whether the nearby functions are all that can be affected. */
function endsNearby({ attempts }: FileTrial): boolean {
  return attempts.every(({ proposal }) => proposal.impact?.endsThere);
}

/** Whether the targets are gone, and nothing has come in their place. */
function isClean(trial: FileTrial, before: readonly CheckReport[], after: readonly CheckReport[]): boolean {
  const { attempts, edits } = trial;
  const targets = targetsIn(trial);
  const { fresh, kept } = compare(before, after, edits);
  if (kept.some((report) => targets.some((target) => isSame(report, target)))) return false;
  const allowsFindings = attempts.every(({ proposal }) => proposal.allows === "newFindings");
  return allowsFindings ? !fresh.some(({ code }) => code === "syntax") : fresh.length === 0;
}

/** An annotation kills no code, and a fix that allows anything is not held to this. */
function mustKeepCodeAlive({ proposal }: FixAttempt): boolean {
  return proposal.allows === undefined && proposal.safety === undefined;
}

function remembered<Value>(cache: Map<string, Value>, key: string, compute: () => Value): Value {
  const value = cache.get(key) ?? compute();
  cache.set(key, value);
  return value;
}
