/**
 * The steps of a body that some others rest on. A summary runs only those, so that it costs little and depends on
 * little: running whole bodies would tie most of a class's attributes and methods into one cycle. They run through the
 * same code as in a body check, and give the same types.
 */
import { MAX_STEPS_FULLY_SLICED } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type { Scope, Target } from "../../scopes/scope";
import { staticValue } from "../../scopes/static-conditions";
import type * as ast from "../../syntax/tree";
import { isDeclaredFixed } from "../calls/fixed-results";
import type { Given } from "../engine/body";
import { Checker } from "../engine/checker";
import { forEachPlace, type Fork, keysOfPlace, keyUnder, type Step, stepsOf } from "./steps";

export interface Slice {
  /** The steps that run. */
  readonly nodes: ReadonlySet<ast.Node>;
  /** The steps whose calls may bear on a wanted place. Only what those calls do to the flow is worked out. */
  readonly passed: ReadonlySet<ast.Node>;
  /** The keys of which the flow knows all that a body check would. */
  readonly keys: ReadonlySet<string>;
  /** Whether the flow comes out of the statement just as it went in, for all that the slice knows. */
  readonly skips: (node: ast.Statement) => boolean;
  /** No statement that starts after this offset matters. */
  readonly end: number;
}

export interface Goals {
  /** The steps whose types are wanted. */
  readonly steps: readonly Step[];
  /** Steps of which it also matters whether they are reached at all. */
  readonly exits?: readonly Step[];
  /** Expressions that the observer will infer at the start of a statement, which itself need not run. */
  readonly reads?: readonly { readonly node: ast.Node; readonly statement: ast.Statement }[];
  /** Further places that are read at the last of them, each as its name and its key. */
  readonly places?: readonly (readonly [string, string])[];
  readonly given?: Given;
  /** The steps' findings are wanted, so every argument is looked at. */
  readonly isChecked?: boolean;
  /** The flow is also wanted at the end of the body. */
  readonly isToEnd?: boolean;
}

/** Whether what the name holds depends on where in the body it is read. If not, its symbol's type serves. */
export function isFlowSensitive(checker: Checker, scope: Scope, name: string): boolean {
  const symbol = scope.symbols.get(name);
  if (!symbol && scope.kind === "module") return false;
  const { affecting, handing, testedUntil } = stepsOf(checker, scope);
  if (!symbol) return affecting.has(name);
  const [first, second] = symbol.bindings;
  if (second) return symbol.bindings.some(({ kind }) => kind !== "function" && kind !== "import");
  if (first?.kind !== "variable" && first?.kind !== "parameter") return false;
  if (first.kind === "variable" && first.annotation && first.value && scope.kind === "function") return true;
  return (
    testedUntil.has(name) ||
    handing.has(name) ||
    (affecting.get(name)?.length ?? 0) > (first.kind === "variable" ? 1 : 0)
  );
}

/** The keys of the place, and of what it is part of, that the flow may know something of. */
function sensitiveKeys(checker: Checker, scope: Scope, name: string, key: string): string[] {
  const symbol = scope.symbols.get(name);
  if (!symbol && scope.kind === "module") return [];
  const keys = isFlowSensitive(checker, scope, name) ? [name] : [];
  // Handing over a module or a class, as `os.getcwd()` does, changes none of its members.
  const isVariable = (symbol ?? lookupName(scope, name))?.bindings.some(
    ({ kind }) => kind === "variable" || kind === "parameter",
  );
  const { affecting, handing } = stepsOf(checker, scope);
  if (key !== name && (affecting.has(key) || (isVariable && handing.has(key)))) keys.push(key);
  const under = keyUnder(name);
  if (key !== name && isVariable && (affecting.has(under) || handing.has(under))) keys.push(key, under);
  return keys;
}

/** What the type of a value rests on. */
function neededPartOf(checker: Checker, scope: Scope, node: ast.Node): ast.Node {
  return node.kind === "Call" && isDeclaredFixed(checker, scope, node) ? node.callee : node;
}

export function readsFlow(checker: Checker, scope: Scope, node: ast.Node): boolean {
  let isSensitive = false;
  forEachPlace(
    neededPartOf(checker, scope, node),
    (name, key) => (isSensitive ||= sensitiveKeys(checker, scope, name, key).length > 0),
  );
  return isSensitive;
}

