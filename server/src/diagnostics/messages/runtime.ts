/** What fails when the program runs although the types fit, as `checker/rules/runtime/` finds it. */
import type { ClassInfo, Type } from "../../types/type";
import type { Culprit } from "../finding";
import { closestWords } from "../spelling";
import { code, countOf, type Declared, error, type NoData, warning } from "../wording";
import { culpritWords } from "./expressions";

interface Named {
  name: string;
}

const DEFER_ANNOTATION = "Put it in quotes, or add `from __future__ import annotations`";

function closestLine(word: string, choices: readonly string[], sentence: (closest: string) => string): string {
  const [closest] = closestWords(word, choices);
  return closest === undefined ? "" : `\n${sentence(code(closest))}`;
}

const FORMAT_MESSAGES = {
  malformedFormat: error("str-format", (d: { text: string }) =>
    d.text.startsWith("%")
      ? `${code(d.text)} is not a conversion; a percent sign is written \`%%\``
      : `This ${code(d.text)} is not part of a field; a brace is written ${code(d.text.repeat(2))}`,
  ),
  mixedFormatFields: error("str-format", (_: NoData) => "A format string cannot have both `{}` and numbered fields"),
  wrongFormatCount: error(
    "str-format",
    (d: { wanted: number; given: number }) =>
      `The format string takes ${countOf(d.wanted, "value")}, but is given ${d.given || "none"}`,
  ),
  missingFormatValue: error(
    "str-format",
    (d: Named & { given: readonly string[] }) =>
      `The format string needs a value for ${code(d.name)}${closestLine(d.name, d.given, (closest) => `It is given one for ${closest}`)}`,
  ),
  wrongFormatValue: error("str-format", (d: { format: string; culprit: Culprit }) =>
    culpritWords(d.culprit, `cannot be formatted with ${code(d.format)}`),
  ),
};

const EVALUATION_MESSAGES = {
  typeCheckingName: error(
    "name-defined",
    (d: Named & Declared) =>
      `${code(d.name)} is defined only under \`if TYPE_CHECKING\`, but this is evaluated at run time`,
  ),
  annotationTooEarly: error(
    "used-before-def",
    (d: Named) => `${code(d.name)} is not yet defined when Python evaluates this annotation\n${DEFER_ANNOTATION}`,
  ),
  annotationTooNew: error(
    "valid-type",
    (d: { what: string; version: string }) => `Evaluating ${d.what} needs Python ${d.version}\n${DEFER_ANNOTATION}`,
  ),
  oldArgumentCount: error(
    "type-arg",
    (d: Named & { wanted: number }) =>
      `Before Python 3.13, ${code(`typing.${d.name}`)} takes exactly ${countOf(d.wanted, "type argument")} at run time`,
  ),
  typingAliasCalled: error(
    "operator",
    (d: Named) => `${code(`typing.${d.name}`)} is only for annotations; call ${code(d.name.toLowerCase())}`,
  ),
  submoduleNotImported: warning(
    "attr-defined",
    (d: Named) =>
      `Nothing in the project imports ${code(d.name)}, so it may not be loaded here\nAdd ${code(`import ${d.name}`)}`,
  ),
};

const MEMBER_MESSAGES = {
  privateName: error(
    "attr-defined",
    (d: Named & { cls: ClassInfo; stored: string }) =>
      `${code(d.name)} is private to ${code(d.cls.name)}, which stores it as ${code(d.stored)}`,
  ),
  attributeNotYetSet: error("used-before-def", (d: Named) => `The attribute ${code(d.name)} has not been set yet`),
  methodHidden: error(
    "method-assign",
    (d: Named & Declared & { type: Type }) =>
      `This hides the method ${code(d.name)} behind a value of type ${code(d.type)}`,
  ),
  unknownPatternKeyword: error(
    "attr-defined",
    (d: Named & { cls: ClassInfo; names: readonly string[] }) =>
      `${code(d.cls.name)} has no attribute ${code(d.name)}, so this pattern never matches${closestLine(d.name, d.names, (closest) => `Did you mean ${closest}?`)}`,
  ),
  uncalledCondition: warning(
    "truthy-function",
    (d: Named) => `${code(d.name)} is a function, which is always true; to test its result, call it`,
  ),
  hashWithdrawn: error("misc", (d: { cls: ClassInfo; culprit: Culprit }) =>
    culpritWords(d.culprit, `cannot be hashed, because ${code(d.cls.name)} defines \`__eq__\` and no \`__hash__\``),
  ),
};

const SPECIAL_METHOD_MESSAGES = {
  wrongExitParameters: error(
    "call-arg",
    (d: Named & { type: Type }) =>
      `The ${code(d.name)} of ${code(d.type)} must take three arguments: the exception's class, the exception and the traceback`,
  ),
  notImplementedRaised: error(
    "misc",
    (_: NoData) => "`NotImplemented` is a value for operators to return; the exception is `NotImplementedError`",
  ),
  newWithoutResult: error("misc", (_: NoData) => "`__new__` returns nothing, so calling the class gives `None`"),
  wrongSpecialResult: error(
    "return-value",
    (d: Named & { type: Type; target: Type }) =>
      `${code(d.name)} must return ${code(d.target)}, but returns ${code(d.type)}`,
  ),
  emptyBody: warning(
    "empty-body",
    (d: Named & { target: Type }) =>
      `${code(d.name)} is declared to return ${code(d.target)}, but its empty body returns \`None\``,
  ),
  argumentsForObject: error(
    "call-arg",
    (d: { cls: ClassInfo }) => `${code(d.cls.name)} has no base, and \`object.__init__\` takes no arguments`,
  ),
  notAMetaclass: error(
    "metaclass",
    (d: { type: Type }) =>
      `${code(d.type)} cannot be a metaclass, which is called with a name, the bases and a namespace`,
  ),
};

export const RUNTIME_MESSAGES = {
  ...FORMAT_MESSAGES,
  ...EVALUATION_MESSAGES,
  ...MEMBER_MESSAGES,
  ...SPECIAL_METHOD_MESSAGES,
};
