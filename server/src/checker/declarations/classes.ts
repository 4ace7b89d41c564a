/** The identity, type parameters and ancestry of classes. Their members are in `class-members.ts`. */
import { annotationScopeOf, scopeOf } from "../../scopes/binder";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { asArgument, classOf, instanceOf, nominalInstance, UNKNOWN, variableOf } from "../../types/create";
import { LIBRARY_YOUTH, nextId, STANDARD_YOUTH } from "../../types/intern";
import { substitute, type Substitution, substitutionOf } from "../../types/substitute";
import { anyItemOf } from "../../types/tuples";
import {
  type ClassInfo,
  type InstanceType,
  isDynamic,
  type TupleType,
  type Type,
  type TypeVariable,
  type VariableDeclaration,
} from "../../types/type";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { classFactoryFor, hooks } from "../libraries/registry";
import { detachedType } from "../summaries/summaries";
import { type AnnotationContext, annotationContext, typeOfAnnotation } from "./annotations";
import { keywordArgument } from "./call-syntax";
import { fullNameIn } from "./imports";
import { decoratorName, fullNameOf, isSpecial, meaningOf } from "./meanings";
import { declarationsIn, defaultArguments, listedVariables, NO_LIMITS, variableInScope } from "./type-variables";

function createClass(
  checker: Checker,
  outerScope: Scope,
  node: ast.ClassDef | ast.Call,
  name: string,
  factory?: string,
): ClassInfo {
  const module = checker.moduleOf(outerScope);
  const fullName = fullNameIn(module.file, outerScope, name);
  const cls: ClassInfo = {
    id: nextId(),
    youth: { standardLibrary: STANDARD_YOUTH, library: LIBRARY_YOUTH, workspace: nextId() }[module.file.origin],
    derived: undefined,
    name,
    fullName,
    known: module.file.origin === "standardLibrary" ? fullName : "",
    node,
    outerScope,
    bodyScope: node.kind === "ClassDef" ? scopeOf(node, outerScope) : undefined,
    factory,
    memo: undefined,
    plain: undefined,
    literals: undefined,
    self: undefined,
  };
  module.classes.set(node, cls);
  return cls;
}

export function classInfoOf(checker: Checker, scope: Scope, node: ast.ClassDef): ClassInfo {
  const { classes } = checker.moduleOf(scope);
  let cls = classes.get(node);
  if (cls) return cls;
  for (const hook of hooks().sameClass) cls ??= hook(checker, scope, node);
  if (cls) classes.set(node, cls);
  return cls ?? createClass(checker, scope, node, node.name.text);
}

/** The scope in which the statement that owns a class or function scope stands. */
export function enclosingScope(scope: Scope): Scope {
  const parent = scope.parent ?? scope;
  return parent.kind === "typeParameters" && parent.node === scope.node ? (parent.parent ?? parent) : parent;
}

export function classOfScope(checker: Checker, scope: Scope): ClassInfo {
  if (scope.node.kind !== "ClassDef") throw new Error("Not the scope of a class");
  return classInfoOf(checker, enclosingScope(scope), scope.node);
}

/** The class that a call such as `NewType(…)` makes, if it makes one. `variable` names it when the call does not. */
export function classFromCall(checker: Checker, scope: Scope, call: ast.Call, variable = ""): ClassInfo | undefined {
  const callee = fullNameOf(checker, scope, call.callee);
  const factory = classFactoryFor(callee);
  if (!factory?.accepts(call)) return undefined;
  if (factory.nameOf) return classOfCall(checker, scope, call, factory.nameOf(scope, call), callee);
  const given = call.args[0]?.value;
  const name = given?.kind === "String" ? given.value.replace(/^<|>$/g, "") : variable;
  return given?.kind === "String" ? classOfCall(checker, scope, call, name, callee) : undefined;
}

/** `factory` is one of the callees of a `ClassFactory`, which gives the class its bases. */
export function classOfCall(checker: Checker, scope: Scope, call: ast.Call, name: string, factory: string): ClassInfo {
  return checker.moduleOf(scope).classes.get(call) ?? createClass(checker, scope, call, name, factory);
}

/** The scope in which a class's bases and keywords are read. */
export function headerScope({ node, outerScope }: ClassInfo): Scope {
  return node.kind === "ClassDef" ? annotationScopeOf(node, outerScope) : outerScope;
}

