/** Calls that pass their later arguments on to a callable given earlier, as `executor.submit(work, …)` does. */
import { knownCallee } from "../../checker/calls/special-calls";
import type { Checker } from "../../checker/engine/checker";
import { callableOf } from "../../checker/members/callees";
import { changeFunction, classOf } from "../../types/create";
import { type FunctionType, isPositional, type Parameter, takesKeyword, type Type } from "../../types/type";
import type { OpenCall } from "./open-call";

/** The signature with the other callable's parameters in place of those that stand for them. */
export function withForwardedParameters(checker: Checker, call: OpenCall, signature: FunctionType): FunctionType {
  const forwarded = forwardedParameters(checker, call, signature);
  if (!forwarded) return signature;
  const own = signature.parameters.filter(isPositional);
  return changeFunction(signature, { parameters: [...own, ...forwarded], paramSpec: undefined, isGradual: false });
}

function forwardedParameters(
  checker: Checker,
  call: OpenCall,
  { parameters, paramSpec }: FunctionType,
): readonly Parameter[] | undefined {
  const argumentAt = (index: number): Type | undefined => {
    const argument = index < call.index ? call.node.args[index] : undefined;
    return argument && !argument.name && !argument.star ? call.typeOf(argument.value) : undefined;
  };
  const parametersOf = (type: Type | undefined): readonly Parameter[] | undefined => {
    const callable = type && callableOf(checker, type);
    return callable?.kind === "function" && !callable.isGradual && !callable.paramSpec
      ? callable.parameters
      : undefined;
  };
  const known = knownCallee(call.typeOf(call.node.callee));
  if (known === "functools.partial") return parametersOf(argumentAt(0));
  if (known === "dataclasses.replace") {
    const original = argumentAt(0);
    const fields = original?.kind === "instance" ? parametersOf(classOf(original)) : undefined;
    return fields?.filter(takesKeyword).map((field) => ({ ...field, mode: "keywordOnly", hasDefault: true }));
  }
  const index = parameters.findIndex(
    ({ type }) => paramSpec && type.kind === "function" && type.paramSpec === paramSpec,
  );
  const wanted = parameters[index]?.type;
  return wanted?.kind === "function" ? parametersOf(argumentAt(index))?.slice(wanted.parameters.length) : undefined;
}
