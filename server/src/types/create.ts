/** The constructors of types. Each spells out its whole object, so that every kind has one shape. */
import type * as ast from "../syntax/tree";
import { depthOf, flagsOf, intern, nextId } from "./intern";
import type * as types from "./type";
import { type ClassInfo, Has, type Type } from "./type";

function simple(kind: types.SimpleType["kind"], flags: number, guess?: types.Guess): types.SimpleType {
  return { kind, id: nextId(), youth: 0, flags, depth: 0, derived: undefined, mark: 0, cache: undefined, guess };
}

export const UNKNOWN = simple("unknown", Has.Unknown | Has.Structure);
export const ANY = simple("any", Has.Any | Has.Structure);
export const NEVER = simple("never", 0);
export const NONE = simple("none", 0);
export const LITERAL_STRING = simple("literalString", Has.Fresh);
/** In an expected type, stands for a variable that the enclosing call has yet to solve. It accepts anything. */
export const UNSOLVED = simple("unknown", Has.Unknown | Has.Unsolved | Has.Structure);

/** An unprinted arm in the item type of a container that nothing declares. It lets further kinds of item in. */
export const OPEN = simple("unknown", Has.Structure);

/** An unprinted arm that makes its union a guess. What is read from such a value is a guess too. */
export function guessMark(guess: types.Guess): Type {
  return simple("unknown", Has.Structure, guess);
}

export const NO_TYPES: readonly Type[] = [];

function makeInstance(cls: ClassInfo, args: readonly Type[]): types.InstanceType {
  const flags = (flagsOf(args) & ~Has.Fresh) | Has.Identity;
  return {
    kind: "instance",
    id: nextId(),
    youth: cls.youth,
    flags,
    depth: depthOf(args) + 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    cls,
    args,
    details: undefined,
  };
}

/** An instance of exactly this form, even for `tuple`. Member look-up wants it; most code wants `instanceOf`. */
export function nominalInstance(cls: ClassInfo, args: readonly Type[] = NO_TYPES): types.InstanceType {
  return args.length === 0 ? (cls.plain ??= makeInstance(cls, NO_TYPES)) : intern(cls, args, makeInstance);
}

export function instanceOf(cls: ClassInfo, args: readonly Type[] = NO_TYPES): Type {
  if (cls.known === "tuple") return repeatedTuple(args[0] ?? UNKNOWN);
  return cls.known === "types.NoneType" ? NONE : nominalInstance(cls, args);
}

function makeLiteral(
  cls: ClassInfo,
  value: types.LiteralValue,
  twin: types.LiteralType | undefined,
): types.LiteralType {
  const isFresh = twin !== undefined;
  const flags = Has.Identity | (isFresh ? Has.Fresh | Has.Structure : 0);
  return {
    kind: "literal",
    id: nextId(),
    youth: cls.youth,
    flags,
    depth: 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    cls,
    value,
    isFresh,
    twin,
  };
}

export function literalOf(cls: ClassInfo, value: types.LiteralValue): types.LiteralType {
  const literals = (cls.literals ??= new Map<types.LiteralValue, types.LiteralType>());
  let literal = literals.get(value);
  if (!literal) {
    // A slice would keep its file's whole text alive for as long as the class lives.
    const own = typeof value === "string" ? ` ${value}`.slice(1) : value;
    literals.set(own, (literal = makeLiteral(cls, own, undefined)));
  }
  return literal;
}

export function freshLiteral(cls: ClassInfo, value: types.LiteralValue): types.LiteralType {
  const declared = literalOf(cls, value);
  return (declared.twin ??= makeLiteral(cls, declared.value, declared));
}

export function declaredLiteral(literal: types.LiteralType): types.LiteralType {
  return literal.isFresh && literal.twin ? literal.twin : literal;
}

function makeTuple(variadic: number, elements: readonly Type[]): types.TupleType {
  return {
    kind: "tuple",
    id: nextId(),
    youth: nextId(),
    flags: flagsOf(elements),
    depth: depthOf(elements) + 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    elements,
    variadic,
  };
}

export function tupleOf(elements: readonly Type[], variadic = -1): types.TupleType {
  return intern(variadic, elements, makeTuple);
}

export function repeatedTuple(element: Type): types.TupleType {
  return tupleOf([element], 0);
}

