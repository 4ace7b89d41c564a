/** A call whose arguments are still being typed: which signatures it may yet match, and where the next value goes. */
import type { Checker } from "../../checker/engine/checker";
import { callableOf } from "../../checker/members/callees";
import { isAssignable } from "../../checker/relations/assignable";
import { parameterView } from "../../checker/relations/callables";
import type * as ast from "../../syntax/tree";
import { eraseVariables } from "../../types/substitute";
import {
  type FunctionType,
  isPositional,
  type Parameter,
  signaturesOf,
  takesKeyword,
  type Type,
} from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { withForwardedParameters } from "./forwarding";

export interface OpenCall {
  readonly node: ast.Call;
  /** The index of the argument at the cursor, or of the one that would follow if none is written there. */
  readonly index: number;
  /** The argument at the cursor. */
  readonly current: ast.Argument | undefined;
  readonly typeOf: (node: ast.Expression) => Type;
}

export interface Candidate {
  readonly signature: FunctionType;
  /** With the keys of `**kwargs: Unpack[T]` spelled out. */
  readonly parameters: readonly Parameter[];
  /** Those that the other arguments fill. */
  readonly filled: ReadonlySet<Parameter>;
  /** The one that a value at the cursor goes to. */
  readonly active: Parameter | undefined;
  /** How many of the other arguments have no parameter, or are of the wrong type for it. */
  readonly misfits: number;
}

/** One for each overload, and for each arm of a union that can be called. */
export function candidatesFor(checker: Checker, call: OpenCall): Candidate[] {
  const callables = armsOf(expandAliases(call.typeOf(call.node.callee))).flatMap(
    (arm) => callableOf(checker, arm) ?? [],
  );
  const signatures = callables
    .flatMap(armsOf)
    .flatMap((each) => (each.kind === "function" || each.kind === "overloaded" ? signaturesOf(each) : []));
  return [...new Set(signatures)].map((signature) =>
    candidateOf(checker, call, withForwardedParameters(checker, call, signature)),
  );
}

/** Those that the other arguments suit best. */
export function closestCandidates(candidates: readonly Candidate[]): Candidate[] {
  const fewest = Math.min(...candidates.map(({ misfits }) => misfits));
  return candidates.filter(({ misfits }) => misfits === fewest);
}

/** Whether only a keyword argument may stand at the cursor. */
export function followsKeyword({ node, index }: OpenCall): boolean {
  return node.args.slice(0, index).some(({ name, star }) => name !== undefined || star === "**");
}

export function fitsParameter(checker: Checker, type: Type, parameter: Parameter): boolean {
  return parameter.isUnpacked || isAssignable(checker, type, eraseVariables(parameter.type));
}

function candidateOf(checker: Checker, call: OpenCall, signature: FunctionType): Candidate {
  const { positional, variadic, keywordOnly, keywords } = parameterView(checker, signature);
  const parameters = [...positional, variadic, ...keywordOnly, keywords].filter((each) => each !== undefined);
  const named = (name: string) => parameters.find((each) => takesKeyword(each) && each.name === name) ?? keywords;
  const filled = new Set<Parameter>();
  let active: Parameter | undefined;
  let misfits = 0;
  let position = 0;
  const args: (ast.Argument | undefined)[] = [...call.node.args];
  if (!call.current) args.splice(call.index, 0, undefined);
  for (const argument of args) {
    const isCurrent = argument === call.current;
    let parameter: Parameter | undefined;
    if (argument?.name) parameter = named(argument.name.text);
    else if (argument?.star === "**") parameter = keywords;
    else if (argument?.star === "*") parameter = positional[position] ?? variadic;
    else if (!isCurrent || !followsKeyword(call)) parameter = positional[position++] ?? variadic;

    if (isCurrent) active = parameter;
    else if (argument?.star === "") {
      const isRepeated = parameter && filled.has(parameter) && (isPositional(parameter) || takesKeyword(parameter));
      if (
        !parameter
          ? !signature.paramSpec
          : isRepeated || !fitsParameter(checker, call.typeOf(argument.value), parameter)
      )
        misfits++;
      if (parameter) filled.add(parameter);
    }
  }
  return { signature, parameters, filled, active, misfits };
}
