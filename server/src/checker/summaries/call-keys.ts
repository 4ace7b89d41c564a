/** A function together with what one call gives it: the key of every answer that follows a call into its body. */
import { MAX_FOLLOWED_STEPS } from "../../limits";
import type { FunctionBinding, Memoized, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { LIBRARY_YOUTH } from "../../types/intern";
import type { Given } from "../engine/body";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf, statementsOf } from "../engine/reads";
import { lastNameOf } from "../project-index/kinds";
import { forEachPlace, stepsOf } from "./steps";

/** A `def` or a lambda, with the scope in which it stands. */
export type Callee = FunctionBinding | { readonly kind: "lambda"; readonly node: ast.Lambda; readonly scope: Scope };

export interface CallKey<Target extends Callee = Callee> extends Memoized {
  readonly callee: Target;
  readonly given: Given;
  /** Says which module keeps the answers. */
  readonly owner: Scope;
}

/**
 * Answers about the standard and the libraries' types are shared, in the callee's module. The rest are the caller's, since they read its
 * classes: so a module never comes to depend on one that imports it.
 */
export function callKeyFor<Target extends Callee>(
  checker: Checker,
  caller: Scope,
  callee: Target,
  given: Given,
): CallKey<Target> {
  const owner = caller.module === callee.scope.module || youthOf(given) <= LIBRARY_YOUTH ? callee.scope : caller.module;
  const { callKeys } = checker.moduleOf(owner);
  const keys = callKeys.get(callee.node) ?? new Map<string, CallKey>();
  const { depth, types, attribute } = given;
  let spelling = attribute ? `${depth} ${attribute.owner.name}.${attribute.name}=${attribute.type.id}` : `${depth}`;
  for (const [{ name }, { id }] of types) spelling += ` ${name}=${id}`;
  let key = keys.get(spelling);
  // An edit to another binding of its name gives a function a new binding.
  const isRebound =
    key?.callee.kind === "function" && callee.kind === "function" && key.callee.symbol !== callee.symbol;
  if (!key || isRebound)
    callKeys.set(callee.node, keys.set(spelling, (key = { callee, given, owner, memo: undefined })));
  return key as CallKey<Target>;
}

export function youthOf({ types, attribute }: Given): number {
  let youth = attribute?.type.youth ?? 0;
  for (const type of types.values()) youth = Math.max(youth, type.youth);
  return youth;
}

/** What a caller needs to know of a function before following a call into it. */
export interface Outline {
  readonly isSmall: boolean;
  /** The parameters whose values its tests look at. */
  readonly tested: readonly string[];
  /** Some branch of it may end in something other than a return. */
  readonly mayExit: boolean;
}

const OUTLINE = defineQuery(
  (checker, binding: FunctionBinding): Outline => {
    const { steps, testedUntil } = stepsOf(checker, innerScopeOf(checker, binding));
    const tested = new Set(testedUntil.keys());
    const addTest = (test: ast.Node): void => forEachPlace(test, (name) => tested.add(name));
    for (const input of steps.length <= MAX_FOLLOWED_STEPS ? steps.flatMap(({ inputs }) => inputs) : []) {
      forEachNode(input, (node) => {
        if (node.kind === "Conditional") addTest(node.test);
        else if (node.kind === "Logical") node.operands.slice(0, -1).forEach(addTest);
        else if (node.kind === "ComprehensionClause") node.conditions.forEach(addTest);
      });
    }
    return {
      isSmall: steps.length <= MAX_FOLLOWED_STEPS,
      tested: binding.node.parameters.map(({ name }) => name.text).filter((name) => tested.has(name)),
      mayExit: mayExit(statementsOf(checker, binding)),
    };
  },
  () => ({ isSmall: false, tested: [], mayExit: false }),
  (left, right) => JSON.stringify(left) === JSON.stringify(right),
);

export function outlineOf(checker: Checker, binding: FunctionBinding): Outline {
  return checker.ask(OUTLINE, binding.scope, binding);
}

function mayExit(block: ast.Block): boolean {
  const last = block.at(-1);
  const callee = last?.kind === "ExpressionStatement" && last.value.kind === "Call" ? last.value.callee : undefined;
  if (last?.kind === "Raise" || (callee && soundsLikeExit(callee))) return true;
  return block.some(
    (each) => each.kind === "If" && [...each.branches.map(({ body }) => body), each.orElse].some(mayExit),
  );
}

/** A cheap sign that a call may not return, for where working that out for every call would cost too much. */
export function soundsLikeExit(callee: ast.Expression): boolean {
  return /exit|abort|quit|die|fail|raise|error/i.test(lastNameOf(callee) ?? "");
}