function makeClass(form: types.ClassType["form"], parts: readonly Type[]): types.ClassType {
  // A bare generic class is not partly unknown: its arguments are still to be given.
  const flags = form === "bare" ? flagsOf(parts) & Has.Identity : flagsOf(parts) & ~Has.Fresh;
  const exactness = form === "subclasses" ? 0 : Has.Structure;
  return {
    kind: "class",
    id: nextId(),
    youth: nextId(),
    flags: flags | exactness,
    depth: depthOf(parts) + 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    instance: parts[0] ?? UNKNOWN,
    form,
  };
}

/** `instance` must not be a union: see `classOfEach`. */
export function classOf(instance: Type, form: types.ClassType["form"] = "subclasses"): types.ClassType {
  return intern(form, [instance], makeClass);
}

export function functionOf(shape: types.FunctionShape): types.FunctionType {
  const { parameters, paramSpec, isGradual, returns, typeParameters, definition, role } = shape;
  let flags = typeof returns === "function" ? Has.Variables : returns.flags;
  let depth = typeof returns === "function" ? 0 : returns.depth;
  for (const { type } of parameters) {
    flags |= type.flags;
    if (type.depth > depth) depth = type.depth;
  }
  flags = (flags & ~(Has.Fresh | Has.OnTop)) | Has.Structure | (paramSpec ? paramSpec.flags : 0);
  return {
    kind: "function",
    id: nextId(),
    youth: nextId(),
    flags,
    depth: depth + 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    parameters,
    paramSpec,
    isGradual,
    returns,
    typeParameters,
    definition,
    role,
  };
}

export function changeFunction(
  signature: types.FunctionShape,
  changes: Partial<types.FunctionShape>,
): types.FunctionType {
  return functionOf({
    parameters: changes.parameters ?? signature.parameters,
    paramSpec: "paramSpec" in changes ? changes.paramSpec : signature.paramSpec,
    isGradual: changes.isGradual ?? signature.isGradual,
    returns: changes.returns ?? signature.returns,
    typeParameters: changes.typeParameters ?? signature.typeParameters,
    definition: "definition" in changes ? changes.definition : signature.definition,
    role: changes.role ?? signature.role,
  });
}

/** A signature that no `def` stands behind. */
export function signatureOf(
  parameters: readonly types.Parameter[],
  returns: Type | (() => Type),
  rest?: Partial<types.FunctionShape>,
): types.FunctionType {
  return functionOf({
    parameters,
    paramSpec: undefined,
    isGradual: false,
    returns,
    typeParameters: [],
    definition: undefined,
    role: "function",
    ...rest,
  });
}

export function parameterOf(name: string, mode: ast.ParameterMode, type: Type, hasDefault = false): types.Parameter {
  return { name, mode, type, hasDefault, isUnpacked: false, node: undefined };
}

export function withParameterType(
  { name, mode, hasDefault, isUnpacked, node }: types.Parameter,
  type: Type,
): types.Parameter {
  return { name, mode, type, hasDefault, isUnpacked, node };
}

/** The `...` of `Callable[..., R]`. */
export function gradualParameters(dynamic: Type = ANY): types.Parameter[] {
  return [parameterOf("args", "variadic", dynamic), parameterOf("kwargs", "keywords", dynamic)];
}

export function gradualParameterList(dynamic: Type = ANY): types.FunctionType {
  return signatureOf(gradualParameters(dynamic), NONE, { isGradual: true, role: "parameterList" });
}

export function overloadedOf(overloads: readonly types.FunctionType[]): types.FunctionType | types.OverloadedType {
  if (overloads.length === 1 && overloads[0]) return overloads[0];
  return {
    kind: "overloaded",
    id: nextId(),
    youth: nextId(),
    flags: flagsOf(overloads),
    depth: depthOf(overloads),
    derived: undefined,
    mark: 0,
    cache: undefined,
    overloads,
  };
}

export function propertyOf(getter: Type, setter: Type | undefined, deleter: Type | undefined): types.PropertyType {
  const flags = flagsOf([getter, setter ?? getter, deleter ?? getter]);
  return {
    kind: "property",
    id: nextId(),
    youth: nextId(),
    flags,
    depth: getter.depth,
    derived: undefined,
    mark: 0,
    cache: undefined,
    getter,
    setter,
    deleter,
  };
}

