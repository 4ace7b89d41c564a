/** Calls whose meaning no signature can give. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { classOf, instanceOf, LITERAL_STRING, NONE, typeFormOf, UNKNOWN } from "../../types/create";
import { withoutDetails } from "../../types/details";
import { isSameType } from "../../types/same";
import { type InstanceType, isDynamic, isGradual, type Type } from "../../types/type";
import { mapArms } from "../../types/union";
import { recordFrom } from "../containers/records";
import { contextIn, typeOfAnnotation } from "../declarations/annotations";
import { keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { classFromCall, classObject, defaultInstance } from "../declarations/classes";
import { isSpecial, meaningOf } from "../declarations/meanings";
import { nameIn } from "../declarations/written-names";
import { type Body, report } from "../engine/body";
import { wantedArguments } from "../expressions/displays";
import { infer, peek } from "../expressions/infer";
import { localTypes } from "../expressions/names";
import { classFactoryFor } from "../libraries/registry";
import { narrowFiltered } from "../narrowing/narrow-call";
import { isAssignable, isEquivalent } from "../relations/assignable";
import { runtimeInstance } from "../relations/runtime-class";
import { runRules } from "../rules/registry";
import { attempt, needsContext } from "./attempts";
import { inferCallTo } from "./call";

/** `reveal_type` and `reveal_locals`, where nothing binds those names. */
export function inferDirective(body: Body, node: ast.Call): Type | undefined {
  const { callee } = node;
  if (callee.kind !== "Name" || !callee.text.startsWith("reveal_") || lookupName(body.scope, callee.text))
    return undefined;
  if (callee.text === "reveal_type") return revealType(body, node);
  if (callee.text !== "reveal_locals") return undefined;
  report(body, "revealedLocals", node, { locals: localTypes(body) });
  return NONE;
}

/** The name of the standard function or class that the callee is. */
export function knownCallee(callee: Type): string {
  if (callee.kind === "function") return callee.definition?.known ?? "";
  if (callee.kind === "overloaded") return callee.overloads[0]?.definition?.known ?? "";
  if (callee.kind !== "class" || callee.form !== "bare") return "";
  return callee.instance.kind === "instance" ? callee.instance.cls.known : "";
}

export function inferSpecialCall(body: Body, node: ast.Call, callee: Type): Type | undefined {
  const known = callee.kind === "typeForm" ? specialFormName(body, node.callee) : knownCallee(callee);
  if (!known) return undefined;
  const [first, second] = node.args;
  const isPlain = node.args.every((argument) => !argument.star && !argument.name);
  switch (known) {
    case "typing.reveal_type":
      return revealType(body, node);
    case "typing.assert_type":
      return isPlain && first && second && node.args.length === 2
        ? assertType(body, first.value, second.value)
        : undefined;
    case "typing.cast":
      return cast(body, node);
    case "typing.TypeForm":
      return isPlain && first && !second
        ? typeFormOf(typeOfAnnotation({ ...contextIn(body), isDeferred: true }, first.value))
        : undefined;
    case "typing.TypeVar":
      return declarationInStub(body, node, callee);
    case "typing.ParamSpec":
    case "typing.TypeVarTuple":
      return backportedDeclaration(body, node, callee) ?? declarationInStub(body, node, callee);
    case "type":
      return isPlain && first && !second ? classOfValue(body, infer(body, first.value)) : undefined;
    default:
      return classFactoryFor(known) ? madeClass(body, node, known) : undefined;
  }
}

function specialFormName({ checker, scope }: Body, callee: ast.Expression): string {
  const meaning = meaningOf(checker, scope, callee);
  return isSpecial(meaning, "TypeForm") ? "typing.TypeForm" : isSpecial(meaning, "TypedDict") ? "typing.TypedDict" : "";
}

function revealType(body: Body, node: ast.Call): Type {
  const types = node.args.map(({ value }) => infer(body, value));
  const [first, extra] = node.args;
  if (!first) report(body, "missingArguments", node, { callee: "reveal_type", names: ["obj"], declared: undefined });
  else if (extra) report(body, "tooManyArguments", extra, { callee: "reveal_type", most: 1, declared: undefined });
  else report(body, "revealedType", first.value, { type: types[0] ?? UNKNOWN });
  return types[0] ?? UNKNOWN;
}

