/** The promise behind every fix: applied to a copy it parses, its finding is gone, and nothing new appears. */
import { bodyScopeAt, checkFile, traceBody } from "../../checker/check-file";
import { describe } from "../../diagnostics/catalogue";
import { MAX_FILES_RECHECKED_FOR_FIX } from "../../limits";
import { Suppression } from "../../project/suppression";
import type { Analysis, Workspace } from "../../project/workspace";
import { applyEdits, type FileEdits, inTextOrder, type TextEdit } from "../edits";
import type { Proposal } from "./proposal";

/** A diagnostic, reduced to what tells it from the others. */
export interface Report {
  readonly code: string;
  readonly start: number;
  readonly message: string;
}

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
    const reached = new Set(
      attempts.flatMap(({ proposal }) => (proposal.reach ? this.filesMatching(proposal.reach) : [])),
    );
    if (reached.size > MAX_FILES_RECHECKED_FOR_FIX * attempts.length) return false;
    const paths = [...new Set([...edits.keys(), ...attempts.map(({ path }) => path), ...reached])];
    const before = new Map(paths.map((path) => [path, this.reportsBefore(path)]));
    const dead = attempts.filter(mayCutOffCode).map((attempt) => ({ attempt, amount: this.deadCodeBefore(attempt) }));
    const isCorrection = attempts.every(({ proposal }) => proposal.leeway === "correction");

    const isClean = (path: string): boolean => {
      const targets = attempts.filter((attempt) => attempt.path === path).map(({ target }) => target);
      const { fresh, kept } = compare(before.get(path) ?? [], reportsIn(workspace, path), edits.get(path) ?? []);
      if (kept.some((report) => targets.some((target) => isSame(report, target)))) return false;
      return isCorrection ? !fresh.some(({ code }) => code === "syntax") : fresh.length === 0;
    };
    const keepsCodeAlive = ({ attempt: { path, target }, amount }: (typeof dead)[number]): boolean =>
      deadStatements(workspace.analysisOf(path), moved(target.start, edits.get(path) ?? [])) <= amount;
    return workspace.withEdits(editedTexts(workspace, edits), () => paths.every(isClean) && dead.every(keepsCodeAlive));
  }

  private reportsBefore(path: string): Report[] {
    return remembered(this.reports, path, () => reportsIn(this.workspace, path));
  }

  private deadCodeBefore({ path, target }: Attempt): number {
    return remembered(this.deadCode, `${target.start} ${path}`, () =>
      deadStatements(this.workspace.analysisOf(path), target.start),
    );
  }

  private filesMatching(pattern: RegExp): string[] {
    const { workspace } = this;
    return remembered(this.reached, pattern.source, () =>
      workspace.listFiles().filter((path) => pattern.test(workspace.textOf(path) ?? "")),
    );
  }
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

export function reportOf(finding: Parameters<typeof describe>[0]): Report {
  const { code, message } = describe(finding);
  return { code, start: finding.span.start, message };
}

/** The errors and warnings that are shown. */
function reportsIn(workspace: Workspace, path: string): Report[] {
  const analysis = workspace.analysisOf(path);
  if (!analysis) return [];
  const suppression = new Suppression(analysis.file);
  const settings = analysis.project.settingsFor(path);
  return checkFile(analysis.checker, analysis.file).flatMap((finding) => {
    const { code, message, severity } = describe(finding);
    const shownAs = settings.severity.get(code) ?? severity;
    const isShown = shownAs !== "ignore" && shownAs !== "information" && !suppression.silences(code, finding.span);
    return isShown || code === "syntax" ? [{ code, message, start: finding.span.start }] : [];
  });
}

function isSame(left: Report, right: Report): boolean {
  return left.code === right.code && left.start === right.start && left.message === right.message;
}

/** Pairs each report with an old one: in the same place, or in the same words if its code has been moved. */
function compare(
  before: readonly Report[],
  after: readonly Report[],
  edits: readonly TextEdit[],
): { fresh: Report[]; kept: Report[] } {
  const sorted = inTextOrder(edits);
  const isReplaced = ({ start }: Report): boolean => sorted.some(({ span }) => span.start <= start && start < span.end);
  const unmatched = new Map(before.map((report) => [report, moved(report.start, sorted)]));
  const pairings: ((old: Report, start: number, report: Report) => boolean)[] = [
    (old, start, report) => start === report.start && old.message === report.message,
    (old, _, report) => isReplaced(old) && old.message === report.message,
    (_, start, report) => start === report.start,
  ];
  const kept: Report[] = [];
  let fresh = [...after];
  for (const isPair of pairings) {
    fresh = fresh.filter((report) => {
      for (const [old, start] of unmatched) {
        if (old.code !== report.code || !isPair(old, start, report)) continue;
        unmatched.delete(old);
        kept.push(old);
        return false;
      }
      return true;
    });
  }
  return { fresh, kept };
}

/** Where an offset is after the edits. One inside replaced text goes to the start of what replaces it. */
function moved(offset: number, edits: readonly TextEdit[]): number {
  let result = offset;
  for (const { span, newText } of edits) {
    if (span.end <= offset) result += newText.length - (span.end - span.start);
    else if (span.start < offset) result -= offset - span.start;
  }
  return result;
}

/** How much of the body around the offset never runs, or has a value that cannot exist. */
function deadStatements(analysis: Analysis | undefined, offset: number): number {
  if (!analysis) return 0;
  const { checker, file } = analysis;
  const { unreachable, types, reasons } = traceBody(checker, file, bodyScopeAt(file, offset));
  const impossible = [...reasons.keys()].filter((node) => types.get(node)?.kind === "never");
  return unreachable.size + impossible.length;
}
