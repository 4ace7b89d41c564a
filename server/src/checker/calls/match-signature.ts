/** Checks a call against one signature, solving its type variables. Nothing is reported: the outcome is a value. */
import type * as ast from "../../syntax/tree";
import { changeFunction, dynamicArgument, overloadedOf, UNKNOWN } from "../../types/create";
import { substitute, variablesIn, withTwinVariables } from "../../types/substitute";
import { concatTuples } from "../../types/tuples";
import {
  type FunctionType,
  Has,
  hasVariables,
  isDynamic,
  isInstanceOf,
  type Parameter,
  returnTypeOf,
  signaturesOf,
  type Type,
  type TypeVariable,
} from "../../types/type";
import { armsOf, mapArms } from "../../types/union";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { spelledTypeForm } from "../expressions/type-values";
import { callableOf } from "../members/callees";
import { isAssignable, tentatively } from "../relations/assignable";
import { upperBoundOf } from "../relations/runtime-class";
import { Solver } from "../relations/solver";
import { type Argument, argumentType, typedArgument, withType } from "./arguments";
import { attempt } from "./attempts";
import { bindArguments, type BindingFault, type BoundArguments, packedPiece, type Pairing } from "./bind-arguments";
import { solverAfterCallback } from "./widen-by-callback";

export interface WrongArgument {
  readonly argument: Argument;
  readonly parameter: Parameter;
  readonly given: Type;
  readonly wanted: Type;
}

export interface Outcome {
  readonly signature: FunctionType;
  readonly pairings: readonly Pairing[];
  /** For each pairing, the expected type that its argument was accepted under. */
  readonly contexts: readonly (Type | undefined)[];
  readonly faults: readonly BindingFault[];
  readonly wrong: readonly WrongArgument[];
  readonly lacksParamSpec: boolean;
  readonly solver: Solver | undefined;
  /** Lazy, since a trial that fails has no use for an inferred return type. */
  readonly returns: () => Type;
}

export function isMatch({ faults, wrong, lacksParamSpec }: Outcome): boolean {
  return faults.length === 0 && wrong.length === 0 && !lacksParamSpec;
}

export interface MatchOptions {
  readonly expected: Type | undefined;
  /** Stop at the first argument that does not fit. */
  readonly isTrial: boolean;
  readonly bound?: BoundArguments;
}

export function matchSignature(
  body: Body,
  given: FunctionType,
  args: readonly Argument[],
  options: MatchOptions,
): Outcome {
  const signature = isInsideOwner(body, given) ? withTwinVariables(given) : given;
  const bound = (signature === given ? options.bound : undefined) ?? bindArguments(body.checker, signature, args);
  if (signature.typeParameters.length === 0) return checkArguments(body, signature, bound, undefined, options.isTrial);
  const perOverload =
    signature.paramSpec || hasCapturingParameter(bound)
      ? matchPerOverload(body, given, args, bound, options)
      : undefined;
  if (perOverload) return perOverload;
  for (const solver of seededSolvers(body, signature, options.expected)) {
    const outcome = checkArguments(body, signature, bound, solver, true);
    if (isMatch(outcome)) return outcome;
  }
  const outcome = checkArguments(
    body,
    signature,
    bound,
    new Solver(body.checker, signature.typeParameters),
    options.isTrial,
  );
  const wider = solverAfterCallback(body.checker, outcome);
  const retried = wider && checkArguments(body, signature, bound, wider, true);
  return retried && isMatch(retried) ? retried : outcome;
}

/** There the variables also stand for the enclosing call's own, which must not be solved. */
function isInsideOwner({ scope }: Body, { typeParameters }: FunctionType): boolean {
  for (const { owner } of typeParameters) {
    for (let outer = scope.parent && scope; outer; outer = outer.parent) if (outer.node === owner) return true;
  }
  return false;
}

/** Solvers that start from what is expected of the result, one for each way that the result could fit. */
function seededSolvers({ checker }: Body, signature: FunctionType, expected: Type | undefined): Solver[] {
  const { returns } = signature;
  if (
    !expected ||
    typeof returns === "function" ||
    !hasVariables(returns) ||
    isDynamic(expected) ||
    isInstanceOf(expected, "object")
  )
    return [];
  const isOpenEnded = armsOf(returns).some((arm) => arm.kind === "variable") || returns.kind === "union";
  return (isOpenEnded ? [expected] : armsOf(expected)).flatMap((goal) => {
    const solver = new Solver(checker, signature.typeParameters);
    return !isDynamic(goal) && isAssignable(checker, returns, goal, solver) ? [solver] : [];
  });
}

