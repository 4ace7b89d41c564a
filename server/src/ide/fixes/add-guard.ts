/** Rules the faulty arms out with a check. */
import { checksFor } from "./checks";
import { type Suspect, suspectsIn } from "./culprits";
import { type Guard, type GuardOptions, guardsFor } from "./guards";
import type { Problem, Proposal } from "./proposal";

export function addGuard(problem: Problem): Proposal[] {
  const { path } = problem.analysis.file;
  const sets = suspectsIn(problem);
  // A value that looks as if it could be tested in place may not be narrowed there, or may have a fault of its own.
  const rounds = [{}, { alwaysBind: true }].flatMap((options) => sets.map((suspects) => guardsOf(suspects, options)));
  const seen = new Set<string>();
  return rounds.flatMap((guards, resort) =>
    guards
      .filter(({ title }) => !seen.has(title) && seen.add(title))
      .map(({ title, edits, family }) => ({ title, family, resort, changes: [{ path, edits }] })),
  );
}

/** Every form with the best check, and the best form with the next best check. */
function guardsOf(suspects: readonly Suspect[], options: GuardOptions): (Guard & { family: string })[] {
  const checks = suspects.map(({ site, type, faulty }) => checksFor(site, type, faulty));
  const withChoice = (choice: number): Guard[] => {
    const values = suspects.flatMap(({ site }, i) => {
      const check = checks[i]?.[choice];
      return check ? [{ site, check }] : [];
    });
    return values.length === suspects.length ? guardsFor(values, options) : [];
  };
  return [
    ...withChoice(0).map((guard) => ({ ...guard, family: guard.form })),
    ...withChoice(1)
      .slice(0, 1)
      .map((guard) => ({ ...guard, family: "other check" })),
  ];
}
