/**
 * In `reduce(lambda a, b: a * b, rates, 1)` the callback both takes and gives the type being solved, and the plain
 * arguments show only where it starts. What the callback gives for that start is then taken in as well.
 */
import { Checker } from "../engine/checker";
import { joinTypes } from "../relations/join";
import { Solver } from "../relations/solver";
import { callWithTypes } from "./call";
import type { Outcome } from "./match-signature";

/** A solver that starts from what the refused callback returns, if that is the only thing wrong with the call. */
export function solverAfterCallback(
  checker: Checker,
  { wrong, faults, signature, solver }: Outcome,
): Solver | undefined {
  const [only, other] = wrong;
  if (!only || other || faults.length > 0 || !solver) return undefined;
  const { parameter, given, wanted } = only;
  const declared = parameter.type;
  if (declared.kind !== "function" || wanted.kind !== "function" || typeof declared.returns === "function")
    return undefined;
  const variable = declared.returns;
  if (!solver.solves(variable) || !declared.parameters.some(({ type }) => type === variable)) return undefined;
  const result = callWithTypes(
    checker,
    given,
    wanted.parameters.map(({ type }) => type),
  )?.type;
  const next = new Solver(checker, signature.typeParameters);
  const start = solver.valueOf(variable);
  return result && start && next.addLower(variable, joinTypes(checker, [start, result])) ? next : undefined;
}
