/** The refactorings that a place in a file offers. */
import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { Refusal } from "../navigation/rename";
import { viewOf } from "../semantics/view";
import { extractFunction } from "./code/extract-function";
import { extractVariable } from "./code/extract-variable";
import { inlineVariable } from "./code/inline-variable";
import { addAllMissing } from "./imports/add-missing";
import { organizeImports } from "./imports/organize";
import { removeAllUnused, removeUnusedAt } from "./imports/remove-unused";
import { moveToNewModule, moveToOtherModules } from "./modules/move-symbol";
import { firstThatHolds } from "./recheck-plan";
import type { Plan, Refactoring, RefactoringFinder } from "./refactoring";
import { annotateFile, annotateFunction } from "./writing/annotate";
import { createFunction } from "./writing/create-function";
import { declareTypeIs } from "./writing/declare-type-is";
import { implementMembers } from "./writing/implement-members";

const AT_CURSOR: readonly RefactoringFinder[] = [
  removeUnusedAt,
  createFunction,
  implementMembers,
  extractVariable,
  extractFunction,
  inlineVariable,
  annotateFunction,
  declareTypeIs,
  moveToNewModule,
];

/** These would crowd the menu that opens at every cursor. */
const ON_REQUEST: readonly RefactoringFinder[] = [
  moveToOtherModules,
  organizeImports,
  removeAllUnused,
  addAllMissing,
  annotateFile,
];

export const REFACTORING_KINDS = [
  "refactor.extract",
  "refactor.inline",
  "refactor.move",
  "refactor.rewrite",
  "source.organizeImports",
  "source.removeUnusedImports",
  "source.addMissingImports",
  "source.annotate",
];

/** With `kinds`, those of these kinds and of the kinds under them. */
export function refactoringsAt(
  workspace: Workspace,
  path: string,
  span: Span,
  kinds?: readonly string[],
): Refactoring[] {
  const view = viewOf(workspace, path);
  if (view?.file.origin !== "workspace") return [];
  const found = (kinds ? [...AT_CURSOR, ...ON_REQUEST] : AT_CURSOR).flatMap((find) => find(view, span));
  return found.filter(({ kind }) => kinds?.some((asked) => asked === "" || `${kind}.`.startsWith(`${asked}.`)) ?? true);
}

/** What tells a refactoring from the others that were offered with it. */
export type Offered = Pick<Refactoring, "kind" | "title">;

/** The rechecked edits of a refactoring that was offered there. It is found anew, since each recheck makes nodes stale. */
export function carryOut(workspace: Workspace, path: string, span: Span, { kind, title }: Offered): Plan | Refusal {
  const refactoring = refactoringsAt(workspace, path, span, [kind]).find((each) => each.title === title);
  if (!refactoring) return { refusal: "The code has changed since this was offered." };
  if (workspace.analysisOf(path)?.file.parsed.brokenLines.length) return { refusal: "The file has a syntax error." };
  return firstThatHolds(workspace, refactoring.plans);
}
