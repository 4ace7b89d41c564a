/** Narrowing by what class a value has, or what it can do. */
import {
  asArgument,
  classOf,
  dynamicArgument,
  gradualParameters,
  hasMemberOf,
  instanceOf,
  intersectionOf,
  NEVER,
  nominalInstance,
  signatureOf,
  twinOf,
  UNKNOWN,
} from "../../types/create";
import { type ClassInfo, hasVariables, type InstanceType, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf, classOfEach, expandAliases, filterArms, mapArms, unionOf } from "../../types/union";
import { derivesFrom, hasClassDecorator, isFinalClass, shapeOf, typeParametersOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { someImplementationOf } from "../leniency";
import { callableOf } from "../members/callees";
import { memberOf } from "../members/members";
import { isAssignable } from "../relations/assignable";
import { offeredMember, protocolMemberNames } from "../relations/protocols";
import { runtimeInstance } from "../relations/runtime-class";
import { Solver } from "../relations/solver";
import { narrowVariable } from "./narrow-value";

/** One class that `isinstance` tests for. */
export interface ClassTest {
  /** The type of its instances. */
  readonly instance: Type;
  /** It is this very class, not an unknown subclass of it, so failing the test rules the class out. */
  readonly isExact: boolean;
}

/** The classes that the second argument of `isinstance` stands for. One that cannot be told is `Unknown`. */
export function classTestsOf(checker: Checker, value: Type, isExact = true): ClassTest[] {
  if (value.kind === "union") return value.arms.flatMap((arm) => classTestsOf(checker, arm, false));
  if (value.kind === "tuple")
    return value.elements.flatMap((element) =>
      // A tuple's annotation has no way to say that it holds the very classes, though it nearly always does.
      classTestsOf(
        checker,
        element.kind === "class" &&
          element.instance.kind === "instance" &&
          element.instance.cls.known &&
          element.instance.args.length === 0
          ? classOf(element.instance, "bare")
          : element,
        isExact && value.variadic < 0,
      ),
    );
  if (value.kind === "typeForm") return armsOf(expandAliases(value.denoted)).map((instance) => ({ instance, isExact }));
  if (value.kind !== "class")
    return [{ instance: value.kind === "none" ? value : UNKNOWN, isExact: value.kind === "none" }];
  const { instance, form } = value;
  const isFinal = instance.kind === "none" || (instance.kind === "instance" && isFinalClass(checker, instance.cls));
  return [
    {
      instance: isInstanceOf(instance, "type") ? classOf(UNKNOWN) : instance,
      isExact: isExact && (form !== "subclasses" || isFinal),
    },
  ];
}

export function narrowByClass(checker: Checker, type: Type, tests: readonly ClassTest[], branch: boolean): Type {
  // Beside an unknown value, a `float` was inferred rather than declared, and the unknown arm covers an `int` anyway.
  const expanded = armsOf(type).includes(UNKNOWN) ? type : mapArms(type, (arm) => withPromotions(checker, arm, tests));
  if (!branch) {
    const rest = tests.reduce(
      (left, test) => (test.isExact ? mapArms(left, (arm) => failing(checker, arm, test)) : left),
      expanded,
    );
    return rest === expanded ? type : rest;
  }
  const passing = mapArms(expanded, (arm) => unionOf(tests.map((test) => passingPart(checker, arm, test))));
  if (passing === expanded) return type;
  // Only when no arm is related to the class is a subclass of both worth assuming.
  return passing.kind !== "never"
    ? passing
    : mapArms(type, (arm) => unionOf(tests.map(({ instance }) => subclassOfBoth(checker, arm, instance))));
}

/** An annotation of `float` lets an `int` in, which a test can tell apart. */
function withPromotions({ standard }: Checker, arm: Type, tests: readonly ClassTest[]): Type {
  const isComplex = isInstanceOf(arm, "complex");
  if (!isComplex && !isInstanceOf(arm, "float")) return arm;
  const isNumeric = tests.some(({ instance }) =>
    ["int", "bool", "float", "complex"].some((name) => isInstanceOf(instance, name)),
  );
  return isNumeric ? unionOf([arm, isComplex ? standard.plain("float") : NEVER, standard.int]) : arm;
}

/** Whether every value of the arm passes. */
function alwaysPasses(checker: Checker, arm: Type, instance: Type): boolean {
  if (instance.kind === "none") return arm.kind === "none";
  if (instance.kind === "function")
    return !isDynamic(arm) && callableOf(checker, arm) !== undefined && !hasUnknownBase(checker, arm);
  const [own, wanted] = [runtimeInstance(checker, arm), runtimeInstance(checker, instance)];
  if (!own || !wanted) return false;
  // Any callable object may be behind a `Callable`.
  if (arm.kind === "function" && !arm.definition) return wanted.cls.known === "object";
  if (
    derivesFrom(checker, shapeOf(checker, own.cls).isTypedDict ? checker.standard.get("dict") : own.cls, wanted.cls) &&
    wanted.cls.known !== "typing.Hashable"
  )
    return true;
  if (!shapeOf(checker, wanted.cls).isProtocol || hasUnknownBase(checker, arm)) return false;
  return (
    own.cls.known !== "object" &&
    protocolMemberNames(checker, wanted.cls).every(
      (name) => (offeredMember(checker, arm, name)?.type.kind ?? "none") !== "none",
    )
  );
}

function hasUnknownBase(checker: Checker, arm: Type): boolean {
  return arm.kind === "instance" && shapeOf(checker, arm.cls).hasUnknownBase;
}

function failing(checker: Checker, arm: Type, test: ClassTest): Type {
  if (arm.kind === "variable")
    return narrowVariable(checker, arm, (bound) => mapArms(bound, (choice) => failing(checker, choice, test)));
  const parts = arm.kind === "intersection" ? arm.parts : [arm];
  return parts.some((part) => alwaysPasses(checker, part, test.instance)) ? NEVER : arm;
}

function passingPart(checker: Checker, arm: Type, test: ClassTest): Type {
  // No value is of these classes themselves, and they declare far less than any real number can do.
  if (arm === UNKNOWN && test.instance.kind === "instance" && test.instance.cls.known.startsWith("numbers."))
    return arm;
  const { instance } = test;
  if (arm === UNKNOWN && instance.kind === "instance" && instance.cls.known.startsWith("typing."))
    return someImplementationOf(instance);
  if (isDynamic(arm) || isDynamic(instance))
    return isDynamic(instance) ? (arm.kind === "none" ? NEVER : UNKNOWN) : instance;
  if (arm.kind === "variable")
    return instance === arm
      ? arm
      : narrowVariable(checker, arm, (bound) => narrowByClass(checker, bound, [test], true));
  if (arm.kind === "intersection") {
    const parts = arm.parts.map((part) =>
      part.kind === "variable" || part.kind === "hasMember" ? NEVER : passingPart(checker, part, test),
    );
    const at = parts.findIndex((part) => part.kind !== "never");
    return mapArms(parts[at] ?? NEVER, (part) => intersectionOf(arm.parts.with(at, part)));
  }
  if (instance.kind !== "variable" && alwaysPasses(checker, arm, instance)) return arm;
  if (instance.kind === "function") return isInstanceOf(arm, "object") ? instance : NEVER;
  const [own, wanted] = [runtimeInstance(checker, arm), runtimeInstance(checker, instance)];
  if (!own || !wanted) return instance;
  if (arm.kind === "function" && !arm.definition) {
    if (instance.kind === "class") return instance;
    return callableOf(checker, instance) || shapeOf(checker, wanted.cls).isProtocol
      ? intersectionOf([arm, instance])
      : NEVER;
  }
  if (arm.kind === "class")
    return derivesFrom(checker, wanted.cls, own.cls) && arm.form === "subclasses"
      ? intersectionOf([arm, instance])
      : NEVER;
  if (instance.kind === "variable" && derivesFrom(checker, own.cls, wanted.cls))
    return arm.kind === "none" ? NEVER : instance;
  if (arm.kind !== "instance") return NEVER;
  const isNarrower =
    derivesFrom(checker, wanted.cls, own.cls) ||
    (shapeOf(checker, own.cls).isProtocol && isAssignable(checker, instance, eraseArguments(own)));
  // No `str` is a `Sequence[int]`.
  if (
    isNarrower &&
    wanted.args.length === 0 &&
    !hasVariables(arm) &&
    instance.kind === "instance" &&
    !isAssignable(checker, instance, arm)
  )
    return NEVER;
  if (isNarrower) return instance.kind === "variable" ? instance : specializedAs(checker, instance, wanted.cls, arm);
  return hasUnknownBase(checker, arm) || hasUnknownBase(checker, instance) ? instance : NEVER;
}

function eraseArguments({ cls, args }: InstanceType): Type {
  return instanceOf(
    cls,
    args.map((arg) => (arg.kind === "tuple" || arg.kind === "function" ? arg : UNKNOWN)),
  );
}

/** A `Sequence[int]` that turns out to be a `list` is a `list[int]`. */
function specializedAs(checker: Checker, instance: Type, cls: ClassInfo, known: InstanceType): Type {
  const variables = typeParametersOf(checker, cls);
  if (variables.length === 0 || instance.kind === "class") return instance;
  const twins = variables.map(twinOf);
  const open = nominalInstance(cls, twins.map(asArgument));
  const solver = new Solver(checker, twins);
  if (known.args.length > 0 && !isAssignable(checker, open, known, solver)) return instance;
  return instanceOf(
    cls,
    open.args.map((arg) => solver.apply(arg, (variable) => dynamicArgument(variable))),
  );
}

function subclassOfBoth(checker: Checker, arm: Type, instance: Type): Type {
  if (arm.kind === "intersection")
    return arm.parts.every(
      (part) => part.kind !== "instance" || subclassOfBoth(checker, part, instance).kind !== "never",
    )
      ? intersectionOf([arm, instance])
      : NEVER;
  const wanted = instance.kind === "function" ? checker.standard.object : runtimeInstance(checker, instance);
  const own =
    arm.kind === "function"
      ? checker.standard.object
      : arm.kind === "instance" || arm.kind === "tuple"
        ? runtimeInstance(checker, arm)
        : undefined;
  if (!own || !wanted || instance.kind === "none") return NEVER;
  return isFinalClass(checker, own.cls) ||
    isFinalClass(checker, wanted.cls) ||
    haveClashingLayouts(checker, own.cls, wanted.cls)
    ? NEVER
    : intersectionOf([arm, instance]);
}

/** No class can derive from both `int` and `str`, or from any two unrelated disjoint bases. */
function haveClashingLayouts(checker: Checker, left: ClassInfo, right: ClassInfo): boolean {
  const [one, other] = [left, right].map(
    (cls) =>
      shapeOf(checker, cls).mro.find((ancestor) => hasClassDecorator(checker, ancestor.cls, "typing.disjoint_base"))
        ?.cls,
  );
  return (
    one !== undefined && other !== undefined && !derivesFrom(checker, one, other) && !derivesFrom(checker, other, one)
  );
}

/** `issubclass` is `isinstance` on the instances that the classes make. */
export function narrowBySubclass(checker: Checker, type: Type, tests: readonly ClassTest[], branch: boolean): Type {
  const isClass = (arm: Type): boolean =>
    arm.kind === "class" || isDynamic(arm) || isInstanceOf(arm, "object") || isInstanceOf(arm, "type");
  const instances = mapArms(type, (arm) => (arm.kind === "class" ? arm.instance : isClass(arm) ? UNKNOWN : NEVER));
  const narrowed = narrowByClass(checker, instances, tests, branch);
  if (narrowed === instances) return type;
  const survivors = armsOf(narrowed);
  const kept = filterArms(type, (arm) =>
    arm.kind === "class" ? survivors.includes(arm.instance) : !isClass(arm) || !branch,
  );
  const others = filterArms(narrowed, (instance) => !armsOf(instances).includes(instance));
  const result = unionOf([kept, classOfEach(others)]);
  return branch && others.kind === "never"
    ? mapArms(result, (arm) =>
        arm.kind === "class"
          ? arm
          : mapArms(classOfEach(unionOf(tests.map((test) => test.instance))), (cls) => intersectionOf([arm, cls])),
      )
    : result;
}

/** `type(x) is C` says nothing when it fails, since `x` may be of a subclass, unless the class has none. */
export function narrowByExactClass(checker: Checker, type: Type, tests: readonly ClassTest[], branch: boolean): Type {
  if (branch) return narrowByClass(checker, type, tests, true);
  const isFinal = ({ instance }: ClassTest): boolean =>
    instance.kind === "none" || (instance.kind === "instance" && isFinalClass(checker, instance.cls));
  return narrowByClass(checker, type, tests.filter(isFinal), false);
}

/** What a `TypeIs[target]` function proves. */
export function narrowByType(checker: Checker, type: Type, target: Type, branch: boolean): Type {
  const isWithin = (arm: Type): boolean =>
    !isDynamic(arm) && !hasUnknownBase(checker, arm) && isAssignable(checker, arm, target);
  if (!branch) {
    return isDynamic(target)
      ? type
      : mapArms(type, (arm) =>
          isWithin(arm)
            ? NEVER
            : arm.kind === "variable"
              ? narrowVariable(checker, arm, (bound) => narrowByType(checker, bound, target, false))
              : arm,
        );
  }
  const narrowed = mapArms(type, (arm) => {
    if (isWithin(arm)) return arm;
    if (arm.kind === "variable")
      return narrowVariable(checker, arm, (bound) => narrowByType(checker, bound, target, true));
    return filterArms(target, (choice) => isAssignable(checker, choice, arm));
  });
  return narrowed.kind !== "never"
    ? narrowed
    : narrowByClass(
        checker,
        type,
        armsOf(target).map((instance) => ({ instance, isExact: true })),
        true,
      );
}

export function narrowByCallable(checker: Checker, type: Type, branch: boolean): Type {
  const callable = signatureOf(gradualParameters(UNKNOWN), UNKNOWN, { isGradual: true });
  if (branch && isDynamic(type)) return type;
  return narrowByClass(checker, type, [{ instance: callable, isExact: true }], branch);
}

export function narrowByMember(checker: Checker, type: Type, name: string, branch: boolean): Type {
  const has = (arm: Type): boolean => memberOf(checker, arm, name) !== undefined;
  const isSealed = (arm: Type): boolean =>
    arm.kind === "none" || arm.kind === "literal" || (arm.kind === "instance" && isFinalClass(checker, arm.cls));
  if (!branch) {
    // An attribute that only instances hold may not have been assigned yet.
    const isAlwaysThere = (arm: Type): boolean =>
      arm.kind !== "class" &&
      memberOf(checker, arm, name)?.declaration?.symbol?.bindings.some((binding) => binding.kind === "function") ===
        true;
    const rest = filterArms(
      type,
      (arm) =>
        !(
          isAlwaysThere(arm) ||
          (type.kind === "union" && !isDynamic(arm) && memberOf(checker, arm, name)?.declaration)
        ),
    );
    return rest.kind === "never" ? type : rest;
  }
  const having = filterArms(type, has);
  if (having.kind !== "never") return having;
  return mapArms(type, (arm) => (isSealed(arm) ? NEVER : intersectionOf([arm, hasMemberOf(name)])));
}
