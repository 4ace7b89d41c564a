/** What a file's check says, in a form that outlives its nodes and can be compared across an edit. */
import type { FunctionFilter } from "../../checker/check/check-file";
import { describe } from "../../diagnostics/catalogue";
import type { Finding } from "../../diagnostics/finding";
import { Suppression } from "../../project/suppression";
import type { Workspace } from "../../project/workspace";
import { applyEdits, inTextOrder, type TextEdit } from "../editing/edits";
import { checkFile } from "../semantics/findings";
import { freshTraceAt } from "../semantics/traces";

/** A diagnostic, reduced to what tells it from the others. */
export interface CheckReport {
  readonly code: string;
  readonly start: number;
  readonly message: string;
}

export function reportOf(finding: Finding): CheckReport {
  const { code, message } = describe(finding);
  return { code, start: finding.span.start, message };
}

/** The errors and warnings that are shown. */
export function reportsIn(workspace: Workspace, path: string, isWanted?: FunctionFilter): CheckReport[] {
  const analysis = workspace.analysisOf(path);
  if (!analysis) return [];
  const suppression = new Suppression(analysis.file);
  const rules = analysis.project.rulesFor(analysis.file);
  return checkFile(analysis.checker, analysis.file, isWanted).flatMap((finding) => {
    const { code, message, severity } = describe(finding);
    const shownAs = rules.severityOf({ code, severity }, finding);
    const isShown = shownAs !== "ignore" && shownAs !== "information" && !suppression.silences(code, finding.span);
    return isShown || code === "syntax" ? [{ code, message, start: finding.span.start }] : [];
  });
}

export function isSame(left: CheckReport, right: CheckReport): boolean {
  return left.code === right.code && left.start === right.start && left.message === right.message;
}

/** Pairs each report with an old one: in the same place, or in the same words if its code has been moved. */
export function compare(
  before: readonly CheckReport[],
  after: readonly CheckReport[],
  edits: readonly TextEdit[],
): { fresh: CheckReport[]; kept: CheckReport[] } {
  const sorted = inTextOrder(edits);
  const isReplaced = ({ start }: CheckReport): boolean =>
    sorted.some(({ span }) => span.start <= start && start < span.end);
  const unmatched = new Map(before.map((report) => [report, moved(report.start, sorted)]));
  const pairings: ((old: CheckReport, start: number, report: CheckReport) => boolean)[] = [
    (old, start, report) => start === report.start && old.message === report.message,
    (old, _, report) => isReplaced(old) && old.message === report.message,
    (_, start, report) => start === report.start,
  ];
  const kept: CheckReport[] = [];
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
export function moved(offset: number, edits: readonly TextEdit[]): number {
  let result = offset;
  for (const { span, newText } of edits) {
    if (span.end <= offset) result += newText.length - (span.end - span.start);
    else if (span.start < offset) result -= offset - span.start;
  }
  return result;
}

export function editedTexts(
  workspace: Workspace,
  edits: ReadonlyMap<string, readonly TextEdit[]>,
): Map<string, string> {
  return new Map([...edits].map(([path, own]) => [path, applyEdits(workspace.textOf(path) ?? "", own)]));
}

/** How much of the body around the offset never runs, or has a value that cannot exist. */
export function deadCodeAround(workspace: Workspace, path: string, offset: number): number {
  const analysis = workspace.analysisOf(path);
  if (!analysis) return 0;
  const { unreachable, types, reasons } = freshTraceAt(analysis, offset);
  const impossible = [...reasons.keys()].filter((node) => types.get(node)?.kind === "never");
  return unreachable.size + impossible.length;
}
