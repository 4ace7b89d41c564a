/** Rules the faulty arms out with a check. */
import { enclosingScope } from "../../checker/declarations/classes";
import { checksFor } from "../guards/checks";
import { type Guard, type Guarded, type GuardOptions, guardsFor } from "../guards/guards";
import { type Suspect, suspectsIn } from "./culprits";
import { LOCAL, type Problem, type Proposal, type Reach, reachOfName } from "./proposal";

type Candidate = Guard & { readonly family: string; readonly reach: Reach | undefined };

export function addGuard(problem: Problem): Proposal[] {
  const { path } = problem.analysis.file;
  const sets = suspectsIn(problem);
  // A check may turn out not to narrow, and a value that is written twice may have a fault of its own.
  const rounds = [
    ...sets.map((suspects) => [...guardsWith(suspects, 0), ...otherWayToCheck(suspects)]),
    ...sets.map((suspects) => guardsWith(suspects, 1)),
    ...sets.map((suspects) => guardsWith(suspects, 0, { alwaysBind: true })),
  ];
  const seen = new Set<string>();
  return rounds.flatMap((guards, resort) =>
    guards
      .filter(({ title }) => !seen.has(title) && seen.add(title))
      .map(({ title, edits, family, reach }) => ({ title, family, reach, resort, changes: [{ path, edits }] })),
  );
}

/** `choice` counts from each value's best check. */
function guardsWith(suspects: readonly Suspect[], choice: number, options: GuardOptions = {}): Candidate[] {
  const values = suspects.flatMap(({ site, type, faulty }) => {
    const check = checksFor(site, type, faulty)[choice];
    return check ? [{ site, check }] : [];
  });
  const guards = values.length === suspects.length ? guardsFor(values, options) : [];
  return guards.map((guard) => ({ ...guard, family: guard.form, reach: reachOf(values, guard) }));
}

/** Ruling arms out leaves what other functions see as it was, unless they see an inferred type. */
function reachOf(values: readonly Guarded[], { addsNone }: Guard): Reach | undefined {
  const home = values[0]?.site.home;
  if (home?.node.kind !== "FunctionDef") return addsNone ? undefined : LOCAL;
  if (!home.node.returns) return addsNone ? reachOfName(home.node.name.text, enclosingScope(home)) : undefined;
  return !addsNone && values.some(({ check }) => check.imports.length > 0) ? LOCAL : undefined;
}

/** Where the best check is a tag or rules a class out, some would rather name the classes that they want. */
function otherWayToCheck(suspects: readonly Suspect[]): Candidate[] {
  const [only, other] = suspects;
  const choice =
    only && !other ? checksFor(only.site, only.type, only.faulty).findIndex((check) => check.namesWantedClasses) : -1;
  const [best] = choice > 0 ? guardsWith(suspects, choice) : [];
  return best ? [{ ...best, family: "other check" }] : [];
}
