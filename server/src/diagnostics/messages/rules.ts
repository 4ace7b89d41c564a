/** Whole declarations, as `checker/rules/` checks them. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { printType } from "../../types/print";
import type { ClassInfo, FunctionType, Type, Variance } from "../../types/type";
import { code, type Declared, error, listOf, type NoData, warning } from "../wording";

/** The first way in which a signature fails to take the calls of another, or to give its result. */
export type SignatureFault =
  | { readonly kind: "missing" | "required" | "positionalOnly" | "keywordOnly"; readonly name: string }
  | { readonly kind: "renamed"; readonly name: string; readonly to: string }
  | { readonly kind: "parameter"; readonly name: string; readonly given: Type; readonly wanted: Type }
  | { readonly kind: "result"; readonly given: Type; readonly wanted: Type };

export type OverrideFault =
  | SignatureFault
  | { readonly kind: "value"; readonly given: Type; readonly wanted: Type }
  | { readonly kind: "overload"; readonly wanted: FunctionType }
  | { readonly kind: "needsInstance" | "readOnly" | "notProperty" | "notMethod" };

function exactly(type: Type, other: Type): string {
  return code(printType(type, { qualified: printType(type) === printType(other) }));
}

/** `other` names what was to be matched, as in "the overload". */
function faultWords(fault: OverrideFault, other: string): string {
  switch (fault.kind) {
    case "missing":
      return `It does not take ${fault.name ? code(fault.name) : "every argument"}, which ${other} does`;
    case "required":
      return `It needs an argument for ${code(fault.name)}, which ${other} does not`;
    case "positionalOnly":
      return `It takes ${code(fault.name)} only by position, where ${other} also takes it by name`;
    case "keywordOnly":
      return `It takes ${code(fault.name)} only by name, where ${other} also takes it by position`;
    case "renamed":
      return `It has ${code(fault.to)} where ${other} has ${code(fault.name)}, so a call by name would fail`;
    case "parameter":
      return `It takes ${exactly(fault.given, fault.wanted)}${fault.name && ` for ${code(fault.name)}`}, where ${other} takes ${exactly(fault.wanted, fault.given)}`;
    case "result":
      return `It returns ${exactly(fault.given, fault.wanted)}, where ${other} returns ${exactly(fault.wanted, fault.given)}`;
    case "value":
      return `It is ${exactly(fault.given, fault.wanted)}, where ${other} is ${exactly(fault.wanted, fault.given)}`;
    case "overload":
      return `It does not cover ${code(printType(fault.wanted))}`;
    case "needsInstance":
      return `It needs an instance, where ${other} can be called on the class`;
    case "readOnly":
      return `It is read-only, where ${other} can be assigned`;
    case "notProperty":
      return `It is a method, where ${other} is a property`;
    case "notMethod":
      return `It is a property, where ${other} is a method`;
  }
}

interface Named {
  name: string;
}

interface Inherited extends Named, Declared {
  base: ClassInfo;
}

function inherited({ base, name }: Inherited): string {
  return code(`${base.name}.${name}`);
}

function overrideWords(d: Inherited & { fault: OverrideFault }): string {
  return `${code(d.name)} cannot stand in for ${inherited(d)}\n${faultWords(d.fault, inherited(d))}`;
}

const TYPE_VARIABLE_MESSAGES = {
  misnamedDeclaration: error(
    "name-match",
    (d: Named & { callee: string }) =>
      `The first argument of ${code(d.callee)} must be the name of its variable, ${code(JSON.stringify(d.name))}`,
  ),
  conflictingVariance: error(
    "misc",
    (d: { flags: readonly string[] }) => `Only one of ${listOf(d.flags)} can be true of a type variable`,
  ),
  boundWithConstraints: error("misc", (_: NoData) => "A type variable can have a bound or constraints, but not both"),
  tooFewConstraints: error(
    "misc",
    (d: Named) => `${code(d.name)} needs at least two constraints; to accept one type and its subtypes, give a bound`,
  ),
  genericLimit: error(
    "misc",
    (d: Named) => `A bound or constraint cannot mention a type variable, as this does ${code(d.name)}`,
  ),
  defaultOutsideBound: error(
    "misc",
    (d: Named & { type: Type; bound: Type }) =>
      `The default of ${code(d.name)} must be within its bound ${code(d.bound)}, which ${code(d.type)} is not`,
  ),
  defaultOutsideConstraints: error(
    "misc",
    (d: Named & { type: Type; constraints: readonly Type[] }) =>
      `The default of ${code(d.name)} must be exactly ${listOf(d.constraints, "or")}, which ${code(d.type)} is not`,
  ),
  defaultMissing: error(
    "misc",
    (d: Named & { earlier: string }) => `${code(d.name)} needs a default, since ${code(d.earlier)} before it has one`,
  ),
  defaultAfterVariadic: error(
    "misc",
    (d: Named & { variadic: string }) =>
      `${code(d.name)} cannot have a default, since ${code(`*${d.variadic}`)} before it could take the same argument`,
  ),
  defaultOutOfScope: error(
    "misc",
    (d: Named & { used: string }) =>
      `The default of ${code(d.name)} mentions ${code(d.used)}, which must come before it in the same list`,
  ),
  secondVariadicParameter: error("misc", (_: NoData) => "A class or alias can have only one `TypeVarTuple`"),
  typeParameterInUse: error(
    "misc",
    (d: Named) => `${code(d.name)} is already a type parameter of an enclosing class or function`,
  ),
  unlistedTypeVariable: error(
    "misc",
    (d: Named & { owner: string }) => `${code(d.name)} is not among the type parameters that ${code(d.owner)} lists`,
  ),
  notATypeParameter: error(
    "misc",
    (d: { form: string }) => `The arguments of ${code(d.form)} must all be type variables`,
  ),
  repeatedTypeParameter: error("misc", (d: Named) => `${code(d.name)} is listed twice`),
  typeParametersListedTwice: error(
    "misc",
    (d: { form: string }) => `The class has already listed its type parameters, so ${code(d.form)} cannot`,
  ),
  varianceInBase: error(
    "type-var",
    (d: Named & { variance: Variance; base: Type }) =>
      `${code(d.name)} is declared ${d.variance}, but the base ${code(d.base)} is not ${d.variance} in it`,
  ),
  varianceInMethod: error("misc", (d: Named & { variance: Variance }) =>
    d.variance === "covariant"
      ? `${code(d.name)} is covariant, so the class's methods can give it out but not take it in`
      : `${code(d.name)} is contravariant, so the class's methods can take it in but not give it out`,
  ),
  protocolVariance: error(
    "misc",
    (d: Named & { cls: ClassInfo; variance: Variance; used: Variance }) =>
      `${code(d.name)} is declared ${d.variance}, but the members of ${code(d.cls.name)} make it ${d.used}`,
  ),
};

