/** What goes wrong in a function only when it is given certain arguments. No type depends on this. */
import { describe, MESSAGES } from "../../diagnostics/catalogue";
import type { Finding, Location } from "../../diagnostics/finding";
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import { createBody, type Given, locationIn, type Observer } from "../engine/body";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf } from "../engine/reads";
import { isExpectedToFail } from "../statements/caught";
import { runHome } from "../statements/statements";
import type { Callee, CallKey } from "./call-keys";
import { runLambda } from "./lambda-calls";
import { type Slice, sliceFor } from "./slices";
import { forEachPlace, type Step, stepsOf } from "./steps";

export interface Failure {
  /** Where it shows in the function that was called. */
  readonly span: ast.Span;
  /** What goes wrong in the end, in words. */
  readonly reason: string;
  /** The calls that the value goes through from there, and last the place that fails. */
  readonly path: readonly Location[];
  /** No value of the given types gets past it, or leaves before it. */
  readonly isCertain: boolean;
}

/** The codes of the findings that mean an exception, or a broken declaration, once the line is reached. */
const FATAL_CODES = new Set([
  "attr-defined",
  "union-attr",
  "operator",
  "index",
  "arg-type",
  "call-overload",
  "call-arg",
  "str-format",
]);

const FAILURES = defineQuery(
  computeFailures,
  (): readonly Failure[] => [],
  (before, after) => before.length === 0 && after.length === 0,
);

export function failuresOf(checker: Checker, key: CallKey): readonly Failure[] {
  return checker.ask(FAILURES, key.owner, key);
}

function computeFailures(checker: Checker, { callee, given }: CallKey): readonly Failure[] {
  const slice = callee.kind === "function" ? sliceUsing(checker, callee, given) : undefined;
  const { findings, undecided } = checkUnder(checker, callee, given, slice);
  const fatal = findings.filter((finding) => isFatal(checker, finding) && isReached(callee, finding, undecided));
  if (fatal.length === 0) return [];
  // The function's own check has reported what goes wrong whatever it is given.
  const regardless = checkUnder(checker, callee, { types: new Map(), depth: given.depth }, slice).findings;
  return fatal
    .filter(({ span }) => regardless.every((other) => other.span !== span))
    .map((finding) => {
      const { span } = finding;
      const inner = finding.kind === "failsInCallee" ? finding.data : undefined;
      return {
        span,
        reason: inner?.reason ?? describe(finding).message.split("\n")[0] ?? "",
        path: [locationIn(checker, callee.scope, span), ...(inner?.path ?? [])],
        isCertain: isCertain(callee, finding, undecided),
      };
    });
}

/** The steps that use a given value, or one made from it, leaving out those under a test that it cannot decide. */
function sliceUsing(checker: Checker, callee: FunctionBinding, given: Given): Slice {
  const scope = innerScopeOf(checker, callee);
  const names = new Set([...given.types.keys()].map(({ name }) => name));
  const usesGiven = ({ inputs }: Step): boolean => {
    let isFound = false;
    for (const input of inputs) forEachPlace(input, (name) => (isFound ||= names.has(name)));
    return isFound;
  };
  const mayBeReached = ({ node, fork }: Pick<Step, "node" | "fork">): boolean =>
    !fork ||
    ((fork.node.kind !== "If" || fork.tests.every((test) => test.node.end > node.start || usesGiven(test))) &&
      mayBeReached({ node: fork.node, fork: fork.outer }));
  const { steps } = stepsOf(checker, scope);
  const using = steps.filter((step) => {
    if (!usesGiven(step)) return false;
    if (step.fork?.tests.includes(step)) return true;
    if (!mayBeReached(step)) return false;
    for (const key of step.keys) if (scope.symbols.has(key)) names.add(key);
    return true;
  });
  return sliceFor(checker, scope, { steps: using, given, isChecked: true });
}

/** Whether a test may go either way under the given arguments. */
type IsUndecided = (test: ast.Node) => boolean;
function checkUnder(
  checker: Checker,
  callee: Callee,
  given: Given,
  slice: Slice | undefined,
): { findings: readonly Finding[]; undecided: IsUndecided } {
  const decided = new Set<ast.Node>();
  const undecided: IsUndecided = (test) => !decided.has(test);
  if (callee.kind === "lambda")
    return { findings: runLambda(checker, callee, { kind: "failures", given }).findings, undecided };
  const onTest: Observer["onTest"] = (test, { whenTrue, whenFalse }) => {
    // In a loop, the last round counts.
    if (whenTrue.reach === "unreachable" || whenFalse.reach === "unreachable") decided.add(test);
    else decided.delete(test);
  };
  const body = createBody(checker, innerScopeOf(checker, callee), {
    kind: "failures",
    given,
    slice,
    observer: { onTest },
  });
  runHome(body);
  return { findings: body.findings ?? [], undecided };
}

function isFatal(checker: Checker, finding: Finding): boolean {
  const { code, severity } = MESSAGES[finding.kind];
  // Python does not enforce the annotations of a function that is written in Python.
  const declaring = finding.kind === "wrongArgument" ? finding.data.signature.definition?.binding.scope : undefined;
  return severity === "error" && FATAL_CODES.has(code) && (!declaring || checker.fileOf(declaring).isStub);
}

/** A place under a test that we cannot decide may be meant for other arguments. */
function isReached({ node }: Callee, { kind, span }: Finding, undecided: IsUndecided): boolean {
  const path = pathTo(node, span.start);
  const isBefore = (test: ast.Node): boolean => test.end <= span.start && undecided(test);
  const isSkippable = (outer: ast.Node): boolean => {
    switch (outer.kind) {
      case "If":
        return outer.branches.some(({ test }) => isBefore(test));
      case "Conditional":
        return span.start < outer.test.start || outer.test.end <= span.start;
      case "Logical":
        return (outer.operands[0]?.end ?? 0) <= span.start;
      case "Comprehension":
        return outer.clauses.some(({ conditions }) => conditions.length > 0) && span.end <= outer.element.end;
      case "Lambda":
        return outer !== node;
      // Python lets most objects take an attribute that their class does not declare.
      case "Assign":
        return kind === "missingAttribute" && span.end <= outer.value.start;
      default:
        return outer.kind === "ExceptHandler" || outer.kind === "MatchCase" || outer.kind === "Raise";
    }
  };
  return !path.some(isSkippable) && !isExpectedToFail(path, span, ["TypeError", "AttributeError"]);
}

/** Whether nothing before it may have left the function, and every value of the type fails. */
function isCertain({ node }: Callee, { span, data }: Finding, undecided: IsUndecided): boolean {
  if ("isCertain" in data && !data.isCertain) return false;
  if ("culprit" in data && data.culprit && data.culprit.faulty !== data.culprit.type) return false;
  let mayHaveLeft = false;
  forEachNode(node, (each) => {
    if ((each.kind !== "Return" && each.kind !== "Continue") || each.end > span.start) return;
    const isOpen = (outer: ast.Node): boolean =>
      outer.kind === "Try" || (outer.kind === "If" && outer.branches.some(({ test }) => undecided(test)));
    mayHaveLeft ||= pathTo(node, each.start).some(isOpen);
  });
  return !mayHaveLeft;
}
