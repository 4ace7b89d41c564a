/** The typing specification's steps for evaluating a call to an overloaded function. */
import { MAX_ARGUMENT_EXPANSIONS, MIN_REMEMBERED_OVERLOADS } from "../../limits";
import { ANY, instanceOf, LITERAL_STRING, NEVER, tupleOf, UNKNOWN } from "../../types/create";
import { LIBRARY_YOUTH } from "../../types/intern";
import { isSameType } from "../../types/same";
import { eraseVariables } from "../../types/substitute";
import {
  type FunctionType,
  Has,
  isDynamic,
  isGradual,
  isInstanceOf,
  type OverloadedType,
  type Type,
} from "../../types/type";
import { armsOf, isGuess } from "../../types/union";
import { literalArms } from "../declarations/enums";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { cached, nextSlotIndex } from "../engine/type-cache";
import { isAssignable } from "../relations/assignable";
import { joinTypes } from "../relations/join";
import { type Argument, argumentType, withType } from "./arguments";
import { bindArguments, type BoundArguments } from "./bind-arguments";
import { isMatch, matchSignature, type Outcome } from "./match-signature";
import { wrongLambdaResult } from "./report-call";

interface Candidate {
  readonly signature: FunctionType;
  readonly bound: BoundArguments;
}

/** The outcome of the overload that the call means, or nothing when none accepts it. */
export function resolveOverloads(
  body: Body,
  callee: OverloadedType,
  args: readonly Argument[],
  expected: Type | undefined,
): Outcome | undefined {
  const direct = outcomeOf(body, directMatches(body, callee, args, expected), args);
  const candidates = direct ? [] : plausibleOverloads(body, callee.overloads, args);
  if (candidates.length === 0) return direct;
  const budget = { left: MAX_ARGUMENT_EXPANSIONS };
  return matchExpanded(
    body,
    candidates.map(({ signature }) => signature),
    args,
    0,
    expected,
    budget,
  );
}

const MATCHING = nextSlotIndex();

/** Libraries of arrays have dozens of overloads and are called with few types, so which of them match is kept. */
function directMatches(
  body: Body,
  callee: OverloadedType,
  args: readonly Argument[],
  expected: Type | undefined,
): Outcome[] {
  const { overloads } = callee;
  const search = () => matchesAmong(body, plausibleOverloads(body, overloads, args), args, expected);
  const key = overloads.length >= MIN_REMEMBERED_OVERLOADS ? spellingOf(args, expected) : undefined;
  if (key === undefined) return search();
  let found: Outcome[] | undefined;
  const compute = (): FunctionType[] | undefined =>
    overloads.some(takesTypeForm) ? undefined : (found = search()).map(({ signature }) => signature);
  const matching = cached(body.checker, { index: MATCHING, compute }, callee, key);
  return found ?? matching?.map((each) => matchSignature(body, each, args, { expected, isTrial: true })) ?? search();
}

/** Absent unless the types alone decide, and are ones that last. */
function spellingOf(args: readonly Argument[], expected: Type | undefined): string | undefined {
  if (expected && expected.youth > LIBRARY_YOUTH) return undefined;
  let spelling = `${expected?.id}`;
  for (const { type, name = "", star, isOptional } of args) {
    if (!type || type.youth > LIBRARY_YOUTH || star || isOptional) return undefined;
    spelling += ` ${name}=${type.id}`;
  }
  return spelling;
}

/** Whether an argument suits such a parameter depends on how it is spelt. */
function takesTypeForm({ parameters }: FunctionType): boolean {
  return parameters.some(({ type }) => armsOf(type).some(({ kind }) => kind === "typeForm"));
}

function plausibleOverloads(
  { checker }: Body,
  overloads: readonly FunctionType[],
  args: readonly Argument[],
): Candidate[] {
  const candidates: Candidate[] = [];
  const isCounted = args.every(({ star, isOptional }) => !star && !isOptional);
  for (const signature of overloads) {
    if (isCounted && !takesCount(signature, args.length)) continue;
    const bound = bindArguments(checker, signature, args);
    if (bound.faults.length === 0) candidates.push({ signature, bound });
  }
  const starred = args.filter(({ star }) => star !== "");
  if (starred.length === 0) return candidates;
  // Arguments of unknown number are best taken by a parameter that takes any number.
  const takesAll = ({ signature }: Candidate): boolean =>
    starred.every(({ star }) =>
      signature.parameters.some(({ mode }) => mode === (star === "*" ? "variadic" : "keywords")),
    );
  // That `**options` holds a keyword which only one overload needs is the less likely reading.
  const needsKeyword = ({ bound }: Candidate): boolean =>
    bound.pairings.some(({ argument, parameter }) => argument.star === "**" && parameter.mode === "keywordOnly");
  return candidates.toSorted(
    (left, right) =>
      Number(takesAll(right)) - Number(takesAll(left)) || Number(needsKeyword(left)) - Number(needsKeyword(right)),
  );
}

