/** The one way in which a place is narrowed. The forms that narrow only say which place, and by what function. */
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { recordIn } from "../../types/details";
import { itemAt } from "../../types/tuples";
import { integerValueOf, stringValueOf, type Type } from "../../types/type";
import { armsOf, filterArms } from "../../types/union";
import { isSubclassOf, tupleShapeOf } from "../declarations/classes";
import { typedDictShape } from "../declarations/typed-dicts";
import { type Aspect, disturbanceOf } from "../effects/disturbances";
import { sourceOf } from "../effects/effects";
import { attributesViewedBy } from "../effects/views";
import type { Body } from "../engine/body";
import type { Reason } from "../engine/trace";
import { peek } from "../expressions/infer";
import { bothFilters } from "../flow/filters";
import { joinFacts } from "../flow/join-facts";
import { attributeNode, placeOf } from "../flow/places";
import { CALL_KEY, type Fact, type Join, type Place } from "../flow/state";
import { hooks } from "../libraries/registry";
import { memberOf } from "../members/members";
import { narrowByMember } from "./narrow-class";

export interface Narrowing {
  readonly filter: (type: Type) => Type;
  /** What it says of the value's truth. */
  readonly truth?: boolean;
  /** The item is known to be there, which is worth a fact even if its type stays. */
  readonly isPresent?: boolean;
  /** Only `extended-narrowing` allows it. */
  readonly isExtended?: boolean;
  /** Where in the text it came to hold, if that is before the test. */
  readonly offset?: number;
}

/** What the outcome of `x is None` is remembered under. */
export const NONE_TEST = "is None";

/** Which test led here, for the trace. */
export interface Cause {
  readonly condition: ast.Node;
  readonly branch: boolean;
  /** The test is one that only `extended-narrowing` follows. */
  readonly isExtended?: boolean;
}

/** Narrows what an expression refers to, and through it whatever that says of other places. */
export function narrowReference(body: Body, reference: ast.Expression, narrowing: Narrowing, cause: Cause): void {
  if (narrowing.isExtended && !body.checker.host.extendedNarrowing(body.file)) return;
  for (const hook of hooks().narrowed) hook(body, reference, narrowing, cause);
  if (reference.kind === "Walrus") narrowReference(body, reference.value, narrowing, cause);
  if (reference.kind === "Call")
    return (reference.args.length === 0 ? narrowGotten : narrowLookedUp)(body, reference, narrowing, cause);
  const place = placeOf(body, reference, "create");
  if (!place) return;
  const current = peek(body, reference);
  if (reference.kind === "Attribute" || reference.kind === "Subscript") narrowByTag(body, reference, narrowing, cause);
  narrowPlace(body, place, current, narrowing, cause);
  const copied = reference.kind === "Name" && place.fact && body.flow.copies?.get(place.fact.version);
  if (
    copied &&
    placeOf(body, copied.reference, "existing") === copied.place &&
    body.flow.versionOf(copied.place) === copied.version
  )
    narrowReference(body, copied.reference, { ...narrowing, isExtended: true, offset: copied.reference.end }, cause);
}

export function narrowPlace(body: Body, place: Place, current: Type, narrowing: Narrowing, cause: Cause): void {
  const { flow } = body;
  const { fact } = place;
  const { filter, truth } = narrowing;
  const type = filter(current);
  if (type.kind === "never" && current.kind !== "never") {
    if (fact && !place.parent && flow.givenVersions?.has(fact.version)) flow.reach = "unreachable";
    // A helper proves only what also holds for the callers whose values belie its annotations.
    else if (flow.reach === "reachable" && !flow.recordsFilters) flow.reach = "impossible";
  }
  const ordinary = fact?.extended && fact.type === current ? fact.extended.ordinary : current;
  if (
    (ordinary !== current && !narrowing.isExtended) ||
    type !== current ||
    (truth !== undefined && truth !== fact?.truth) ||
    flow.recordsFilters ||
    (narrowing.isPresent && !fact?.type)
  ) {
    const earlier = fact?.filter;
    flow.set(place, {
      type,
      binding: fact?.type ? fact.binding : "bound",
      version: flow.versionOf(place),
      since: fact?.since ?? 0,
      time: ++flow.clock,
      offset: narrowing.offset ?? cause.condition.end,
      extended: narrowing.isExtended
        ? { ordinary: fact?.type && ordinary }
        : ordinary === current
          ? undefined
          : { ordinary: filter(ordinary ?? fact?.whole ?? current) },
      whole: fact?.whole ?? current,
      truth: truth ?? fact?.truth,
      join: fact?.join,
      filter: flow.recordsFilters ? bothFilters(body.checker, earlier, filter) : undefined,
      reason:
        flow.isTracing && type !== current
          ? narrowedReason(fact, current, type, cause, narrowing.isExtended === true || typeof place.key !== "string")
          : fact?.reason,
    });
  }
  if (fact?.join) narrowCorrelated(body, place, fact.join, fact.whole ?? current, narrowing, cause);
}

