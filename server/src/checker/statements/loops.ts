/** A loop is run again until what it reads at its head no longer changes. Only the last round's findings are kept. */
import { MAX_LOOP_ROUNDS, MAX_LOOP_TYPE_DEPTH, ROUNDS_BEFORE_WIDENING } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { isSameType } from "../../types/same";
import { shortestLength } from "../../types/tuples";
import { integerValueOf, type Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { disturbanceOf } from "../effects/disturbances";
import type { Body } from "../engine/body";
import { infer, peek } from "../expressions/infer";
import { loopedType } from "../expressions/iteration";
import { joinFacts } from "../flow/join-facts";
import { placeOf } from "../flow/places";
import type { Delta, Fact, Loop, Place } from "../flow/state";
import { specialMethod } from "../members/members";
import { peekCondition } from "../narrowing/conditions";
import { assignTo } from "./assignments";
import { isIncluded, runBlock, runTest } from "./statements";

export function runWhile(body: Body, node: ast.While): void {
  const isEntered = (): boolean => {
    const start = body.flow.mark();
    const { whenFalse } = peekCondition(body, node.test);
    body.flow.rewind(start);
    return whenFalse.reach === "impossible" && start.reach === "reachable";
  };
  const isFlag = node.test.kind === "Name" || (node.test.kind === "Unary" && node.test.operand.kind === "Name");
  runLoop(body, node, isFlag && isIncluded(body, node.test) && isEntered() ? "atLeastOnce" : "maybe", (head) => {
    const { whenTrue, whenFalse } = runTest(body, node.test);
    const exit = body.flow.extended(head.head, whenFalse);
    body.flow.apply(whenTrue);
    return exit;
  });
}

export function runFor(body: Body, node: ast.For): void {
  const { iterable, target } = node;
  const type = isIncluded(body, node) ? infer(body, iterable) : undefined;
  const item = type && loopedType(body, type, iterable, node.isAsync);
  runLoop(body, node, type && isNeverEmpty(body, iterable, type) ? "atLeastOnce" : "maybe", (loop) => {
    const exit = body.flow.capture(loop.head);
    if (item) assignTo(body, target, item, undefined);
    return exit;
  });
}

const VIEWS = ["enumerate", "sorted", "reversed", "list"];

function isNeverEmpty(body: Body, iterable: ast.Expression, type: Type): boolean {
  if (iterable.kind === "List" || iterable.kind === "Tuple")
    return iterable.elements.some((element) => element.kind !== "Starred");
  if (type.kind === "tuple" && shortestLength(type) > 0) return true;
  if (iterable.kind !== "Call") return isKnownTrue(body, iterable, type);
  const { callee, args } = iterable;
  if (callee.kind === "Attribute" && ["items", "keys", "values"].includes(callee.name.text))
    return isKnownTrue(body, callee.value, peek(body, callee.value));
  const [first, second, third] =
    callee.kind === "Name" && !lookupName(body.scope, callee.text) ? args.map(({ value }) => value) : [];
  if (!first || callee.kind !== "Name") return false;
  if (VIEWS.includes(callee.text)) return isNeverEmpty(body, first, peek(body, first));
  if (callee.text !== "range" || third) return false;
  const [from, to] = (second ? [first, second] : [undefined, first]).map((bound) =>
    bound ? integerValueOf(peek(body, bound)) : 0,
  );
  return from !== undefined && to !== undefined && from < to;
}

/** A container that has been found true, and not changed since, has an item. An iterator is true even when it is spent. */
function isKnownTrue(body: Body, reference: ast.Expression, type: Type): boolean {
  const place = body.checker.host.extendedNarrowing(body.file) ? placeOf(body, reference, "existing") : undefined;
  if (!place?.fact?.truth || !specialMethod(body.checker, type, "__len__")) return false;
  return !disturbanceOf(body, place, "truth", place.fact.offset, reference);
}

/** `enter` runs the loop's header, and gives the way out through it. */
function runLoop(
  body: Body,
  node: ast.For | ast.While,
  runs: "atLeastOnce" | "maybe",
  enter: (loop: Loop) => Delta,
): void {
  const { flow, findings } = body;
  const reported = findings?.length ?? 0;
  // An inner loop starts from where it got to before, or nested loops would take exponential time.
  const history = flow.loop ? (flow.loopHistory ??= new Map<ast.Node, Delta[]>()) : undefined;
  mergeAtHead(body, history?.get(node) ?? [], 0);
  for (let round = 0; ; round++) {
    if (findings) findings.length = reported;
    const loop: Loop = { node, outer: flow.loop, head: flow.mark(), exposed: new Set(), breaks: [], continues: [] };
    flow.loop = loop;
    const exit = enter(loop);
    runBlock(body, node.body);
    const returning = [flow.take(loop.head), ...loop.continues];
    flow.loop = loop.outer;
    const afterLast = runs === "atLeastOnce" ? flow.merge(returning) : undefined;
    // A way out that may carry a value from the head depends on the head as much as a read does.
    for (const { places, facts } of [...loop.breaks, afterLast ?? exit])
      places.forEach((place, i) => (facts[i]?.since ?? 0) <= loop.head.clock && loop.exposed.add(place));
    const changed = mergeAtHead(body, returning, round).filter((place) => loop.exposed.has(place));
    if (changed.length > 0)
      history?.set(node, [{ places: changed, facts: changed.map((place) => place.fact), reach: "reachable" }]);
    if (changed.length > 0 && round < MAX_LOOP_ROUNDS) continue;
    const head = flow.mark();
    flow.apply(afterLast ?? exit);
    if (afterLast && node.kind === "While" && flow.reach !== "unreachable")
      flow.apply(peekCondition(body, node.test).whenFalse);
    runBlock(body, node.orElse);
    flow.join([flow.take(head), ...loop.breaks]);
    if (!flow.loop) flow.loopHistory = undefined;
    return;
  }
}

/** Lets the head hold what comes round to it as well. Gives the places of which something else is then known. */
function mergeAtHead({ checker, flow }: Body, returning: readonly Delta[], round: number): Place[] {
  const updates: [Place, Fact][] = [];
  const changed: Place[] = [];
  for (const [place, facts] of flow.factsByPlace(returning.filter(({ reach }) => reach !== "unreachable"))) {
    const before = place.fact;
    const version = flow.versionOf(place);
    if (facts.every((fact) => (fact?.version ?? 0) === version)) continue;
    const joined = joinFacts(checker, flow, place, [before, ...facts], "loop");
    if (!joined) continue;
    const type = before?.type && joined.type ? widened(before.type, joined.type, round) : joined.type;
    const isSame = type && before?.type ? isSameType(type, before.type) : type === before?.type;
    const binding = before?.binding ?? (place.parent || !flow.owns(place.symbol) ? "bound" : "unbound");
    // On the paths where it had a value before the loop, it still has one. Nothing else of the join lasts.
    const isStillTold = binding === "maybe" && type?.kind === "instance" && type !== checker.standard.bool;
    const join = isStillTold ? before?.join : undefined;
    if (!isSame || joined.binding !== binding || joined.truth !== before?.truth || before?.join !== join)
      changed.push(place);
    updates.push([place, { ...joined, type, whole: type, join }]);
  }
  for (const [place, fact] of updates) flow.set(place, fact);
  return changed;
}

/** A type that keeps nesting deeper, as with `x = [x]`, is cut off: `Unknown` stands for all that it would become. */
function widened(before: Type, after: Type, round: number): Type {
  if (after.depth <= before.depth) return after;
  const isRunaway =
    round >= ROUNDS_BEFORE_WIDENING ||
    after.depth > MAX_LOOP_TYPE_DEPTH ||
    (before.depth > 1 && armsOf(before).includes(UNKNOWN));
  return isRunaway ? unionOf([before, UNKNOWN]) : after;
}
