/** The promise behind every refactoring: afterwards the files parse, and their diagnostics are as they were. */
import path from "node:path";
import { isWithin } from "../../project/files/paths";
import type { Workspace } from "../../project/workspace";
import { editsByFile } from "../editing/edits";
import { type CheckReport, editedTexts, reportsIn } from "../fixes/recheck";
import type { Refusal } from "../navigation/rename";
import { importFailures } from "./modules/import-order";
import { type FileMove, type Plan, Refused } from "./refactoring";

/** The first of the plans that holds, or else what is wrong with the first. */
export function firstThatHolds(workspace: Workspace, plans: () => readonly Plan[]): Plan | Refusal {
  try {
    const known = new Map<string, CheckReport[]>();
    let first: string | undefined;
    for (const plan of plans()) {
      const fault = faultOf(workspace, plan, known);
      if (fault === undefined) return plan;
      first ??= fault;
    }
    return { refusal: first ?? "There is nothing to change." };
  } catch (error) {
    if (error instanceof Refused) return { refusal: error.message };
    throw error;
  }
}

/** `known` keeps the reports of the unchanged files from one plan to the next, since a trial outdates parts of them. */
export function faultOf(
  workspace: Workspace,
  plan: Plan,
  known = new Map<string, CheckReport[]>(),
): string | undefined {
  const { changes, newFiles = [], moves = [], readers = [] } = plan;
  const texts = editedTexts(workspace, editsByFile(changes));
  const moving = moves.length > 0 ? workspace.listFiles(moves.map(({ from }) => from)) : [];
  const paths = [...new Set([...texts.keys(), ...moving, ...readers])];
  const failuresIn = (files: readonly string[]) => (plan.reordersImports ? importFailures(workspace, files) : []);
  for (const file of paths) known.set(file, known.get(file) ?? reportsIn(workspace, file));
  const before = { reports: paths.flatMap((file) => known.get(file) ?? []), failures: failuresIn(paths) };

  for (const file of moving) {
    texts.set(pathAfter(moves, file), texts.get(file) ?? workspace.textOf(file) ?? "");
    // A trial cannot delete a file. Emptied, it fails whoever still takes a name from it.
    texts.set(file, "");
  }
  for (const { path, text } of newFiles) texts.set(path, text);
  const pathsAfter = [...paths.map((file) => pathAfter(moves, file)), ...newFiles.map((file) => file.path)];
  const after = workspace.withEdits(texts, () => ({
    reports: pathsAfter.flatMap((file) => reportsIn(workspace, file)),
    failures: failuresIn(pathsAfter),
  }));

  const failure = after.failures.find((each, i) => each && !before.failures[i]);
  if (failure) return `A circular import would fail: ${failure}.`;
  const [fresh] = surplus(after.reports, before.reports);
  if (fresh) return `It would cause a new problem: ${firstLineOf(fresh)}.`;
  const [hidden] = plan.mends ? [] : surplus(before.reports, after.reports);
  return hidden && `It would hide a problem without mending it: ${firstLineOf(hidden)}.`;
}

export function pathAfter(moves: readonly FileMove[], file: string): string {
  const move = moves.find(({ from }) => isWithin(file, from));
  return move ? path.join(move.to, file.slice(move.from.length)) : file;
}

/** The reports that have no match among the others. Code moves and names change, so the same code is match enough. */
function surplus(reports: readonly CheckReport[], others: readonly CheckReport[]): CheckReport[] {
  const unmatched = new Set(others);
  const lacksMatch = (key: "message" | "code") => (report: CheckReport) => {
    const match = [...unmatched].find((other) => other[key] === report[key]);
    return !match || !unmatched.delete(match);
  };
  return reports.filter(lacksMatch("message")).filter(lacksMatch("code"));
}

function firstLineOf({ message }: CheckReport): string {
  return message.replace(/\.?(\n[^]*)?$/, "");
}
