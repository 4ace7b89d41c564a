/** A loop is run again until what it reads at its head no longer changes. Only the last round's findings are kept. */
import { MAX_LOOP_ROUNDS, MAX_LOOP_TYPE_DEPTH, ROUNDS_BEFORE_WIDENING } from "../../limits";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { isSameType } from "../../types/same";
import { shortestLength } from "../../types/tuples";
import type { Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import type { Body } from "../engine/body";
import { infer } from "../expressions/infer";
import { iteratedType } from "../expressions/iteration";
import { joinFacts } from "../flow/join-facts";
import type { Delta, Fact, Loop, Place } from "../flow/state";
import { assignTo } from "./assignments";
import { isIncluded, runBlock, runTest } from "./statements";

export function runWhile(body: Body, node: ast.While): void {
  runLoop(body, node, false, (head) => {
    const { whenTrue, whenFalse } = runTest(body, node.test);
    const exit = body.flow.extended(head.head, whenFalse);
    body.flow.apply(whenTrue);
    return exit;
  });
}

export function runFor(body: Body, node: ast.For): void {
  const { iterable, target } = node;
  const type = isIncluded(body, node) ? infer(body, iterable) : undefined;
  const item = type && iteratedType(body, type, iterable, node.isAsync);
  runLoop(body, node, isNeverEmpty(iterable, type), (loop) => {
    const exit = body.flow.capture(loop.head);
    if (item) assignTo(body, target, item, undefined);
    return exit;
  });
}

function isNeverEmpty(iterable: ast.Expression, type: Type | undefined): boolean {
  if (iterable.kind === "List" || iterable.kind === "Tuple")
    return iterable.elements.some((element) => element.kind !== "Starred");
  if (iterable.kind !== "Call") return type?.kind === "tuple" && shortestLength(type) > 0;
  const [count, other] = iterable.args;
  return (
    iterable.callee.kind === "Name" &&
    iterable.callee.text === "range" &&
    !other &&
    count?.value.kind === "Number" &&
    count.value.value > 0
  );
}

/** `enter` runs the loop's header, and gives the way out through it. */
function runLoop(body: Body, node: ast.For | ast.While, runsAtLeastOnce: boolean, enter: (loop: Loop) => Delta): void {
  const { flow, findings } = body;
  const reported = findings?.length ?? 0;
  // An inner loop starts from where it got to before, or nested loops would take exponential time.
  const history = flow.loop ? (flow.loopHistory ??= new Map<ast.Node, Delta[]>()) : undefined;
  mergeAtHead(body, history?.get(node) ?? [], 0);
  for (let round = 0; ; round++) {
    if (findings) findings.length = reported;
    const loop: Loop = { outer: flow.loop, head: flow.mark(), exposed: new Set(), breaks: [], continues: [] };
    flow.loop = loop;
    const exit = enter(loop);
    runBlock(body, node.body);
    const returning = [flow.take(loop.head), ...loop.continues];
    flow.loop = loop.outer;
    const afterLast = runsAtLeastOnce ? flow.merge(returning) : undefined;
    // A way out that may carry a value from the head depends on the head as much as a read does.
    for (const { places, facts } of [...loop.breaks, afterLast ?? exit])
      places.forEach((place, i) => (facts[i]?.since ?? 0) <= loop.head.clock && loop.exposed.add(place));
    const changed = mergeAtHead(body, returning, round).filter((place) => loop.exposed.has(place));
    if (changed.length > 0)
      history?.set(node, [{ places: changed, facts: changed.map((place) => place.fact), reach: "reachable" }]);
    if (changed.length > 0 && round < MAX_LOOP_ROUNDS) continue;
    const head = flow.mark();
    flow.apply(afterLast ?? exit);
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
    const joined = joinFacts(checker, flow, place, [before, ...facts], undefined, true);
    if (!joined) continue;
    const type = before?.type && joined.type ? widened(before.type, joined.type, round) : joined.type;
    const isSame = type && before?.type ? isSameType(type, before.type) : type === before?.type;
    const binding = before?.binding ?? (place.parent || !flow.owns(place.symbol) ? "bound" : "unbound");
    if (!isSame || joined.binding !== binding || joined.truth !== before?.truth || before?.join) changed.push(place);
    updates.push([place, { ...joined, type, whole: type, join: undefined }]);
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
