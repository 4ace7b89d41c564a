/** Matches what stands between brackets to the type parameters of a class or an alias. */
import type * as ast from "../../syntax/tree";
import {
  asArgument,
  changeFunction,
  gradualParameterList,
  NONE,
  repeatedTuple,
  signatureOf,
  tupleOf,
  UNKNOWN,
} from "../../types/create";
import { variablesIn } from "../../types/substitute";
import { concatTuples, parametersFromTuple, sliceElements } from "../../types/tuples";
import {
  type AliasInfo,
  type ClassInfo,
  type FunctionType,
  hasVariables,
  isDynamic,
  isVariadicVariable,
  type TupleType,
  type Type,
  type TypeVariable,
  type VariableDeclaration,
} from "../../types/type";
import { report } from "../engine/body";
import { isAssignable } from "../relations/assignable";
import { applyAlias } from "./aliases";
import {
  type AnnotationContext,
  inQuotes,
  meaningIn,
  notAType,
  skipArguments,
  typeOfAnnotation,
  variableFor,
} from "./annotations";
import { isEllipsis, subscriptArguments } from "./call-syntax";
import { shapeOf } from "./classes";
import { isSpecial, meaningOf } from "./meanings";
import { defaultArgument, defaultArguments } from "./type-variables";

/** What `*X` or `Unpack[X]` unpacks, if the expression is one of those. */
export function unpackedOperand(context: AnnotationContext, node: ast.Expression): ast.Expression | undefined {
  if (node.kind === "Starred") return node.value;
  if (
    node.kind !== "Subscript" ||
    !isSpecial(meaningOf(context.checker, context.scope, node.value, context.isDeferred), "Unpack")
  )
    return undefined;
  meaningIn(context, node.value);
  return node.index;
}

/** The items that unpacking a `TypeVarTuple` or a tuple type gives. */
export function unpackedTuple(context: AnnotationContext, operand: ast.Expression): TupleType {
  const meaning = meaningOf(context.checker, context.scope, operand, context.isDeferred);
  if (meaning.kind === "typeVariable" && meaning.declaration.variety === "variadic") {
    meaningIn(context, operand);
    return tupleOf([variableFor(context, operand, meaning.declaration) ?? UNKNOWN], 0);
  }
  const type = typeOfAnnotation(context, operand);
  if (type.kind === "tuple") return type;
  if (!isDynamic(type)) report(context.body, "cannotUnpackType", operand, { type });
  return repeatedTuple(UNKNOWN);
}

function listEntry(context: AnnotationContext, node: ast.Expression): TupleType {
  if (node.kind === "String" && !node.isBytes) return inQuotes(context, node, listEntry) ?? tupleOf([UNKNOWN]);
  const operand = unpackedOperand(context, node);
  if (operand) return unpackedTuple(context, operand);
  // A `TypeVarTuple` that was not unpacked is reported as that, and still stands for any number of items.
  const meaning = meaningOf(context.checker, context.scope, node, context.isDeferred);
  return tupleOf(
    [typeOfAnnotation(context, node)],
    meaning.kind === "typeVariable" && meaning.declaration.variety === "variadic" ? 0 : -1,
  );
}

/** A list of types, some of which may be unpacked. */
export function typeListOf(context: AnnotationContext, nodes: readonly ast.Expression[]): TupleType {
  let variadics = 0;
  const entries = nodes.map((node) => {
    const entry = listEntry(context, node);
    const isUnseen = context.isValue && entry.elements[entry.variadic]?.kind === "unknown";
    if (entry.variadic >= 0 && !isUnseen && ++variadics === 2) report(context.body, "secondVariadic", node, {});
    return entry;
  });
  return concatTuples(entries);
}

/** Whether the expression can only be the argument of a `ParamSpec`. */
function spellsParameters(context: AnnotationContext, node: ast.Expression): boolean {
  if (node.kind === "List" || isEllipsis(node)) return true;
  if (node.kind === "String") return inQuotes({ ...context, body: undefined }, node, spellsParameters) ?? false;
  const meaning = meaningOf(
    context.checker,
    context.scope,
    node.kind === "Subscript" ? node.value : node,
    context.isDeferred,
  );
  return (
    isSpecial(meaning, "Concatenate") ||
    (meaning.kind === "typeVariable" && meaning.declaration.variety === "paramSpec")
  );
}