function narrowedReason(
  fact: Fact | undefined,
  before: Type,
  after: Type,
  { condition, branch }: Cause,
  isExtended: boolean,
): Reason & { kind: "narrowed" } {
  return { kind: "narrowed", condition, branch, before, after, isExtended, previous: fact?.reason };
}

/**
 * A test that rules out some branches of an earlier join brings back what the others knew of every place that has
 * kept its value since. This is how a flag tested twice, a condition kept in a variable and "one of the two is set" work.
 */
function narrowCorrelated(
  body: Body,
  tested: Place,
  join: Join,
  declared: Type,
  { filter, truth }: Narrowing,
  cause: Cause,
): void {
  const { checker, flow } = body;
  const isSimpleAlias =
    join.condition !== undefined && join.condition.kind !== "Logical" && join.condition.kind !== "Conditional";
  if (!isSimpleAlias && !checker.host.extendedNarrowing(body.file)) return;
  const before = join.facts.get(tested) ?? [];
  const possibleUnder = (known: boolean | undefined): boolean[] =>
    before.map(
      (fact, i) =>
        join.possible?.[i] !== false &&
        fact?.binding !== "unbound" &&
        (known === undefined || fact?.truth !== !known) &&
        filter(fact?.type ?? declared).kind !== "never",
    );
  const tellsApart = (possible: readonly boolean[]): boolean => possible.includes(false) && possible.includes(true);
  if (!tellsApart(possibleUnder(truth))) return;
  // Whether the tested place has kept its value is costly to find out, and mostly nothing rests on it.
  const mayHaveChanged = tested.parent !== undefined || truth !== undefined;
  if (mayHaveChanged && ![...join.facts].some(([place, facts]) => place !== tested && differ(facts))) return;
  const since = Math.min(...before.map((fact) => fact?.offset ?? Infinity));
  // No change to a value's contents makes it `None`.
  const identity = tested.key === `?${NONE_TEST}` ? tested.parent : undefined;
  const hasLasted = (aspect: Aspect): boolean =>
    !disturbanceOf(body, identity ?? tested, identity ? "type" : aspect, since, cause.condition);
  const isTruthKept = truth !== undefined && hasLasted("truth");
  const isPossible = possibleUnder(isTruthKept ? truth : undefined);
  if (!tellsApart(isPossible) || (!isTruthKept && !hasLasted("type"))) return;
  const rest = { ...join, possible: isPossible };
  for (const [place, facts] of join.facts) {
    const { fact } = place;
    if (
      place === tested ||
      fact?.join?.facts !== join.facts ||
      (body.deferral && fact.time <= body.deferral.since && place.parent)
    )
      continue;
    const known = joinFacts(
      checker,
      flow,
      place,
      facts.filter((_, i) => isPossible[i]),
    );
    if (!known?.type) continue;
    flow.read(place);
    const isUntouched = !fact.type || fact.time <= join.time;
    const type = isUntouched ? known.type : overlap(fact.type, known.type);
    const wider = fact.type ?? known.whole ?? type;
    const reason =
      flow.isTracing && type !== wider
        ? { ...narrowedReason(fact, wider, type, cause, !isSimpleAlias), recalled: known.reason }
        : fact.reason;
    flow.set(place, {
      ...fact,
      type,
      binding: known.binding,
      time: ++flow.clock,
      offset: known.offset,
      extended: type === fact.type ? fact.extended : { ordinary: fact.extended ? fact.extended.ordinary : fact.type },
      whole: fact.whole ?? known.whole,
      truth: known.truth ?? fact.truth,
      join: rest,
      filter: known.filter ?? fact.filter,
      reason,
    });
  }
}

/** Whether telling these branches apart could say anything of the place. */
function differ(facts: readonly (Fact | undefined)[]): boolean {
  const [first] = facts;
  return facts.some((fact) => fact?.type !== first?.type || fact?.binding !== first?.binding);
}

