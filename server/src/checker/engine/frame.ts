/** The open work of one query or body check, and the limits that keep it from running away. */
import { MAX_STEPS, MAX_STEPS_PER_CHARACTER } from "../../limits";
import type { Scope } from "../../scopes/scope";
import type { Type } from "../../types/type";
import type { Module } from "./checker";

/** Thrown to end the query or body check that has passed a limit. Nothing else is lost by it. */
export const TOO_COMPLEX = new Error("This is too complex to check");

export function isTooComplex(error: unknown): boolean {
  return error === TOO_COMPLEX || (error instanceof RangeError && error.message.includes("call stack"));
}

/** A query starts with a new one, whoever asked it. */
export class Frame {
  /** Pairs of types being compared, which count as related meanwhile. */
  readonly assumptions: Type[] = [];
  /** How many answers rested on an assumption so far. */
  assumed = 0;
  implicitCalls = 0;
  inferredReturns = 0;
  /** How many answers about types are being worked out inside one another. */
  lookUps = 0;

  /** What each filter has given for each type, while a helper's proof is applied. */
  filtered: Map<unknown, Map<Type, Type>> | undefined;
  private stepsLeft: number;

  /** With no module and scope it stands for the editor's own questions, whose answers are not kept. */
  constructor(
    readonly module?: Module,
    readonly scope?: Scope,
  ) {
    this.stepsLeft = scope ? MAX_STEPS + MAX_STEPS_PER_CHARACTER * (scope.node.end - scope.node.start) : Infinity;
  }

  /** Counts one expression inferred, or one pair of types compared. */
  step(): void {
    if (--this.stepsLeft < 0) throw TOO_COMPLEX;
  }
}
