/** The parameters that a dataclass's fields become. */
import { parameterOf, UNKNOWN } from "../../../types/create";
import { eraseVariables, substituteFunction } from "../../../types/substitute";
import {
  type ClassInfo,
  type FunctionType,
  isPositional,
  type Parameter,
  signaturesOf,
  type Type,
} from "../../../types/type";
import { armsOf, unionOf } from "../../../types/union";
import { shapeOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { callableOf } from "../../members/callees";
import { specialMethod } from "../../members/members";
import { isAssignable } from "../../relations/assignable";
import { Solver } from "../../relations/solver";
import { detachedType } from "../../summaries/summaries";
import type { Field } from "./dialect";
import { fieldsOf } from "./fields";
import { dataclassOptions } from "./options";

const PARAMETERS = defineQuery(computeParameters, () => withUnseenFields([]));

/** Without `self`. */
export function constructorParameters(checker: Checker, cls: ClassInfo): readonly Parameter[] {
  return checker.ask(PARAMETERS, cls.outerScope, cls);
}

function computeParameters(checker: Checker, cls: ClassInfo): readonly Parameter[] {
  const fields = fieldsOf(checker, cls).filter(({ isInit }) => isInit);
  const plain = fields.map((field) =>
    parameterOf(
      field.alias,
      field.isKeywordOnly ? "keywordOnly" : "standard",
      inputType(checker, field),
      field.hasDefault,
    ),
  );
  const parameters = dataclassOptions(checker, cls)?.dialect.parameters?.(checker, cls, fields, plain) ?? plain;
  if (shapeOf(checker, cls).hasUnknownBase) return withUnseenFields(parameters);
  return [...parameters.filter(isPositional), ...parameters.filter((parameter) => !isPositional(parameter))];
}

/** A base that cannot be read may have fields of its own, and they would come first. */
function withUnseenFields(parameters: readonly Parameter[]): readonly Parameter[] {
  return [
    parameterOf("args", "variadic", UNKNOWN),
    ...optionalKeywords(parameters.filter(({ mode }) => mode !== "keywords")),
    parameterOf("kwargs", "keywords", UNKNOWN),
  ];
}

/** The parameters of a method that copies an instance with some of its fields changed. */
export function optionalKeywords(parameters: readonly Parameter[]): Parameter[] {
  return parameters
    .filter(({ mode }) => mode !== "variadic")
    .map((each) => (each.mode === "keywords" ? each : parameterOf(each.name, "keywordOnly", each.type, true)));
}

/** What the constructor takes for a field: what its converter or its descriptor does, or else its own type. */
export function inputType(checker: Checker, field: Field): Type {
  if (field.converter)
    return converterInput(checker, field, detachedType(checker, field.binding.scope, field.converter));
  const { type } = field;
  const isDescriptor = type.kind === "instance" && !shapeOf(checker, type.cls).hasUnknownBase;
  const setter = isDescriptor ? specialMethod(checker, type, "__set__")?.type : undefined;
  if (setter?.kind !== "function" && setter?.kind !== "overloaded") return type;
  return unionOf(signaturesOf(setter).map(({ parameters }) => parameters[1]?.type ?? UNKNOWN));
}

function converterInput(checker: Checker, field: Field, converter: Type): Type {
  const signatures = armsOf(callableOf(checker, converter) ?? UNKNOWN).flatMap((arm) =>
    arm.kind === "function" || arm.kind === "overloaded" ? signaturesOf(arm) : [],
  );
  const inputs = signatures.flatMap((signature) => firstArgument(checker, signature, field.type) ?? []);
  return inputs.length > 0 ? unionOf(inputs) : UNKNOWN;
}

/** What a signature takes as its only argument, if it can give `result` for one. */
function firstArgument(checker: Checker, signature: FunctionType, result: Type): Type | undefined {
  const [first, ...others] = signature.parameters;
  const isOptional = ({ hasDefault, mode }: Parameter): boolean =>
    hasDefault || mode === "variadic" || mode === "keywords";
  if (!first || first.mode === "keywordOnly" || first.mode === "keywords" || !others.every(isOptional))
    return undefined;
  const { returns, typeParameters } = signature;
  if (typeParameters.length === 0) return first.type;
  const solver = new Solver(checker, typeParameters);
  if (typeof returns !== "function" && !isAssignable(checker, returns, result, solver)) return undefined;
  const solved = substituteFunction(signature, (variable) =>
    solver.solves(variable) ? (solver.valueOf(variable) ?? eraseVariables(variable)) : undefined,
  );
  return solved.parameters[0]?.type;
}
