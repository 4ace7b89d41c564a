/** `try`, `with` and `raise`. */
import type * as ast from "../../syntax/tree";
import { classOf, repeatedTuple, UNKNOWN } from "../../types/create";
import { isDynamic, type Type } from "../../types/type";
import { filterArms, unionOf } from "../../types/union";
import { type Body, report, withOutput } from "../engine/body";
import { infer } from "../expressions/infer";
import { enteredType, maySuppress } from "../expressions/iteration";
import { joinFacts } from "../flow/join-facts";
import { placeOf } from "../flow/places";
import type { Delta, Fact, Place } from "../flow/state";
import { classTestsOf } from "../narrowing/narrow-class";
import { isAssignable } from "../relations/assignable";
import { culpritOf } from "../relations/mismatch";
import { runRules } from "../rules/registry";
import { callsSwallowingManager } from "../summaries/swallowing";
import { assignTo } from "./assignments";
import { isIncluded, runBlock } from "./statements";

/** Runs `action`, and gives the state in which an exception raised at any point of it would leave. */
export function watching(body: Body, action: () => void): { end: Delta; raised: Delta } {
  const { checker, flow } = body;
  const start = flow.mark();
  const writes: [Place, Fact | undefined][] = [];
  flow.watchers.push(writes);
  action();
  flow.watchers.pop();
  const end = flow.take(start);
  const table = new Map<Place, (Fact | undefined)[]>();
  for (const [place, fact] of writes) {
    if (!table.has(place)) table.set(place, [place.fact]);
    table.get(place)?.push(fact);
  }
  const facts = [...table].map(([place, row]) => joinFacts(checker, flow, place, row));
  return { end, raised: { places: [...table.keys()], facts, reach: start.reach } };
}

export function runTry(body: Body, node: ast.Try): void {
  const { flow } = body;
  if (node.finalBody.length === 0) return runHandled(body, node);
  const { end, raised } = watching(body, () => runHandled(body, node));
  // The block is checked for every way into it, and then run quietly for the one way that goes on.
  const start = flow.mark();
  flow.join([raised, end]);
  runBlock(body, node.finalBody);
  flow.rewind(start);
  const { unreached } = body;
  body.unreached = undefined;
  flow.apply(end);
  withOutput(body, { findings: body.findings && [], trace: undefined }, () => runBlock(body, node.finalBody));
  body.unreached = unreached;
}

function runHandled(body: Body, node: ast.Try): void {
  const { flow } = body;
  const isOptional = node.handlers.some(({ caught }) => caught && namesImportError(caught));
  const start = flow.mark();
  if (isOptional) body.optionalImports++;
  const { end, raised } = watching(body, () => runBlock(body, node.body));
  flow.apply(end);
  runBlock(body, node.orElse);
  const ends = [flow.take(start)];
  for (const handler of node.handlers) {
    flow.apply(raised);
    runHandler(body, handler);
    ends.push(flow.take(start));
  }
  if (isOptional) body.optionalImports--;
  flow.join(ends);
}

function namesImportError(caught: ast.Expression): boolean {
  if (caught.kind === "Tuple") return caught.elements.some(namesImportError);
  return caught.kind === "Name" && (caught.text === "ImportError" || caught.text === "ModuleNotFoundError");
}

function runHandler(body: Body, handler: ast.ExceptHandler): void {
  const { checker, flow } = body;
  const { caught, target } = handler;
  body.attempts = undefined;
  if (caught && isIncluded(body, handler)) {
    const type = infer(body, caught);
    const base = checker.standard.plain("BaseException");
    const isValid = (value: Type): boolean =>
      value.kind === "tuple"
        ? value.elements.every(isValid)
        : value.kind === "union"
          ? value.arms.every(isValid)
          : isAssignable(checker, value, unionOf([classOf(base), repeatedTuple(UNKNOWN)]));
    const faulty = filterArms(type, (arm) => !isValid(arm));
    if (faulty.kind !== "never")
      report(body, "notAnException", caught, { use: "catch", culprit: culpritOf(caught, type, faulty) });
    const instance =
      faulty.kind === "never" ? unionOf(classTestsOf(checker, type).map((test) => test.instance)) : UNKNOWN;
    const group = isAssignable(checker, instance, checker.standard.plain("Exception"))
      ? "ExceptionGroup"
      : "BaseExceptionGroup";
    if (target)
      assignTo(
        body,
        target,
        handler.isStar ? checker.standard.instance(group, [instance]) : instance.kind === "never" ? UNKNOWN : instance,
        undefined,
      );
  }
  runBlock(body, handler.body);
  const place = target && flow.reach !== "unreachable" ? placeOf(body, target, "create") : undefined;
  if (place) flow.unbind(place, handler);
}

export function runWith(body: Body, node: ast.With): void {
  const { checker, flow } = body;
  let suppresses = false;
  let maySwallow = false;
  for (const { manager, target } of isIncluded(body, node) ? node.items : []) {
    const type = infer(body, manager);
    runRules(body, "with", node, manager, type);
    const entered = enteredType(body, type, manager, node.isAsync);
    if (target) assignTo(body, target, entered, undefined);
    suppresses ||= maySuppress(checker, type, node.isAsync);
    maySwallow ||= callsSwallowingManager(body, manager);
  }
  if (maySwallow && !suppresses) return runWithoutKeepingChecks(body, node.body);
  if (!suppresses) return runBlock(body, node.body);
  const { end, raised } = watching(body, () => runBlock(body, node.body));
  flow.join([end, raised]);
}

/** A check in the block may have failed unseen. Its other statements are taken to succeed, as the manager's type says. */
function runWithoutKeepingChecks(body: Body, block: ast.Block): void {
  const { flow } = body;
  const start = flow.mark();
  runBlock(body, block);
  const { places, facts, reach } = flow.take(start);
  const isAssigned = (_: unknown, i: number): boolean => (facts[i]?.version ?? 0) > start.clock;
  flow.apply({ places: places.filter(isAssigned), facts: facts.filter(isAssigned), reach });
}

export function runRaise(body: Body, node: ast.Raise): void {
  const { checker } = body;
  for (const value of isIncluded(body, node) && body.findings ? [node.exception, node.cause] : []) {
    if (!value) continue;
    const type = infer(body, value);
    runRules(body, "raise", value, type);
    const base = checker.standard.plain("BaseException");
    const isValid = (arm: Type): boolean =>
      isDynamic(arm) ||
      (arm.kind === "none" && value === node.cause) ||
      isAssignable(checker, arm, unionOf([base, classOf(base)]));
    const faulty = filterArms(type, (arm) => !isValid(arm));
    if (faulty.kind !== "never")
      report(body, "notAnException", value, { use: "raise", culprit: culpritOf(value, type, faulty) });
  }
  body.flow.reach = "unreachable";
}
