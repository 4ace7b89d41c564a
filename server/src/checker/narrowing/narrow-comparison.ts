import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { integerValueOf, isDynamic, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { knownCallee } from "../calls/special-calls";
import { isNoneConstant } from "../declarations/call-syntax";
import type { Body } from "../engine/body";
import { peek } from "../expressions/infer";
import { placeOf } from "../flow/places";
import { type Cause, narrowPlace, NONE_TEST, narrowReference } from "./narrow";
import { classTestsOf, narrowByExactClass } from "./narrow-class";
import { narrowByEquality, narrowByIdentity, narrowByKey, narrowByLength, narrowByMembership } from "./narrow-value";
import { noteKeyTested } from "./present-keys";

export function narrowByComparison(body: Body, node: ast.Comparison, cause: Cause): void {
  // When a chain fails, there is no telling which link did.
  if (node.links.length > 1 && !cause.branch) return;
  if (node.links.length === 1) rememberComparison(body, node, cause);
  let { left } = node;
  for (const { operator, right } of node.links) {
    narrowByLink(body, left, operator, right, cause);
    left = right;
  }
}

const OPPOSITES: Partial<Record<ast.ComparisonOperator, string>> = { "!=": "==", ">=": "<", "<=": ">" };

function rememberComparison(body: Body, { left, links: [{ operator, right }] }: ast.Comparison, cause: Cause): void {
  // A test against `None` leaves an unknown type as it is, so the type alone cannot tell the branches apart later.
  if ((operator === "is" || operator === "is not") && isNoneConstant(right) && left.kind === "Name") {
    if (armsOf(peek(body, left)).some(isDynamic))
      rememberOutcome(body, left, NONE_TEST, { ...cause, branch: cause.branch === (operator === "is") });
    return;
  }
  if ((right.kind !== "String" && right.kind !== "Number") || operator === "in" || operator === "not in") return;
  const opposite = OPPOSITES[operator];
  rememberOutcome(body, left, `${opposite ?? operator} ${right.kind} ${right.value}`, {
    ...cause,
    branch: cause.branch === !opposite,
  });
}

/** The outcome of a test that says nothing of a type is kept as a flag under the place tested, for when it is made again. */
export function rememberOutcome(body: Body, tested: ast.Expression, test: string, cause: Cause): void {
  const place = body.checker.host.extendedNarrowing(body.file) ? placeOf(body, tested, "create") : undefined;
  if (!place || body.flow.recordsFilters) return;
  const flag = body.flow.child(place, `?${test}`);
  body.flow.read(flag);
  narrowPlace(
    body,
    flag,
    body.checker.standard.bool,
    { filter: (type) => type, truth: cause.branch, isExtended: true },
    cause,
  );
}

function mayNarrow({ kind }: ast.Expression): boolean {
  return kind === "Name" || kind === "Attribute" || kind === "Subscript" || kind === "Walrus" || kind === "Call";
}

export function narrowByLink(
  body: Body,
  left: ast.Expression,
  operator: ast.ComparisonOperator,
  right: ast.Expression,
  cause: Cause,
): void {
  const { checker } = body;
  const { isExtended } = cause;
  const measured = argumentOfBuiltin(body, left, "len");
  const limit = measured && integerValueOf(peek(body, right));
  if (measured && limit !== undefined) {
    return narrowReference(
      body,
      measured,
      { filter: (type) => narrowByLength(checker, type, operator, limit, cause.branch), isExtended },
      cause,
    );
  }
  const holds = cause.branch === (operator === "is" || operator === "==" || operator === "in");
  if (operator === "in" || operator === "not in") return narrowByIn(body, left, right, holds, cause);
  if (operator !== "is" && operator !== "is not" && operator !== "==" && operator !== "!=") return;
  const narrow = operator === "is" || operator === "is not" ? narrowByIdentity : narrowByEquality;
  const isKnownTrue =
    holds && isNoneConstant(right) && left.kind === "Name" && placeOf(body, left, "existing")?.fact?.truth;
  if (isKnownTrue && body.flow.reach === "reachable" && !body.flow.recordsFilters) body.flow.reach = "impossible";
  for (const [reference, otherNode] of [
    [left, right],
    [right, left],
  ] as const) {
    if (!mayNarrow(reference)) continue;
    const other = peek(body, otherNode);
    const instance = classSubject(body, reference);
    if (instance && other.kind === "class")
      narrowReference(
        body,
        instance,
        { filter: (type) => narrowByExactClass(checker, type, classTestsOf(checker, other), holds), isExtended },
        cause,
      );
    else if (reference === left || !isConstant(peek(body, reference)))
      narrowReference(body, reference, { filter: (type) => narrow(checker, type, other, holds), isExtended }, cause);
  }
}

/** Comparing with a constant says nothing about the constant. */
function isConstant({ kind }: Type): boolean {
  return kind === "literal" || kind === "class" || kind === "none";
}

/** The `x` of `name(x)`, where `name` is the built-in. */
function argumentOfBuiltin(body: Body, node: ast.Expression, name: string): ast.Expression | undefined {
  if (node.kind !== "Call" || node.callee.kind !== "Name" || node.callee.text !== name || node.args.length !== 1)
    return undefined;
  return knownCallee(peek(body, node.callee)) === name ? node.args[0]?.value : undefined;
}

/** The `x` of `type(x)` or `x.__class__`. */
function classSubject(body: Body, node: ast.Expression): ast.Expression | undefined {
  return node.kind === "Attribute" && node.name.text === "__class__"
    ? node.value
    : argumentOfBuiltin(body, node, "type");
}

export function displayElements(node: ast.Expression): readonly ast.Expression[] | undefined {
  const elements = node.kind === "Tuple" || node.kind === "List" || node.kind === "Set" ? node.elements : undefined;
  return elements?.some((element) => element.kind === "Starred") ? undefined : elements;
}

function narrowByIn(body: Body, item: ast.Expression, container: ast.Expression, holds: boolean, cause: Cause): void {
  const { checker } = body;
  const { isExtended } = cause;
  const elements = displayElements(container);
  if (isNoneConstant(item)) {
    for (const element of holds ? [] : (elements ?? []))
      narrowReference(
        body,
        element,
        { filter: (type) => narrowByIdentity(checker, type, NONE, false), isExtended: true },
        cause,
      );
    return;
  }
  if (mayNarrow(container)) {
    const key = peek(body, item);
    if (key.kind === "literal") {
      narrowReference(body, container, { filter: (type) => narrowByKey(checker, type, key, holds), isExtended }, cause);
      return holds ? noteKeyTested(body, item, container, peek(body, container), cause) : undefined;
    }
  }
  if (!mayNarrow(item)) return;
  const containerType = peek(body, container);
  const values =
    elements?.map((element) => peek(body, element)) ??
    (containerType.kind === "tuple" && containerType.variadic < 0 ? containerType.elements : undefined);
  const instance = classSubject(body, item);
  if (instance && values?.every((value) => value.kind === "class")) {
    return narrowReference(
      body,
      instance,
      {
        filter: (type) =>
          narrowByExactClass(
            checker,
            type,
            values.flatMap((value) => classTestsOf(checker, value)),
            holds,
          ),
        isExtended,
      },
      cause,
    );
  }
  narrowReference(
    body,
    item,
    { filter: (type) => narrowByMembership(checker, type, containerType, values, holds), isExtended },
    cause,
  );
}