export function baseArguments({ node }: ClassInfo): ast.Argument[] {
  return node.kind === "ClassDef" ? node.args.filter((argument) => !argument.name && argument.star !== "**") : [];
}

/** `Generic` or `Protocol`, with or without arguments: a base that only says something about the class. */
export function markerBase(
  checker: Checker,
  cls: ClassInfo,
  base: ast.Expression,
): "Generic" | "Protocol" | "TypedDict" | undefined {
  const meaning = meaningOf(checker, headerScope(cls), base.kind === "Subscript" ? base.value : base);
  return (["Generic", "Protocol", "TypedDict"] as const).find((form) => isSpecial(meaning, form));
}

const TYPE_PARAMETERS = defineQuery(computeTypeParameters, (): readonly TypeVariable[] => []);

export function typeParametersOf(checker: Checker, cls: ClassInfo): readonly TypeVariable[] {
  return checker.ask(TYPE_PARAMETERS, cls.outerScope, cls);
}

function computeTypeParameters(checker: Checker, cls: ClassInfo): readonly TypeVariable[] {
  const { node } = cls;
  const scope = headerScope(cls);
  if (node.kind !== "ClassDef") return [];
  if (node.typeParameters.length > 0) return listedVariables(checker, scope, node.typeParameters);
  for (const hook of cls.known ? [] : hooks().typeParameter) {
    const implicit = hook(checker, cls);
    if (implicit) return [implicit];
  }
  const applied = baseArguments(cls)
    .map((base) => base.value)
    .filter((base) => base.kind === "Subscript");
  const listing = applied.find((base) => markerBase(checker, cls, base));
  const declarations = new Set(
    (listing ? [listing, ...applied] : applied).flatMap((base) => declarationsIn(checker, scope, base)),
  );
  const isOwn = (declaration: VariableDeclaration): boolean =>
    declaration.node.kind === "Call" &&
    (scope.kind !== "function" || listing !== undefined || !variableInScope(checker, scope, declaration));
  return [...declarations].filter(isOwn).map((declaration) => variableOf(declaration, node));
}

/** The class applied to its own type parameters. */
export function ownInstance(checker: Checker, cls: ClassInfo): InstanceType {
  return nominalInstance(cls, typeParametersOf(checker, cls).map(asArgument));
}

/** What the class means as an annotation with no arguments. */
export function defaultInstance(checker: Checker, cls: ClassInfo): Type {
  const parameters = typeParametersOf(checker, cls);
  return instanceOf(cls, parameters.length > 0 ? defaultArguments(parameters) : undefined);
}

/** The value that the class's name has. */
export function classObject(checker: Checker, cls: ClassInfo): Type {
  return classOf(defaultInstance(checker, cls), "bare");
}

export function selfVariable(checker: Checker, cls: ClassInfo): TypeVariable {
  return (cls.self ??= variableOf(
    {
      name: "Self",
      variety: "self",
      variance: "invariant",
      node: cls.node,
      scope: cls.bodyScope ?? cls.outerScope,
      hasDefault: false,
      limits: () => ({ ...NO_LIMITS, bound: instanceOf(cls, ownInstance(checker, cls).args) }),
      defaultType: () => undefined,
      byOwner: new WeakMap(),
    },
    cls.node,
  ));
}

export interface ClassShape {
  /** Everything here is in terms of the class's own type parameters. */
  readonly bases: readonly InstanceType[];
  /** Starts with the class itself. */
  readonly mro: readonly InstanceType[];
  readonly ancestors: ReadonlyMap<ClassInfo, InstanceType>;
  readonly hasConsistentMro: boolean;
  /** It or an ancestor derives from `Any`, or from something that could not be resolved. */
  readonly hasUnknownBase: boolean;
  readonly isProtocol: boolean;
  readonly isTypedDict: boolean;
  readonly isEnum: boolean;
  /** An instance of the metaclass, or `Unknown`. Absent for plain `type`. */
  readonly metaclass: Type | undefined;
  /** The `tuple[…]` among its own bases, with the elements that `bases` has merged. */
  readonly tupleBase: TupleType | undefined;
}

const SHAPE = defineQuery(computeShape, (checker, cls) => shapeFromBases(checker, cls, [UNKNOWN]));

export function shapeOf(checker: Checker, cls: ClassInfo): ClassShape {
  return checker.ask(SHAPE, cls.outerScope, cls);
}

