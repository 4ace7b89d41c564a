/**
 * Type values. They are immutable and, apart from functions, interned, so most comparisons are `===`.
 * What is resolved lazily (a bound, an alias's value, an inferred return) hides behind a closure made by the checker.
 */
import type { FunctionBinding, Memoized, NameSymbol, Scope } from "../scopes/scope";
import type * as ast from "../syntax/tree";

/** Facts about a type and everything inside it, so that most walks can stop at the top. */
export const enum Has {
  Variables = 1,
  Any = 2,
  Unknown = 4,
  Unsolved = 8,
  /** Something that `widen` changes. */
  Fresh = 16,
  /** Two types that have this may be the same without being identical. */
  Structure = 32,
  /** Mentions a class or variable, so it belongs to one checker, which may cache on it. */
  Identity = 64,
  /** Is, or is a union with, a reference to a recursive alias. Not inherited from type arguments. */
  AliasOnTop = 128,
  /** Is a union with the arm `OPEN`. Not inherited from type arguments. */
  OpenOnTop = 256,
  /** Is a union with an arm that marks it as a guess. Not inherited from type arguments. */
  GuessOnTop = 512,
  /** The three above together. */
  OnTop = 896,
}

/** Something that composite types can be interned on. See `intern.ts`. */
export interface InternHost {
  readonly id: number;
  /** The higher, the sooner an edit may end its life. A composite has that of its youngest ingredient. */
  youth: number;
  derived: Map<number, InternEntry> | undefined;
}

export interface InternEntry {
  readonly head: unknown;
  readonly parts: readonly Type[];
  readonly type: Type;
  readonly next: InternEntry | undefined;
}

export interface TypeHeader extends InternHost {
  readonly flags: number;
  /** How deeply types nest inside it. */
  readonly depth: number;
  /** Scratch space for removing repeats from a list of types. */
  mark: number;
  /** The checker's caches, which live and die with the type. */
  cache: object | undefined;
}

/** `unknown` is "we could not tell"; `any` is "the author said so". */
export interface SimpleType extends TypeHeader {
  readonly kind: "unknown" | "any" | "never" | "none" | "literalString";
  /** Set on the unprinted arm that makes a union a guess. */
  readonly guess: Guess | undefined;
}

/** Why a value is taken to be whichever arm of its union suits. `checker/leniency.ts` has them all. */
export interface Guess {
  /** Words that follow "because". */
  readonly reason: string;
  readonly excusesNone: boolean;
}

export interface ClassInfo extends InternHost, Memoized {
  readonly name: string;
  /** With its module: `collections.OrderedDict`. Built-ins have none: `int`. */
  readonly fullName: string;
  /** The full name again for a class of the standard library, where it can be trusted; otherwise empty. */
  readonly known: string;
  /** A call for `NewType(…)`, `namedtuple(…)` and their kin. */
  readonly node: ast.ClassDef | ast.Call;
  /** The scope in which `node` stands. */
  readonly outerScope: Scope;
  readonly bodyScope: Scope | undefined;
  /** For a class made by a call, the full name of what was called. */
  readonly factory: string | undefined;
  /** Its instance with no type arguments. */
  plain: InstanceType | undefined;
  literals: Map<LiteralValue, LiteralType> | undefined;
  /** What `Self` means in its body. */
  self: TypeVariable | undefined;
}

/** There is one argument for each type parameter: a tuple for a `TypeVarTuple`, a parameter list for a `ParamSpec`. */
export interface InstanceType extends TypeHeader {
  readonly kind: "instance";
  readonly cls: ClassInfo;
  readonly args: readonly Type[];
  /** What is known of this instance beyond its class. It has no bearing on how the type prints or relates to others. */
  readonly details: Details | undefined;
}

export type Details = RecordDetails | Construction | KnownAttributes;

/** Attributes that are narrower on this instance than its class declares. */
export interface KnownAttributes {
  readonly kind: "attributes";
  readonly types: ReadonlyMap<string, Type>;
}

export interface RecordDetails {
  readonly kind: "record";
  readonly items: ReadonlyMap<string, RecordItem>;
  /** It can have no other keys. */
  readonly isClosed: boolean;
}

export interface RecordItem {
  readonly type: Type;
  readonly isRequired: boolean;
}

/** What a call gave the unannotated parameters of `__init__`. */
export interface Construction {
  readonly kind: "constructed";
  readonly initializer: FunctionBinding;
  readonly given: ReadonlyMap<NameSymbol, Type>;
}

