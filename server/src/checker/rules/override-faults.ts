/** Whether one member can stand in for another of the same name, as seen from a class that has both. */
import type { OverrideFault, SignatureFault } from "../../diagnostics/messages/rules";
import { changeFunction, classOf, dynamicArgument, overloadedOf, UNKNOWN } from "../../types/create";
import { eraseVariables, substitute, substitutionOf, withTwinVariables } from "../../types/substitute";
import {
  type ClassInfo,
  type FunctionType,
  isDynamic,
  isInstanceOf,
  type OverloadedType,
  type PropertyType,
  signaturesOf,
  type Type,
} from "../../types/type";
import { type ClassMember, memberType } from "../declarations/class-members";
import { ownInstance } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { bindMember, memberSubstitution } from "../members/bind-member";
import { bindSelf, withoutFirst } from "../members/bind-self";
import { specialMethod } from "../members/members";
import { isAssignable } from "../relations/assignable";
import { Solver } from "../relations/solver";
import { parameterFault, writtenResult } from "./signature-faults";

type Method = FunctionType | OverloadedType;

export function overrideFault(
  checker: Checker,
  cls: ClassInfo,
  member: ClassMember,
  base: ClassMember,
): OverrideFault | undefined {
  const view = ownInstance(checker, cls);
  const typeOf = (each: ClassMember): Type =>
    substitute(memberType(checker, each), memberSubstitution(checker, each, view, view));
  const [given, wanted] = [typeOf(member), typeOf(base)];
  if (isDynamic(given) || isDynamic(wanted)) return undefined;
  // `__hash__ = None` withdraws a method, which a subclass may supply again.
  if (member.name === "__hash__" && wanted.kind === "none") return undefined;
  if (isMethod(member, given) && isMethod(base, wanted)) return methodFault(checker, view, member.name, given, wanted);
  if (isMethod(member, given) && wanted.kind === "property") return { kind: "notProperty" };
  // A descriptor may be declared by its own class, or by what reading it gives.
  if (given.kind === "instance" && isAssignable(checker, given, wanted)) return undefined;
  if (!isResultInferred(member) && !isResultInferred(base)) {
    const read = bindMember(checker, member, view, view).type;
    const promised = bindMember(checker, base, view, view).type;
    const isProperty = given.kind === "property" && isInstanceOf(wanted, "property");
    if (!isProperty && !isAssignable(checker, read, promised))
      return given.kind === "property" && isMethod(base, wanted)
        ? { kind: "notMethod" }
        : { kind: "value", given: read, wanted: promised };
  }
  return given.kind === "property" ? setterFault(checker, given, writtenType(checker, base, wanted)) : undefined;
}

function setterFault(checker: Checker, { setter }: PropertyType, wanted: Type | undefined): OverrideFault | undefined {
  if (!wanted) return undefined;
  if (!setter) return { kind: "readOnly" };
  const parameter = setter.kind === "function" && setter.typeParameters.length === 0 ? setter.parameters[1] : undefined;
  return parameter && !isAssignable(checker, wanted, parameter.type)
    ? { kind: "parameter", name: parameter.name, given: parameter.type, wanted }
    : undefined;
}

export function isDefinedByDef({ symbol }: ClassMember): boolean {
  return symbol?.bindings.at(-1)?.kind === "function";
}

function isMethod(member: ClassMember, type: Type): type is Method {
  return (type.kind === "function" || type.kind === "overloaded") && isDefinedByDef(member);
}

/** For a property or another decorated `def`, whose value comes from what the function returns. */
function isResultInferred({ symbol }: ClassMember): boolean {
  const first = symbol?.bindings[0];
  return first?.kind === "function" && first.node.decorators.length > 0 && !first.node.returns;
}

/** What an override's setter must take, if instances may assign the member. A variable's type may be narrowed. */
function writtenType(checker: Checker, member: ClassMember, type: Type): Type | undefined {
  if (type.kind === "property")
    return type.setter?.kind === "function" ? eraseVariables(type.setter.parameters[1]?.type ?? UNKNOWN) : undefined;
  const isDescriptor = type.kind === "instance" && specialMethod(checker, type, "__get__") !== undefined;
  const isFixed = isDefinedByDef(member) || member.isClassVar || member.readOnly !== undefined;
  return isDescriptor || isFixed || member.owner.known === "object" ? undefined : UNKNOWN;
}

function methodFault(
  checker: Checker,
  view: Type,
  name: string,
  given: Method,
  wanted: Method,
): OverrideFault | undefined {
  const isSpecial = name.startsWith("__");
  if (!isSpecial && signaturesOf(given)[0]?.role === "function" && signaturesOf(wanted)[0]?.role !== "function")
    return { kind: "needsInstance" };
  const bind = (method: FunctionType): FunctionType | undefined =>
    method.role === "staticMethod" && name !== "__new__"
      ? method
      : bindSelf(checker, method, method.role === "function" ? view : classOf(view));
  const offers = signaturesOf(given).map((method) => bind(method) ?? withoutFirst(method));
  // An inherited overload whose `self` rules this class out promises nothing here.
  for (const promise of signaturesOf(wanted).flatMap((method) => bind(withOpenResult(method)) ?? [])) {
    const isOverloaded = given.kind === "overloaded" || wanted.kind === "overloaded";
    const faults = offers.map((offer) => signatureFault(checker, offer, promise, isSpecial, isOverloaded));
    if (faults.includes(undefined) || (offers.length > 1 && isAssignable(checker, overloadedOf(offers), promise)))
      continue;
    return offers.length === 1 ? faults[0] : { kind: "overload", wanted: promise };
  }
  return undefined;
}

/** An override seldom repeats how a generic method's result depends on its arguments, and the other checkers allow that. */
function withOpenResult(method: FunctionType): FunctionType {
  const result = method.typeParameters.length > 0 ? writtenResult(method) : undefined;
  if (!result) return method;
  const open = substitutionOf(
    method.typeParameters,
    method.typeParameters.map((variable) => dynamicArgument(variable)),
  );
  return changeFunction(method, { returns: substitute(result, open) });
}

function signatureFault(
  checker: Checker,
  generic: FunctionType,
  promise: FunctionType,
  isSpecial: boolean,
  isOverloaded: boolean,
): SignatureFault | undefined {
  const offer = generic.typeParameters.length > 0 ? withTwinVariables(generic) : generic;
  const solver = offer.typeParameters.length > 0 ? new Solver(checker, offer.typeParameters) : undefined;
  // Code without annotations has not said what its callers may rely on.
  const isTyped = isAnnotated(offer) && isAnnotated(promise);
  const fault = parameterFault(checker, offer, promise, {
    accepts: (argument, parameter) => isAssignable(checker, argument, parameter, solver),
    // Python calls special methods by position, and a stub can only record the names that are there.
    comparesNames: isTyped && !isSpecial && !offer.definition?.binding.scope.module.isStub,
    comparesOptional: isTyped,
  });
  const [given, wanted] = [writtenResult(offer), writtenResult(promise)];
  if (fault || !given || !wanted || isAssignable(checker, given, wanted, solver)) return fault;
  // One signature can only give the union of what the overloads that it replaces give.
  return isOverloaded && isAssignable(checker, wanted, given, solver) ? undefined : { kind: "result", given, wanted };
}

export function isAnnotated({ definition }: FunctionType): boolean {
  const node = definition?.binding.node;
  return node !== undefined && (node.returns !== undefined || node.parameters.some(({ annotation }) => annotation));
}