export function sliceFor(checker: Checker, scope: Scope, goals: Goals): Slice {
  const { steps, forks: allForks, affecting, handing, testedUntil } = stepsOf(checker, scope);
  const { exits = [], reads = [], places = [], given } = goals;
  const readAt = reads.flatMap(({ statement }) => stepAround(checker, scope, statement) ?? []);
  const limit = [...goals.steps, ...exits, ...readAt].reduce(
    (end, { node, loop }) => Math.max(end, loop?.end ?? node.start),
    goals.isToEnd ? Infinity : 0,
  );
  const isFull = steps.length <= MAX_STEPS_FULLY_SLICED;
  const nodes = new Set<ast.Node>();
  const passed = new Set<ast.Node>();
  const keys = new Set<string>();
  const forks = new Set<Fork>();
  const pendingSteps: Step[] = [];
  const pendingKeys: string[] = [];

  const entered = new Set<Fork>();
  const enter = (step: Step): void => {
    for (let { fork } = step; fork && !entered.has(fork); fork = fork.outer) entered.add(fork);
  };
  const include = (step: Step): void => {
    enter(step);
    if (!nodes.has(step.node)) pendingSteps.push(step);
    nodes.add(step.node);
  };
  const want = (key: string): void => {
    if (!keys.has(key)) pendingKeys.push(key);
    keys.add(key);
  };
  const read = (name: string, key: string): void => {
    for (const each of sensitiveKeys(checker, scope, name, key)) if (isFull || !each.endsWith("*")) want(each);
    const symbol = scope.symbols.get(name);
    // What a local was assigned may come from a given value, which its symbol's type knows nothing of.
    if (symbol && given && (given.types.has(symbol) || symbol.bindings.some(({ kind }) => kind === "variable")))
      want(name);
  };
  const wantIfTestedAfter = (step: Step, offset: number): void => {
    for (const key of step.keys) if ((testedUntil.get(key)?.end ?? 0) > offset && !key.endsWith("*")) want(key);
  };
  const includeForks = (step: Step): void => {
    for (let { fork } = step; fork && !forks.has(fork); fork = fork.outer) {
      forks.add(fork);

      for (const test of fork.tests) if (test.node.start <= limit) include(test);
      if (fork.node.end > limit) continue;
      for (const inner of steps.slice(fork.from, fork.to)) wantIfTestedAfter(inner, fork.node.end);
    }
  };

  [...goals.steps, ...exits].forEach(include);
  if (isFull) exits.forEach(includeForks);
  readAt.forEach(enter);
  for (const { node } of reads) forEachPlace(neededPartOf(checker, scope, node), read);
  for (const [name, key] of places) {
    read(name, key);
    want(key);
  }
  while (pendingSteps.length > 0 || pendingKeys.length > 0) {
    const pending = pendingSteps.pop();
    const isValue = !goals.isChecked && (pending?.node.kind === "Assign" || pending?.node.kind === "Return");
    for (const input of pending?.inputs ?? [])
      forEachPlace(isValue ? neededPartOf(checker, scope, input) : input, read);
    const key = pendingKeys.pop() ?? "";
    for (const step of affecting.get(key) ?? []) {
      if (step.node.start > limit) continue;
      if (!isFull && !step.keys.includes(key)) continue;
      include(step);
      if (!isFull) continue;
      includeForks(step);
      wantIfTestedAfter(step, step.node.end);
    }
    for (const step of handing.get(key) ?? []) {
      if (step.node.start > limit) break;
      passed.add(step.node);
      if (isFull && step.node.kind === "ExpressionStatement") includeForks(step);
      enter(step);
    }
  }
  const skips = (node: ast.Statement): boolean => {
    const fork = allForks.get(node);
    return fork !== undefined && !fork.hasJump && !entered.has(fork) && mayDoNothing(node, scope.module.target);
  };
  return { nodes, passed, keys, skips, end: limit };
}

function mayDoNothing(node: ast.Statement, target: Target): boolean {
  if (node.kind === "If")
    return node.orElse.length === 0 && node.branches.every(({ test }) => !staticValue(test, target));
  return node.kind === "For"
    ? node.orElse.length === 0
    : node.kind === "While" && node.orElse.length === 0 && !staticValue(node.test, target);
}

/** The step that evaluates a node. */
export function stepAround(checker: Checker, scope: Scope, node: ast.Node): Step | undefined {
  const { steps, affecting } = stepsOf(checker, scope);
  const isAround = (step: Step): boolean => step.node.start <= node.start && node.end <= step.node.end;
  return affecting.get(keysOfPlace(node)?.[1] ?? "")?.findLast(isAround) ?? steps.findLast(isAround);
}