/** The value of a `str`, `bytes`, `int` or `bool`, or the name of an enum member. */
export type LiteralValue = string | number | bigint | boolean;

export interface LiteralType extends TypeHeader {
  readonly kind: "literal";
  readonly cls: ClassInfo;
  readonly value: LiteralValue;
  /** It comes from an expression rather than an annotation, so inference may widen it to its class. */
  readonly isFresh: boolean;
  /** The same literal with the other freshness. */
  twin: LiteralType | undefined;
}

export interface TupleType extends TypeHeader {
  readonly kind: "tuple";
  readonly elements: readonly Type[];
  /** The index of the element that stands for any number of items (a `TypeVarTuple`, or a type that repeats), or -1. */
  readonly variadic: number;
}

/** A class as a value. */
export interface ClassType extends TypeHeader {
  readonly kind: "class";
  readonly instance: Type;
  /** `bare` is the expression `list`, `applied` is `list[int]`, and `subclasses` is the annotation `type[list[int]]`. */
  readonly form: "bare" | "applied" | "subclasses";
}

export interface Parameter {
  /** Empty for a parameter of `Callable`. */
  readonly name: string;
  readonly mode: ast.ParameterMode;
  /** For `*args` and `**kwargs`, the type of each value; with `isUnpacked`, a tuple or a TypedDict of them all. */
  readonly type: Type;
  readonly hasDefault: boolean;
  readonly isUnpacked: boolean;
  readonly node: ast.Parameter | undefined;
}

export interface FunctionShape {
  readonly parameters: readonly Parameter[];
  /** Stands for `*args: P.args, **kwargs: P.kwargs`, which are left out of `parameters`. */
  readonly paramSpec: TypeVariable | undefined;
  /** Its `*args` and `**kwargs` mean `...`: any signature is consistent with them. */
  readonly isGradual: boolean;
  /** Read it through `returnTypeOf`. A type that is inferred for one call may be put in place of the general one. */
  readonly returns: Type | ((inferred?: Type) => Type);
  /** The variables that each call solves afresh. */
  readonly typeParameters: readonly TypeVariable[];
  readonly definition: FunctionDefinition | undefined;
  /** What reading it from a class or an instance does. `parameterList` is the value of a `ParamSpec`, not a callable. */
  readonly role: "function" | "classMethod" | "staticMethod" | "bound" | "parameterList";
}

export interface FunctionType extends TypeHeader, FunctionShape {
  readonly kind: "function";
}

/** What a `def` statement and its well-known decorators say. */
export interface FunctionDefinition {
  readonly name: string;
  /** As for a class: `len`, `dict.get`, `os.path.join`. */
  readonly fullName: string;
  readonly known: string;
  readonly binding: FunctionBinding;
  readonly owner: ClassInfo | undefined;
  readonly role: "function" | "classMethod" | "staticMethod";
  readonly accessor: "getter" | "setter" | "deleter" | undefined;
  readonly isOverload: boolean;
  readonly isAbstract: boolean;
  readonly isFinal: boolean;
  readonly isOverride: boolean;
  readonly isUnchecked: boolean;
  readonly deprecation: string | undefined;
  /** The decorators that may replace the function, outermost first. */
  readonly wrappers: readonly ast.Expression[];
}

export interface OverloadedType extends TypeHeader {
  readonly kind: "overloaded";
  readonly overloads: readonly FunctionType[];
}

export interface PropertyType extends TypeHeader {
  readonly kind: "property";
  readonly getter: Type;
  readonly setter: Type | undefined;
  readonly deleter: Type | undefined;
}

export interface ModuleType extends TypeHeader {
  readonly kind: "module";
  readonly module: { readonly name: string };
}

export type Variance = "covariant" | "contravariant" | "invariant";

/** A `TypeVar(…)` call or a type parameter, before it is tied to a class, function or alias. */
export interface VariableDeclaration extends Memoized {
  readonly name: string;
  readonly variety: "type" | "paramSpec" | "variadic" | "self";
  readonly variance: Variance | "inferred";
  readonly node: ast.Call | ast.TypeParameter | ast.ClassDef;
  readonly scope: Scope;
  readonly hasDefault: boolean;
  readonly limits: () => VariableLimits;
  /** Variables in the default are unowned: match them by their declarations. */
  readonly defaultType: () => Type | undefined;
  /** For a variable of an overlay that no type argument gives: its value in a member that is read from `receiver`. */
  readonly valueFor?: (receiver: InstanceType) => Type;
  readonly byOwner: WeakMap<ast.Node, TypeVariable>;
}

