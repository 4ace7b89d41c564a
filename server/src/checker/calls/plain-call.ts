/** The short way through the commonest call: nothing to solve, nothing unpacked, and nothing wrong. */
import { type FunctionType, hasVariables, isPositional, takesKeyword } from "../../types/type";
import type { Body } from "../engine/body";
import { isAssignable } from "../relations/assignable";
import type { Argument } from "./arguments";
import { attempt } from "./attempts";

/** False says only that `matchSignature` has to look. */
export function isPlainlyAccepted(body: Body, signature: FunctionType, args: readonly Argument[]): boolean {
  const { parameters } = signature;
  if (body.trace || signature.typeParameters.length > 0 || signature.paramSpec || parameters.length > 30) return false;
  let filled = 0;
  let next = 0;
  for (const argument of args) {
    const { name, expression } = argument;
    const at = name === undefined ? next++ : parameters.findIndex((each) => each.name === name);
    const parameter = parameters[at];
    if (!parameter || argument.star || filled & (1 << at)) return false;
    if (name === undefined ? !isPositional(parameter) : !takesKeyword(parameter)) return false;
    filled |= 1 << at;
    let { type } = argument;
    if (!type && expression && !hasVariables(parameter.type)) {
      const tried = attempt(body, expression, (argument.context = parameter.type));
      if (!tried.isRefused) type = tried.type;
    }
    if (!type || !isAssignable(body.checker, type, parameter.type)) return false;
  }
  return parameters.every(
    ({ hasDefault, mode, isUnpacked }, i) =>
      hasDefault || filled & (1 << i) || (!isUnpacked && (mode === "variadic" || mode === "keywords")),
  );
}
