/** How the checker learns of classes and functions whose behaviour no stub can describe. Each library is one entry. */
import type { FunctionBinding, NameSymbol, ParameterBinding, Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type {
  ClassInfo,
  FunctionDefinition,
  FunctionType,
  InstanceType,
  Type,
  TypeVariable,
  UnionType,
} from "../../types/type";
import type { Argument } from "../calls/arguments";
import type { WrongArgument } from "../calls/match-signature";
import type { AnnotationContext } from "../declarations/annotations";
import type { ClassMember } from "../declarations/class-members";
import type { Meaning } from "../declarations/meanings";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import type { Cause, Narrowing } from "../narrowing/narrow";
import type { Spelling, SpellingContext } from "./spelt-names";

/** Every hook is asked about every class or call, so each must turn down what is not its own quickly. */
export interface Library {
  /**
   * Adds a member to the class itself, changes the one that it has, or with `null` takes it away.
   * Not cached: use a query for costly work.
   */
  readonly member?: (
    checker: Checker,
    cls: ClassInfo,
    name: string,
    written: ClassMember | undefined,
  ) => ClassMember | null | undefined;
  /** What an instance takes for the member in place of its declared type, in terms of the member's class. */
  readonly assignedType?: (checker: Checker, member: ClassMember) => Type | undefined;
  /** Whether a value that does not fit the member's declared type is converted to it on assignment. */
  readonly convertsAssigned?: (
    checker: Checker,
    member: ClassMember,
    receiver: Type,
    value: Type,
    declared: Type,
  ) => boolean;
  /** The one type parameter of a class that is generic although its statement does not say so. */
  readonly typeParameter?: (checker: Checker, cls: ClassInfo) => TypeVariable | undefined;
  /** What `cls[…]` means, for a class that takes other arguments than its type parameters. */
  readonly appliedClass?: (context: AnnotationContext, cls: ClassInfo, node: ast.Subscript) => Type | undefined;
  /** The class that a statement of a stub describes, where that class is read from somewhere else. */
  readonly sameClass?: (checker: Checker, scope: Scope, node: ast.ClassDef) => ClassInfo | undefined;
  /** Replaces the bases that a class statement lists. */
  readonly bases?: (checker: Checker, cls: ClassInfo, written: readonly Type[]) => readonly Type[] | undefined;
  /** The classes that calls in the project make, which may have this one as a base. */
  readonly madeSubclasses?: (checker: Checker, cls: ClassInfo) => readonly ClassInfo[];
  /** An attribute of a name in a class body, where the name holds something other than its annotation says. */
  readonly classBodyAttribute?: (body: Body, node: ast.Attribute) => Type | undefined;
  /** Improves on the `result` that a decorator gives for a function. */
  readonly decorated?: (checker: Checker, given: Type, result: Type) => Type | undefined;
  /** The type of a name of a module, in place of what its statements say. */
  readonly moduleValue?: (checker: Checker, symbol: NameSymbol) => Type | undefined;
  /** What `variable.name` means as a base, an annotation or a callee, for a variable that serves as a namespace. */
  readonly memberMeaning?: (checker: Checker, variable: NameSymbol, name: string) => Meaning | undefined;
  /** Improves on the `type` of an attribute, by the expression that it is read from. */
  readonly attributeRead?: (body: Body, node: ast.Attribute, type: Type) => Type | undefined;
  /** A name that a module is given at run time. */
  readonly addedToModule?: (checker: Checker, file: SourceFile, name: string) => Type | undefined;
  /** The names that `member` adds. */
  readonly memberNames?: (checker: Checker, cls: ClassInfo) => readonly string[];
  /**
   * A member that other code gives the class. Asked for each class of the MRO of `receiver`, and only after the ordinary look-up has
   * failed, so it may ask the project index. `from` is where the attribute is read. Not cached.
   */
  readonly suppliedMember?: (
    checker: Checker,
    cls: ClassInfo,
    name: string,
    from: Scope,
    receiver: ClassInfo,
  ) => ClassMember | undefined;
  /** The names that `suppliedMember` adds. */
  readonly suppliedNames?: (checker: Checker, cls: ClassInfo, from: Scope, receiver: ClassInfo) => readonly string[];
  /** Whether the `setattr` calls and the `__getattr__` in this class's own body add no attribute. */
  readonly isClosed?: (checker: Checker, cls: ClassInfo) => boolean;
  /** Whether something outside the project's Python, such as a template, may read this new attribute. */
  readonly readsStored?: (body: Body, target: ast.Attribute, receiver: Type) => boolean;
  /** Whether a decorator has the method called with something other than an instance of its class. */
  readonly replacesReceiver?: (checker: Checker, definition: FunctionDefinition) => boolean;
  /** Whether storing an undeclared attribute on an instance raises. */
  readonly refusesNewAttributes?: (checker: Checker, cls: ClassInfo) => boolean;
  /** The type of a member of one particular receiver, already bound. It overrides the class's, and `null` hides that. */
  readonly attribute?: (checker: Checker, receiver: Type, name: string) => Type | null | undefined;
  readonly isFinal?: (checker: Checker, cls: ClassInfo) => boolean;
  /** Takes over a call: checks the arguments, as by `callType`, and gives the result. */
  readonly call?: (
    body: Body,
    node: ast.Call,
    callee: Type,
    args: readonly Argument[],
    expected: Type | undefined,
  ) => Type | undefined;
  /** Whether `call` may give a result for this function, which has no type parameters, other than the declared one. */
  readonly refines?: (callee: FunctionType) => boolean;
  /** The type of a parameter that has no annotation. */
  readonly parameterType?: (checker: Checker, binding: ParameterBinding) => Type | undefined;
  /** How to read a call in an annotation, when the function with this full name makes a type. */
  readonly typeCall?: (callee: string) => ((context: AnnotationContext, call: ast.Call) => Type) | undefined;
  /** What a function of this scope gives, in place of the type that its return annotation spells. */
  readonly declaredResult?: (checker: Checker, scope: Scope, declared: Type) => Type | undefined;
  /** Improves on the result of any call that may give several kinds of value. */
  readonly unionResult?: (checker: Checker, result: UnionType) => Type | undefined;
  /** Whether a `float` is taken to be what this value is, though its class does not derive from it. */
  readonly passesAsFloat?: (value: InstanceType) => boolean;
  /** For the functions of a scope, the test of whether they convert an argument that their annotation refuses. */
  readonly argumentConverter?: (checker: Checker, scope: Scope) => ((wrong: WrongArgument) => boolean) | undefined;
  /** The result of a function that has no return annotation, in place of what would be inferred. */
  readonly returnType?: (checker: Checker, binding: FunctionBinding) => Type | undefined;
  /** The result of a function that has no return annotation, when some of it cannot be inferred. */
  readonly unknownReturnType?: (checker: Checker, binding: FunctionBinding) => Type | undefined;
  /** The item that a subscript reads, in place of what `__getitem__` gives. */
  readonly item?: (body: Body, node: ast.Subscript) => Type | undefined;
  /** Hears that an expression is being narrowed, and narrows the other places that this says something of. */
  readonly narrowed?: (body: Body, reference: ast.Expression, narrowing: Narrowing, cause: Cause) => void;
  /** The keywords and strings of a call or a subscript that name members. */
  readonly spellings?: (context: SpellingContext, node: ast.Call | ast.Subscript) => readonly Spelling[] | undefined;
  /** Whether the value of an annotated variable describes a field, and so need not be of the annotated type. */
  readonly isFieldDefault?: (body: Body, binding: VariableBinding, value: Type) => boolean;
  /** Reports what is wrong with a class statement. `body` is the one that the statement stands in. */
  readonly checkClass?: (body: Body, cls: ClassInfo, node: ast.ClassDef) => void;
}

/** A callable that makes a class, whose name is the call's first argument. */
export interface ClassFactory {
  /** The full names of the callables. */
  readonly callees: readonly string[];
  /** Whether this call makes a class. */
  readonly accepts: (call: ast.Call) => boolean;
  /** The name of the class, where the first argument does not give it. */
  readonly nameOf?: (scope: Scope, call: ast.Call) => string;
  readonly bases: (checker: Checker, cls: ClassInfo, call: ast.Call) => Type[];
  /** Infers the arguments, and reports what is wrong with them. `cls` is absent when the name is not a string literal. */
  readonly check?: (body: Body, call: ast.Call, cls: ClassInfo | undefined) => void;
  /** The call gives the class's only instance, not the class. */
  readonly makesInstance?: boolean;
}
