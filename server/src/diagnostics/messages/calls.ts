import type * as ast from "../../syntax/tree";
import { printBriefly, printWidened } from "../../types/print";
import type { ClassInfo, FunctionType, Parameter, Type, TypeVariable } from "../../types/type";
import type { Culprit, Location, Mismatch } from "../finding";
import { code, countOf, type Declared, error, listOf, mismatchSentence, mismatchWords } from "../wording";

interface Call {
  callee: string;
}

function missingWords({ callee, names }: Call & Declared & { names: readonly string[] }): string {
  if (names.includes("")) return `${code(callee)} needs ${countOf(names.length, "more argument")}`;
  return `${code(callee)} needs ${names.length === 1 ? "an argument" : "arguments"} for ${listOf(names)}`;
}

interface NoOverload extends Call, Declared {
  args: readonly { name: string | undefined; type: Type }[];
  closest: FunctionType;
  /** The argument to blame, unless no overload takes this many, or these keywords. */
  mismatch: Mismatch | undefined;
  parameter: string;
  isRefusedByAll: boolean;
}

function noOverloadWords({ callee, args, closest, mismatch, parameter, isRefusedByAll }: NoOverload): string {
  if (!mismatch) {
    const given = args.map(({ name, type }) => (name === undefined ? printWidened(type) : `${name}=…`));
    const names = closest.parameters
      .filter(({ hasDefault, mode }) => !hasDefault && mode !== "variadic" && mode !== "keywords")
      .flatMap(({ name }) => name || []);
    const needs = names.length > 0 ? `\nThe closest needs ${listOf(names)}` : "";
    return `No overload of ${code(callee)} accepts ${code(`(${given.join(", ")})`)}${needs}`;
  }
  const { given } = mismatchWords(mismatch);
  const subject = `No overload of ${code(callee)} takes ${given} ${parameter ? `for ${code(parameter)}` : "here"}`;
  const wanted = code(printBriefly(mismatch.target));
  return isRefusedByAll
    ? `${subject}\nIt takes ${wanted}`
    : `${subject} with these other arguments\nThe closest takes ${wanted}`;
}

export const CALL_MESSAGES = {
  missingArguments: error("call-arg", missingWords),
  tooManyArguments: error(
    "call-arg",
    (d: Call & Declared & { most: number }) =>
      `${code(d.callee)} takes ${d.most > 0 ? "at most " : ""}${countOf(d.most, "positional argument")}`,
  ),
  wrongCallbackResult: error("arg-type", (d: Call & Declared & Mismatch & { parameter: Parameter }) =>
    mismatchSentence(
      d,
      (given, wanted) =>
        `${code(d.callee)} needs ${d.parameter.name ? code(d.parameter.name) : "this function"} to return ${wanted}, but this is ${given}`,
    ),
  ),
  repeatedArgument: error(
    "call-arg",
    (d: Call & { name: string }) => `${code(d.callee)} has already been given ${code(d.name)}`,
  ),
  positionalOnlyArgument: error(
    "call-arg",
    (d: Call & Declared & { name: string }) => `${code(d.callee)} takes ${code(d.name)} only by position`,
  ),
  unknownKeyword: error(
    "call-arg",
    (d: Call & Declared & { name: string; syntax: ast.Argument | undefined; candidates: readonly Parameter[] }) =>
      `${code(d.callee)} has no parameter ${code(d.name)}`,
  ),
  missingParamSpecArguments: error(
    "call-arg",
    ({
      callee,
      variable: {
        declaration: { name },
      },
    }: Call & { variable: TypeVariable }) =>
      `${code(callee)} must be given its own positional arguments, then ${code(`*args: ${name}.args`)} and ${code(`**kwargs: ${name}.kwargs`)}`,
  ),
  wrongArgument: error(
    "arg-type",
    (d: Call & Declared & Mismatch & { parameter: Parameter; signature: FunctionType }) =>
      mismatchSentence(
        d,
        (given, wanted) =>
          `${code(d.callee)} takes ${wanted}${d.parameter.name && ` for ${code(d.parameter.name)}`}, but this is ${given}`,
      ),
  ),
  failsInCallee: error(
    "arg-type",
    (
      d: Call & {
        parameter: string;
        faulty: Type;
        culprit: Culprit | undefined;
        reason: string;
        path: readonly Location[];
        isCertain: boolean;
      },
    ) => {
      const isPartly = d.culprit !== undefined && d.culprit.type !== d.faulty;
      const sentence = `${code(d.callee)} fails when ${code(d.parameter)} is ${code(d.faulty)}`;
      return `${sentence}${isPartly ? ", which this may be" : ""}\n${d.reason}`;
    },
  ),
  noMatchingOverload: error("call-overload", noOverloadWords),
  notCallable: error("operator", (d: { type: Type; faulty: Type; culprit: Culprit | undefined }) =>
    d.faulty === d.type ? `${code(d.type)} cannot be called` : `This may be ${code(d.faulty)}, which cannot be called`,
  ),
  noConstructorForArguments: error(
    "call-arg",
    (d: { type: Type }) => `The constructor of ${code(d.type)} does not allow these type arguments`,
  ),
  abstractInstantiated: error(
    "abstract",
    (d: { cls: ClassInfo; members: readonly string[] }) =>
      `${code(d.cls.name)} cannot be instantiated, because it does not implement ${listOf(d.members)}`,
  ),
  protocolInstantiated: error(
    "abstract",
    (d: { cls: ClassInfo }) => `${code(d.cls.name)} is a protocol, and cannot be instantiated`,
  ),
  abstractSuperCall: error(
    "safe-super",
    (d: { name: string; cls: ClassInfo }) => `${code(d.cls.name)} declares ${code(d.name)} but does not implement it`,
  ),
  testedCoroutine: error(
    "unused-coroutine",
    (_: { node: ast.Call }) => "This is a coroutine that has not been awaited, so it is always true",
  ),
  unusedCoroutine: error(
    "unused-coroutine",
    (_: { node: ast.Call }) => "This coroutine never runs, because it is not awaited",
  ),
};
