import { NONE, UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf, optionalOf, unionOf, unionOfDistinct } from "../../types/union";
import type { Checker } from "../engine/checker";
import type { Reason } from "../engine/trace";
import { joinTypes } from "../relations/join";
import { sharedFilter } from "./filters";
import type { Fact, Flow, Join, Place } from "./state";

/**
 * What holds of a place that has one of these facts. Call it while the place still has its fact from before them.
 * `meeting` is the join to remember, if any, or says that the facts meet at the head of a loop.
 */
export function joinFacts(
  checker: Checker,
  flow: Flow,
  place: Place,
  facts: readonly (Fact | undefined)[],
  meeting?: Join | "loop",
): Fact | undefined {
  const isLoop = meeting === "loop";
  const join = isLoop ? undefined : meeting;
  const [first] = facts;
  if (facts.every((fact) => fact === first)) return first;
  const inherited = place.parent ? flow.versionOf(place.parent) : 0;
  const version = first?.version ?? inherited;
  // With no fact, a local is unbound, and anything else has its declared type.
  const absent = !place.parent && flow.owns(place.symbol) ? "unbound" : "bound";
  const time = ++flow.clock;
  const types: (Type | undefined)[] = [];
  let isOneValue = true;
  let isBound = true;
  let since = time;
  let offset = Infinity;
  let truth = first?.truth;
  let whole: Type | undefined;
  for (const fact of facts) {
    const binding = fact?.binding ?? absent;
    if (binding !== "unbound") {
      types.push(fact?.type);
      whole ??= fact?.whole;
    }
    isOneValue &&= (fact?.version ?? inherited) === version;
    isBound &&= binding === "bound";
    since = Math.min(since, fact?.since ?? 0);
    offset = Math.min(offset, fact?.offset ?? Infinity);
    if (fact?.truth !== truth) truth = undefined;
  }
  // A branch that recalled an earlier one knows the value only from there on.
  if (!isOneValue || facts.some((fact) => fact?.whole && fact.whole !== whole)) whole = undefined;
  const base = isOneValue && place.fact?.version === version ? (place.fact.type ?? whole) : whole;
  const isKnown = types.length > 0 && types.every((each) => each !== undefined);
  const type = isKnown ? restored(joinTypes(checker, types), base) : undefined;
  return {
    type,
    binding: types.length === 0 ? "unbound" : isBound ? "bound" : "maybe",
    version: isOneValue ? version : time,
    since,
    time,
    offset,
    extended: type && type !== whole ? joinedExtension(checker, facts) : undefined,
    whole: whole ?? type,
    truth,
    join: join ?? (isOneValue && !isLoop ? place.fact?.join : undefined),
    filter: flow.recordsFilters && isOneValue ? joinedFilter(checker, facts) : undefined,
    reason: flow.isTracing
      ? type === base && isOneValue && isUnchanged(place, facts)
        ? place.fact?.reason
        : joinedReason(facts, meeting)
      : undefined,
  };
}

function joinedExtension(checker: Checker, facts: readonly (Fact | undefined)[]): Fact["extended"] {
  if (!facts.some((fact) => fact?.extended)) return undefined;
  const types = facts.map((fact) => (fact?.extended ? fact.extended.ordinary : fact?.type));
  return { ordinary: types.every((type) => type !== undefined) ? joinTypes(checker, types) : undefined };
}

/** Branches that only split a type leave no trace of the split, and what they keep stays in its written order. */
function restored(joined: Type, base: Type | undefined): Type {
  if (!base || joined === base) return joined;
  const arms = new Set(armsOf(joined));
  // A test in one of the branches has shown that the value may be `None`.
  if (base === UNKNOWN && arms.has(NONE)) return optionalOf(base);
  const kept = armsOf(base).filter((arm) => arms.has(arm));
  if (kept.length === armsOf(base).length) return base;
  return kept.length === arms.size ? unionOfDistinct(kept) : joined;
}

function joinedFilter(checker: Checker, facts: readonly (Fact | undefined)[]): Fact["filter"] {
  const filters = facts.map((fact) => fact?.filter);
  return filters.every((filter) => filter !== undefined)
    ? sharedFilter(checker, (type) => restored(unionOf(filters.map((filter) => filter(type))), type))
    : undefined;
}

function isUnchanged({ fact }: Place, [first]: readonly (Fact | undefined)[]): boolean {
  return !fact || fact.version === first?.version;
}

function joinedReason(facts: readonly (Fact | undefined)[], meeting: Join | "loop" | undefined): Reason | undefined {
  const isLoop = meeting === "loop";
  const branches = [...new Set(facts)].map((fact) => ({ type: fact?.type, reason: fact?.reason }));
  return branches.some(({ reason }) => reason) ? { kind: "joined", isLoop, branches } : undefined;
}