/** The context in which a class's bases are read. */
export function baseContext(checker: Checker, cls: ClassInfo): AnnotationContext {
  return { ...annotationContext(checker, headerScope(cls)), owner: cls.node };
}

/** The type of the instances of what a base or `metaclass=` expression names. It may be any expression. */
export function baseType(checker: Checker, cls: ClassInfo, node: ast.Expression): Type {
  const context = baseContext(checker, cls);
  const meaning = meaningOf(checker, context.scope, node.kind === "Subscript" ? node.value : node);
  const isOwnName = meaning.kind === "class" && meaning.cls === cls;
  if (meaning.kind === "class" && meaning.cls.known === "type") return checker.standard.plain("type");
  if (isOwnName || meaning.kind === "variable" || meaning.kind === "value") {
    const value = detachedType(checker, cls.outerScope, node);
    if (value.kind !== "class" || value.form === "subclasses") return UNKNOWN;
    return value.instance.kind === "instance" && value.instance.cls === cls ? UNKNOWN : value.instance;
  }
  const type = typeOfAnnotation(context, node);
  if (type.kind === "function") return checker.standard.object;
  return type.kind === "class" ? checker.standard.plain("type") : ownedBy(checker, cls, type);
}

/** A class nested in a generic function or class may reuse a variable of theirs as its own. */
function ownedBy(checker: Checker, cls: ClassInfo, type: Type): Type {
  const parameters = typeParametersOf(checker, cls);
  return substitute(type, (variable) => {
    const own = parameters.find((parameter) => parameter.declaration === variable.declaration);
    return own && asArgument(own);
  });
}

function computeShape(checker: Checker, cls: ClassInfo): ClassShape {
  typeParametersOf(checker, cls);
  if (cls.node.kind === "Call") {
    return shapeFromBases(checker, cls, classFactoryFor(cls.factory ?? "")?.bases(checker, cls, cls.node) ?? [UNKNOWN]);
  }
  const bases: Type[] = [];
  let isProtocol = false;
  for (const { value, star } of baseArguments(cls)) {
    const marker = markerBase(checker, cls, value);
    if (marker === "Protocol") isProtocol = true;
    else if (marker === "TypedDict") bases.push(typedDictBase(checker));
    else if (!marker) bases.push(star ? UNKNOWN : baseType(checker, cls, value));
  }
  const metaclass = keywordArgument(cls.node.args, "metaclass");
  const changed = hooks().bases.reduce((types: readonly Type[], hook) => hook(checker, cls, types) ?? types, bases);
  return shapeFromBases(checker, cls, changed, isProtocol, metaclass && baseType(checker, cls, metaclass));
}

export function typedDictBase(checker: Checker): Type {
  return checker.standard.instance("_typeshed._type_checker_internals.TypedDictFallback");
}

function shapeFromBases(
  checker: Checker,
  cls: ClassInfo,
  given: readonly Type[],
  isProtocol = false,
  ownMetaclass?: Type,
): ClassShape {
  const bases = given.flatMap((base) => {
    if (base.kind === "tuple") return [nominalInstance(checker.standard.get("tuple"), [anyItemOf(base)])];
    return base.kind === "instance" && base.cls !== cls ? [base] : [];
  });
  let hasUnknownBase = bases.length < given.length;
  if (bases.length === 0 && cls.known !== "object") bases.push(checker.standard.object);
  const shapes = bases.map((base) => shapeOf(checker, base.cls));
  const lines = bases.map((base, i) => {
    const substitution = argumentsOf(checker, base);
    return (shapes[i]?.mro ?? [])
      .map((ancestor) => substitute(ancestor, substitution) as InstanceType)
      .filter((ancestor) => ancestor.cls !== cls);
  });
  const merged = linearize([...lines, bases]);
  const mro = [ownInstance(checker, cls), ...(merged ?? depthFirst(lines))];
  hasUnknownBase ||= shapes.some((shape) => shape.hasUnknownBase);
  const metaclass = mostDerived(checker, [ownMetaclass, ...shapes.map((shape) => shape.metaclass)]);
  return {
    bases,
    mro,
    ancestors: new Map(mro.map((ancestor) => [ancestor.cls, ancestor])),
    hasConsistentMro: merged !== undefined,
    hasUnknownBase,
    isProtocol,
    isTypedDict: bases.some(
      (base, i) => (base.cls.name === "TypedDictFallback" && base.cls.known !== "") || shapes[i]?.isTypedDict,
    ),
    isEnum:
      metaclass?.kind === "instance" && metaclass.cls !== cls && isSubclassOf(checker, metaclass.cls, "enum.EnumMeta"),
    metaclass: metaclass ?? (isProtocol && cls.known === "" ? checker.standard.plain("abc.ABCMeta") : undefined),
    tupleBase: given.find((base) => base.kind === "tuple"),
  };
}

