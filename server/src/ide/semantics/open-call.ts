/** A call whose arguments are still being typed: which signatures it may yet match, and where the next value goes. */
import type { Checker } from "../../checker/engine/checker";
import { isAssignable } from "../../checker/relations/assignable";
import type * as ast from "../../syntax/tree";
import { changeFunction } from "../../types/create";
import { eraseVariables } from "../../types/substitute";
import { type FunctionType, isPositional, type Parameter, takesKeyword, type Type } from "../../types/type";
import { parametersOfArguments, signaturesOfCallee, spelledOutParameters } from "./calls";
import { withForwardedParameters } from "./forwarding";

export interface OpenCall {
  readonly node: ast.Call;
  /** The index of the argument at the cursor, or of the one that would follow if none is written there. */
  readonly index: number;
  /** The argument at the cursor. */
  readonly current: ast.Argument | undefined;
  readonly typeOf: (node: ast.Expression) => Type;
}

export interface CandidateSignature {
  readonly signature: FunctionType;
  /** With the keys of `**kwargs: Unpack[T]` spelled out. */
  readonly parameters: readonly Parameter[];
  /** Those that the other arguments fill. */
  readonly filled: ReadonlySet<Parameter>;
  /** The one that a value at the cursor goes to. */
  readonly active: Parameter | undefined;
  /** How many of the other arguments have no parameter, or are of the wrong type for it. */
  readonly wrongArguments: number;
}

/** One for each overload, and for each arm of a union that can be called. */
export function candidatesFor(checker: Checker, call: OpenCall): CandidateSignature[] {
  return signaturesOfCallee(checker, call.typeOf(call.node.callee)).map((signature) =>
    candidateOf(checker, call, withForwardedParameters(checker, call, signature)),
  );
}

/** Those that the other arguments suit best. */
export function closestCandidates(candidates: readonly CandidateSignature[]): CandidateSignature[] {
  const fewest = Math.min(...candidates.map(({ wrongArguments }) => wrongArguments));
  return candidates.filter(({ wrongArguments }) => wrongArguments === fewest);
}

/** Whether only a keyword argument may stand at the cursor. */
export function followsKeyword({ node, index }: OpenCall): boolean {
  return node.args.slice(0, index).some(({ name, star }) => name !== undefined || star === "**");
}

export function fitsParameter(checker: Checker, type: Type, parameter: Parameter): boolean {
  return parameter.isUnpacked || isAssignable(checker, type, eraseVariables(parameter.type));
}

function candidateOf(checker: Checker, call: OpenCall, signature: FunctionType): CandidateSignature {
  const { node, index } = call;
  const current = call.current ?? unwrittenArgument(node.end);
  const others = node.args.filter((argument) => argument !== current);
  const isMisplaced = !current.name && !current.star && followsKeyword(call);
  const args = isMisplaced ? others : others.toSpliced(index, 0, current);
  const parameters = spelledOutParameters(checker, signature);
  const bound = parametersOfArguments(checker, changeFunction(signature, { parameters }), args);
  const filled = new Set<Parameter>();
  let wrongArguments = 0;
  for (const argument of others.filter(({ star }) => star === "")) {
    const parameter = bound.get(argument);
    if (!parameter) {
      if (!signature.paramSpec) wrongArguments++;
      continue;
    }
    const isRepeated = filled.has(parameter) && (isPositional(parameter) || takesKeyword(parameter));
    if (isRepeated || !fitsParameter(checker, call.typeOf(argument.value), parameter)) wrongArguments++;
    filled.add(parameter);
  }
  return { signature, parameters, filled, active: bound.get(current), wrongArguments };
}

function unwrittenArgument(offset: number): ast.Argument {
  const span = { start: offset, end: offset };
  return { kind: "Argument", star: "", name: undefined, value: { kind: "Missing", ...span }, ...span };
}
