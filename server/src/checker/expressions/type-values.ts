/** The values of expressions that spell types, such as `list[int]` and `int | None`. */
import type { Finding } from "../../diagnostics/finding";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { ANY, classOf, dynamicArgument, gradualParameters, signatureOf, typeFormOf, UNKNOWN } from "../../types/create";
import { substitute } from "../../types/substitute";
import type { AliasInfo, Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { aliasParameters, applyAlias } from "../declarations/aliases";
import { annotationContext, contextIn, typeOfAnnotation } from "../declarations/annotations";
import { isSpecial, meaningOf, type SpecialForm } from "../declarations/meanings";
import { defaultArguments } from "../declarations/type-variables";
import { type Body, createBody, withOutput } from "../engine/body";
import type { Checker } from "../engine/checker";

function specialFormInstance({ standard }: Checker): Type {
  return standard.instance("typing._SpecialForm");
}

export function specialFormValue(checker: Checker, form: SpecialForm): Type {
  if (form === "Any") return classOf(ANY, "bare");
  if (form === "Generic" || form === "Protocol") return classOf(UNKNOWN);
  // `collections.abc.Callable` is a class at run time, although the stubs take it from `typing`.
  return form === "Callable"
    ? typeFormOf(signatureOf(gradualParameters(UNKNOWN), UNKNOWN, { isGradual: true }), checker.standard.plain("type"))
    : typeFormOf(UNKNOWN, specialFormInstance(checker));
}

/** The value of an expression that has been read as this type. */
function valueSpelling(checker: Checker, scope: Scope, node: ast.Expression, type: Type): Type {
  const head = node.kind === "Subscript" ? node.value : node;
  const meaning = meaningOf(checker, scope, head);
  if (type.kind === "unknown" && meaning.kind !== "special") return type;
  const isAnnotated =
    isSpecial(meaning, "Annotated") ||
    (meaning.kind === "alias" && meaning.alias.syntax !== "implicit" && meaning.alias.syntax !== "explicit");
  if ((type.kind === "instance" || type.kind === "tuple") && !isAnnotated && node.kind !== "String")
    return classOf(type, node.kind === "Subscript" || meaning.kind !== "class" ? "applied" : "bare");
  if (type.kind === "class") return typeFormOf(type, specialFormInstance(checker));
  // `Union[A, B]` does all that `A | B` does, on every version that has both.
  return node.kind === "Binary" || (type.kind === "union" && !armsOf(type).some((arm) => arm.kind === "literal"))
    ? unionValue(checker, type)
    : typeFormOf(type, specialFormInstance(checker));
}

export function unionValue(checker: Checker, denoted: Type): Type {
  return typeFormOf(
    denoted,
    checker.standard.find("types.UnionType")
      ? checker.standard.instance("types.UnionType")
      : specialFormInstance(checker),
  );
}

export function aliasValue(checker: Checker, alias: AliasInfo): Type {
  const type = applyAlias(checker, alias, defaultArguments(aliasParameters(checker, alias)));
  if (alias.syntax === "statement" || alias.syntax === "call")
    return typeFormOf(type, checker.standard.instance("typing_extensions.TypeAliasType"));
  return valueSpelling(checker, alias.scope, alias.valueNode, type);
}

/** `isCalled`: the type is about to be instantiated, so every type variable in it must stand for something. */
export function subscriptValue(body: Body, node: ast.Subscript, isCalled: boolean): Type {
  const type = typeOfAnnotation({ ...contextIn(body), isValue: true, owner: isCalled ? undefined : node }, node);
  return valueSpelling(
    body.checker,
    body.scope,
    node,
    substitute(type, (variable) => (variable.owner === node ? dynamicArgument(variable) : undefined)),
  );
}

/** The type that a value stands for, when it is one that `|` joins into a union. */
export function denotedBy(value: Type): Type | undefined {
  const denoted = armsOf(value).map((arm) =>
    arm.kind === "class" ? arm.instance : arm.kind === "typeForm" ? arm.denoted : arm.kind === "none" ? arm : undefined,
  );
  return denoted.length > 0 && denoted.every((arm) => arm !== undefined) ? unionOf(denoted) : undefined;
}

/** Where a `TypeForm` is wanted, any valid type expression is one, a string included. */
export function spelledTypeForm(body: Body, node: ast.Expression, wanted: Type): Type | undefined {
  if (!armsOf(wanted).some((arm) => arm.kind === "typeForm")) return undefined;
  const trial = createBody(body.checker, body.scope);
  const findings: Finding[] = [];
  const type = withOutput(trial, { findings, trace: undefined }, () =>
    typeOfAnnotation({ ...annotationContext(body.checker, body.scope, trial), isDeferred: true }, node),
  );
  return findings.length === 0 ? typeFormOf(type) : undefined;
}

/** Whether the expression is a form of `typing` that is not a type, as `ClassVar[int]` and a bare `Optional` are. */
export function isInvalidTypeForm(body: Body, node: ast.Expression, wanted: Type): boolean {
  const isSpecialForm =
    meaningOf(body.checker, body.scope, node.kind === "Subscript" ? node.value : node).kind === "special";
  return wanted.kind === "typeForm" && isSpecialForm && !spelledTypeForm(body, node, wanted);
}
