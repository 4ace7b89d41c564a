/** What every refactoring has in common. */
import type { Span } from "../../syntax/tree";
import type { FileEdits } from "../editing/edits";
import type { View } from "../semantics/view";

export interface FileMove {
  /** A file or a folder. */
  readonly from: string;
  readonly to: string;
}

/** A change that has not been rechecked. It holds no nodes, since a recheck makes them stale. */
export interface Plan {
  /** Under the paths that the files have before any move. */
  readonly changes: readonly FileEdits[];
  readonly newFiles?: readonly { readonly path: string; readonly text: string }[];
  readonly moves?: readonly FileMove[];
  /** Files that are not edited, but whose diagnostics could change. */
  readonly readers?: readonly string[];
  /** Modules may load in another order afterwards. */
  readonly reordersImports?: true;
  /** It is meant to remove diagnostics, or may. Any other change must leave them as they are. */
  readonly mends?: true;
}

/** Something that could be done at a place. Finding one is cheap: the work is in `plans`. */
export interface Refactoring {
  /** One of the protocol's kinds of code action. */
  readonly kind: string;
  readonly title: string;
  /** Alternatives, best first. Call it before anything changes the workspace. It throws `Refused`. */
  readonly plans: () => readonly Plan[];
}

export type RefactoringFinder = (view: View, span: Span) => Refactoring[];

/** Its message says why, in a sentence for the user. */
export class Refused extends Error {}

export function refuse(reason: string): never {
  throw new Refused(reason);
}
