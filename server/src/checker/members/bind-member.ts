/** What a class's member is when it is read: specialised, bound, and through its descriptor. */
import {
  asArgument,
  changeFunction,
  classOf,
  nominalInstance,
  NONE,
  overloadedOf,
  twinOf,
  UNKNOWN,
} from "../../types/create";
import { substitute, type Substitution } from "../../types/substitute";
import {
  type ClassType,
  type FunctionType,
  type InstanceType,
  type OverloadedType,
  returnTypeOf,
  signaturesOf,
  type Type,
} from "../../types/type";
import { classOfEach, filterArms, mapArms } from "../../types/union";
import { callMethod, callWithTypes } from "../calls/call";
import { type ClassMember, memberType } from "../declarations/class-members";
import { argumentsOf, asAncestor, selfVariable, shapeOf, typeParametersOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { lastNameOf } from "../project-index/kinds";
import { bindMethod } from "./bind-self";
import { callableOf } from "./callees";
import { type Member, memberWith, specialMethod } from "./members";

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
      : (variable.declaration.valueFor?.(view) ?? argumentFor?.(variable));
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
      return objectOnClass(checker, member, arm, receiver, classOfEach(receiver));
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

/** Under `@classmethod`, a callable object gets the class as its first argument, whether or not it is a descriptor. */
function objectOnClass(checker: Checker, { symbol }: ClassMember, value: Type, instance: Type, owner: Type): Type {
  const binding = symbol?.bindings.at(-1);
  const isBound =
    value.kind === "instance" &&
    binding?.kind === "function" &&
    binding.node.decorators.slice(0, 1).map(lastNameOf).includes("classmethod") &&
    !value.cls.known;
  const callable = isBound ? callableOf(checker, value) : undefined;
  return callable?.kind === "function"
    ? bindMethod(checker, callable, owner)
    : throughDescriptor(checker, value, instance, owner);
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
  return isInferred
    ? filterArms(result.type, (arm) => arm.kind !== "instance" || arm.cls !== value.cls)
    : (result?.type ?? UNKNOWN);
}

/** The member as read from the class itself. */
export function bindToClass(checker: Checker, member: ClassMember, view: InstanceType, receiver: ClassType): Member {
  if (member.classValue) return memberWith(member.classValue, member);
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
    member.storage === "instance" ? type : mapArms(type, (arm) => objectOnClass(checker, member, arm, NONE, receiver)),
    member,
  );
}
