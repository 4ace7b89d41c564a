/** The values in a finding of which some arms work and some do not. */
import type { Trace } from "../../checker/engine/trace";
import type { Culprit, Finding, Mismatch } from "../../diagnostics/finding";
import { MAX_GUESSED_VALUES } from "../../limits";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { NONE, UNKNOWN } from "../../types/create";
import { substitute, substitutionOf } from "../../types/substitute";
import { type FunctionType, signaturesOf, type Type } from "../../types/type";
import { armsOf, expandAliases, filterArms } from "../../types/union";
import { hasNode } from "../editing/blocks";
import { isBoundToFail } from "../guards/positions";
import {
  assignedValueOf,
  isOnlyWritten,
  siteNear,
  statementOf,
  statementsAfter,
  textOf,
  type TracedSite,
  tracedSiteOf,
} from "../guards/site";
import { parametersOfArguments } from "../semantics/calls";
import { classOfValue, lineageOf } from "../semantics/classes";
import { memberOf } from "../semantics/members";
import { partsOf, supportsSubscript } from "../semantics/operations";
import { isAssignable, upperBoundOf } from "../semantics/relations";
import { traceAt } from "../semantics/traces";
import type { Problem } from "./proposal";

export interface FailingValue {
  readonly site: TracedSite;
  readonly type: Type;
  readonly faulty: Type;
}

export function mismatchIn({ data }: Finding): Mismatch | undefined {
  return "mismatch" in data ? data.mismatch : "source" in data && "target" in data ? data : undefined;
}

/** The expressions that the finding itself names. */
export function blamedIn(finding: Finding): Culprit[] {
  const { data } = finding;
  const first = "culprit" in data ? data.culprit : mismatchIn(finding)?.culprit;
  return [first, "otherCulprit" in data ? data.otherCulprit : undefined].filter((each) => each !== undefined);
}

/** Each set is a guess at the values that must all be checked for the finding to go, likeliest first. */
export function failingValuesIn(problem: Problem): FailingValue[][] {
  const { analysis, finding } = problem;
  const { kind, span } = finding;
  const named = blamedIn(finding);
  const isAboutOperation = kind === "noMatchingOverload" || kind === "unsupportedOperands";
  if (named.length === 0 && !isAboutOperation) return [];

  const trace = traceAt(analysis, span.start);
  const failingValuesOf = (culprits: readonly Culprit[]): FailingValue[] =>
    culprits.flatMap(({ node, type, faulty: blamed }) => {
      const site = tracedSiteOf(analysis, trace, node);
      const faulty = site && kind !== "missingAttributeOnArm" ? refusedByEveryOverload(site, blamed) : blamed;
      return site && !isOnlyWritten(site) && isPartly(type, faulty) && !mayHoldWorkingValues(site, faulty)
        ? [{ site, type, faulty }]
        : [];
    });
  const path = pathTo(analysis.file.parsed.tree, span.start);
  const whole = failingValuesOf(named);
  const composite = isAboutOperation ? path.find((node) => node === span) : named[0]?.node;
  const isWorthSearching = isAboutOperation || whole.length === 0 || composite?.kind === "Conditional";
  const parts = isWorthSearching
    ? failingValuesOf(unfitPartsIn(problem, trace, composite)).slice(0, MAX_GUESSED_VALUES)
    : [];
  const copied = whole.length === 0 && parts.length === 0 ? partsOfAssignedValue(problem, trace, named[0]) : [];
  const receiver = failingValuesOf(receiverAtFault(problem, trace, path));

  const sets = [
    ...(kind === "wrongIndex" || kind === "wrongArgument" ? [] : [receiver]),
    whole,
    ...parts.map((part) => [part]),
    parts,
    ...failingValuesOf(copied).map((part) => [part]),
    receiver,
  ];
  const isSame = (left: FailingValue[], right: FailingValue[]): boolean =>
    left.length === right.length &&
    left.every(({ site, faulty }, i) => site.node === right[i]?.site.node && faulty === right[i].faulty);
  return sets.filter((set, i) => set.length > 0 && sets.findIndex((other) => isSame(other, set)) === i);
}

function isPartly(type: Type, faulty: Type): boolean {
  const [all, bad] = [armsOf(expandAliases(type)), armsOf(faulty)];
  return bad.length > 0 && bad.length < all.length && bad.every((arm) => all.includes(arm));
}

/**
 * A `list[int | None]` is refused where a `list[int]` is wanted, but most such lists work, and no check of the value's class
 * tells which.
 */
function mayHoldWorkingValues({ analysis: { checker }, trace, node }: TracedSite, faulty: Type): boolean {
  const wanted = armsOf(expandAliases(trace.expected.get(node) ?? NONE)).flatMap(
    (arm) => classOfValue(checker, arm) ?? [],
  );
  return armsOf(faulty).some((arm) => {
    if ((arm.kind !== "instance" || arm.args.length === 0) && arm.kind !== "tuple") return false;
    const cls = classOfValue(checker, arm);
    const hasOwnLength =
      arm.kind === "tuple" && arm.variadic < 0 && !arm.elements.some((item) => item.kind === "union");
    return !hasOwnLength && cls !== undefined && wanted.some((other) => lineageOf(checker, cls).includes(other));
  });
}

