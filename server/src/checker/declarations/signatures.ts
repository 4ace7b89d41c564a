/** What a `def` statement declares, before any decorator that may replace it has run. */
import { annotationScopeOf } from "../../scopes/binder";
import { lookupName } from "../../scopes/lookup";
import type { FunctionBinding, ParameterBinding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import {
  ANY,
  changeFunction,
  classOf,
  functionOf,
  gradualParameters,
  NONE,
  signatureOf,
  UNKNOWN,
} from "../../types/create";
import { variablesIn } from "../../types/substitute";
import { parametersFromTuple } from "../../types/tuples";
import {
  type FunctionDefinition,
  type FunctionShape,
  type FunctionType,
  hasVariables,
  isDynamic,
  type Parameter,
  type Type,
  type TypeVariable,
} from "../../types/type";
import { mapArms, unionOf } from "../../types/union";
import { report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { hooks } from "../libraries/registry";
import { inferredReturnType } from "../summaries/returns";
import {
  type AnnotationContext,
  annotationContext,
  inQuotes,
  meaningIn,
  typeOfAnnotation,
  variableFor,
} from "./annotations";
import { findMember, memberType } from "./class-members";
import { classOfScope, enclosingScope, selfVariable, shapeOf } from "./classes";
import { fullNameIn } from "./imports";
import { decoratorName, deprecationIn, meaningOf } from "./meanings";
import { unpackedOperand, unpackedTuple } from "./type-arguments";
import { listedVariables } from "./type-variables";

export function functionBindingOf(scope: Scope, node: ast.FunctionDef): FunctionBinding | undefined {
  const bindings = lookupName(scope, node.name.text)?.bindings ?? [];
  return bindings.find((binding): binding is FunctionBinding => binding.node === node);
}

const PROPERTIES = new Set(["property", "abc.abstractproperty", "enum.property", "types.DynamicClassAttribute"]);
const IMPLICIT_CLASS_METHODS = new Set(["__init_subclass__", "__class_getitem__"]);
/** Decorators that give back the function they were given. */
const MARKERS = new Set([
  "staticmethod",
  "classmethod",
  "abc.abstractmethod",
  "abc.abstractclassmethod",
  "abc.abstractstaticmethod",
  "typing.overload",
  "typing.final",
  "typing.override",
  "typing.no_type_check",
  "typing.type_check_only",
  "typing.deprecated",
  "warnings.deprecated",
  "typing.dataclass_transform",
  "typing.disjoint_base",
]);

const DEFINITION = defineQuery(
  (checker, binding: FunctionBinding) => computeDefinition(checker, binding, binding.node.decorators),
  (checker, binding) => computeDefinition(checker, binding, []),
);

export function definitionOf(checker: Checker, binding: FunctionBinding): FunctionDefinition {
  return checker.ask(DEFINITION, binding.scope, binding);
}

export function definitionOfNode(
  checker: Checker,
  scope: Scope,
  node: ast.FunctionDef,
): FunctionDefinition | undefined {
  const binding = functionBindingOf(scope, node);
  return binding && definitionOf(checker, binding);
}

function computeDefinition(
  checker: Checker,
  binding: FunctionBinding,
  decorators: readonly ast.Expression[],
): FunctionDefinition {
  const { scope, symbol } = binding;
  const { name } = symbol;
  const file = checker.fileOf(scope);
  const owner = scope.kind === "class" ? classOfScope(checker, scope) : undefined;
  const names = decorators.map((decorator) => decoratorName(checker, scope, decorator));
  const has = (fullName: string): boolean => names.includes(fullName);
  const accessors = decorators.map((decorator, i) =>
    PROPERTIES.has(names[i] ?? "") ? "getter" : accessorOf(decorator),
  );
  const isStatic = has("staticmethod") || has("abc.abstractstaticmethod") || name === "__new__";
  const isClassMethod = has("classmethod") || has("abc.abstractclassmethod") || IMPLICIT_CLASS_METHODS.has(name);
  const fullName = fullNameIn(file, scope, name);
  return {
    name,
    fullName,
    known: file.origin === "standardLibrary" ? fullName : "",
    binding,
    owner,
    role: !owner ? "function" : isStatic ? "staticMethod" : isClassMethod ? "classMethod" : "function",
    accessor: accessors.find((accessor) => accessor !== undefined),
    isOverload: has("typing.overload"),
    isAbstract: names.some((decorator) => decorator.startsWith("abc.abstract")),
    isFinal: has("typing.final"),
    isOverride: has("typing.override"),
    isUnchecked: has("typing.no_type_check"),
    deprecation: deprecationIn(checker, scope, decorators),
    wrappers: decorators.filter((_, i) => !MARKERS.has(names[i] ?? "") && !accessors[i]),
  };
}

function accessorOf(decorator: ast.Expression): FunctionDefinition["accessor"] {
  const name = decorator.kind === "Attribute" ? decorator.name.text : "";
  return name === "getter" || name === "setter" || name === "deleter" ? name : undefined;
}

const SIGNATURE = defineQuery(
  (checker, binding: FunctionBinding) => readSignature(signatureContext(checker, binding), binding),
  () => signatureOf(gradualParameters(UNKNOWN), UNKNOWN, { isGradual: true }),
);

export function declaredSignature(checker: Checker, binding: FunctionBinding): FunctionType {
  return checker.ask(SIGNATURE, binding.scope, binding);
}

/** The signature of the function whose body has this scope. */
export function signatureOfScope(checker: Checker, scope: Scope): FunctionType | undefined {
  const binding = scope.node.kind === "FunctionDef" ? functionBindingOf(enclosingScope(scope), scope.node) : undefined;
  return binding && declaredSignature(checker, binding);
}

export function signatureContext(checker: Checker, { node, scope }: FunctionBinding): AnnotationContext {
  return {
    ...annotationContext(checker, annotationScopeOf(node, scope)),
    owner: node,
    isDeferred: node.hasTypeComments,
  };
}

export function readSignature(context: AnnotationContext, binding: FunctionBinding): FunctionType {
  const { checker } = context;
  const { node } = binding;
  const definition = definitionOf(checker, binding);
  const parameters: Parameter[] = [];
  const parts: ParamSpecUse[] = [];
  const legacyCount = legacyPositionalCount(node, definition);
  node.parameters.forEach((parameter, i) => {
    const annotation = definition.isUnchecked ? undefined : parameter.annotation;
    const part = annotation && parameter.mode !== "standard" && paramSpecUse(context, parameter, annotation);
    if (part) parts.push(part);
    else if (annotation) parameters.push(...annotatedParameter(context, parameter, annotation, i < legacyCount));
    else
      parameters.push(
        plainParameter(parameter, i === 0 ? receiverType(checker, definition, parameter) : UNKNOWN, i < legacyCount),
      );
  });
  const paramSpec = paramSpecOf(context, node, parts, parameters);
  const isOpen = (mode: ast.ParameterMode): boolean =>
    parameters.some((parameter) => parameter.mode === mode && isDynamic(parameter.type));
  const isGradual = isOpen("variadic") && isOpen("keywords");
  const written = node.returns && !definition.isUnchecked ? typeOfAnnotation(context, node.returns) : undefined;
  const declared =
    written && hooks().declaredResult.reduce((type, hook) => hook(checker, binding.scope, type) ?? type, written);

  const listed = listedVariables(checker, context.scope, node.typeParameters);
  const isOwn = (variable: TypeVariable): boolean => variable.owner === node;
  const inParameters = [
    ...variablesIn(...parameters.map(({ type }) => type)),
    ...(paramSpec ? [paramSpec] : []),
  ].filter(isOwn);
  const returned =
    declared && withGenericCallables(declared, (variable) => isOwn(variable) && !inParameters.includes(variable));
  const inReturn = returned
    ? variablesIn(mapArms(returned, (arm) => (arm.kind === "function" ? NONE : arm))).filter(isOwn)
    : [];
  const used = [...inParameters, ...inReturn];
  const typeParameters = [...new Set([...listed.filter((variable) => used.includes(variable)), ...used])];
  const returns = returnOf(checker, binding, returned);
  return functionOf({ parameters, paramSpec, isGradual, returns, typeParameters, definition, role: definition.role });
}

/** A variable that only a returned callable mentions belongs to that callable: the function makes generic decorators. */
function withGenericCallables(returned: Type, isFree: (variable: TypeVariable) => boolean): Type {
  if (!hasVariables(returned)) return returned;
  return mapArms(returned, (arm) =>
    arm.kind === "function" ? changeFunction(arm, { typeParameters: variablesIn(arm).filter(isFree) }) : arm,
  );
}

function returnOf(checker: Checker, binding: FunctionBinding, declared: Type | undefined): FunctionShape["returns"] {
  const { node, scope } = binding;
  const wrapped = (type: Type): Type =>
    node.isAsync && !node.isGenerator ? checker.standard.instance("typing.Coroutine", [ANY, ANY, type]) : type;
  if (declared) return wrapped(declared);
  if (node.name.text === "__init__" && scope.kind === "class") return NONE;
  if (node.name.text === "__new__" && scope.kind === "class")
    return selfVariable(checker, classOfScope(checker, scope));
  return checker.fileOf(scope).isStub
    ? wrapped(UNKNOWN)
    : (inferred) => wrapped(inferred ?? inferredReturnType(checker, binding));
}

/** The return annotation's type, which for a coroutine is not what a call gives. */
export function declaredReturnType(signature: FunctionType): Type | undefined {
  const node = signature.definition?.binding.node;
  const { returns } = signature;
  if (!node?.returns || typeof returns === "function") return undefined;
  return node.isAsync && !node.isGenerator && returns.kind === "instance" ? returns.args[2] : returns;
}

/** Before `/` existed, leading parameters named `__x` were the positional-only ones. */
function legacyPositionalCount({ parameters }: ast.FunctionDef, definition: FunctionDefinition): number {
  if (parameters[0]?.mode !== "standard") return 0;
  const start = hasReceiver(definition) ? 1 : 0;
  let end = start;
  while (parameters[end]?.mode === "standard" && isPrivateName(parameters[end]?.name.text ?? "")) end++;
  return end > start ? end : 0;
}

export function isPrivateName(name: string): boolean {
  return name.startsWith("__") && !name.endsWith("__");
}

/** Whether the first parameter is `self` or `cls`. */
export function hasReceiver({ owner, role, name }: FunctionDefinition): boolean {
  return owner !== undefined && (role !== "staticMethod" || name === "__new__");
}

function receiverType(checker: Checker, definition: FunctionDefinition, { mode, name }: ast.Parameter): Type {
  const { owner, role, wrappers } = definition;
  if (!owner || !hasReceiver(definition) || (mode !== "standard" && mode !== "positionalOnly")) return UNKNOWN;
  const self = selfVariable(checker, owner);
  if (role !== "function") return classOf(self);
  if (name.text !== "self" && isPlainFunction(definition.binding)) return UNKNOWN;
  if (wrappers.length > 0 && hooks().replacesReceiver.some((hook) => hook(checker, definition))) return UNKNOWN;
  // A method behind a decorator such as `classproperty` gets something else.
  const isMetaclass = (): boolean => shapeOf(checker, owner).ancestors.has(checker.standard.get("type"));
  return name.text === "cls" && wrappers.length > 0 && !isMetaclass() ? UNKNOWN : self;
}

/** As a decorator, or as what a later statement of the class hands to `classmethod`, it is a plain function. */
function isPlainFunction({ scope, symbol, node: { parameters } }: FunctionBinding): boolean {
  if (/^(f|fn|fct|func|function|method)$/.test(parameters[0]?.name.text ?? "")) return true;
  if (symbol.bindings.some((each) => each.kind === "variable" && each.value?.kind === "Call")) return true;
  const namesIt = (node: ast.Expression): boolean =>
    node.kind === "Call" ? namesIt(node.callee) : node.kind === "Name" && node.text === symbol.name;
  return [...scope.symbols.values()].some(({ bindings }) =>
    bindings.some((each) => each.kind === "function" && each.node.decorators.some(namesIt)),
  );
}

function plainParameter(node: ast.Parameter, type: Type, isPositionalOnly: boolean): Parameter {
  const mode = isPositionalOnly ? "positionalOnly" : node.mode;
  return { name: node.name.text, mode, type, hasDefault: node.defaultValue !== undefined, isUnpacked: false, node };
}

function annotatedParameter(
  context: AnnotationContext,
  node: ast.Parameter,
  annotation: ast.Expression,
  isPositionalOnly: boolean,
): Parameter[] {
  if (node.mode !== "variadic" && node.mode !== "keywords") {
    const { checker, scope } = context;
    const type = typeOfAnnotation(context, annotation);
    const defaultsToNone = node.defaultValue?.kind === "Constant" && node.defaultValue.value === "None";
    const isOptional = defaultsToNone && checker.host.hasImplicitOptional(checker.fileOf(scope));
    return [plainParameter(node, isOptional ? unionOf([type, NONE]) : type, isPositionalOnly)];
  }
  if (annotation.kind === "String") {
    return (
      inQuotes(context, annotation, (inner, contents) => annotatedParameter(inner, node, contents, false)) ?? [
        plainParameter(node, UNKNOWN, false),
      ]
    );
  }
  const operand = unpackedOperand(context, annotation);
  if (!operand) return [plainParameter(node, typeOfAnnotation(context, annotation), false)];
  if (node.mode === "variadic") return parametersFromTuple(unpackedTuple(context, operand), node.name.text);
  const type = typeOfAnnotation(context, operand);
  if (type.kind === "instance" && shapeOf(context.checker, type.cls).isTypedDict)
    return [{ ...plainParameter(node, type, false), isUnpacked: true }];
  if (!isDynamic(type)) report(context.body, "cannotUnpackType", operand, { type });
  return [plainParameter(node, UNKNOWN, false)];
}

interface ParamSpecUse {
  readonly parameter: ast.Parameter;
  readonly part: string;
  readonly variable: TypeVariable | undefined;
}

function paramSpecUse(
  context: AnnotationContext,
  parameter: ast.Parameter,
  node: ast.Expression,
): ParamSpecUse | undefined {
  if (parameter.mode !== "variadic" && parameter.mode !== "keywords") return undefined;
  if (node.kind === "String")
    return inQuotes({ ...context, isValue: true }, node, (inner, contents) => paramSpecUse(inner, parameter, contents));
  if (node.kind !== "Attribute") return undefined;
  const meaning = meaningOf(context.checker, context.scope, node.value, context.isDeferred);
  if (meaning.kind !== "typeVariable" || meaning.declaration.variety !== "paramSpec") return undefined;
  meaningIn(context, node.value);
  return { parameter, part: node.name.text, variable: variableFor(context, node.value, meaning.declaration) };
}

/** `P.args` and `P.kwargs` must come as a pair, with nothing between them, of a `P` that something else ties down. */
function paramSpecOf(
  context: AnnotationContext,
  node: ast.FunctionDef,
  parts: readonly ParamSpecUse[],
  parameters: Parameter[],
): TypeVariable | undefined {
  const [args, kwargs] = parts;
  if (!args) return undefined;
  const { variable } = args;
  const isPair =
    args.part === "args" &&
    kwargs?.part === "kwargs" &&
    variable === kwargs.variable &&
    parameters.every(({ mode }) => mode !== "keywordOnly");
  if (variable && isPair) {
    const isTied = variable.owner !== node || variablesIn(...parameters.map(({ type }) => type)).includes(variable);
    if (!isTied) report(context.body, "unboundVariable", args.parameter, { name: variable.declaration.name });
    return variable;
  }
  report(context.body, "unpairedParamSpec", args.parameter, {});
  for (const { parameter } of parts) parameters.push(plainParameter(parameter, UNKNOWN, false));
  parameters.sort((left, right) => (left.node?.start ?? 0) - (right.node?.start ?? 0));
  return undefined;
}

/** An unannotated method that repeats its parent's parameters takes the parent's annotations for them. */
export function inheritedParameterType(checker: Checker, { node, scope }: ParameterBinding): Type | undefined {
  const signature = signatureOfScope(checker, scope);
  const { owner, name = "" } = signature?.definition ?? {};
  if (!signature || !owner || name === "__init__" || name === "__new__") return undefined;
  const member = findMember(checker, owner, name, { after: owner });
  const inherited = member?.symbol?.bindings.every((binding) => binding.kind === "function")
    ? memberType(checker, member)
    : undefined;
  if (inherited?.kind !== "function" || inherited.parameters.length !== signature.parameters.length) return undefined;
  const isRepeated = inherited.parameters.every((parameter, i) => parameter.name === signature.parameters[i]?.name);
  const parameter = isRepeated
    ? inherited.parameters.find((candidate) => candidate.name === node.name.text)
    : undefined;
  return parameter?.node?.annotation && !parameter.isUnpacked && !hasVariables(parameter.type)
    ? parameter.type
    : undefined;
}
