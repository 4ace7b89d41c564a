/** What a call proves of its arguments, as a condition or by returning at all. */
import type * as ast from "../../syntax/tree";
import { instanceOf, NEVER, NONE } from "../../types/create";
import { isDynamic, stringValueOf, type Type } from "../../types/type";
import { knownCallee } from "../calls/special-calls";
import { spellingOf } from "../effects/events";
import type { Body } from "../engine/body";
import { peek } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { acceptedByHelper, narrowByHelper } from "../summaries/helpers";
import { narrowTruth, peekCondition } from "./conditions";
import { type Cause, narrowReference } from "./narrow";
import {
  classTestsOf,
  narrowByCallable,
  narrowByClass,
  narrowByMember,
  narrowBySubclass,
  narrowByType,
} from "./narrow-class";
import { displayElements, narrowByLink, rememberOutcome } from "./narrow-comparison";
import { narrowByIdentity, narrowByTruth } from "./narrow-value";

export function narrowByCall(body: Body, node: ast.Call, callee: Type, result: Type, cause: Cause): void {
  const { checker } = body;
  const { branch } = cause;
  const [first, second] = node.args.map(({ value, star }) => (star ? undefined : value));
  const narrow = (filter: (type: Type) => Type): void => first && narrowReference(body, first, { filter }, cause);
  const known = knownCallee(callee);
  if (known === "isinstance" || known === "issubclass") {
    const tests = second && classTestsOf(checker, peek(body, second));
    const cls = second && spellingOf(second);
    if (first && cls && isDynamic(placeOf(body, first, "existing")?.fact?.whole ?? NEVER))
      rememberOutcome(body, first, `${known} ${cls}`, cause);
    if (tests)
      narrow((type) => (known === "isinstance" ? narrowByClass : narrowBySubclass)(checker, type, tests, branch));
  } else if (known === "callable") {
    narrow((type) => narrowByCallable(checker, type, branch));
  } else if (known === "hasattr") {
    const name = second && stringValueOf(peek(body, second));
    if (name !== undefined) narrow((type) => narrowByMember(checker, type, name, branch));
  } else if (known === "all" || known === "any") {
    if (first && branch === (known === "all")) narrowEach(body, first, cause);
  } else if (result.kind === "guard") {
    if (result.form === "TypeIs") narrow((type) => narrowByType(checker, type, result.guarded, branch));
    else if (branch) narrow(() => result.guarded);
  } else if (!known) {
    narrowByHelper(body, node, callee, branch ? "whenTrue" : "whenFalse", cause);
  }
}

/** `all((a, b))` that holds, or `any((a, b))` that fails, speaks of each element. */
function narrowEach(body: Body, iterable: ast.Expression, cause: Cause): void {
  if (iterable.kind !== "Comprehension") {
    for (const element of displayElements(iterable) ?? []) assume(body, element, cause);
    return;
  }
  // `all(x is not None for x in (a, b))`
  const {
    clauses: [clause, nested],
    element,
  } = iterable;
  if (!clause || nested || clause.conditions.length > 0 || clause.target.kind !== "Name") return;
  const isTarget = (node: ast.Expression | undefined): boolean =>
    node?.kind === "Name" && clause.target.kind === "Name" && node.text === clause.target.text;
  for (const item of displayElements(clause.iterable) ?? []) {
    if (isTarget(element)) narrowTruth(body, item, { ...cause, isExtended: true });
    else if (
      element.kind === "Comparison" &&
      element.links.length === 1 &&
      isTarget(element.left) &&
      element.links[0].right.kind === "Constant"
    ) {
      narrowByLink(body, item, element.links[0].operator, element.links[0].right, { ...cause, isExtended: true });
    }
  }
}

/** Narrows as if the expression, which has been inferred already, had been tested. */
function assume(body: Body, node: ast.Expression, cause: Cause): void {
  if (node.kind !== "Comparison" && node.kind !== "Call" && node.kind !== "Logical" && node.kind !== "Unary")
    return narrowTruth(body, node, { ...cause, isExtended: true });
  if (!body.checker.host.extendedNarrowing(body.file)) return;
  const { whenTrue, whenFalse } = peekCondition(body, node);
  const taken = cause.branch ? whenTrue : whenFalse;
  if (taken.reach !== "unreachable") body.flow.apply(taken);
}

const COMPARING_ASSERTIONS: Partial<Record<string, ast.ComparisonOperator>> = {
  assertIs: "is",
  assertIsNot: "is not",
  assertEqual: "==",
  assertNotEqual: "!=",
  assertIn: "in",
  assertNotIn: "not in",
};

/** A call that stands as a statement, and would have raised had its arguments been otherwise. */
export function narrowByReturning(body: Body, node: ast.Call, callee: Type): void {
  const { checker } = body;
  const known = knownCallee(callee);
  const cause = { condition: node, branch: true };
  if (!known) return narrowByHelper(body, node, callee, "whenReturning", cause);
  const [first, second] = node.args.map(({ value, star, name }) => (star || name ? undefined : value));
  if (!first || !known.startsWith("unittest.case.TestCase.")) return;
  const method = known.slice(known.lastIndexOf(".") + 1);
  const operator = COMPARING_ASSERTIONS[method];
  const narrow = (filter: (type: Type) => Type): void =>
    narrowReference(body, first, { filter, isExtended: true }, cause);
  if (method === "assertTrue" || method === "assertFalse")
    assume(body, first, { condition: node, branch: method === "assertTrue" });
  else if (method === "assertIsNone" || method === "assertIsNotNone")
    narrow((type) => narrowByIdentity(checker, type, NONE, method === "assertIsNone"));
  else if (second && operator) narrowByLink(body, first, operator, second, { ...cause, isExtended: true });
  else if (second && (method === "assertIsInstance" || method === "assertNotIsInstance")) {
    const tests = classTestsOf(checker, peek(body, second));
    narrow((type) => narrowByClass(checker, type, tests, method === "assertIsInstance"));
  }
}

/** `filter(bool, xs)` and `filter(helper, xs)` keep only the items that the predicate lets through. */
export function narrowFiltered(body: Body, { callee, args: [predicate] }: ast.Call, result: Type): Type {
  const { checker } = body;
  const item = result.kind === "instance" ? result.args[0] : undefined;
  if (result.kind !== "instance" || !item || !predicate || predicate.value.kind === "Lambda") return result;
  if (knownCallee(peek(body, callee)) !== "filter" || !checker.host.extendedNarrowing(body.file)) return result;
  const test = peek(body, predicate.value);
  const kept =
    knownCallee(test) === "bool"
      ? narrowByTruth(checker, item, true)
      : acceptedByHelper(body, predicate.value, test, item);
  return instanceOf(result.cls, [checker.standard.widen(kept)]);
}