function takesCount({ parameters, paramSpec }: FunctionType, count: number): boolean {
  let least = 0;
  let isOpen = paramSpec !== undefined;
  for (const { mode, hasDefault } of parameters) {
    if (mode === "variadic" || mode === "keywords") isOpen = true;
    else if (!hasDefault) least++;
  }
  return least <= count && (isOpen || count <= parameters.length);
}

/** Up to the first that is certain to be the one. */
function matchesAmong(
  body: Body,
  candidates: readonly Candidate[],
  args: readonly Argument[],
  expected: Type | undefined,
): Outcome[] {
  const matches: Outcome[] = [];
  for (const { signature, bound } of candidates) {
    const outcome = matchSignature(body, signature, args, { expected, isTrial: true, bound });
    if (!isMatch(outcome)) continue;
    matches.push(outcome);
    if (isCertain(body, outcome, candidates)) break;
  }
  return matches;
}

function outcomeOf(body: Body, matches: readonly Outcome[], args: readonly Argument[]): Outcome | undefined {
  const [first] = matches;
  return first && matches.length > 1 ? { ...first, returns: () => commonResult(body, matches, args) } : first;
}

/** Whether the overload would match whatever each `Any` among the arguments really is. */
function isCertain(body: Body, { pairings, contexts }: Outcome, candidates: readonly Candidate[]): boolean {
  return pairings.every(({ argument, parameter }, i) => {
    const given = argumentType(body, argument, contexts[i]);
    if (
      !isGradual(given) ||
      given.kind === "function" ||
      given.kind === "class" ||
      takesAnyMaterialization(given, parameter.type) ||
      takesExtremes(body.checker, given, parameter.type)
    )
      return true;
    // An argument that every overload takes alike cannot choose between them.
    return candidates.every(({ bound }) =>
      bound.pairings.every((other) => other.argument !== argument || isSameType(other.parameter.type, parameter.type)),
    );
  });
}

function takesAnyMaterialization(given: Type, wanted: Type): boolean {
  if (isDynamic(wanted) || isInstanceOf(wanted, "object")) return true;
  if (wanted.kind === "variable") {
    const { bound, constraints } = wanted.declaration.limits();
    return constraints.length === 0 && (!bound || !isDynamic(given));
  }
  if (given.kind === "union") return given.arms.every((arm) => !isGradual(arm) || takesAnyMaterialization(arm, wanted));
  if (isDynamic(given)) return armsOf(wanted).some(isDynamic);
  if (wanted.kind === "union") return wanted.arms.some((arm) => takesAnyMaterialization(given, arm));
  const parts = wanted.kind === "instance" ? wanted.args : wanted.kind === "tuple" ? wanted.elements : [];
  return parts.every(
    (part) =>
      isDynamic(part) ||
      part.kind === "variable" ||
      isInstanceOf(part, "object") ||
      (part.kind === "tuple" && takesAnyMaterialization(given, part)),
  );
}

/** The `Any` may lie in a part that the parameter never looks at, as an array's shape does when its items matter. */
function takesExtremes(checker: Checker, given: Type, wanted: Type): boolean {
  if (given.kind !== "instance") return false;
  const open = eraseVariables(wanted, ANY);
  return [checker.standard.object, NEVER].every((extreme) => {
    const materialized = materialize(given, extreme);
    return !isGradual(materialized) && isAssignable(checker, materialized, open);
  });
}

function materialize(type: Type, value: Type): Type {
  if (!isGradual(type)) return type;
  const inner = (parts: readonly Type[]): Type[] => parts.map((part) => materialize(part, value));
  if (type.kind === "instance") return instanceOf(type.cls, inner(type.args));
  if (type.kind === "tuple") return tupleOf(inner(type.elements), type.variadic);
  return isDynamic(type) ? value : type;
}

/** When `Any` leaves several overloads open, the result is what they agree on. */
function commonResult(body: Body, matches: readonly Outcome[], args: readonly Argument[]): Type {
  const { checker } = body;
  const results = matches.map((outcome) => outcome.returns());
  const [first = UNKNOWN] = results;
  if (results.every((result) => isSameType(result, first))) return first;
  const wide = results.map((result) => checker.standard.widen(result));
  if (wide.every((result) => isSameType(result, wide[0] ?? first))) return wide[0] ?? first;
  if (first.kind !== "never" && matches[0] && isForUnknownContents(matches[0])) return first;
  // A guess in the last overload, which catches the rest, already says that it may be any of these.
  const last = results.at(-1) ?? first;
  if (isGuess(last)) return last;
  const isUnknown = args.some((argument) => argumentType(body, argument).flags & Has.Unknown);
  if (!isUnknown) return ANY;
  const isOneClass =
    first.kind === "instance" && results.every((result) => result.kind === "instance" && result.cls === first.cls);
  return isOneClass
    ? instanceOf(
        first.cls,
        first.args.map((arg, i) =>
          results.every((result) => result.kind === "instance" && result.args[i] === arg) ? arg : UNKNOWN,
        ),
      )
    : UNKNOWN;
}

