/** Reading a member of a value: Python's look-up order, descriptors and binding. */
import type { NameSymbol } from "../../scopes/scope";
import {
  ANY,
  asArgument,
  changeFunction,
  classOf,
  LITERAL_STRING,
  nominalInstance,
  NONE,
  overloadedOf,
  twinOf,
  UNKNOWN,
} from "../../types/create";
import { substitute, type Substitution } from "../../types/substitute";
import {
  type ClassInfo,
  type ClassType,
  type FunctionDefinition,
  type FunctionType,
  type InstanceType,
  type IntersectionType,
  isDynamic,
  isEnumLiteral,
  type ModuleType,
  type OverloadedType,
  returnTypeOf,
  signaturesOf,
  type Type,
} from "../../types/type";
import { armsOf, classOfEach, filterArms, mapArms, unionOf } from "../../types/union";
import { callMethod, callWithTypes } from "../calls/call";
import { classOfValue } from "../calls/special-calls";
import { type ClassMember, findMember, memberType } from "../declarations/class-members";
import { argumentsOf, asAncestor, derivesFrom, selfVariable, shapeOf, typeParametersOf } from "../declarations/classes";
import { hasOpaqueDecorator } from "../declarations/functions";
import { exportedSymbol, locationOf, moduleMember, moduleType } from "../declarations/imports";
import { symbolType } from "../declarations/symbols";
import type { Checker } from "../engine/checker";
import { loadModule } from "../engine/reads";
import { cached, defineSlot } from "../engine/type-cache";
import { hooks } from "../libraries/registry";
import { runtimeInstance, upperBoundOf } from "../relations/runtime-class";
import { bindMethod } from "./bind-self";

export interface Member {
  /** As the receiver sees it: specialised, and bound. */
  readonly type: Type;
  /** Where a class declares it. A member with neither this nor `symbol` is dynamic, as from `__getattr__`. */
  readonly declaration: ClassMember | undefined;
  /** Where a module declares it. */
  readonly symbol: NameSymbol | undefined;
  /** The property getter that reading it runs. */
  readonly accessor: FunctionDefinition | undefined;
}

function memberWith(type: Type, declaration?: ClassMember, accessor?: FunctionDefinition): Member {
  return { type, declaration, symbol: undefined, accessor };
}

const MEMBERS = defineSlot((checker, receiver, name: string) => lookUp(checker, receiver, name));
const SPECIAL_METHODS = defineSlot((checker, receiver, name: string) => lookUpSpecial(checker, receiver, name));

/** Literals of one class have the same members, and one cache serves them all. */
function representative(type: Type): Type {
  if (type.kind !== "literal" || isEnumLiteral(type)) return type;
  return type.cls.known === "str" ? LITERAL_STRING : nominalInstance(type.cls);
}

/** On a union, the member must be on every arm. */
export function memberOf(checker: Checker, receiver: Type, name: string): Member | undefined {
  return cached(checker, MEMBERS, representative(receiver), name);
}

/** A method that an operator or a statement calls: found on the value's class, never on the value itself. */
export function specialMethod(checker: Checker, receiver: Type, name: string): Member | undefined {
  return cached(checker, SPECIAL_METHODS, representative(receiver), name);
}

function onEveryArm(arms: readonly Type[], find: (arm: Type) => Member | undefined): Member | undefined {
  const members = arms.map(find);
  return members.every((member) => member !== undefined)
    ? memberWith(unionOf(members.map(({ type }) => type)), members[0]?.declaration)
    : undefined;
}

/** What narrowing added says more than what the value was before. */
function partsByPriority({ parts }: IntersectionType): Type[] {
  const rank = (part: Type): number => (part.kind === "hasMember" ? 2 : part.kind === "variable" ? 1 : 0);
  return parts.toReversed().toSorted((left, right) => rank(left) - rank(right));
}

function inIntersection(type: IntersectionType, find: (part: Type) => Member | undefined): Member | undefined {
  const members = partsByPriority(type).flatMap((part) => find(part) ?? []);
  return members.find((member) => member.declaration && member.declaration.owner.known !== "object") ?? members[0];
}

