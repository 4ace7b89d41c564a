/** Calling a class runs its metaclass's `__call__`, then `__new__`, then `__init__`. */
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import {
  changeFunction,
  classOf,
  gradualParameters,
  instanceOf,
  nominalInstance,
  overloadedOf,
  signatureOf,
  UNKNOWN,
} from "../../types/create";
import { substitute } from "../../types/substitute";
import {
  type ClassInfo,
  type ClassType,
  type FunctionType,
  Has,
  type InstanceType,
  isDynamic,
  isInstanceOf,
  type OverloadedType,
  returnTypeOf,
  signaturesOf,
  type Type,
} from "../../types/type";
import { armsOf, classOfEach, mapArms } from "../../types/union";
import { abstractMembers } from "../declarations/abstract-members";
import { type ClassMember, findMember, memberType } from "../declarations/class-members";
import { derivesFrom, ownInstance, selfVariable, shapeOf, typeParametersOf } from "../declarations/classes";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { statementsOf } from "../engine/reads";
import { cached, defineSlot } from "../engine/type-cache";
import { memberSubstitution } from "../members/bind-member";
import { bindSelf, withoutFirst } from "../members/bind-self";
import { specialMethod } from "../members/members";
import { runtimeInstance, upperBoundOf } from "../relations/runtime-class";
import { inferredReturnType } from "../summaries/returns";
import type { Argument } from "./arguments";
import { callSignatures } from "./call";
import { followedFunction } from "./given";

type Signatures = FunctionType | OverloadedType;

interface Constructor {
  readonly cls: ClassInfo;
  /** What it makes when nothing says otherwise. */
  readonly instance: Type;
  /** In the order they run. Each returns what the call would give if it were the last. */
  readonly steps: readonly Signatures[];
  /** The class's type arguments rule out every signature of a step. */
  readonly isRuledOut: boolean;
}

const CONSTRUCTOR = defineSlot<undefined, Constructor | undefined>((checker, type) =>
  type.kind === "class" ? computeConstructor(checker, type) : undefined,
);

function computeConstructor(checker: Checker, type: ClassType): Constructor | undefined {
  const applied = runtimeInstance(checker, type.instance);
  if (!applied) return undefined;
  const { cls } = applied;
  const isGeneric = type.form === "bare" && applied.args.length > 0;
  const view = isGeneric ? ownInstance(checker, cls) : applied;
  const self = isGeneric ? instanceOf(cls, view.args) : type.instance;
  const shape = shapeOf(checker, cls);
  const steps: Signatures[] = [];
  let isRuledOut = false;
  const add = (member: ClassMember, convert: (method: FunctionType) => FunctionType | undefined): void => {
    const method = substitute(withSelfResult(checker, member), memberSubstitution(checker, member, view, self));
    if (method.kind !== "function" && method.kind !== "overloaded")
      return void steps.push(signatureOf(gradualParameters(UNKNOWN), type.instance, { isGradual: true }));
    const signatures = signaturesOf(method).flatMap((signature) => convert(signature) ?? []);
    const ownVariables = isGeneric ? typeParametersOf(checker, cls) : [];
    if (signatures.length === 0) isRuledOut = true;
    else
      steps.push(
        overloadedOf(
          signatures.map((signature) =>
            changeFunction(signature, { typeParameters: [...ownVariables, ...signature.typeParameters] }),
          ),
        ),
      );
  };

  const call = shape.metaclass && specialMethod(checker, type, "__call__");
  if (call && call.declaration?.owner.known !== "type" && isAnnotated(call.type)) steps.push(call.type);
  if (shape.isEnum && steps.length > 0) return { cls, instance: type.instance, steps, isRuledOut };
  const [create, init] = ["__new__", "__init__"].map((name) => findMember(checker, cls, name, { onClass: true }));
  const hasCreate = create !== undefined && create.owner.known !== "object";
  const hasInit = init !== undefined && init.owner.known !== "object";
  if (hasCreate)
    add(create, (method) =>
      isGeneric &&
      method.parameters[0]?.node?.annotation &&
      method.parameters[0].type.kind === "class" &&
      method.parameters[0].type.instance.kind !== "variable"
        ? withoutFirst(method)
        : bindSelf(checker, method, classOf(self)),
    );
  // A stub's `__init__` further up than its `__new__` is only there to be called by subclasses.
  const isInitShadowed =
    hasCreate &&
    hasInit &&
    create.owner !== init.owner &&
    init.owner.known !== "" &&
    derivesFrom(checker, create.owner, init.owner);
  if (init && !isInitShadowed && (hasInit || (!hasCreate && !shape.hasUnknownBase)))
    add(init, (method) => initializer(checker, method, view, self, isGeneric));
  const isUnseen = (shape.hasUnknownBase && !hasInit) || (shape.metaclass?.kind === "unknown" && !hasInit);
  return { cls, instance: type.instance, steps: isUnseen ? [] : steps, isRuledOut };
}

/** Before `Self`, a `__new__` could only name its own class, and meant its subclasses too. */
function withSelfResult(checker: Checker, member: ClassMember): Type {
  const method = memberType(checker, member);
  const isOwn =
    method.kind === "function" &&
    member.name === "__new__" &&
    !member.owner.known &&
    method.returns === nominalInstance(member.owner);
  return isOwn ? changeFunction(method, { returns: selfVariable(checker, member.owner) }) : method;
}

function isAnnotated(method: Type): method is Signatures {
  return (
    method.kind === "overloaded" ||
    (method.kind === "function" && typeof method.returns !== "function" && !isDynamic(method.returns))
  );
}

