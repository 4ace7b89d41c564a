/** What can be called, with what result, and which parameter each argument goes to. */
import { typedArgument } from "../../checker/calls/arguments";
import { bindArguments } from "../../checker/calls/bind-arguments";
import { callWithTypes } from "../../checker/calls/call";
import type { Checker } from "../../checker/engine/checker";
import { callableOf } from "../../checker/members/callees";
import { parameterView } from "../../checker/relations/callables";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { type FunctionType, type Parameter, signaturesOf, type Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";

export { knownCallee } from "../../checker/calls/special-calls";
export { callableOf } from "../../checker/members/callees";

/** Each overload of each arm that can be called, with `self` bound. */
export function signaturesOfCallee(checker: Checker, callee: Type): FunctionType[] {
  const signatures = armsOf(expandAliases(callee))
    .flatMap((arm) => callableOf(checker, arm) ?? [])
    .flatMap(armsOf)
    .flatMap((each) => (each.kind === "function" || each.kind === "overloaded" ? signaturesOf(each) : []));
  return [...new Set(signatures)];
}

/** Absent when the call would fail. */
export function resultOfCall(checker: Checker, callee: Type, args: readonly Type[]): Type | undefined {
  return callWithTypes(checker, callee, args)?.type;
}

/** With the keys of `**kwargs: Unpack[T]` spelled out. */
export function spelledOutParameters(checker: Checker, signature: FunctionType): Parameter[] {
  const { positional, variadic, keywordOnly, keywords } = parameterView(checker, signature);
  return [...positional, variadic, ...keywordOnly, keywords].filter((each) => each !== undefined);
}

/**
 * The parameter that each argument is meant for, in a call that may be wrong or unfinished. So a keyword finds its
 * parameter even if another argument has filled it, and `*values` stands for the first parameter that it would fill.
 */
export function parametersOfArguments(
  checker: Checker,
  signature: FunctionType,
  args: readonly ast.Argument[],
): Map<ast.Argument, Parameter> {
  const parameters = new Map<ast.Argument, Parameter>();
  const bind = (group: readonly ast.Argument[]): void => {
    const given = group.map((syntax) => ({ ...typedArgument(UNKNOWN, syntax), syntax, name: syntax.name?.text }));
    const { pairings, rest, packedParameter } = bindArguments(checker, signature, given);
    for (const { argument, parameter } of pairings) if (argument.syntax) parameters.set(argument.syntax, parameter);
    for (const { syntax, name } of rest)
      if (syntax && !name && packedParameter) parameters.set(syntax, packedParameter);
  };
  bind(args.filter(({ name, star }) => !name && star !== "**"));
  const { keywords } = parameterView(checker, signature);
  for (const argument of args) {
    if (argument.name) bind([argument]);
    else if (argument.star === "**" && keywords) parameters.set(argument, keywords);
  }
  return parameters;
}