function lookUp(checker: Checker, receiver: Type, name: string): Member | undefined {
  if (isDynamic(receiver) || receiver.kind === "never") return memberWith(receiver);
  for (const hook of hooks().attribute) {
    const type = hook(checker, receiver, name);
    if (type)
      return memberWith(
        type,
        findMember(checker, runtimeInstance(checker, receiver)?.cls ?? checker.standard.object.cls, name),
      );
  }
  if (name === "__class__" && receiver.kind !== "union") return memberWith(classOfValue({ checker }, receiver));
  switch (receiver.kind) {
    case "union":
      return onEveryArm(receiver.arms, (arm) => memberOf(checker, arm, name));
    case "intersection":
      return inIntersection(receiver, (part) => memberOf(checker, part, name));
    case "hasMember":
      return receiver.name === name ? memberWith(UNKNOWN) : undefined;
    case "module":
      return moduleAttribute(checker, receiver, name);
    case "class":
      return classAttribute(checker, receiver, name);
    case "function":
    case "overloaded":
      return name === "__call__"
        ? memberWith(receiver)
        : (instanceAttribute(checker, receiver, name) ??
            instanceAttribute(checker, checker.standard.plain("types.FunctionType"), name) ??
            (hasOpaqueDecorator(checker, receiver) ? memberWith(UNKNOWN) : undefined));
    case "property": {
      const accessor = name === "fget" ? receiver.getter : name === "fset" ? receiver.setter : undefined;
      return accessor ? memberWith(accessor) : instanceAttribute(checker, receiver, name);
    }
    case "typeForm":
      // The objects of `typing` forward what they lack to the class that they stand for, and differ between versions.
      return (
        instanceAttribute(checker, receiver, name) ??
        (receiver.runtime && runtimeInstance(checker, receiver)?.cls.name !== "TypeAliasType" && name.startsWith("_")
          ? memberWith(ANY)
          : undefined)
      );
    case "variable": {
      const bound = upperBoundOf(checker, receiver);
      return bound.kind === "instance" || bound.kind === "tuple"
        ? instanceAttribute(checker, receiver, name)
        : memberOf(checker, bound, name);
    }
    default:
      return instanceAttribute(checker, receiver, name);
  }
}

function lookUpSpecial(checker: Checker, receiver: Type, name: string): Member | undefined {
  if (isDynamic(receiver) || receiver.kind === "never") return memberWith(receiver);
  if (receiver.kind === "hasMember") return lookUp(checker, receiver, name);
  if (receiver.kind === "intersection") return inIntersection(receiver, (part) => specialMethod(checker, part, name));
  const bound = upperBoundOf(checker, receiver);
  if (bound.kind === "union" || isDynamic(bound))
    return onEveryArm(armsOf(bound), (arm) => specialMethod(checker, arm, name));
  for (const hook of hooks().attribute) {
    const type = hook(checker, receiver, name);
    if (type) return memberWith(type);
  }
  const view = runtimeInstance(checker, receiver);
  if (!view) return memberWith(UNKNOWN);
  const member = findMember(checker, view.cls, name, { onClass: true });
  if (member && !(member.owner.known === "object" && shapeOf(checker, view.cls).hasUnknownBase))
    return bindMember(checker, member, view, receiver);
  const isUnseen =
    shapeOf(checker, view.cls).hasUnknownBase ||
    (receiver.kind === "class" && isUnseenClass(checker, receiver.instance));
  return isUnseen ? memberWith(UNKNOWN) : undefined;
}

function isUnseenClass(checker: Checker, instance: Type): boolean {
  return isDynamic(instance) || (instance.kind === "instance" && shapeOf(checker, instance.cls).hasUnknownBase);
}

function instanceAttribute(checker: Checker, receiver: Type, name: string): Member | undefined {
  const view = runtimeInstance(checker, receiver);
  if (!view) return memberWith(UNKNOWN);
  const member = findMember(checker, view.cls, name);
  const { hasUnknownBase } = shapeOf(checker, view.cls);
  if (member && !(hasUnknownBase && member.owner.known === "object" && name === "__init__"))
    return bindMember(checker, member, view, receiver);
  if (hasUnknownBase) return memberWith(UNKNOWN);
  return dynamicAttribute(checker, view, receiver, name);
}

function dynamicAttribute(checker: Checker, view: InstanceType, receiver: Type, name: string): Member | undefined {
  for (const hook of ["__getattr__", "__getattribute__"]) {
    const method = findMember(checker, view.cls, hook, { onClass: true });
    if (
      !method ||
      method.owner.known === "object" ||
      (hook === "__getattribute__" && method.owner.known !== "" && !isOpenClass(method.owner))
    )
      continue;
    if (
      method.owner.known === "types.MethodType" ||
      (method.owner.known === "types.ModuleType" && receiver.kind === "module")
    )
      continue;
    const result = callWithTypes(checker, bindMember(checker, method, view, receiver).type, [
      checker.standard.literal(name),
    ]);
    if (result) return memberWith(result.type.kind === "never" ? UNKNOWN : result.type);
  }
  return undefined;
}

/** Standard classes whose `__getattribute__` is there to say that any attribute may exist. */
function isOpenClass({ known }: ClassInfo): boolean {
  return known.includes(".");
}