export function moduleTypeOf(module: types.ModuleType["module"]): types.ModuleType {
  return {
    kind: "module",
    id: nextId(),
    youth: nextId(),
    flags: 0,
    depth: 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    module,
  };
}

function makeVariable(declaration: types.VariableDeclaration, owner: ast.Node): types.TypeVariable {
  return {
    kind: "variable",
    id: nextId(),
    youth: nextId(),
    flags: Has.Variables | Has.Identity,
    depth: 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    declaration,
    owner,
    twin: undefined,
  };
}

export function variableOf(declaration: types.VariableDeclaration, owner: ast.Node): types.TypeVariable {
  let variable = declaration.byOwner.get(owner);
  if (!variable) declaration.byOwner.set(owner, (variable = makeVariable(declaration, owner)));
  return variable;
}

export function twinOf(variable: types.TypeVariable): types.TypeVariable {
  return (variable.twin ??= makeVariable(variable.declaration, variable.owner));
}

/** The variable in the form that type arguments take: a tuple for a `TypeVarTuple`, a parameter list for a `ParamSpec`. */
export function asArgument(variable: types.TypeVariable): Type {
  const { variety } = variable.declaration;
  if (variety === "variadic") return tupleOf([variable], 0);
  return variety === "paramSpec" ? signatureOf([], NONE, { paramSpec: variable, role: "parameterList" }) : variable;
}

/** `Any` or `Unknown` in the form that an argument for this variable takes. */
export function dynamicArgument(variable: types.TypeVariable, dynamic: Type = UNKNOWN): Type {
  const { variety } = variable.declaration;
  if (variety === "variadic") return repeatedTuple(dynamic);
  return variety === "paramSpec" ? gradualParameterList(dynamic) : dynamic;
}

export function paramSpecPartOf(variable: types.TypeVariable, part: "args" | "kwargs"): types.ParamSpecPart {
  return intern(part, [variable], () => ({
    kind: "paramSpecPart",
    id: nextId(),
    youth: nextId(),
    flags: variable.flags,
    depth: 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    variable,
    part,
  }));
}

export function intersectionOf(given: readonly Type[]): Type {
  const parts = [...new Set(given.flatMap((part) => (part.kind === "intersection" ? part.parts : [part])))];
  if (parts.length === 1 && parts[0]) return parts[0];
  return intern("&", parts, (): types.IntersectionType => ({
    kind: "intersection",
    id: nextId(),
    youth: nextId(),
    flags: flagsOf(parts) | Has.Structure,
    depth: depthOf(parts),
    derived: undefined,
    mark: 0,
    cache: undefined,
    parts,
  }));
}

export function hasMemberOf(name: string): types.HasMemberType {
  return intern(`.${name}`, NO_TYPES, () => ({
    kind: "hasMember",
    id: nextId(),
    youth: nextId(),
    flags: 0,
    depth: 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    name,
  }));
}

export function aliasReferenceOf(alias: types.AliasInfo, args: readonly Type[]): types.AliasReference {
  const flags = (flagsOf(args) & ~Has.Fresh) | Has.Identity | Has.Structure | Has.AliasOnTop;
  return intern(alias, args, () => ({
    kind: "alias",
    id: nextId(),
    youth: nextId(),
    flags,
    depth: depthOf(args) + 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    alias,
    args,
  }));
}

export function guardOf(form: types.GuardType["form"], guarded: Type): types.GuardType {
  return intern(form, [guarded], (_, parts) => ({
    kind: "guard",
    id: nextId(),
    youth: nextId(),
    flags: flagsOf(parts) & ~Has.Fresh,
    depth: guarded.depth + 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    form,
    guarded,
  }));
}

export function typeFormOf(denoted: Type, runtime?: Type): types.TypeFormType {
  return intern("TypeForm", runtime ? [denoted, runtime] : [denoted], (_, parts) => ({
    kind: "typeForm",
    id: nextId(),
    youth: nextId(),
    flags: flagsOf(parts) & ~Has.Fresh,
    depth: denoted.depth + 1,
    derived: undefined,
    mark: 0,
    cache: undefined,
    denoted,
    runtime,
  }));
}