/** An annotation on `self` says what a generic class's arguments become. */
function initializer(
  checker: Checker,
  method: FunctionType,
  view: InstanceType,
  self: Type,
  isGeneric: boolean,
): FunctionType | undefined {
  const [first] = method.parameters;
  const isSpecializing =
    isGeneric && first?.node?.annotation && first.type.kind === "instance" && first.type.cls === view.cls;
  if (isSpecializing) return changeFunction(withoutFirst(method), { returns: first.type });
  const bound = bindSelf(checker, method, self) ?? (isGeneric ? withoutFirst(method) : undefined);
  return bound && changeFunction(bound, { returns: self });
}

function makesInstance(checker: Checker, cls: ClassInfo, result: Type): boolean {
  const isInstance = (arm: Type): boolean => {
    const instance = runtimeInstance(checker, arm);
    return arm.kind === "unknown" || (instance !== undefined && derivesFrom(checker, instance.cls, cls));
  };
  return result.kind !== "never" && armsOf(result).every(isInstance);
}

export function construct(
  body: Body,
  type: ClassType,
  args: readonly Argument[],
  site: ast.Node,
  expected: Type | undefined,
): Type {
  const { checker } = body;
  const bound = upperBoundOf(checker, type.instance);
  if (bound.kind === "union") {
    mapArms(classOfEach(bound), (arm) => (arm.kind === "class" ? construct(body, arm, args, site, undefined) : arm));
    return type.instance;
  }
  const constructor = cached(checker, CONSTRUCTOR, type, undefined);
  if (!constructor) return type.instance;
  const { cls, steps, isRuledOut } = constructor;
  if (body.findings && type.form !== "subclasses") checkConcrete(body, cls, site);
  if (isRuledOut) report(body, "noConstructorForArguments", site, { type: type.instance });
  let made: Type | undefined;
  for (const step of steps) {
    const reported = body.findings?.length;
    const result = callSignatures(body, step, args, site, expected);
    if (!makesInstance(checker, cls, result)) return result;
    const factory = factoryBehind(checker, step);
    const handedOut = factory && inferredReturnType(checker, factory);
    if (handedOut && (handedOut === UNKNOWN || !makesInstance(checker, cls, handedOut))) return handedOut;
    made = made && isBetterThan(checker, made, result) ? made : result;
    if (body.findings?.length !== reported) break;
  }
  return !made || made.kind === "unknown" ? constructor.instance : made;
}

/** The instance that a plain class makes whatever it is given. */
export function fixedInstanceOf(checker: Checker, type: ClassType): Type | undefined {
  return cached(checker, FIXED_INSTANCE, type, undefined);
}

const FIXED_INSTANCE = defineSlot<undefined, Type | undefined>((checker, type) => {
  const instance = type.kind === "class" ? type.instance : undefined;
  if (instance?.kind !== "instance" || instance.cls.known || instance.args.length > 0) return undefined;
  const { metaclass } = shapeOf(checker, instance.cls);
  if (metaclass && !isInstanceOf(metaclass, "abc.ABCMeta")) return undefined;
  const signatures = cached(checker, CONSTRUCTOR, type, undefined)?.steps.flatMap(signaturesOf);
  return signatures?.every(
    (each) => each.returns === instance && !followedFunction(checker, each) && !factoryBehind(checker, each),
  )
    ? instance
    : undefined;
});

/** An unannotated `__new__` that calls no other makes no instance itself, and gives whatever it gets from elsewhere. */
function factoryBehind(checker: Checker, step: Signatures): FunctionBinding | undefined {
  const binding = step.kind === "function" ? step.definition?.binding : undefined;
  if (binding?.node.name.text !== "__new__" || binding.node.returns) return undefined;
  if (checker.fileOf(binding.scope).origin !== "workspace") return undefined;
  const statements = statementsOf(checker, binding);
  let makesOwn = false;
  for (const statement of statements)
    forEachNode(statement, (node) => (makesOwn ||= node.kind === "Attribute" && node.name.text === "__new__"));
  return makesOwn || statements.at(-1)?.kind !== "Return" ? undefined : binding;
}

/** `__init__` has the last word unless `__new__` made a subclass, or solved what `__init__` could not. */
function isBetterThan(checker: Checker, created: Type, initialized: Type): boolean {
  if (created.kind === "unknown") return false;
  if (runtimeInstance(checker, created)?.cls !== runtimeInstance(checker, initialized)?.cls) return true;
  return (initialized.flags & Has.Unknown) !== 0 && (created.flags & Has.Unknown) === 0;
}

function checkConcrete(body: Body, cls: ClassInfo, site: ast.Node): void {
  if (shapeOf(body.checker, cls).isProtocol) return report(body, "protocolInstantiated", site, { cls });
  const members = abstractMembers(body.checker, cls);
  if (members.length > 0) report(body, "abstractInstantiated", site, { cls, members });
}

/** The class as a plain callable: the step that says most about its arguments, or that makes something else. */
export function constructorAsCallable(checker: Checker, type: ClassType): Type {
  const constructor = cached(checker, CONSTRUCTOR, type, undefined);
  const steps = constructor?.steps ?? [];
  const isDecisive = (step: Signatures): boolean =>
    constructor !== undefined &&
    signaturesOf(step).some((signature) => !makesInstance(checker, constructor.cls, returnTypeOf(signature)));
  const isSpecific = (step: Signatures): boolean => step.kind === "overloaded" || !step.isGradual;
  const step = steps.find(isDecisive) ?? steps.findLast(isSpecific) ?? steps.at(-1);
  return step ?? signatureOf(gradualParameters(UNKNOWN), type.instance, { isGradual: true });
}
