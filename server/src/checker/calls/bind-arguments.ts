/** Pairs arguments with parameters, by position and name alone. */
import { repeatedTuple, tupleOf, UNKNOWN } from "../../types/create";
import type { FunctionType, Parameter, TupleType } from "../../types/type";
import type { Checker } from "../engine/checker";
import { parameterView } from "../relations/callables";
import type { Argument } from "./arguments";

export interface Pairing {
  readonly argument: Argument;
  readonly parameter: Parameter;
}

export type BindingFault =
  | { readonly kind: "tooMany"; readonly argument: Argument; readonly most: number }
  | { readonly kind: "unknownKeyword" | "repeated" | "positionalOnly"; readonly argument: Argument }
  | { readonly kind: "missing"; readonly parameters: readonly Parameter[] };

export interface BoundArguments {
  readonly pairings: readonly Pairing[];
  /** The arguments that go to `*args: *Ts` together, or on to the callable that a `ParamSpec` stands for. */
  readonly rest: readonly Argument[];
  readonly packedParameter: Parameter | undefined;
  readonly faults: readonly BindingFault[];
}

export function bindArguments(checker: Checker, signature: FunctionType, args: readonly Argument[]): BoundArguments {
  const { positional, variadic, keywordOnly, keywords } = parameterView(checker, signature);
  const pairings: Pairing[] = [];
  const rest: Argument[] = [];
  const faults: BindingFault[] = [];
  const filled: Parameter[] = [];
  const packedParameter = variadic?.isUnpacked ? variadic : undefined;
  const pair = (argument: Argument, parameter: Parameter): void => {
    pairings.push({ argument, parameter });
    filled.push(parameter);
  };

  let next = 0;
  let isLengthOpen = false;
  for (const argument of args) {
    if (argument.name !== undefined || argument.star === "**") continue;
    const parameter = positional[next];
    if (argument.star === "*" && argument.packed?.kind === "paramSpecPart" && signature.paramSpec) {
      isLengthOpen = true;
      rest.push(argument);
      continue;
    }
    if (argument.star === "*") {
      isLengthOpen = true;
      for (const open of positional.slice(next)) {
        if (args.some(({ name }) => name === open.name && open.mode === "standard")) break;
        // How many values there are is unknown, so only a parameter that must take one of them can be held against it.
        const isLast = args.every(
          (other) =>
            other === argument ||
            other.name !== undefined ||
            other.star === "**" ||
            args.indexOf(other) < args.indexOf(argument),
        );
        if (!open.hasDefault && isLast && !args.some(({ star }) => star === "**")) pair(argument, open);
        else if (!open.hasDefault) filled.push(open);
        next++;
      }
      if (packedParameter || signature.paramSpec) rest.push(argument);
      else if (variadic) pair(argument, variadic);
    } else if (parameter && argument.star === "" && !isLengthOpen) {
      pair(argument, parameter);
      next++;
    } else if (packedParameter || signature.paramSpec) rest.push(argument);
    else if (variadic) pair(argument, variadic);
    else if (!isLengthOpen && !faults.some(({ kind }) => kind === "tooMany"))
      faults.push({ kind: "tooMany", argument, most: positional.length });
  }

  for (const argument of args) {
    const { name } = argument;
    if (name === undefined) continue;
    const parameter =
      positional.find((candidate) => candidate.name === name && candidate.mode === "standard") ??
      keywordOnly.find((candidate) => candidate.name === name);
    if (parameter && filled.includes(parameter)) {
      const isCertain =
        !argument.isOptional && !pairings.some((each) => each.parameter === parameter && each.argument.isOptional);
      if (isCertain) faults.push({ kind: "repeated", argument });
    } else if (parameter) pair(argument, parameter);
    else if (keywords) pair(argument, keywords);
    else if (signature.paramSpec) rest.push(argument);
    else if (!argument.isOptional)
      faults.push({
        kind: positional.some((candidate) => candidate.name === name) ? "positionalOnly" : "unknownKeyword",
        argument,
      });
  }

  const missing: Parameter[] = [];
  for (const parameter of positional) if (!parameter.hasDefault && !filled.includes(parameter)) missing.push(parameter);
  for (const parameter of keywordOnly)
    if (!parameter.hasDefault && !filled.includes(parameter)) missing.push(parameter);
  let unfilled = missing;
  for (const argument of args) {
    if (argument.star !== "**") continue;
    if (signature.paramSpec) rest.push(argument);
    if (signature.paramSpec && argument.packed) continue;
    for (const parameter of unfilled) if (parameter.mode !== "positionalOnly") pair(argument, parameter);
    // With parameters left that the mapping may be meant for, it need not be meant for `**kwargs`.
    const isAllTaken = [...positional, ...keywordOnly].every(
      (parameter) => parameter.mode === "positionalOnly" || filled.includes(parameter),
    );
    if (keywords && isAllTaken) pair(argument, keywords);
    unfilled = unfilled.filter(({ mode }) => mode === "positionalOnly");
  }
  // A misspelt or misplaced keyword is one mistake, not also a missing argument.
  if (unfilled.length > 0 && faults.length === 0) faults.push({ kind: "missing", parameters: unfilled });
  return { pairings, rest, packedParameter, faults };
}

/** The arguments of `*args: *Ts` as pieces of one tuple. */
export function packedPiece(argument: Argument, type = argument.type ?? UNKNOWN): TupleType {
  if (argument.star !== "*") return tupleOf([type]);
  return argument.packed?.kind === "variable" ? tupleOf([argument.packed], 0) : repeatedTuple(type);
}