function listOfTypes(context: AnnotationContext, nodes: readonly ast.Expression[]): FunctionType {
  return signatureOf(parametersFromTuple(typeListOf(context, nodes)), NONE, { role: "parameterList" });
}

/** `[A, B]`, `...`, `P`, or `Concatenate[A, P]`. */
export function parameterListOf(context: AnnotationContext, node: ast.Expression): FunctionType {
  if (isEllipsis(node)) return gradualParameterList();
  if (node.kind === "List") return listOfTypes(context, node.elements);
  if (node.kind === "String") return inQuotes(context, node, parameterListOf) ?? gradualParameterList(UNKNOWN);
  const meaning = meaningIn(context, node.kind === "Subscript" ? node.value : node);
  if (node.kind === "Subscript" && isSpecial(meaning, "Concatenate")) {
    const args = subscriptArguments(node);
    const last = args.at(-1);
    const rest = last ? parameterListOf(context, last) : gradualParameterList(UNKNOWN);
    return changeFunction(rest, {
      parameters: [...listOfTypes(context, args.slice(0, -1)).parameters, ...rest.parameters],
    });
  }
  if (meaning.kind === "typeVariable" && meaning.declaration.variety === "paramSpec") {
    const variable = variableFor(context, node, meaning.declaration);
    const list = variable && asArgument(variable);
    if (list?.kind === "function") return list;
  } else if (meaning.kind !== "unknown" && meaning.kind !== "undefined") {
    const isAny =
      isSpecial(meaning, "Any") ||
      (meaning.kind === "alias" && isDynamic(applyAlias(context.checker, meaning.alias, [])));
    if (isAny) return gradualParameterList();
    notAType(context, node, "parameters");
  }
  return gradualParameterList(UNKNOWN);
}

/** Reads one expression as the value of a variable of this variety. */
export function argumentFor(
  context: AnnotationContext,
  variety: VariableDeclaration["variety"],
  node: ast.Expression,
): Type {
  if (variety === "paramSpec") return parameterListOf(context, node);
  return variety === "variadic" ? typeListOf(context, [node]) : typeOfAnnotation(context, node);
}

export function typeArgumentsFor(
  context: AnnotationContext,
  node: ast.Subscript,
  parameters: readonly TypeVariable[],
  generic: ClassInfo | AliasInfo,
): Type[] {
  const nodes = subscriptArguments(node);
  const [first] = parameters;
  if (!first) {
    if (context.body && !acceptsAnyArguments(context, generic)) reportCount(context, node, parameters, generic.name);
    skipArguments(context, node);
    return [];
  }
  // With one `ParamSpec` as the only parameter, the inner brackets may be left out.
  if (
    parameters.length === 1 &&
    first.declaration.variety === "paramSpec" &&
    !(nodes[0] && nodes.length === 1 && spellsParameters(context, nodes[0]))
  ) {
    return [listOfTypes(context, nodes)];
  }
  const values = parameters.some(isVariadicVariable)
    ? variadicArguments(context, nodes, parameters)
    : fixedArguments(context, nodes, parameters);
  if (!values) {
    reportCount(context, node, parameters, generic.name);
    skipArguments(context, node);
    return defaultArguments(parameters);
  }
  if (context.body) values.forEach((value, i) => checkLimits(context, nodes[i] ?? node, parameters[i], value));
  for (const parameter of parameters.slice(values.length)) values.push(defaultArgument(parameter, parameters, values));
  return values;
}

function fixedArguments(
  context: AnnotationContext,
  nodes: readonly ast.Expression[],
  parameters: readonly TypeVariable[],
): Type[] | undefined {
  if (nodes.length > parameters.length || parameters[nodes.length]?.declaration.hasDefault === false) return undefined;
  return nodes.map((node, i) => {
    if (!context.isValue || !unpackedOperand(context, node))
      return argumentFor(context, parameters[i]?.declaration.variety ?? "type", node);
    if (listEntry(context, node).elements.some((element) => !isDynamic(element)))
      report(context.body, "notAType", node, { node, what: "expression" });
    return UNKNOWN;
  });
}

