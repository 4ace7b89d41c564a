/** Rules the faulty arms out with a check. */
import { checksFor } from "../guards/checks";
import type { Guarded } from "../guards/guard-plan";
import { type Guard, type GuardOptions, guardsFor } from "../guards/guards";
import { enclosingScope } from "../semantics/names";
import { type FailingValue, failingValuesIn } from "./failing-values";
import { failingValuesOfBody, otherUsesOf } from "./other-uses";
import { type Impact, impactOfName, LOCAL, type Problem, type Proposal } from "./proposal";

export function addGuard(problem: Problem): Proposal[] {
  const sets = failingValuesIn(problem);
  const inBody = sets.length > 0 ? failingValuesOfBody(problem) : [];
  const forAllUses = ([value, other]: readonly FailingValue[]): GuardOptions =>
    value && !other ? { otherUses: { faulty: value.faulty, sites: otherUsesOf(value, inBody) } } : {};
  // A check that has moved up may upset the code between, a check may turn out not to narrow, and a value that is written
  // twice may have a fault of its own. So each round falls back on something plainer than the last.
  const rounds = [
    ...sets.map((set) => [...guardsWith(set, 0, forAllUses(set)), ...withWantedClasses(set, forAllUses(set))]),
    ...sets.map((set) => guardsWith(set, 1, forAllUses(set))),
    ...sets.map((set) => guardsWith(set, 0, { alwaysBind: true })),
  ];
  const inPlace = sets.map((set) => guardsWith(set, 0, {}).filter(({ family }) => /^(raise|assert)$/.test(family)));
  const seen = new Set<string>();
  return rounds
    .flatMap((proposals, round) =>
      [...proposals, ...(inPlace[round] ?? [])].map((proposal) => ({ ...proposal, round })),
    )
    .filter(({ changes }) => !seen.has(JSON.stringify(changes)) && seen.add(JSON.stringify(changes)));
}

/** `choice` counts from each value's best check. */
function guardsWith(failing: readonly FailingValue[], choice: number, options: GuardOptions): Proposal[] {
  const values = failing.flatMap(({ site, type, faulty }) => {
    const check = checksFor(site, type, faulty)[choice];
    return check ? [{ site, check }] : [];
  });
  const path = values[0]?.site.analysis.file.path;
  if (!path || values.length < failing.length) return [];
  return guardsFor(values, options).map((guard) => ({
    title: guard.title,
    family: guard.form,
    rank: guard.rank,
    impact: impactOf(values, guard),
    changes: [{ path, edits: guard.edits }],
  }));
}

/** Ruling arms out leaves what other functions see as it was, unless they see an inferred type. */
function impactOf(values: readonly Guarded[], { addsNone }: Guard): Impact | undefined {
  const home = values[0]?.site.home;
  if (home?.node.kind !== "FunctionDef") return addsNone ? undefined : LOCAL;
  if (!home.node.returns) return addsNone ? impactOfName(home.node.name.text, enclosingScope(home)) : undefined;
  return !addsNone && values.some(({ check }) => check.imports.length > 0) ? LOCAL : undefined;
}

/** Where the best check is a tag or rules a class out, some would rather name the classes that they want. */
function withWantedClasses(failing: readonly FailingValue[], options: GuardOptions): Proposal[] {
  const [only, other] = failing;
  const choice =
    only && !other ? checksFor(only.site, only.type, only.faulty).findIndex((check) => check.namesWantedClasses) : -1;
  const [best] = choice > 0 ? guardsWith(failing, choice, options) : [];
  return best ? [{ ...best, family: "other check", rank: "alternative" }] : [];
}
