import type { Finding } from "../../diagnostics/finding";
import type { Analysis, Workspace } from "../../project/workspace";
import type { FileEdits } from "../edits";

/** A fix that has not been verified. It holds no nodes, since verifying another makes them stale. */
export interface Proposal {
  readonly title: string;
  readonly changes: readonly FileEdits[];
  /** Proposals of one family are alternatives: the first that holds is offered, and the rest are not tried. */
  readonly family: string;
  /** It is tried only while no proposal of a lower resort holds. Those without one stand apart from that order. */
  readonly resort?: number | undefined;
  readonly touchesOnlyAnnotations?: boolean | undefined;
  /** Other files can be affected if their text matches this. */
  readonly reach?: RegExp | undefined;
  /** `correction` puts in what was meant, which may show the next mistake. `static` leaves a branch that never runs, on purpose. */
  readonly leeway?: "correction" | "static" | undefined;
}

export interface Problem {
  readonly workspace: Workspace;
  readonly analysis: Analysis;
  readonly finding: Finding;
}

export type Proposer = (problem: Problem) => Proposal[];

/** For `reach`: the files that have the word. */
export function mentionOf(name: string, before = ""): RegExp {
  return new RegExp(`${before}(?<![\\p{L}\\d_])${name}(?![\\p{L}\\d_])`, "u");
}