/** Python's C3 merge. Where two bases apply one ancestor differently, the first that says something wins. */
function linearize(given: readonly (readonly InstanceType[])[]): InstanceType[] | undefined {
  if (given.length === 2) return [...(given[0] ?? [])];
  let lines = given.filter((line) => line.length > 0);
  const merged: InstanceType[] = [];
  while (lines.length > 0) {
    const heads = lines.flatMap((line) => line.slice(0, 1));
    const next = heads.find((head) => lines.every((line) => line.findIndex(({ cls }) => cls === head.cls) <= 0));
    if (!next) return undefined;
    merged.push(heads.find((head) => head.cls === next.cls && !head.args.some(isDynamic)) ?? next);
    lines = lines.map((line) => (line[0]?.cls === next.cls ? line.slice(1) : line)).filter((line) => line.length > 0);
  }
  return merged;
}

function depthFirst(lines: readonly (readonly InstanceType[])[]): InstanceType[] {
  const all = lines.flat();
  return all.filter((ancestor, i) => all.findLastIndex(({ cls }) => cls === ancestor.cls) === i);
}

function mostDerived(checker: Checker, candidates: readonly (Type | undefined)[]): Type | undefined {
  let best: InstanceType | undefined;
  for (const candidate of candidates) {
    if (!candidate) continue;
    if (candidate.kind !== "instance") return UNKNOWN;
    if (!best || (candidate.cls !== best.cls && shapeOf(checker, candidate.cls).ancestors.has(best.cls)))
      best = candidate;
  }
  return best;
}

/** Maps the class's type parameters to the instance's arguments. */
export function argumentsOf(checker: Checker, instance: InstanceType): Substitution {
  return substitutionOf(typeParametersOf(checker, instance.cls), instance.args);
}

/** The instance seen as one of its ancestors: `list[int]` as `Sequence[int]`. */
export function asAncestor(checker: Checker, instance: InstanceType, cls: ClassInfo): InstanceType | undefined {
  if (instance.cls === cls) return instance;
  const ancestor = shapeOf(checker, instance.cls).ancestors.get(cls);
  return ancestor && instance.args.length > 0
    ? (substitute(ancestor, argumentsOf(checker, instance)) as InstanceType)
    : ancestor;
}

export function derivesFrom(checker: Checker, cls: ClassInfo, ancestor: ClassInfo): boolean {
  return cls === ancestor || shapeOf(checker, cls).ancestors.has(ancestor);
}

/** By the ancestor's full name, so that asking loads nothing. */
export function isSubclassOf(checker: Checker, cls: ClassInfo, fullName: string): boolean {
  return shapeOf(checker, cls).mro.some((ancestor) => ancestor.cls.fullName === fullName);
}

export function hasClassDecorator(checker: Checker, { node, outerScope }: ClassInfo, fullName: string): boolean {
  return (
    node.kind === "ClassDef" &&
    node.decorators.some((decorator) => decoratorName(checker, outerScope, decorator) === fullName)
  );
}

export function isFinalClass(checker: Checker, cls: ClassInfo): boolean {
  return hasClassDecorator(checker, cls, "typing.final") || hooks().isFinal.some((hook) => hook(checker, cls));
}

/** The elements of a tuple, or of an instance of a class that derives from one. */
export function tupleShapeOf(checker: Checker, type: Type): TupleType | undefined {
  if (type.kind === "tuple") return type;
  if (type.kind === "variable") return tupleShapeOf(checker, type.declaration.limits().bound ?? UNKNOWN);
  if (type.kind !== "instance") return undefined;
  const { mro, ancestors } = shapeOf(checker, type.cls);
  if (!ancestors.has(checker.standard.get("tuple"))) return undefined;
  for (const { cls } of mro) {
    const own = shapeOf(checker, cls).tupleBase;
    const applied = own && asAncestor(checker, type, cls);
    if (own && applied) return substitute(own, argumentsOf(checker, applied)) as TupleType;
  }
  return undefined;
}
