/** Whether one callable accepts every call that another does, and returns what it promises. */
import { MAX_NESTED_INFERRED_RETURNS } from "../../limits";
import {
  asArgument,
  changeFunction,
  NONE,
  parameterOf,
  signatureOf,
  tupleOf,
  UNKNOWN,
  withParameterType,
} from "../../types/create";
import { substituteFunction, withTwinVariables } from "../../types/substitute";
import { concatTuples } from "../../types/tuples";
import {
  type FunctionType,
  isDynamic,
  isInstanceOf,
  isPositional,
  type OverloadedType,
  type Parameter,
  returnTypeOf,
  signaturesOf,
  type TupleType,
  type Type,
} from "../../types/type";
import { typedDictShape } from "../declarations/typed-dicts";
import type { Checker } from "../engine/checker";
import { callableOf } from "../members/callees";
import { isAssignable, tentatively } from "./assignable";
import { upperBoundOf } from "./runtime-class";
import { Solver } from "./solver";

export function isAssignableToCallable(
  checker: Checker,
  source: Type,
  target: FunctionType | OverloadedType,
  solver: Solver | undefined,
): boolean {
  const callable = callableOf(checker, source);
  if (!callable) return false;
  if (callable.kind !== "function" && callable.kind !== "overloaded")
    return callable !== source && isAssignable(checker, callable, target, solver);
  const candidates = signaturesOf(callable);
  const fits = (wanted: FunctionType): boolean =>
    candidates.some((candidate) =>
      tentatively(solver, () => isSignatureAssignable(checker, candidate, wanted, solver)),
    ) ||
    (candidates.length > 1 && fitsArmByArm(checker, callable, wanted, solver));
  return signaturesOf(target).every(fits);
}

/** Overloads may cover a union between them. */
function fitsArmByArm(checker: Checker, source: Type, target: FunctionType, solver: Solver | undefined): boolean {
  const parameters = target.parameters.map((parameter) =>
    withParameterType(parameter, solver?.apply(parameter.type, () => undefined) ?? parameter.type),
  );
  const at = parameters.findIndex(({ type }) => type.kind === "union");
  const split = parameters[at];
  if (split?.type.kind !== "union" || split.type.arms.length > 8) return false;
  return split.type.arms.every((arm) =>
    isAssignable(
      checker,
      source,
      changeFunction(target, { parameters: parameters.with(at, withParameterType(split, arm)) }),
      solver,
    ),
  );
}

export function isSignatureAssignable(
  checker: Checker,
  given: FunctionType,
  wanted: FunctionType,
  solver: Solver | undefined,
): boolean {
  const target = solver ? withSolvedVariadics(wanted, solver) : wanted;
  const source = given.typeParameters.length > 0 ? instantiateFor(checker, given, target, solver) : given;
  if (!source || !areParametersAssignable(checker, source, target, solver)) return false;
  if (target.role === "parameterList") return true;
  const returns = returnTypeOf(target);
  // An inferred return type is worked out only when something depends on it.
  if (isDynamic(returns) || isInstanceOf(returns, "object")) return true;
  if (typeof source.returns !== "function") return isAssignable(checker, source.returns, returns, solver);
  const { frame } = checker.queries;
  if (frame.inferredReturns >= MAX_NESTED_INFERRED_RETURNS) {
    frame.assumed++;
    return true;
  }
  frame.inferredReturns++;
  const result = isAssignable(checker, source.returns(), returns, solver);
  frame.inferredReturns--;
  return result;
}

/** Arguments that have fixed a `TypeVarTuple` say how many parameters a callback needs to take. */
function withSolvedVariadics(target: FunctionType, solver: Solver): FunctionType {
  if (!target.parameters.some((parameter) => parameter.isUnpacked)) return target;
  return substituteFunction(target, (variable) =>
    variable.declaration.variety === "variadic" && solver.solves(variable) && solver.hasLower(variable)
      ? solver.valueOf(variable)
      : undefined,
  );
}