function assertType(body: Body, value: ast.Expression, annotation: ast.Expression): Type {
  const { checker } = body;
  const actual = infer(body, value);
  if (!body.findings) return actual;
  const asserted = typeOfAnnotation(contextIn(body), annotation);
  const holds =
    isSameType(actual.kind === "instance" ? withoutDetails(actual) : actual, asserted) ||
    (!isGradual(actual) && !isGradual(asserted) && isEquivalent(checker, actual, asserted));
  if (!holds && body.flow.reach === "reachable") report(body, "assertTypeFailed", value, { actual, asserted });
  return actual;
}

function cast(body: Body, node: ast.Call): Type | undefined {
  const [first, second] = positionalArguments(node.args);
  const annotation = first ?? keywordArgument(node.args, "typ");
  const value = second ?? keywordArgument(node.args, "val");
  if (!annotation || !value || node.args.length !== 2) return undefined;
  const type = typeOfAnnotation(contextIn(body), annotation);
  if (body.findings) runRules(body, "cast", node, value, { from: infer(body, value), to: type });
  return type;
}

/** A stub is never run, so it may declare a type variable with arguments that only later versions take. */
function declarationInStub(body: Body, node: ast.Call, callee: Type): Type | undefined {
  const isNewer = ({ name }: ast.Argument): boolean => name?.text === "default" || name?.text === "infer_variance";
  if (!body.file.isStub || !node.args.some(isNewer)) return undefined;
  return inferCallTo(body, { ...node, args: node.args.filter((argument) => !isNewer(argument)) }, callee, undefined);
}

/** `typing_extensions` takes the variance arguments on every version. Its stub lacks some, or points to `typing`. */
function backportedDeclaration(body: Body, node: ast.Call, callee: Type): Type | undefined {
  if (callee.kind !== "class" || callee.instance.kind !== "instance") return undefined;
  const isBackport =
    body.checker.fileOf(callee.instance.cls.outerScope).moduleName === "typing_extensions" ||
    nameIn(body.checker, body.scope, node.callee, "typing_extensions") !== undefined;
  if (!isBackport) return undefined;
  const isVariance = ({ name }: ast.Argument): boolean =>
    ["covariant", "contravariant", "infer_variance"].includes(name?.text ?? "");
  if (!node.args.some(isVariance)) return undefined;
  for (const { value } of node.args.filter(isVariance)) infer(body, value);
  return inferCallTo(body, { ...node, args: node.args.filter((argument) => !isVariance(argument)) }, callee, undefined);
}

/** Where the result that a stub declares says less, or more, than is of use. */
export function refinedResult(
  body: Body,
  node: ast.Call,
  callee: Type,
  result: InstanceType,
  expected: Type | undefined,
): Type {
  const { known } = result.cls;
  if (
    known === "dict" &&
    knownCallee(callee) === "dict" &&
    wantedArguments(body.checker, result.cls, expected).length === 0
  )
    return (
      recordFrom(
        body.checker,
        node.args.map(({ name, value }) => [name?.text, name ? typeOfArgument(body, value) : UNKNOWN]),
      ) ?? result
    );
  if (known === "filter") return narrowFiltered(body, node, result);
  if (known === "type") return classOf(UNKNOWN);
  // A list is there to be added to, and what is added is seldom literal.
  const isPlain = known === "list" && result.args[0] === LITERAL_STRING && node.callee.kind === "Attribute";
  const plain = isPlain ? instanceOf(result.cls, [body.checker.standard.str]) : result;
  return isPlain && expected && !isAssignable(body.checker, plain, expected) ? result : plain;
}

/** Finds the attempt that matching the call has made, as looking again at each level of a nest would be exponential. */
function typeOfArgument(body: Body, value: ast.Expression): Type {
  return needsContext(value) ? attempt(body, value, undefined).type : peek(body, value);
}

/** What `type(value)` gives. */
export function classOfValue({ checker }: Pick<Body, "checker">, type: Type): Type {
  return mapArms(type, (arm) => {
    if (isDynamic(arm) || ["instance", "variable", "tuple", "none", "intersection"].includes(arm.kind))
      return classOf(checker.standard.widen(arm));
    return classOf(runtimeInstance(checker, arm) ?? UNKNOWN);
  });
}

function madeClass(body: Body, node: ast.Call, callee: string): Type | undefined {
  const { checker, scope } = body;
  const factory = classFactoryFor(callee);
  if (!factory?.accepts(node)) return undefined;
  const cls = classFromCall(checker, scope, node);
  if (body.findings) factory.check?.(body, node, cls);
  if (!cls) return classOf(UNKNOWN);
  return factory.makesInstance ? defaultInstance(checker, cls) : classObject(checker, cls);
}