/** Maps the type parameters of the member's class to the receiver's arguments, and `Self` to `self`. */
export function memberSubstitution(
  checker: Checker,
  { owner }: ClassMember,
  view: InstanceType,
  self: Type,
): Substitution {
  const applied = asAncestor(checker, view, owner);
  const argumentFor = applied && applied.args.length > 0 ? argumentsOf(checker, applied) : undefined;
  const selfValue =
    self.kind === "literalString" ? checker.standard.str : self.kind === "literal" ? nominalInstance(self.cls) : self;
  return (variable) =>
    variable.declaration.variety === "self" &&
    variable.owner === owner.node &&
    variable === selfVariable(checker, owner)
      ? selfValue
      : argumentFor?.(variable);
}

/** The member as read from `receiver`, an instance. `view` is the receiver as a plain instance of its class. */
export function bindMember(checker: Checker, member: ClassMember, view: InstanceType, receiver: Type): Member {
  const type = substitute(memberType(checker, member), memberSubstitution(checker, member, view, receiver));
  if (member.storage === "instance") return memberWith(type, member);
  if (type.kind === "property") {
    const { getter } = type;
    if (getter.kind !== "function")
      return memberWith(callWithTypes(checker, getter, [receiver])?.type ?? UNKNOWN, member);
    const bound = bindMethod(checker, getter, getter.role === "classMethod" ? classOfEach(receiver) : receiver);
    return memberWith(
      bound.kind === "function" && bound.typeParameters.length === 0
        ? returnTypeOf(bound)
        : (callWithTypes(checker, bound, [])?.type ?? UNKNOWN),
      member,
      getter.definition,
    );
  }
  const bind = (arm: Type): Type => {
    if (arm.kind === "property") return callWithTypes(checker, arm.getter, [receiver])?.type ?? UNKNOWN;
    if (arm.kind !== "function" && arm.kind !== "overloaded")
      return throughDescriptor(checker, arm, receiver, classOfEach(receiver));
    const role = bindingRole(checker, member, arm);
    return role === "function"
      ? bindMethod(checker, arm, receiver)
      : role === "classMethod"
        ? bindMethod(checker, arm, classOfEach(receiver))
        : arm;
  };
  return memberWith(mapArms(type, bind), member);
}

/** How a function that a class holds binds. A declared callable, or one written in C, does not. */
function bindingRole(
  checker: Checker,
  member: ClassMember,
  method: FunctionType | OverloadedType,
): FunctionType["role"] {
  const [first] = signaturesOf(method);
  if (!first || member.storage === "either") return "bound";
  const isAssigned = member.symbol?.bindings.some((binding) => binding.kind === "variable") ?? false;
  if (!isAssigned) return first.role;
  const { definition } = first;
  const isForeign = definition
    ? !definition.owner &&
      checker.fileOf(definition.binding.scope).isStub &&
      !checker.fileOf(member.owner.outerScope).isStub
    : first.parameters.length === 0;
  // A function that the class only holds as a default for its instances is called as they would hold it.
  return isForeign || member.attribute ? "bound" : first.role;
}

function throughDescriptor(checker: Checker, value: Type, instance: Type, owner: Type): Type {
  const has = (name: string): boolean =>
    value.kind === "instance" && specialMethod(checker, value, name)?.declaration !== undefined;
  // What such a descriptor stores in the instance is what is read.
  if (instance !== NONE && value.kind === "instance" && !value.cls.known && has("__set__") && !has("__get__"))
    return UNKNOWN;
  if (
    value.kind !== "instance" ||
    shapeOf(checker, value.cls).hasUnknownBase ||
    !specialMethod(checker, value, "__get__")
  )
    return value;
  const result = callMethod(checker, value, "__get__", [instance, owner]);
  // An unannotated `__get__` returns the descriptor itself only when it is read from the class.
  const isInferred =
    result?.type.kind === "union" && typeof result.signature?.returns === "function" && instance !== NONE;
  return isInferred ? filterArms(result.type, (arm) => arm !== value) : (result?.type ?? UNKNOWN);
}

function classAttribute(checker: Checker, receiver: ClassType, name: string): Member | undefined {
  const { instance } = receiver;
  const bound = upperBoundOf(checker, instance);
  if (bound.kind === "union") return memberOf(checker, classOfEach(bound), name);
  if (bound.kind === "intersection") return inIntersection(bound, (part) => memberOf(checker, classOf(part), name));
  const view = runtimeInstance(checker, instance);
  const metaclass = runtimeInstance(checker, receiver);
  const own = view && findMember(checker, view.cls, name);
  const meta = metaclass && findMember(checker, metaclass.cls, name);
  const isShadowed =
    own &&
    meta &&
    (own.storage === "instance" ||
      (meta.owner.known !== "object" &&
        isDataMember(checker, meta) &&
        (own.owner.known === "object" || isDataMember(checker, own, "property"))));
  if (view && own && !isShadowed) return bindToClass(checker, own, view, receiver);
  if (metaclass && meta && (view || meta.owner.known !== "object") && !(name === "__init__" && !view))
    return bindMember(checker, meta, metaclass, receiver);
  if (!view) return memberWith(isDynamic(instance) ? instance : UNKNOWN);
  if (!metaclass || shapeOf(checker, view.cls).hasUnknownBase || shapeOf(checker, metaclass.cls).hasUnknownBase)
    return memberWith(UNKNOWN);
  return dynamicAttribute(checker, metaclass, receiver, name);
}

