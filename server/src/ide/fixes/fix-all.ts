/** The fixes that touch only annotations, all at once. */
import { diffArrays } from "diff";
import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import { diagnosticsOf } from "../diagnostics/diagnostics";
import { editsByFile, type FileEdits, isSameEdit, type TextEdit } from "../editing/edits";
import { replacement } from "../editing/layout";
import type { Safety } from "./proposal";
import { annotationProposalsFor } from "./proposers";
import { editedTexts, reportOf } from "./recheck";
import { type FixAttempt, Verifier } from "./verify";

export interface FixedTexts {
  /** The new text of each file that changes. */
  readonly texts: ReadonlyMap<string, string>;
  /** How many diagnostics the fixes were for. */
  readonly count: number;
}

interface Selection {
  readonly allows: readonly Safety[];
  readonly mayChange: (path: string) => boolean;
}

/** All of the safe fixes that touch only the file's own annotations, as one change. */
export function fixAll(workspace: Workspace, file: string): FileEdits[] {
  const path = workspace.canonical(file);
  const text = fixAnnotations(workspace, path, { allows: ["safe"], mayChange: (other) => other === path }).texts.get(
    path,
  );
  return text === undefined ? [] : [{ path, edits: editsBetween(workspace.textOf(path) ?? "", text) }];
}

/** Fixes the diagnostics of one file, round after round, since two fixes may want the same annotation or import. */
export function fixAnnotations(workspace: Workspace, path: string, selection: Selection): FixedTexts {
  const texts = new Map<string, string>();
  let count = 0;
  for (;;) {
    const round = workspace.withEdits(texts, () => fixOnce(workspace, path, selection));
    if (round.count === 0) return { texts, count };
    for (const [changed, text] of round.texts) texts.set(changed, text);
    count += round.count;
  }
}

function fixOnce(workspace: Workspace, path: string, { allows, mayChange }: Selection): FixedTexts {
  const analysis = workspace.analysisOf(path);
  const attempts = diagnosticsOf(workspace, path).flatMap(({ finding, severity }): FixAttempt[] => {
    if (!analysis || !finding || severity === "information") return [];
    const target = reportOf(finding);
    return annotationProposalsFor({ workspace, analysis, finding })
      .filter(({ safety }) => safety && allows.includes(safety))
      .filter(({ changes }) => changes.every((change) => mayChange(change.path)))
      .map((proposal) => ({ proposal, path, target }));
  });
  const verifier = new Verifier(workspace);
  let chosen: FixAttempt[] = [];
  // Most hold, so they are tried together, and halved only when that fails.
  const adopt = (group: readonly FixAttempt[]): void => {
    const trial = [...chosen];
    for (const attempt of group) if (!trial.some((other) => clash(attempt, other))) trial.push(attempt);
    if (trial.length === chosen.length) return;
    if (verifier.holds(trial)) chosen = trial;
    else if (group.length > 1) for (const half of halves(group)) adopt(half);
  };
  adopt(attempts);
  const edits = editsByFile(chosen.flatMap(({ proposal }) => proposal.changes));
  return { texts: editedTexts(workspace, edits), count: chosen.length };
}

function halves<T>(items: readonly T[]): T[][] {
  const middle = items.length >> 1;
  return [items.slice(0, middle), items.slice(middle)];
}

/** They are two ways to fix one thing, or want the same text. */
function clash(left: FixAttempt, right: FixAttempt): boolean {
  if (left.target === right.target) return true;
  const touch = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;
  return left.proposal.changes.some(({ path, edits }) =>
    right.proposal.changes
      .flatMap((change) => (change.path === path ? change.edits : []))
      .some((other) =>
        edits.some((edit) => touch(edit.span, other.span) && !edits.some((own) => isSameEdit(own, other))),
      ),
  );
}

/** Replaces only the lines that differ, so that an editor keeps its cursor and folds. */
function editsBetween(before: string, after: string): TextEdit[] {
  const linesOf = (text: string): string[] => text.split(/(?<=\n|\r(?!\n))/);
  const edits: TextEdit[] = [];
  let offset = 0;
  for (const { value, added, removed } of diffArrays(linesOf(before), linesOf(after))) {
    const text = value.join("");
    const start = offset;
    if (!added) offset += text.length;
    if (!added && !removed) continue;
    const previous = edits.at(-1)?.span.end === start ? edits.pop() : undefined;
    edits.push(
      replacement(
        { start: previous?.span.start ?? start, end: offset },
        (previous?.newText ?? "") + (added ? text : ""),
      ),
    );
  }
  return edits;
}
