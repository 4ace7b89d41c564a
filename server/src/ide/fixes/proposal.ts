import type { Finding } from "../../diagnostics/finding";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type { FileEdits } from "../editing/edits";
import type { Rank } from "../guards/rank";

/** A fix that has not been verified. It holds no nodes, since verifying another makes them stale. */
export interface Proposal {
  readonly title: string;
  readonly changes: readonly FileEdits[];
  readonly rank: Rank;
  /** Proposals of one family are alternatives: the first that holds is offered, and the rest are not tried. */
  readonly family: string;
  /** It is tried only if no proposal of an earlier round holds. One without a round is always tried. */
  readonly round?: number | undefined;
  /** Only a fix that touches nothing but annotations has one. */
  readonly safety?: Safety | undefined;
  /** Without it, the whole of each edited file is rechecked, which is cheap after an edit inside a body. */
  readonly impact?: Impact | undefined;
  /** A corrected word may bring the next mistake to light, and a branch for the checker's sake never runs. */
  readonly allows?: "newFindings" | "deadCode" | undefined;
  /** For a fix that leaves a blank for the user to fill: a complete change of the same shape, to verify in its place. */
  readonly filledIn?: readonly FileEdits[] | undefined;
}

/**
 * Whether a fix can be applied with nobody looking. A `safe` one cannot change a run or make a mistake look intended, an
 * `unsafe` one might, and a `manual` one more often than not.
 */
export type Safety = "safe" | "unsafe" | "manual";

/** Where a changed declaration can be felt, beyond the functions that are edited. */
export interface Impact {
  /** The functions whose text matches use it directly. */
  readonly users: RegExp | undefined;
  /** No other function can be affected, as it could through an inferred type or a protocol. */
  readonly endsThere: boolean;
  /** The other files whose text matches can be affected. */
  readonly files: RegExp | undefined;
}

export const LOCAL: Impact = { users: undefined, endsThere: true, files: undefined };

export interface Problem {
  readonly workspace: Workspace;
  readonly analysis: Analysis;
  readonly finding: Finding;
}

export type Proposer = (problem: Problem) => Proposal[];

/** For a variable or a return type. Outside a function, it is open to other files. */
export function impactOfName(name: string, scope: Scope): Impact {
  const users = mentionOf(name);
  return { users, endsThere: false, files: scope.kind === "function" ? undefined : users };
}

export function mentionOf(name: string, before = ""): RegExp {
  return new RegExp(`${before}(?<![\\p{L}\\d_])${name}(?![\\p{L}\\d_])`, "u");
}
