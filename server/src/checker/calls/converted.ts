/** A call that its annotations refuse may still work, where a library is known to convert what it is given. */
import { UNKNOWN } from "../../types/create";
import { isSameType } from "../../types/same";
import { type FunctionType, signaturesOf, type Type } from "../../types/type";
import type { Body } from "../engine/body";
import { hooks } from "../libraries/registry";
import type { Argument } from "./arguments";
import type { CallResult } from "./call";
import { matchSignature, type Outcome, type WrongArgument } from "./match-signature";

/** Asked only once no signature has matched, so that a conversion never changes which overload a call means. */
export function matchByConversion(
  body: Body,
  signatures: readonly FunctionType[],
  args: readonly Argument[],
): Outcome | undefined {
  const { checker } = body;
  const scope = signatures[0]?.definition?.binding.scope;
  const converters = scope ? hooks().argumentConverter.flatMap((hook) => hook(checker, scope) ?? []) : [];
  if (converters.length === 0) return undefined;
  const converts = (wrong: WrongArgument): boolean => converters.some((converter) => converter(wrong));
  const [first, ...others] = signatures
    .map((signature) => matchSignature(body, signature, args, { expected: undefined, isTrial: false }))
    .filter(({ faults, wrong }) => faults.length === 0 && wrong.every(converts));
  if (!first) return undefined;
  // Overloads that convert to the same types differ in other arguments, and then the first is meant, as usual.
  const convertsAlike = ({ wrong }: Outcome): boolean =>
    first.wrong.every(({ argument, wanted }) =>
      wrong.some((each) => each.argument === argument && isSameType(each.wanted, wanted)),
    );
  const isAgreed = (): boolean =>
    others.every((other) => convertsAlike(other) || isSameType(other.returns(), first.returns()));
  return { ...first, wrong: [], returns: () => (isAgreed() ? first.returns() : UNKNOWN) };
}

/** The result of a method that refuses these arguments as they are, if it converts them. */
export function convertedResult(body: Body, method: Type, args: readonly Argument[]): CallResult | undefined {
  const isCallable = method.kind === "function" || method.kind === "overloaded";
  const outcome = isCallable ? matchByConversion(body, signaturesOf(method), args) : undefined;
  return outcome && { type: outcome.returns(), signature: outcome.signature };
}