function capturesParameters({ type }: Parameter): boolean {
  return type.kind === "function" && type.paramSpec !== undefined;
}

function hasCapturingParameter({ pairings }: BoundArguments): boolean {
  return pairings.some(({ parameter }) => capturesParameters(parameter));
}

/** A `ParamSpec` holds one signature, so an overloaded argument is tried overload by overload. */
function matchPerOverload(
  body: Body,
  signature: FunctionType,
  args: readonly Argument[],
  bound: BoundArguments,
  options: MatchOptions,
): Outcome | undefined {
  const argument = bound.pairings.find(({ parameter }) => capturesParameters(parameter))?.argument;
  const callable = argument?.type && callableOf(body.checker, argument.type);
  if (!argument || callable?.kind !== "overloaded") return undefined;
  const trial = { expected: options.expected, isTrial: true };
  const outcomes = callable.overloads
    .map((overload) =>
      matchSignature(
        body,
        signature,
        args.map((other) => (other === argument ? withType(other, overload) : other)),
        trial,
      ),
    )
    .filter(isMatch);
  const [first] = outcomes;
  if (!first) return undefined;
  const results = outcomes.map((outcome) => outcome.returns());
  const functions = results.filter((result) => result.kind === "function");
  if (functions.length === results.length) return { ...first, returns: () => overloadedOf(functions) };
  // A wrapper object can remember only one of the overloads, and would then refuse the others.
  return signature.paramSpec || results.length === 1
    ? first
    : matchSignature(
        body,
        signature,
        args.map((other) => (other === argument ? withType(other, UNKNOWN) : other)),
        trial,
      );
}

/** Plain values go first, so that callbacks, and then lambdas, are checked against what those have settled. */
function stageOf({ argument, parameter }: Pairing): number {
  if (argument.expression?.kind === "Lambda") return 3;
  const isCallback = armsOf(parameter.type).some((arm) => arm.kind === "function");
  return isCallback ? 2 : argument.type || argument.expression?.kind === "Call" ? 0 : 1;
}

function checkArguments(
  body: Body,
  signature: FunctionType,
  bound: BoundArguments,
  solver: Solver | undefined,
  isTrial: boolean,
): Outcome {
  const { checker } = body;
  const { rest, packedParameter } = bound;
  const pairings =
    solver && bound.pairings.length > 1
      ? bound.pairings.toSorted((left, right) => stageOf(left) - stageOf(right))
      : bound.pairings;
  const contexts: (Type | undefined)[] = [];
  const wrong: WrongArgument[] = [];
  if (packedParameter) {
    const given = concatTuples(rest.map((argument) => packedPiece(argument, argumentType(body, argument))));
    const argument = typedArgument(given, rest[0]?.node ?? pairings[0]?.argument.node ?? NO_NODE);
    if (!isAssignable(checker, given, packedParameter.type, solver))
      wrong.push({ argument, parameter: packedParameter, given, wanted: packedParameter.type });
  }
  for (const { argument, parameter } of pairings) {
    if (isTrial && wrong.length > 0) break;
    const { isAccepted, given, context } = fitArgument(body, argument, parameter.type, solver, isTrial);
    contexts.push(context);
    if (!isAccepted)
      wrong.push({
        argument,
        parameter,
        given,
        wanted: solver?.apply(parameter.type, (variable) => limitOf(checker, variable)) ?? parameter.type,
      });
  }
  const returns = (): Type => (solver ? resultOf(signature, solver) : returnTypeOf(signature));
  const outcome = {
    signature,
    pairings,
    contexts,
    faults: bound.faults,
    wrong,
    lacksParamSpec: false,
    solver,
    returns,
  };
  return signature.paramSpec && wrong.length === 0 ? withForwarded(body, outcome, rest, isTrial) : outcome;
}

/** What an argument for a variable that is still open had to be, if the variable says. */
function limitOf(checker: Checker, variable: TypeVariable): Type | undefined {
  const { variety, limits } = variable.declaration;
  return variety === "type" && (limits().bound ?? limits().constraints[0])
    ? upperBoundOf(checker, variable)
    : undefined;
}

/** Stands for the call itself, in a fault that no argument is behind. */
export const NO_NODE: ast.Missing = { kind: "Missing", start: 0, end: 0 };

