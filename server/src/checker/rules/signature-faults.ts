/**
 * Whether one `def` can take the calls of another, and if not, why. It is laxer than assignability between callables,
 * since overrides and implementations are written with their callers in mind: what a `*args` or `**kwargs` might carry
 * is not held against them.
 */
import type { SignatureFault } from "../../diagnostics/messages/rules";
import { type FunctionType, isDynamic, type Parameter, type Type } from "../../types/type";
import type { Checker } from "../engine/checker";
import { type ParameterView, parameterView } from "../relations/callables";

export interface Comparison {
  /** Whether a parameter of the second type takes an argument of the first. */
  readonly accepts: (argument: Type, parameter: Type) => boolean;
  /** Whether callers may pass by name what can also be passed by position. */
  readonly comparesNames: boolean;
  /** Whether what is optional must stay so, and stay there. Otherwise it is enough that what every call passes is taken somehow. */
  readonly comparesOptional: boolean;
}

export function parameterFault(
  checker: Checker,
  source: FunctionType,
  target: FunctionType,
  { accepts, comparesNames, comparesOptional }: Comparison,
): SignatureFault | undefined {
  const given = parameterView(checker, source);
  const wanted = parameterView(checker, target);
  const unfilled = new Set([...given.positional, ...given.keywordOnly]);
  const takesRest = source.paramSpec !== undefined;
  const pairFault = (parameter: Parameter | undefined, argument: Parameter): SignatureFault | undefined => {
    if (argument.hasDefault && !comparesOptional) return void (parameter && unfilled.delete(parameter));
    if (!parameter) return takesRest ? undefined : { kind: "missing", name: writtenName(argument) };
    if (!parameter.isUnpacked && !argument.isUnpacked && !accepts(argument.type, parameter.type))
      return { kind: "parameter", name: writtenName(parameter), given: parameter.type, wanted: argument.type };
    const isRequired = unfilled.delete(parameter) && !parameter.hasDefault;
    return isRequired && argument.hasDefault ? { kind: "required", name: parameter.name } : undefined;
  };

  for (const [i, argument] of wanted.positional.entries()) {
    const parameter = given.positional[i] ?? given.variadic ?? (comparesOptional ? undefined : given.keywords);
    const byName = parameter ? undefined : given.keywordOnly.find(({ name }) => name === argument.name);
    if (byName && (comparesOptional || !argument.hasDefault)) return { kind: "keywordOnly", name: argument.name };
    const fault =
      (comparesNames && parameter ? nameFault(given, parameter, argument) : undefined) ??
      pairFault(parameter ?? byName, argument);
    if (fault) return fault;
  }
  for (const argument of wanted.keywordOnly) {
    const named = [...unfilled].find(({ name, mode }) => name === argument.name && mode !== "positionalOnly");
    const fault = pairFault(named ?? given.keywords, argument);
    if (fault) return fault;
  }
  if (target.isGradual || target.paramSpec) return undefined;
  for (const parameter of unfilled) {
    const isCarried =
      (parameter.mode !== "keywordOnly" && wanted.variadic !== undefined) ||
      (parameter.mode !== "positionalOnly" && wanted.keywords !== undefined);
    if (!parameter.hasDefault && !isCarried) return { kind: "required", name: parameter.name };
  }
  if (!comparesOptional) return undefined;
  return (
    (wanted.variadic && pairFault(given.variadic, wanted.variadic)) ??
    (wanted.keywords && pairFault(given.keywords, wanted.keywords))
  );
}

function nameFault(given: ParameterView, parameter: Parameter, argument: Parameter): SignatureFault | undefined {
  const { name } = argument;
  if (argument.mode !== "standard" || name.startsWith("_") || parameter.name.startsWith("_")) return undefined;
  if (parameter.mode === "positionalOnly") return given.keywords ? undefined : { kind: "positionalOnly", name };
  return parameter.mode === "standard" && parameter.name !== name
    ? { kind: "renamed", name, to: parameter.name }
    : undefined;
}

function writtenName({ mode, name }: Parameter): string {
  return mode === "variadic" ? `*${name}` : mode === "keywords" ? `**${name}` : name;
}

/** What the signature is written to return. An inferred type is no promise, and costs a pass over the body. */
export function writtenResult({ returns }: FunctionType): Type | undefined {
  return typeof returns === "function" || isDynamic(returns) ? undefined : returns;
}