function overlap(current: Type, known: Type): Type {
  const shared = filterArms(current, (arm) => armsOf(known).includes(arm));
  return shared.kind === "never" ? current : shared;
}

/** A test of `x.kind` or `x["kind"]` rules out the arms of `x` whose own member cannot pass it. */
function narrowByTag(body: Body, reference: ast.Attribute | ast.Subscript, { filter }: Narrowing, cause: Cause): void {
  const { checker } = body;
  const parent = peek(body, reference.value);
  const isLastArm =
    parent.kind === "instance" && placeOf(body, reference.value, "existing")?.fact?.whole?.kind === "union";
  const place = parent.kind === "union" || isLastArm ? placeOf(body, reference.value, "create") : undefined;
  if (!place) return;
  const index = reference.kind === "Subscript" ? peek(body, reference.index) : undefined;
  const tagOf = (arm: Type): Type | undefined => {
    if (reference.kind === "Attribute") return memberOf(checker, arm, reference.name.text)?.type;
    const [key, position] = index ? [stringValueOf(index), integerValueOf(index)] : [];
    const tuple = position === undefined ? undefined : tupleShapeOf(checker, arm);
    return key !== undefined
      ? (recordIn(arm) ?? typedDictShape(checker, arm))?.items.get(key)?.type
      : tuple && itemAt(tuple, position ?? 0);
  };
  const tags = new Map(parent.kind === "union" ? parent.arms.map((arm) => [arm, tagOf(arm)]) : []);
  const passes = (arm: Type): boolean => {
    const tag = tags.has(arm) ? tags.get(arm) : tagOf(arm);
    return !tag || tag.kind === "never" || filter(tag).kind !== "never";
  };
  // Only literal tags may rule out every arm: a needless `is None` on a member says nothing of its owner.
  const hasLiteralTag = (arm: Type): boolean => armsOf(tagOf(arm) ?? arm).every(({ kind }) => kind === "literal");
  if (armsOf(parent).some(passes) || armsOf(parent).every(hasLiteralTag))
    narrowPlace(body, place, parent, { filter: (type) => filterArms(type, passes) }, cause);
}

/** A getter that is a plain view of attributes gives the same value when it is called again. */
function narrowGotten(body: Body, call: ast.Call, narrowing: Narrowing, cause: Cause): void {
  const { checker, flow } = body;
  const method = checker.host.extendedNarrowing(body.file) ? placeOf(body, call.callee, "create") : undefined;
  const getter = method?.parent && sourceOf(checker, peek(body, call.callee));
  if (!method || !getter || !attributesViewedBy(checker, getter)) return;
  narrowPlace(body, flow.child(method, CALL_KEY), peek(body, call), { ...narrowing, isExtended: true }, cause);
}

/** When `d.get(k)` cannot have been `None`, it was `d[k]`. `getattr(x, "name", None)` is likewise `x.name`. */
function narrowLookedUp(body: Body, { callee, args, start, end }: ast.Call, narrowing: Narrowing, cause: Cause): void {
  const [first, second, third] = args;
  if (!first || args.some(({ name, star }) => name ?? star)) return;
  const isGet = callee.kind === "Attribute" && callee.name.text === "get" && args.length <= 2;
  const isGetattr =
    callee.kind === "Name" && callee.text === "getattr" && second?.value.kind === "String" && third !== undefined;
  if (!isGet && !isGetattr) return;
  const fallback = isGet ? second : third;
  if (narrowing.filter(fallback ? peek(body, fallback.value) : NONE).kind !== "never") return;
  if (isGetattr && second.value.kind === "String") {
    const name = second.value.value;
    narrowReference(
      body,
      first.value,
      { filter: (type) => narrowByMember(body.checker, type, name, true), isExtended: true },
      cause,
    );
    narrowReference(body, attributeNode(first.value, name, { start, end }), { ...narrowing, isExtended: true }, cause);
  } else if (
    callee.kind === "Attribute" &&
    armsOf(peek(body, callee.value)).every(
      (arm) => arm.kind !== "instance" || isSubclassOf(body.checker, arm.cls, "typing.Mapping"),
    )
  ) {
    narrowReference(
      body,
      { kind: "Subscript", start, end, value: callee.value, index: first.value },
      { ...narrowing, isPresent: true, isExtended: true },
      cause,
    );
  }
}