/** For `command = [program, path]` and then `run(command)`: the parts of the display that may be `None`. */
function partsOfAssignedValue(problem: Problem, trace: Trace, blamed: Culprit | undefined): Culprit[] {
  const site = blamed?.node.kind === "Name" ? tracedSiteOf(problem.analysis, trace, blamed.node) : undefined;
  const source = site && assignedValueOf(site)?.node;
  const itemsOf = (node: ast.Expression): Culprit[] => {
    if (node.kind === "Conditional") return [node.whenTrue, node.whenFalse].flatMap(itemsOf);
    return /^(List|Tuple|Set|Dict|Comprehension)$/.test(node.kind) ? unfitPartsIn(problem, trace, node) : [];
  };
  return site && source && isAlwaysReached(site, source) ? itemsOf(source).slice(0, MAX_GUESSED_VALUES) : [];
}

/** Whether the variable's value is bound to get to this use, so that a check where it is made turns away nothing that works. */
function isAlwaysReached(use: TracedSite, source: ast.Expression): boolean {
  const assignment = siteNear(use, source);
  const statement = assignment && statementOf(assignment);
  if (!assignment || !statement) return false;
  const isReadBetween = (later: ast.Statement): boolean =>
    hasNode(
      later,
      (node) => node.kind === "Name" && node.text === textOf(use, use.node) && node.start < use.node.start,
    );
  const rest = statementsAfter(assignment, statement);
  return !rest.some(isReadBetween) && isBoundToFail({ subject: use, faulty: NONE, uses: [use] }, rest);
}

/** A finding judges an argument by one overload, with its type variables unsolved. An arm that another takes works. */
function refusedByEveryOverload({ analysis: { checker }, trace, ancestors }: TracedSite, blamed: Type): Type {
  const [argument, call] = ancestors;
  if (argument?.kind !== "Argument" || argument.star || call?.kind !== "Call") return blamed;
  const signatures = trace.calls.get(call)?.signatures ?? [];
  if (signatures.length === 1 && signatures[0]?.typeParameters.length === 0) return blamed;
  const wantedBy = (signature: FunctionType): Type[] => {
    const { typeParameters } = signature;
    const parameter = parametersOfArguments(checker, signature, call.args).get(argument);
    if (!parameter) return [];
    const unknowns = substitutionOf(
      typeParameters,
      typeParameters.map(() => UNKNOWN),
    );
    const bound = upperBoundOf(checker, parameter.type);
    // A variable with no bound takes anything, but only beside other arguments that agree with it.
    return bound === checker.standard.object && bound !== parameter.type ? [] : [substitute(bound, unknowns)];
  };
  const wanted = signatures.flatMap(wantedBy);
  return filterArms(blamed, (arm) => arm.kind === "none" || !wanted.some((type) => isAssignable(checker, arm, type)));
}

/** The parts of a display, a call or an operation that have an arm which their place does not expect. */
function unfitPartsIn(problem: Problem, trace: Trace, node: ast.Node | undefined): Culprit[] {
  return partsOf(node).flatMap((part) => {
    const type = trace.types.get(part);
    const expected = trace.expected.get(part);
    const unfit = type && expected && filterArms(type, (arm) => !isAssignable(problem.analysis.checker, arm, expected));
    const faulty = unfit && isPartly(type, unfit) ? unfit : NONE;
    return type && isPartly(type, faulty) ? [{ node: part, type, faulty }] : unfitPartsIn(problem, trace, part);
  });
}

/** In `value["a"]` or `value.startswith("a")`, it may be some arms of `value` that do not take the argument. */
function receiverAtFault({ analysis, finding }: Problem, trace: Trace, path: readonly ast.Node[]): Culprit[] {
  const outer = path.filter((node) => node !== finding.span && node.end >= finding.span.end);
  const blame = (node: ast.Expression, works: (arm: Type) => boolean): Culprit[] => {
    const type = trace.types.get(node);
    return type ? [{ node, type, faulty: filterArms(expandAliases(type), (arm) => !works(arm)) }] : [];
  };
  if (["wrongIndex", "notSubscriptable", "unknownKey", "indexOutOfRange"].includes(finding.kind)) {
    const subscript = path
      .filter((node) => node.kind === "Subscript")
      .findLast((node) => [node, node.value, node.index].some((part) => part === finding.span));
    const index = subscript && trace.types.get(subscript.index);
    const isStore = finding.kind === "notSubscriptable" && finding.data.use !== "read";
    if (!subscript || !index || index.kind === "union" || isStore) return [];
    return blame(subscript.value, (arm) => supportsSubscript(analysis, subscript, arm, index));
  }
  const callee = outer.findLast((node) => node.kind === "Call")?.callee;
  if (finding.kind !== "wrongArgument" || callee?.kind !== "Attribute") return [];
  const { signature, source } = finding.data;
  return blame(callee.value, (arm) => {
    const method = memberOf(analysis.checker, arm, callee.name.text)?.type;
    const isCallable = method?.kind === "function" || method?.kind === "overloaded";
    const isRefusing = ({ definition, parameters }: FunctionType): boolean =>
      definition === signature.definition &&
      !parameters.some(({ type }) => isAssignable(analysis.checker, source, type));
    return !isCallable || !signaturesOf(method).some(isRefusing);
  });
}