/** The parameters before and after the `TypeVarTuple` take one argument each, and it takes the rest. */
function variadicArguments(
  context: AnnotationContext,
  nodes: readonly ast.Expression[],
  parameters: readonly TypeVariable[],
): Type[] | undefined {
  const at = parameters.findIndex(isVariadicVariable);
  const lists = nodes.filter((node) => spellsParameters(context, node));
  const types = typeListOf(
    context,
    nodes.filter((node) => !lists.includes(node)),
  );
  const isPlain = (parameter: TypeVariable): boolean => parameter.declaration.variety === "type";
  const before = parameters.slice(0, at).filter(isPlain).length;
  const after = parameters.slice(at + 1).filter(isPlain).length;
  const padded = withFixedEnds(types, before, after);
  if (!padded) return undefined;
  const end = padded.elements.length - after;
  const singles = [...padded.elements.slice(0, before), ...padded.elements.slice(end)];
  const values: Type[] = [];
  for (const parameter of parameters) {
    const list = parameter.declaration.variety === "paramSpec" ? lists.shift() : undefined;
    const rest = sliceElements(padded, before, end);
    if (list) values.push(parameterListOf(context, list));
    else if (isPlain(parameter)) values.push(singles.shift() ?? UNKNOWN);
    else if (
      isVariadicVariable(parameter) &&
      (rest.elements.length > 0 || before === 0 || !parameter.declaration.hasDefault)
    )
      values.push(rest);
    else if (parameter.declaration.hasDefault) values.push(defaultArgument(parameter, parameters, values));
    else return undefined;
  }
  return lists.length === 0 ? values : undefined;
}

/** A repeated type can be split to supply the fixed ends; a `TypeVarTuple` cannot. */
function withFixedEnds(tuple: TupleType, before: number, after: number): TupleType | undefined {
  const { elements, variadic } = tuple;
  const repeated = elements[variadic];
  if (!repeated) return elements.length >= before + after ? tuple : undefined;
  const copies = (count: number): TupleType => tupleOf(new Array<Type>(Math.max(0, count)).fill(repeated));
  const [lead, trail] = [copies(before - variadic), copies(after - (elements.length - variadic - 1))];
  if (isVariadicVariable(repeated) && lead.elements.length + trail.elements.length > 0) return undefined;
  return concatTuples([
    sliceElements(tuple, 0, variadic),
    lead,
    repeatedTuple(repeated),
    trail,
    sliceElements(tuple, variadic + 1),
  ]);
}

function acceptsAnyArguments({ checker }: AnnotationContext, generic: ClassInfo | AliasInfo): boolean {
  if ("symbol" in generic) return applyAlias(checker, generic, []).kind === "unknown";
  const { hasUnknownBase, mro } = shapeOf(checker, generic);
  return (
    hasUnknownBase ||
    mro.some(({ cls }) => cls.bodyScope?.symbols.has("__class_getitem__") && (!cls.known || cls === generic))
  );
}

function reportCount(
  context: AnnotationContext,
  node: ast.Subscript,
  parameters: readonly TypeVariable[],
  name: string,
): void {
  const least = parameters.filter(
    (parameter) => !parameter.declaration.hasDefault && !isVariadicVariable(parameter),
  ).length;
  const most = parameters.some(isVariadicVariable) ? Infinity : parameters.length;
  const nodes = subscriptArguments(node);
  // `Pair[args]` is how code builds a type at run time.
  const mayBeTuple =
    context.isValue &&
    most > 0 &&
    nodes.length === 1 &&
    !(nodes[0] && unpackedOperand(context, nodes[0]) && variablesIn(listEntry(context, nodes[0])).length > 0) &&
    ["variable", "value"].includes(meaningOf(context.checker, context.scope, nodes[0] ?? node).kind);
  if (!mayBeTuple) report(context.body, "wrongTypeArgumentCount", node, { name, least, most, given: nodes.length });
}

function checkLimits(
  { checker, body }: AnnotationContext,
  node: ast.Expression,
  parameter: TypeVariable | undefined,
  value: Type,
): void {
  if (parameter?.declaration.variety !== "type" || isDynamic(value)) return;
  const { bound, constraints } = parameter.declaration.limits();
  const fitsOne = (type: Type): boolean => constraints.some((constraint) => isAssignable(checker, type, constraint));
  const choices = value.kind === "variable" ? value.declaration.limits().constraints : [];
  if (bound && !hasVariables(bound) && !isAssignable(checker, value, bound)) {
    report(body, "outsideBound", node, { type: value, variable: parameter });
  } else if (constraints.length > 0 && !(choices.length > 0 ? choices.every(fitsOne) : fitsOne(value))) {
    report(body, "outsideBound", node, { type: value, variable: parameter });
  }
}
