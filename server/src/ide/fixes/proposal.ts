import type { Finding } from "../../diagnostics/finding";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type { FileEdits } from "../editing/edits";

/** A fix that has not been verified. It holds no nodes, since verifying another makes them stale. */
export interface Proposal {
  readonly title: string;
  readonly changes: readonly FileEdits[];
  /** Proposals of one family are alternatives: the first that holds is offered, and the rest are not tried. */
  readonly family: string;
  /** It is tried only while no proposal of a lower resort holds. Those without one stand apart from that order. */
  readonly resort?: number | undefined;
  readonly touchesOnlyAnnotations?: boolean | undefined;
  /** Without it, the whole of each edited file is rechecked, which is cheap after an edit inside a body. */
  readonly reach?: Reach | undefined;
  /** `correction` puts in what was meant, which may show the next mistake. `static` leaves a branch that never runs, on purpose. */
  readonly leeway?: "correction" | "static" | undefined;
}

/** Where a changed declaration can be felt, beyond the functions that are edited. */
export interface Reach {
  /** The functions whose text matches use it directly. */
  readonly users: RegExp | undefined;
  /** No other function can be affected, as it could through an inferred type or a protocol. */
  readonly endsThere: boolean;
  /** The other files whose text matches can be affected. */
  readonly files: RegExp | undefined;
}

export const LOCAL: Reach = { users: undefined, endsThere: true, files: undefined };

export interface Problem {
  readonly workspace: Workspace;
  readonly analysis: Analysis;
  readonly finding: Finding;
}

export type Proposer = (problem: Problem) => Proposal[];

/** For a variable or a return type. Outside a function, it is open to other files. */
export function reachOfName(name: string, scope: Scope): Reach {
  const users = mentionOf(name);
  return { users, endsThere: false, files: scope.kind === "function" ? undefined : users };
}

export function mentionOf(name: string, before = ""): RegExp {
  return new RegExp(`${before}(?<![\\p{L}\\d_])${name}(?![\\p{L}\\d_])`, "u");
}