/** Solves a generic source's own variables from the parameters that it will be called with. */
function instantiateFor(
  checker: Checker,
  generic: FunctionType,
  target: FunctionType,
  outer: Solver | undefined,
): FunctionType | undefined {
  const source = withTwinVariables(generic);
  const inner = new Solver(checker, source.typeParameters);
  const isCaptured = target.paramSpec !== undefined && outer?.solves(target.paramSpec) === true;
  const known = changeFunction(target, {
    parameters: target.parameters.map((parameter) =>
      withParameterType(parameter, outer?.partial(parameter.type) ?? parameter.type),
    ),
  });
  // What the target's `ParamSpec` captures stays generic, the source's own `ParamSpec` too.
  const open = (signature: FunctionType): FunctionType =>
    isCaptured ? changeFunction(signature, { paramSpec: undefined, isGradual: true }) : signature;
  if (!areParametersAssignable(checker, source.paramSpec ? open(source) : source, open(known), inner)) return undefined;
  const returns = returnTypeOf(target);
  if (!isCaptured)
    tentatively(inner, () => isAssignable(checker, returnTypeOf(source), outer?.partial(returns) ?? returns, inner));
  if (!isCaptured)
    return changeFunction(
      substituteFunction(source, (variable) =>
        inner.solves(variable) ? inner.final(asArgument(variable)) : undefined,
      ),
      { typeParameters: [] },
    );
  outer.carried.push(...source.typeParameters);
  return changeFunction(
    substituteFunction(source, (variable) =>
      inner.solves(variable) && inner.hasLower(variable) ? inner.valueOf(variable) : undefined,
    ),
    { typeParameters: [] },
  );
}

/** A signature's parameters by how they are passed, with `**kwargs: Unpack[T]` spelled out. */
export interface ParameterView {
  readonly positional: readonly Parameter[];
  readonly variadic: Parameter | undefined;
  readonly keywordOnly: readonly Parameter[];
  readonly keywords: Parameter | undefined;
  readonly hasUnpackedKeywords: boolean;
}

const NO_PARAMETERS: readonly Parameter[] = [];

export function parameterView(checker: Checker, { parameters }: FunctionType): ParameterView {
  if (parameters.every(isPositional))
    return {
      positional: parameters,
      variadic: undefined,
      keywordOnly: NO_PARAMETERS,
      keywords: undefined,
      hasUnpackedKeywords: false,
    };
  const positional: Parameter[] = [];
  const keywordOnly: Parameter[] = [];
  let variadic: Parameter | undefined;
  let keywords: Parameter | undefined;
  let hasUnpackedKeywords = false;
  for (const parameter of parameters) {
    if (isPositional(parameter)) positional.push(parameter);
    else if (parameter.mode === "variadic") variadic = parameter;
    else if (parameter.mode === "keywordOnly") keywordOnly.push(parameter);
    else if (!parameter.isUnpacked) keywords = parameter;
    else {
      hasUnpackedKeywords = true;
      const shape = typedDictShape(checker, parameter.type);
      for (const [key, item] of shape?.items ?? [])
        keywordOnly.push(parameterOf(key, "keywordOnly", item.type, !item.isRequired));
      const extra = shape ? shape.extra?.type : UNKNOWN;
      if (extra && extra.kind !== "never") keywords = parameterOf(parameter.name, "keywords", extra);
    }
  }
  return { positional, variadic, keywordOnly, keywords, hasUnpackedKeywords };
}

function positionalTuple({ positional, variadic }: ParameterView): TupleType {
  const fixed = tupleOf(positional.map(({ type }) => type));
  if (!variadic) return fixed;
  return concatTuples([
    fixed,
    variadic.isUnpacked && variadic.type.kind === "tuple" ? variadic.type : tupleOf([variadic.type], 0),
  ]);
}