export interface VariableLimits {
  readonly bound: Type | undefined;
  readonly constraints: readonly Type[];
}

export interface TypeVariable extends TypeHeader {
  readonly kind: "variable";
  readonly declaration: VariableDeclaration;
  /** The class, function or alias that it is a parameter of. */
  readonly owner: ast.Node;
  /** A copy to solve for in a call made where the variable itself is in scope. */
  twin: TypeVariable | undefined;
}

/** `P.args` or `P.kwargs`, as the type of a parameter inside its function. */
export interface ParamSpecPart extends TypeHeader {
  readonly kind: "paramSpecPart";
  readonly variable: TypeVariable;
  readonly part: "args" | "kwargs";
}

/** Two or more arms in written order, none of them a union or `Never`. */
export interface UnionType extends TypeHeader {
  readonly kind: "union";
  readonly arms: readonly Type[];
}

/** What narrowing gives when a value passed the checks for unrelated classes. */
export interface IntersectionType extends TypeHeader {
  readonly kind: "intersection";
  readonly parts: readonly Type[];
}

/** A part of an intersection that says only that `hasattr` found a member. */
export interface HasMemberType extends TypeHeader {
  readonly kind: "hasMember";
  readonly name: string;
}

export interface AliasInfo extends InternHost, Memoized {
  readonly name: string;
  readonly symbol: NameSymbol;
  readonly syntax: "implicit" | "explicit" | "statement" | "call";
  /** What owns its type parameters. */
  readonly node: ast.Node;
  readonly valueNode: ast.Expression;
  /** Where `valueNode` is read. */
  readonly scope: Scope;
  readonly expand: (args: readonly Type[]) => Type;
}

/** A recursive alias inside its own value. Every other use of an alias is replaced by the value. */
export interface AliasReference extends TypeHeader {
  readonly kind: "alias";
  readonly alias: AliasInfo;
  readonly args: readonly Type[];
}

export interface GuardType extends TypeHeader {
  readonly kind: "guard";
  readonly form: "TypeGuard" | "TypeIs";
  readonly guarded: Type;
}

/** A value that spells a type: `TypeForm[T]`, or an expression such as `int | None`, which also has a run-time class. */
export interface TypeFormType extends TypeHeader {
  readonly kind: "typeForm";
  readonly denoted: Type;
  readonly runtime: Type | undefined;
}

export type Type =
  | SimpleType
  | InstanceType
  | LiteralType
  | TupleType
  | ClassType
  | FunctionType
  | OverloadedType
  | PropertyType
  | ModuleType
  | TypeVariable
  | ParamSpecPart
  | UnionType
  | IntersectionType
  | HasMemberType
  | AliasReference
  | GuardType
  | TypeFormType;

export function isDynamic(type: Type): boolean {
  return type.kind === "unknown" || type.kind === "any";
}

export function isGradual(type: Type): boolean {
  return (type.flags & (Has.Any | Has.Unknown)) !== 0;
}

export function hasVariables(type: Type): boolean {
  return (type.flags & Has.Variables) !== 0;
}

export function isInstanceOf(type: Type, known: string): boolean {
  return type.kind === "instance" && type.cls.known === known;
}

export function isVariadicVariable(type: Type): boolean {
  return type.kind === "variable" && type.declaration.variety === "variadic";
}

export function isEnumLiteral({ cls: { known } }: LiteralType): boolean {
  return known !== "str" && known !== "int" && known !== "bool" && known !== "bytes";
}

/** The text of a `str` literal type. */
export function stringValueOf(type: Type): string | undefined {
  return type.kind === "literal" && type.cls.known === "str" ? String(type.value) : undefined;
}

/** The value of an `int` literal type. */
export function integerValueOf(type: Type): number | undefined {
  return type.kind === "literal" && typeof type.value === "number" ? type.value : undefined;
}

export function returnTypeOf(signature: FunctionShape): Type {
  return typeof signature.returns === "function" ? signature.returns() : signature.returns;
}

export function signaturesOf(type: FunctionType | OverloadedType): readonly FunctionType[] {
  return type.kind === "function" ? [type] : type.overloads;
}

export function isPositional({ mode }: Parameter): boolean {
  return mode === "positionalOnly" || mode === "standard";
}

export function takesKeyword({ mode }: Parameter): boolean {
  return mode === "standard" || mode === "keywordOnly";
}
