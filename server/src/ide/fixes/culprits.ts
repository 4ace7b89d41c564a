/** The values in a finding of which some arms work and some do not. */
import { callMethod } from "../../checker/calls/call";
import { tupleShapeOf } from "../../checker/declarations/classes";
import { itemFor, typedDictShape } from "../../checker/declarations/typed-dicts";
import type { Checker } from "../../checker/engine/checker";
import type { Trace } from "../../checker/engine/trace";
import { memberOf } from "../../checker/members/members";
import { isAssignable } from "../../checker/relations/assignable";
import { upperBoundOf } from "../../checker/relations/runtime-class";
import type { Culprit, Finding, Mismatch } from "../../diagnostics/finding";
import { MAX_GUESSED_VALUES } from "../../limits";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { NONE, UNKNOWN } from "../../types/create";
import { substitute, substitutionOf } from "../../types/substitute";
import { itemAt } from "../../types/tuples";
import {
  type FunctionType,
  integerValueOf,
  isPositional,
  signaturesOf,
  stringValueOf,
  type Type,
} from "../../types/type";
import { armsOf, expandAliases, filterArms } from "../../types/union";
import { isOnlyWritten, type Site, tracedSiteOf } from "../guards/site";
import { partsOf } from "../semantics/operations";
import { traceAt } from "../semantics/traces";
import type { Problem } from "./proposal";

export interface Suspect {
  readonly site: Site;
  readonly type: Type;
  readonly faulty: Type;
}

export function mismatchIn({ data }: Finding): Mismatch | undefined {
  return "mismatch" in data ? data.mismatch : "source" in data && "target" in data ? data : undefined;
}

/** Each set is a guess at the values that must all be checked for the finding to go, likeliest first. */
export function suspectsIn(problem: Problem): Suspect[][] {
  const { workspace, analysis, finding } = problem;
  const { kind, data, span } = finding;
  const named = [
    "culprit" in data ? data.culprit : mismatchIn(finding)?.culprit,
    "otherCulprit" in data ? data.otherCulprit : undefined,
  ].filter((culprit) => culprit !== undefined);
  const isAboutOperation = kind === "noMatchingOverload" || kind === "unsupportedOperands";
  if (named.length === 0 && !isAboutOperation) return [];

  const trace = traceAt(workspace, analysis, span.start);
  const suspectsOf = (culprits: readonly Culprit[]): Suspect[] =>
    culprits.flatMap(({ node, type, faulty: blamed }) => {
      const site = tracedSiteOf(analysis, trace, node);
      const faulty = site && kind !== "missingAttributeOnArm" ? refusedByEveryOverload(site, blamed) : blamed;
      return site && !isOnlyWritten(site) && isPartly(type, faulty) ? [{ site, type, faulty }] : [];
    });
  const path = pathTo(analysis.file.parsed.tree, span.start);
  const whole = suspectsOf(named);
  const composite = isAboutOperation ? path.find((node) => node === span) : named[0]?.node;
  const isWorthSearching = isAboutOperation || whole.length === 0 || composite?.kind === "Conditional";
  const parts = isWorthSearching ? suspectsOf(misfitsIn(problem, trace, composite)).slice(0, MAX_GUESSED_VALUES) : [];
  const receiver = suspectsOf(receiverAtFault(problem, trace, path));

  const sets = [
    ...(kind === "wrongIndex" || kind === "wrongArgument" ? [] : [receiver]),
    whole,
    ...parts.map((part) => [part]),
    parts,
    receiver,
  ];
  const isSame = (left: Suspect[], right: Suspect[]): boolean =>
    left.length === right.length &&
    left.every(({ site, faulty }, i) => site.node === right[i]?.site.node && faulty === right[i].faulty);
  return sets.filter((set, i) => set.length > 0 && sets.findIndex((other) => isSame(other, set)) === i);
}

function isPartly(type: Type, faulty: Type): boolean {
  const [all, bad] = [armsOf(expandAliases(type)), armsOf(faulty)];
  return bad.length > 0 && bad.length < all.length && bad.every((arm) => all.includes(arm));
}

/** A finding judges an argument by one overload, with its type variables unsolved. An arm that another takes works. */
function refusedByEveryOverload({ analysis: { checker }, trace, ancestors }: Site, blamed: Type): Type {
  const [argument, call] = ancestors;
  if (argument?.kind !== "Argument" || argument.star || call?.kind !== "Call") return blamed;
  const signatures = trace.calls.get(call)?.signatures ?? [];
  if (signatures.length === 1 && signatures[0]?.typeParameters.length === 0) return blamed;
  const wantedBy = ({ parameters, typeParameters }: FunctionType): Type[] => {
    const parameter = argument.name
      ? parameters.find(({ name }) => name === argument.name?.text)
      : (parameters.filter(isPositional)[call.args.indexOf(argument)] ??
        parameters.find(({ mode }) => mode === "variadic"));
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
function misfitsIn(problem: Problem, trace: Trace, node: ast.Node | undefined): Culprit[] {
  return partsOf(node).flatMap((part) => {
    const type = trace.types.get(part);
    const expected = trace.expected.get(part);
    const misfits =
      type && expected && filterArms(type, (arm) => !isAssignable(problem.analysis.checker, arm, expected));
    const faulty = misfits && isPartly(type, misfits) ? misfits : NONE;
    return type && isPartly(type, faulty) ? [{ node: part, type, faulty }] : misfitsIn(problem, trace, part);
  });
}

/** In `value["a"]` or `value.startswith("a")`, it may be some arms of `value` that do not take the argument. */
function receiverAtFault(
  { analysis: { checker }, finding }: Problem,
  trace: Trace,
  path: readonly ast.Node[],
): Culprit[] {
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
    return blame(subscript.value, (arm) => hasItem(checker, arm, index));
  }
  const callee = outer.findLast((node) => node.kind === "Call")?.callee;
  if (finding.kind !== "wrongArgument" || callee?.kind !== "Attribute") return [];
  const { signature, source } = finding.data;
  return blame(callee.value, (arm) => {
    const method = memberOf(checker, arm, callee.name.text)?.type;
    const isCallable = method?.kind === "function" || method?.kind === "overloaded";
    const isRefusing = ({ definition, parameters }: FunctionType): boolean =>
      definition === signature.definition && !parameters.some(({ type }) => isAssignable(checker, source, type));
    return !isCallable || !signaturesOf(method).some(isRefusing);
  });
}

function hasItem(checker: Checker, receiver: Type, index: Type): boolean {
  const [key, position] = [stringValueOf(index), integerValueOf(index)];
  const [typedDict, tuple] = [typedDictShape(checker, receiver), tupleShapeOf(checker, receiver)];
  if (typedDict && key !== undefined) return itemFor(typedDict, key) !== undefined;
  if (tuple && position !== undefined) return itemAt(tuple, position) !== undefined;
  return callMethod(checker, receiver, "__getitem__", [index]) !== undefined;
}