function areParametersAssignable(
  checker: Checker,
  source: FunctionType,
  target: FunctionType,
  solver: Solver | undefined,
): boolean {
  const given = parameterView(checker, source);
  const wanted = parameterView(checker, target);
  const accepts = (parameter: Parameter, argument: Parameter): boolean =>
    isAssignable(checker, argument.type, takenBy(checker, parameter), solver) &&
    (parameter.hasDefault || !argument.hasDefault || parameter.mode === "variadic" || parameter.mode === "keywords");

  if (source.paramSpec && solver?.solves(source.paramSpec) && !(target.paramSpec && solver.solves(target.paramSpec))) {
    const count = given.positional.length;
    const isPrefixed = given.positional.every((parameter, i) => {
      const argument = wanted.positional[i] ?? wanted.variadic;
      return argument ? accepts(parameter, argument) : target.isGradual;
    });
    return isPrefixed && solver.addLower(source.paramSpec, remainderOf(target, count));
  }
  if (
    (wanted.variadic?.isUnpacked ?? false) ||
    (given.variadic?.isUnpacked && !target.isGradual && !target.paramSpec)
  ) {
    const required = {
      ...given,
      positional: solver
        ? given.positional.filter((parameter) => !parameter.hasDefault || given.variadic)
        : given.positional,
    };
    const fits = (view: ParameterView): boolean =>
      tentatively(solver, () => isAssignable(checker, positionalTuple(wanted), positionalTuple(view), solver));
    return (fits(given) || fits(required)) && given.keywordOnly.every((parameter) => parameter.hasDefault);
  }
  for (const [i, argument] of wanted.positional.entries()) {
    const parameter = given.positional[i] ?? given.variadic;
    if (!parameter || !(parameter.isUnpacked || accepts(parameter, argument))) return false;
    if (argument.mode === "standard" && !takesName(given, parameter, argument, accepts)) return false;
  }
  if (target.paramSpec) {
    const rest = remainderOf(source, wanted.positional.length);
    if (solver?.solves(target.paramSpec)) return solver.addLower(target.paramSpec, rest);
    const takesAnything = [given.variadic, given.keywords].every(
      (parameter) => parameter && (isDynamic(parameter.type) || isInstanceOf(parameter.type, "object")),
    );
    const isRestOptional = rest.parameters.every(
      (parameter) => parameter.hasDefault || parameter.mode === "variadic" || parameter.mode === "keywords",
    );
    return source.paramSpec
      ? source.paramSpec === target.paramSpec && rest.parameters.length === 0
      : takesAnything && isRestOptional;
  }
  if (source.paramSpec && !target.isGradual) return false;
  return areRemainingAssignable(given, wanted, target.isGradual, accepts);
}

/** A parameter that may be passed by name must keep its name, unless the name says that nobody should use it. */
function takesName(
  given: ParameterView,
  parameter: Parameter,
  argument: Parameter,
  accepts: (parameter: Parameter, argument: Parameter) => boolean,
): boolean {
  if (
    argument.name.startsWith("_") ||
    (parameter.mode === "standard" && (parameter.name === argument.name || parameter.name.startsWith("_")))
  )
    return true;
  if (parameter.mode === "standard" || (parameter.mode === "positionalOnly" && !parameter.hasDefault)) return false;
  const byName = given.keywordOnly.find(({ name }) => name === argument.name) ?? given.keywords;
  return byName !== undefined && accepts(byName, argument);
}

function areRemainingAssignable(
  given: ParameterView,
  wanted: ParameterView,
  isGradual: boolean,
  accepts: (parameter: Parameter, argument: Parameter) => boolean,
): boolean {
  const unfilled = new Set([...given.positional.slice(wanted.positional.length), ...given.keywordOnly]);
  const filled = given.positional.slice(0, wanted.positional.length);
  for (const argument of wanted.keywordOnly) {
    // A keyword cannot go to `**kwargs` if a parameter has its name.
    if (filled.some(({ name, mode }) => name === argument.name && mode === "standard")) return false;
    const parameter =
      [...unfilled].find(({ name, mode }) => name === argument.name && mode !== "positionalOnly") ?? given.keywords;
    if (!parameter || !accepts(parameter, argument)) return false;
    unfilled.delete(parameter);
  }
  if (isGradual) return true;
  if (wanted.hasUnpackedKeywords && !given.hasUnpackedKeywords && !given.keywords) return false;
  for (const parameter of unfilled) {
    const argument = parameter.mode === "keywordOnly" ? wanted.keywords : wanted.variadic;
    if (!parameter.hasDefault || (argument && !accepts(parameter, argument))) return false;
  }
  if (wanted.variadic && !(given.variadic && accepts(given.variadic, wanted.variadic))) return false;
  return !wanted.keywords || (given.keywords !== undefined && accepts(given.keywords, wanted.keywords));
}

/** What a `ParamSpec` captures after the first `count` positional arguments. */
function remainderOf(signature: FunctionType, count: number): FunctionType {
  const parameters = signature.parameters.filter((parameter, i) => i >= count || !isPositional(parameter));
  const { paramSpec, isGradual, definition } = signature;
  return signatureOf(parameters, NONE, { paramSpec, isGradual, definition, role: "parameterList" });
}

/** A method that is passed on from its own class's body takes any instance of the class. */
function takenBy(checker: Checker, { type, node }: Parameter): Type {
  const isReceiver = type.kind === "variable" && type.declaration.variety === "self" && node && !node.annotation;
  return isReceiver && type.declaration.byOwner.get(type.owner) === type ? upperBoundOf(checker, type) : type;
}
