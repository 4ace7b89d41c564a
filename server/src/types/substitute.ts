import {
  aliasReferenceOf,
  asArgument,
  changeFunction,
  classOf,
  dynamicArgument,
  functionOf,
  guardOf,
  intersectionOf,
  nominalInstance,
  overloadedOf,
  paramSpecPartOf,
  propertyOf,
  repeatedTuple,
  tupleOf,
  twinOf,
  typeFormOf,
  UNKNOWN,
  withParameterType,
} from "./create";
import { concatTuples, parametersFromTuple } from "./tuples";
import {
  type FunctionType,
  hasVariables,
  isDynamic,
  isVariadicVariable,
  type Parameter,
  type TupleType,
  type Type,
  type TypeVariable,
} from "./type";
import { classOfEach, mapArms } from "./union";

/** Gives a variable's value in the form of a type argument, or nothing to leave it alone. */
export type Substitution = (variable: TypeVariable) => Type | undefined;

export function substitutionOf(variables: readonly TypeVariable[], values: readonly Type[]): Substitution {
  return (variable) => {
    const index = variables.indexOf(variable);
    return index < 0 ? undefined : values[index];
  };
}

export function substitute(type: Type, substitution: Substitution): Type {
  if (!hasVariables(type)) return type;
  switch (type.kind) {
    case "variable":
      return substitution(type) ?? type;
    case "instance":
      return nominalInstance(type.cls, substituteAll(type.args, substitution));
    case "alias":
      return aliasReferenceOf(type.alias, substituteAll(type.args, substitution));
    case "union":
      return mapArms(type, (arm) => substitute(arm, substitution));
    case "intersection":
      return intersectionOf(substituteAll(type.parts, substitution));
    case "tuple":
      return substituteTuple(type, substitution);
    case "class": {
      const instance = substitute(type.instance, substitution);
      return type.instance.kind === "variable" ? classOfEach(instance) : classOf(instance, type.form);
    }
    case "function":
      return substituteFunction(type, substitution);
    case "overloaded":
      return overloadedOf(type.overloads.map((overload) => substituteFunction(overload, substitution)));
    case "property":
      return propertyOf(
        substitute(type.getter, substitution),
        type.setter && substitute(type.setter, substitution),
        type.deleter && substitute(type.deleter, substitution),
      );
    case "guard":
      return guardOf(type.form, substitute(type.guarded, substitution));
    case "typeForm":
      return typeFormOf(substitute(type.denoted, substitution), type.runtime);
    case "paramSpecPart": {
      const value = substitution(type.variable);
      if (!value) return type;
      return value.kind === "function" && value.paramSpec ? paramSpecPartOf(value.paramSpec, type.part) : UNKNOWN;
    }
    default:
      return type;
  }
}

function substituteAll(types: readonly Type[], substitution: Substitution): Type[] {
  return types.map((type) => substitute(type, substitution));
}

function substituteTuple(tuple: TupleType, substitution: Substitution): TupleType {
  const { variadic } = tuple;
  const elements = substituteAll(tuple.elements, substitution);
  const [before, after] = [tuple.elements[variadic], elements[variadic]];
  if (!before || !after || !isVariadicVariable(before) || after === before) return tupleOf(elements, variadic);
  const middle = after.kind === "tuple" ? after : repeatedTuple(after);
  return concatTuples([tupleOf(elements.slice(0, variadic)), middle, tupleOf(elements.slice(variadic + 1))]);
}

export function substituteFunction(signature: FunctionType, substitution: Substitution): FunctionType {
  if (!hasVariables(signature)) return signature;
  const parameters: Parameter[] = [];
  for (const parameter of signature.parameters) {
    const type = substitute(parameter.type, substitution);
    if (type === parameter.type) parameters.push(parameter);
    else if (parameter.isUnpacked && type.kind === "tuple")
      parameters.push(...parametersFromTuple(type, parameter.name));
    else parameters.push(withParameterType(parameter, type));
  }
  let { paramSpec, isGradual, definition, typeParameters } = signature;
  let rest = paramSpec && substitution(paramSpec);
  if (paramSpec && rest && isDynamic(rest)) rest = dynamicArgument(paramSpec, rest);
  if (rest?.kind === "function") {
    parameters.push(...rest.parameters);
    ({ paramSpec, isGradual } = rest);
    definition ??= rest.definition;
  }
  if (typeParameters.length > 0) typeParameters = typeParameters.filter((variable) => !substitution(variable));
  const lazy = signature.returns;
  const returns =
    typeof lazy === "function"
      ? (inferred?: Type) => substitute(lazy(inferred), substitution)
      : substitute(lazy, substitution);
  return functionOf({ parameters, paramSpec, isGradual, returns, typeParameters, definition, role: signature.role });
}

/** The same generic signature over copies of its variables, so that solving them cannot capture the originals. */
export function withTwinVariables(signature: FunctionType): FunctionType {
  const twins = signature.typeParameters.map(twinOf);
  const renamed = substituteFunction(signature, substitutionOf(signature.typeParameters, twins.map(asArgument)));
  return changeFunction(renamed, { typeParameters: twins });
}

export function eraseVariables(type: Type, dynamic: Type = UNKNOWN): Type {
  return substitute(type, (variable) => dynamicArgument(variable, dynamic));
}

/** The variables that the types mention, in order of first appearance. Inferred return types are not looked into. */
export function variablesIn(...types: Type[]): TypeVariable[] {
  if (!types.some(hasVariables)) return [];
  const found = new Set<TypeVariable>();
  for (const type of types) {
    substitute(type, (variable) => void found.add(variable));
  }
  return [...found];
}