const CLASS_MESSAGES = {
  invalidBase: error("misc", (d: { what: string }) => `A class cannot derive from ${d.what}`),
  finalBase: error("misc", (d: { base: ClassInfo }) => `${code(d.base.name)} is final, so it cannot be subclassed`),
  repeatedBase: error("misc", (d: { base: ClassInfo }) => `${code(d.base.name)} is already a base of this class`),
  inconsistentMro: error(
    "misc",
    (d: { cls: ClassInfo }) => `The bases of ${code(d.cls.name)} cannot be put in one method resolution order`,
  ),
  conflictingBaseArguments: error(
    "misc",
    (d: { first: Type; second: Type }) => `A class cannot be both ${code(d.first)} and ${code(d.second)}`,
  ),
  disjointBases: error(
    "misc",
    (d: { first: ClassInfo; second: ClassInfo }) =>
      `No class can derive from both ${code(d.first.name)} and ${code(d.second.name)}, whose instances are laid out differently`,
  ),
  nonProtocolBase: error(
    "misc",
    (d: { base: ClassInfo }) => `The bases of a protocol must be protocols, which ${code(d.base.name)} is not`,
  ),
  genericMetaclass: error("metaclass", (_: NoData) => "A metaclass cannot be applied to type variables"),
  conflictingMetaclasses: error(
    "metaclass",
    (d: { cls: ClassInfo; first: ClassInfo; second: ClassInfo }) =>
      `${code(d.cls.name)} needs a metaclass that derives from both ${code(d.first.name)} and ${code(d.second.name)}`,
  ),
  abstractFinalClass: error(
    "misc",
    (d: { cls: ClassInfo; members: readonly string[] }) =>
      `${code(d.cls.name)} is final, but does not implement ${listOf(d.members)}`,
  ),
  misplacedDecorator: error(
    "misc",
    (d: Named & { place: string }) => `${code(`@${d.name}`)} can only decorate ${d.place}`,
  ),
  slotWithValue: error(
    "misc",
    (d: Named) => `${code(d.name)} is in \`__slots__\`, so the class body cannot also give it a value`,
  ),
  undeclaredProtocolMember: error(
    "misc",
    (d: Named & { cls: ClassInfo }) =>
      `${code(d.cls.name)} is a protocol, so ${code(d.name)} must be declared in its body`,
  ),
  uncheckableClass: error(
    "misc",
    (d: { type: Type; what: string }) => `${code(d.type)} is ${d.what}, which cannot be tested for at run time`,
  ),
  dataProtocolSubclassTest: error(
    "misc",
    (d: Named & { cls: ClassInfo }) =>
      `\`issubclass\` cannot test for ${code(d.cls.name)}, because its member ${code(d.name)} is not a method`,
  ),
  unsafeProtocolOverlap: error(
    "misc",
    (d: Named & { type: Type; cls: ClassInfo }) =>
      `${code(d.type)} would pass this test for ${code(d.cls.name)}, although its ${code(d.name)} does not match the protocol's`,
  ),
};