function isDataMember(checker: Checker, member: ClassMember, only?: "property"): boolean {
  const { kind } = memberType(checker, member);
  return only ? kind === only : kind !== "function" && kind !== "overloaded";
}

/** The member as read from the class itself. */
export function bindToClass(checker: Checker, member: ClassMember, view: InstanceType, receiver: ClassType): Member {
  const declared = memberType(checker, member);
  const isFunction = declared.kind === "function" || declared.kind === "overloaded";
  const role = isFunction ? bindingRole(checker, member, declared) : undefined;
  const takesReceiver = isFunction && (role === "function" || member.name === "__new__");
  // A generic class that was named with no arguments leaves them for the call to solve.
  const isOpen =
    isFunction &&
    receiver.form === "bare" &&
    receiver.instance.kind === "instance" &&
    view.args.length > 0 &&
    role !== "bound" &&
    !takesReceiver;
  const open = isOpen ? typeParametersOf(checker, view.cls).map(twinOf) : [];
  const applied = isOpen ? nominalInstance(view.cls, open.map(asArgument)) : view;
  // `Base.method(self)` returns what it was given, when the method returns `Self`.
  const self = takesReceiver ? twinOf(selfVariable(checker, member.owner)) : isOpen ? applied : receiver.instance;
  const type = substitute(declared, memberSubstitution(checker, member, applied, self));
  if (type.kind === "function" || type.kind === "overloaded") {
    const bound =
      role === "classMethod" ? bindMethod(checker, type, isOpen ? classOf(applied) : classOf(receiver.instance)) : type;
    const variables = self.kind === "variable" && takesReceiver ? [self] : open;
    if (variables.length === 0 || (bound.kind !== "function" && bound.kind !== "overloaded"))
      return memberWith(bound, member);
    return memberWith(
      overloadedOf(
        signaturesOf(bound).map((method) =>
          changeFunction(method, { typeParameters: [...variables, ...method.typeParameters] }),
        ),
      ),
      member,
    );
  }
  if (type.kind === "property" && type.getter.kind === "function" && type.getter.role === "classMethod") {
    return memberWith(callWithTypes(checker, type.getter, [receiver])?.type ?? UNKNOWN, member);
  }
  return memberWith(
    member.storage === "instance" ? type : mapArms(type, (arm) => throughDescriptor(checker, arm, NONE, receiver)),
    member,
  );
}

/** A member as `super()` finds it: on the classes after `after` in the MRO of the receiver's class. */
export function superMember(checker: Checker, after: ClassInfo, receiver: Type, name: string): Member | undefined {
  const instance = receiver.kind === "class" ? receiver.instance : receiver;
  const view = runtimeInstance(checker, instance);
  if (!view || !derivesFrom(checker, view.cls, after)) return memberWith(UNKNOWN);
  const member = findMember(checker, view.cls, name, { after });
  if (shapeOf(checker, view.cls).hasUnknownBase && (!member || member.owner.known === "object"))
    return memberWith(UNKNOWN);
  if (!member) return undefined;
  return receiver.kind === "class" || name === "__new__"
    ? bindToClass(checker, member, view, classOf(instance))
    : bindMember(checker, member, view, receiver);
}

export function moduleAttribute(checker: Checker, module: ModuleType, name: string): Member | undefined {
  const location = locationOf(module);
  const target = moduleMember(checker, location, name);
  if (target.kind === "symbol")
    return {
      type: symbolType(checker, target.symbol),
      declaration: undefined,
      symbol: target.symbol,
      accessor: undefined,
    };
  if (target.kind === "module") return memberWith(moduleType(checker, target.location));
  if (name === "__file__") return memberWith(checker.standard.str);
  const inherited = instanceAttribute(checker, module, name);
  if (inherited) return inherited;
  if (target.kind === "unresolved") return memberWith(UNKNOWN);
  const file = loadModule(checker, location);
  const hook = file && exportedSymbol(checker, file, "__getattr__");
  if (!hook) return undefined;
  const type = callWithTypes(checker, symbolType(checker, hook), [checker.standard.literal(name)])?.type;
  return memberWith(!type || type.kind === "never" ? UNKNOWN : type);
}