interface Fit {
  readonly isAccepted: boolean;
  readonly given: Type;
  readonly context: Type | undefined;
}

function fitArgument(body: Body, argument: Argument, wanted: Type, solver: Solver | undefined, isTrial: boolean): Fit {
  const { checker } = body;
  const { expression } = argument;
  const fit = (given: Type, context: Type | undefined): Fit => {
    const isAccepted = solver
      ? tentatively(solver, () => isAssignable(checker, given, wanted, solver))
      : isAssignable(checker, given, wanted);
    return { isAccepted, given, context };
  };
  if (argument.type || !expression) {
    const plain = fit(argument.type ?? UNKNOWN, undefined);
    const form = !plain.isAccepted && expression && spelledTypeForm(body, expression, wanted);
    return form ? fit(form, undefined) : plain;
  }
  const context = solver?.partial(wanted) ?? wanted;
  const inContext = (): Fit => {
    const { type, isRefused } = attempt(body, expression, context);
    return isRefused ? { isAccepted: false, given: type, context } : fit(type, context);
  };
  if (expression.kind === "Lambda" || ((!isTrial || isEmptyDisplay(expression)) && !hasVariables(wanted)))
    return inContext();
  // The type with no context serves every overload, and mostly fits.
  const plain = fit(argumentType(body, argument), undefined);
  return plain.isAccepted || !mayChangeInContext(plain.given, context) ? plain : inContext();
}

/** With no context its items are unknown, which would leave the choice of overload open. */
function isEmptyDisplay(node: ast.Expression): boolean {
  return node.kind === "List" ? node.elements.length === 0 : node.kind === "Dict" && node.entries.length === 0;
}

function mayChangeInContext(plain: Type, context: Type): boolean {
  const isRigid = plain.kind === "none" || (plain.kind === "instance" && plain.args.length === 0);
  return !isRigid || armsOf(context).some((arm) => arm.kind === "literal" || arm.kind === "literalString");
}

/** The arguments left over go to the parameters that the `ParamSpec` stands for. */
function withForwarded(body: Body, outcome: Outcome, rest: readonly Argument[], isTrial: boolean): Outcome {
  const { signature, solver, pairings } = outcome;
  const { paramSpec } = signature;
  if (paramSpec && solver?.solves(paramSpec)) {
    const parameters = solver.valueOf(paramSpec);
    if (parameters?.kind !== "function" || parameters.paramSpec === paramSpec) return outcome;
    const generic = changeFunction(parameters, { typeParameters: solver.carried });
    const inner = matchSignature(body, generic, rest, { expected: undefined, isTrial });
    return {
      ...inner,
      signature,
      pairings: [...pairings, ...inner.pairings],
      contexts: [...outcome.contexts, ...inner.contexts],
      faults: [...outcome.faults, ...inner.faults],
      solver,
      returns: () => (inner.solver ? inner.solver.final(solver.final(returnTypeOf(signature))) : outcome.returns()),
    };
  }
  const [args, kwargs] = rest;
  const isPart = (argument: Argument | undefined, star: string, part: string): boolean =>
    argument?.star === star &&
    (argument.packed
      ? argument.packed.kind === "paramSpecPart" && argument.packed.part === part
      : isDynamic(argument.type ?? UNKNOWN));
  const isNamed = pairings.some(({ argument }) => argument.name !== undefined);
  return rest.length === 2 && isPart(args, "*", "args") && isPart(kwargs, "**", "kwargs") && !isNamed
    ? outcome
    : { ...outcome, lacksParamSpec: true };
}

function resultOf(signature: FunctionType, solver: Solver): Type {
  const result = solver.final(returnTypeOf(signature));
  if (solver.carried.length === 0 || (result.flags & Has.Variables) === 0) return result;
  // A generic function that went through a decorator comes out generic.
  return mapArms(result, (arm) => {
    if (arm.kind !== "function" && arm.kind !== "overloaded")
      return substitute(arm, (variable) => (solver.carried.includes(variable) ? dynamicArgument(variable) : undefined));
    const generalize = (callable: FunctionType): FunctionType =>
      changeFunction(callable, {
        typeParameters: [
          ...callable.typeParameters,
          ...variablesIn(callable).filter((variable) => solver.carried.includes(variable)),
        ],
      });
    return overloadedOf(signaturesOf(arm).map(generalize));
  });
}