const OVERRIDE_MESSAGES = {
  incompatibleOverride: error("override", overrideWords),
  incompatibleVariableOverride: error("assignment", overrideWords),
  incompatibleBases: error(
    "misc",
    (d: Inherited & { winner: ClassInfo; fault: OverrideFault }) =>
      `${code(`${d.winner.name}.${d.name}`)} hides ${inherited(d)}, and cannot stand in for it\n${faultWords(d.fault, inherited(d))}`,
  ),
  finalOverridden: error("misc", (d: Inherited) => `${inherited(d)} is final, so it cannot be overridden`),
  storageOverridden: error("misc", (d: Inherited & { isClassVar: boolean }) =>
    d.isClassVar
      ? `${inherited(d)} is an instance variable, so a \`ClassVar\` cannot override it`
      : `${inherited(d)} is a \`ClassVar\`, so an instance variable cannot override it`,
  ),
  nothingToOverride: error(
    "misc",
    (d: Named & { cls: ClassInfo; node: ast.FunctionDef }) =>
      `${code(d.name)} is marked \`@override\`, but no base of ${code(d.cls.name)} has such a member`,
  ),
};

const FUNCTION_MESSAGES = {
  singleOverload: error("misc", (d: Named) => `${code(d.name)} has one \`@overload\`, and needs at least two`),
  missingImplementation: error(
    "no-overload-impl",
    (d: Named) => `The overloads of ${code(d.name)} must be followed by an implementation`,
  ),
  mixedOverloadRoles: error(
    "misc",
    (d: Named & { decorator: string }) =>
      `${code(`@${d.decorator}`)} must be on every definition of ${code(d.name)}, or on none`,
  ),
  implementationMismatch: error(
    "misc",
    (d: Named & Declared & { index: number; fault: SignatureFault }) =>
      `The implementation of ${code(d.name)} does not cover overload ${d.index}\n${faultWords(d.fault, "the overload")}`,
  ),
  unreachableOverload: error(
    "overload-cannot-match",
    (d: Named & Declared & { index: number }) =>
      `This overload of ${code(d.name)} is never chosen, because overload ${d.index} takes every call that it does`,
  ),
  guardWithoutSubject: error(
    "valid-type",
    (d: { form: string }) => `A function that returns ${code(d.form)} needs a positional parameter to narrow`,
  ),
  guardOutsideSubject: error(
    "narrowed-type-not-subtype",
    (d: { guarded: Type; subject: Type }) =>
      `\`TypeIs\` cannot narrow ${code(d.subject)} to ${code(d.guarded)}, which is not a subtype of it`,
  ),
  latePositionalName: error(
    "misc",
    (d: Named & { earlier: string }) =>
      `The name ${code(d.name)} marks a positional-only parameter, which cannot follow ${code(d.earlier)}`,
  ),
  keywordInUnpacked: error(
    "misc",
    (d: Named & { typedDict: Type }) => `${code(d.name)} is both a parameter and a key of ${code(d.typedDict)}`,
  ),
  missingReceiver: error(
    "misc",
    (d: Named & { receiver: string }) =>
      `${code(d.name)} is a method, so it needs a first parameter for ${code(d.receiver)}, or \`@staticmethod\``,
  ),
  unrelatedReceiver: error(
    "misc",
    (d: { cls: ClassInfo; type: Type }) =>
      `The first parameter of a method of ${code(d.cls.name)} gets the instance, which is not ${code(d.type)}`,
  ),
  accessorParameter: error(
    "misc",
    (d: Named) => `Reading a property passes no arguments, so ${code(d.name)} can never be given one`,
  ),
  classVariableInReceiver: error(
    "misc",
    (d: Named) => `${code(d.name)} belongs to the class, so \`__init__\` cannot use it to say what \`self\` becomes`,
  ),
  initializerResult: error("misc", (d: Named) => `${code(d.name)} must return \`None\``),
  redefinition: error(
    "no-redef",
    (d: Named & Declared) => `${code(d.name)} is already defined, and this replaces it before it is used`,
  ),
};

const VARIABLE_MESSAGES = {
  circularAlias: error("misc", (d: Named) => `The alias ${code(d.name)} is defined as itself`),
  classVariableInAlias: error(
    "valid-type",
    (d: Named) => `${code(d.name)} belongs to the enclosing class, so an alias cannot be generic in it`,
  ),
  typeParametersNotLiteral: error("misc", (_: NoData) => "`type_params` must be written as a tuple of type variables"),
  misplacedQualifier: error(
    "valid-type",
    (d: Named & { where: string }) => `${code(d.name)} is not allowed ${d.where}`,
  ),
  genericClassVariable: error(
    "misc",
    (d: Named) => `A \`ClassVar\` is shared by every instance, so its type cannot depend on ${code(d.name)}`,
  ),
  missingValue: error(
    "misc",
    (d: Named & { qualifier: string }) => `${code(d.name)} is declared ${code(d.qualifier)}, but is given no value`,
  ),
  undefinedExport: warning(
    "name-defined",
    (d: Named & { node: ast.StringLiteral; scope: Scope }) =>
      `\`__all__\` lists ${code(d.name)}, which the module does not define`,
  ),
};

export const RULE_MESSAGES = {
  ...TYPE_VARIABLE_MESSAGES,
  ...CLASS_MESSAGES,
  ...OVERRIDE_MESSAGES,
  ...FUNCTION_MESSAGES,
  ...VARIABLE_MESSAGES,
};