/** Nothing but `Any` fits `Series[Never]`, so stubs put such an overload first to say what `Series[Any]` gives. */
function isForUnknownContents({ pairings }: Outcome): boolean {
  return pairings.some(
    ({ parameter: { type } }) => type.kind === "instance" && !type.cls.known && type.args.includes(NEVER),
  );
}

/** Splits the arguments into their arms, from the left, until every combination finds an overload. */
function matchExpanded(
  body: Body,
  overloads: readonly FunctionType[],
  args: readonly Argument[],
  from: number,
  expected: Type | undefined,
  budget: { left: number },
): Outcome | undefined {
  for (let at = from; at < args.length; at++) {
    const argument = args[at];
    const arms =
      argument && argument.expression?.kind !== "Lambda"
        ? expansionOf(body.checker, argumentType(body, argument))
        : undefined;
    if (!argument || !arms) continue;
    const outcomes: Outcome[] = [];
    for (const arm of arms) {
      const split = args.with(at, withType(argument, arm));
      if (--budget.left < 0) return undefined;
      const outcome =
        outcomeOf(body, matchesAmong(body, plausibleOverloads(body, overloads, split), split, expected), split) ??
        matchExpanded(body, overloads, split, at, expected, budget);
      if (!outcome) return undefined;
      outcomes.push(outcome);
    }
    const [first] = outcomes;
    return (
      first && {
        ...first,
        returns: () =>
          joinTypes(
            body.checker,
            outcomes.map((outcome) => outcome.returns()),
          ),
      }
    );
  }
  return undefined;
}

function expansionOf(checker: Checker, type: Type): readonly Type[] | undefined {
  if (type.kind === "union") return type.arms;
  if (type.kind === "instance") return literalArms(checker, type);
  if (type.kind === "variable") {
    const { bound, constraints } = type.declaration.limits();
    return constraints.length > 0 ? constraints : bound?.kind === "union" ? bound.arms : undefined;
  }
  if (type.kind !== "tuple" || type.variadic >= 0) return undefined;
  for (const [i, element] of type.elements.entries()) {
    const arms = expansionOf(checker, element);
    if (arms) return arms.map((arm) => tupleOf(type.elements.with(i, arm)));
  }
  return undefined;
}

/** The overload that a failed call most likely meant, and whether that is sure enough to report its faults alone. */
export function closestOverload(
  body: Body,
  overloads: readonly FunctionType[],
  args: readonly Argument[],
): { outcome: Outcome; isClear: boolean; plausible: readonly Outcome[] } | undefined {
  const outcomes = overloads.map((signature) =>
    matchSignature(body, signature, args, { expected: undefined, isTrial: false }),
  );
  const isPartly = ({ wrong }: Outcome): boolean =>
    wrong.every(
      (each) =>
        wrongLambdaResult(body.checker, each) ??
        (each.given.kind === "union" &&
          each.given.arms.some((arm) => isAssignable(body.checker, arm, eraseVariables(each.wanted)))),
    );
  const distance = (outcome: Outcome): number[] => [
    outcome.faults.length,
    // An overload that takes the right number of arguments is closer than one that does not.
    outcome.faults.filter(({ kind }) => kind !== "unknownKeyword").length,
    // A union of which some arm fits is nearly right.
    isPartly(outcome) ? 0 : outcome.wrong.length,
    outcome.wrong.length,
    Number(isForUnknownContents(outcome)),
    // The overloads of `str` for `LiteralString` only repeat the plain ones.
    Number(outcome.signature.returns === LITERAL_STRING),
  ];
  const [outcome] = outcomes.toSorted((left, right) => {
    const other = distance(right);
    return distance(left).reduce((order, value, i) => order || value - (other[i] ?? 0), 0);
  });
  if (!outcome) return undefined;
  const plausible = outcomes.filter(({ faults }) => faults.length === 0);
  const isUnknownToAll = outcome.faults.every((fault) => fault.kind === "unknownKeyword") && outcome.wrong.length === 0;
  // A display that was refused as a TypedDict has already said what is wrong with it.
  const isExplained = outcome.faults.length === 0 && outcome.wrong.every(({ given, wanted }) => given === wanted);
  return {
    outcome,
    plausible,
    isClear: isExplained || plausible.length === 1 || (plausible.length === 0 ? isUnknownToAll : isPartly(outcome)),
  };
}
