/** Whether a value of one type may stand where another is declared. With a solver, it also collects bounds. */
import { MAX_RELATION_DEPTH } from "../../limits";
import { ANY, declaredLiteral, NONE, UNKNOWN } from "../../types/create";
import { isSameType } from "../../types/same";
import {
  type ClassType,
  Has,
  hasVariables,
  type InstanceType,
  isDynamic,
  isInstanceOf,
  type Type,
  type UnionType,
} from "../../types/type";
import { classOfEach, expandAliases, isGuess, suitsAsGuess } from "../../types/union";
import { asAncestor, derivesFrom, shapeOf, tupleShapeOf, typeParametersOf } from "../declarations/classes";
import { literalArms } from "../declarations/enums";
import { typedDictShape } from "../declarations/typed-dicts";
import { varianceOf } from "../declarations/variance";
import type { Checker } from "../engine/checker";
import { cached, defineSlot } from "../engine/type-cache";
import { hooks } from "../libraries/registry";
import { memberOf } from "../members/members";
import { isAssignableToCallable } from "./callables";
import { matchesProtocol } from "./protocols";
import { runtimeInstance } from "./runtime-class";
import type { Solver } from "./solver";
import { isTupleAssignable } from "./tuples";
import { isTypedDictAssignable, typedDictAsMapping } from "./typed-dicts";

// Kept on the newer of the two types, so that the older one never holds on to a class that an edit has replaced.
const AS_SOURCE = defineSlot((checker, source, target: Type) => compare(checker, source, target, undefined));
const AS_TARGET = defineSlot((checker, target, source: Type) => compare(checker, source, target, undefined));

export function isAssignable(checker: Checker, source: Type, target: Type, solver?: Solver): boolean {
  if (source === target) return true;
  if (solver && (source.flags | target.flags) & Has.Variables) {
    if (solver.solves(target)) return solver.addLower(target, source);
    if (solver.solves(source)) return solver.addUpper(source, target);
    if (isDynamic(source)) solver.meetDynamic(target, source);
    else if (isDynamic(target)) solver.meetDynamic(source, target);
    else return source.kind === "never" || compare(checker, source, target, solver);
    return true;
  }
  if (isDynamic(source) || isDynamic(target) || source.kind === "never") return true;
  if (source.kind === "literal" && target.kind === "instance" && source.cls === target.cls) return true;
  return source.youth > target.youth
    ? cached(checker, AS_SOURCE, source, target)
    : cached(checker, AS_TARGET, target, source);
}

export function isEquivalent(checker: Checker, left: Type, right: Type, solver?: Solver): boolean {
  return isAssignable(checker, left, right, solver) && isAssignable(checker, right, left, solver);
}

/** Compares recursive types: a pair met again, or one that keeps growing, is taken to hold. */
export function assuming(checker: Checker, source: Type, target: Type, compare: () => boolean): boolean {
  const { frame } = checker.queries;
  const { assumptions } = frame;
  let repeats = 0;
  for (let i = 0; i < assumptions.length; i += 2) {
    const [earlierSource = source, earlierTarget = target] = [assumptions[i], assumptions[i + 1]];
    const isGrowing =
      isSameHead(earlierSource, source) &&
      isSameHead(earlierTarget, target) &&
      source.depth + target.depth >= earlierSource.depth + earlierTarget.depth;
    if (
      (earlierSource === source && earlierTarget === target) ||
      (isGrowing && ++repeats >= 2) ||
      i >= 2 * MAX_RELATION_DEPTH
    ) {
      frame.assumed++;
      return true;
    }
  }
  const { assumed } = frame;
  assumptions.push(source, target);
  const result = compare();
  assumptions.length -= 2;
  // With none left open, every assumption made on the way has been borne out or has not mattered.
  if (assumptions.length === 0) frame.assumed = assumed;
  return result;
}

function isSameHead(left: Type, right: Type): boolean {
  if (left.kind === "instance") return right.kind === "instance" && left.cls === right.cls;
  return left.kind === "alias" ? right.kind === "alias" && left.alias === right.alias : left === right;
}

/** Tries one of several ways to match, leaving no bounds behind if it fails. */
export function tentatively(solver: Solver | undefined, attempt: () => boolean): boolean {
  if (!solver) return attempt();
  const state = solver.save();
  if (attempt()) return true;
  solver.restore(state);
  return false;
}

function compare(checker: Checker, source: Type, target: Type, solver: Solver | undefined): boolean {
  checker.queries.frame.step();
  if (isInstanceOf(target, "object")) return true;
  if ((source.flags | target.flags) & Has.AliasOnTop) {
    return assuming(checker, source, target, () =>
      isAssignable(checker, expandAliases(source), expandAliases(target), solver),
    );
  }
  if (source.kind === "union") return isUnionAssignable(checker, source, target, solver);
  if (target.kind === "intersection") return target.parts.every((part) => isAssignable(checker, source, part, solver));
  if (target.kind === "union" && isAssignableToArm(checker, source, target, solver)) return true;
  if (source.kind === "variable") {
    const { bound, constraints } = source.declaration.limits();
    if (constraints.length > 0)
      return constraints.every((constraint) => isAssignable(checker, constraint, target, solver));
    const isProtocol = target.kind === "instance" && shapeOf(checker, target.cls).isProtocol;
    if (bound?.kind === "instance" && isProtocol && !derivesFrom(checker, bound.cls, target.cls))
      return matchesProtocol(checker, source, target, solver);
    return isAssignable(checker, bound ?? checker.standard.object, target, solver);
  }
  if (source.kind === "intersection") {
    if (source.parts.some((part) => tentatively(solver, () => isAssignable(checker, part, target, solver))))
      return true;
    return (
      target.kind === "instance" &&
      shapeOf(checker, target.cls).isProtocol &&
      matchesProtocol(checker, source, target, solver)
    );
  }
  return (
    isAssignableToSingle(checker, source, target, solver) ||
    (target.kind !== "never" && target.kind !== "none" && target.kind !== "literal" && hasUnknownBase(checker, source))
  );
}

function hasUnknownBase(checker: Checker, source: Type): boolean {
  return source.kind === "instance" && shapeOf(checker, source.cls).hasUnknownBase;
}

function isUnionAssignable(checker: Checker, source: UnionType, target: Type, solver: Solver | undefined): boolean {
  if (isGuess(source))
    return suitsAsGuess(source, (arm) => tentatively(solver, () => isAssignable(checker, arm, target, solver)));
  const shared = target.kind === "union" && target.arms.length > 8 ? new Set(target.arms) : undefined;
  return source.arms.every((arm) => shared?.has(arm) === true || isAssignable(checker, arm, target, solver));
}

function isAssignableToArm(checker: Checker, source: Type, target: UnionType, solver: Solver | undefined): boolean {
  const { arms } = target;
  if (arms.includes(source.kind === "literal" ? declaredLiteral(source) : source)) return true;
  if (!solver) {
    if (arms.some((arm) => (arm.kind === "literal" ? isSameType(source, arm) : isAssignable(checker, source, arm))))
      return true;
  } else {
    // An arm that needs no variable is the best match, and a bare variable, which takes anything, the last resort.
    const rank = (arm: Type): number => (solver.solves(arm) ? 3 : isDynamic(arm) ? 2 : hasVariables(arm) ? 1 : 0);
    for (const arm of arms.toSorted((left, right) => rank(left) - rank(right))) {
      if (tentatively(solver, () => isAssignable(checker, source, arm, solver))) return true;
    }
  }
  const members =
    source.kind === "instance" && arms.some((arm) => arm.kind === "literal") ? literalArms(checker, source) : undefined;
  const listed = members && new Set(arms.map((arm) => (arm.kind === "literal" ? declaredLiteral(arm) : arm)));
  return members?.every((member) => listed?.has(member)) ?? false;
}

function isAssignableToSingle(checker: Checker, source: Type, target: Type, solver: Solver | undefined): boolean {
  switch (target.kind) {
    case "instance":
      return isAssignableToInstance(checker, source, target, solver);
    case "literal":
      return (
        isSameType(source, target) ||
        (source.kind === "instance" && source.cls === target.cls && literalArms(checker, source)?.length === 1)
      );
    case "literalString":
      return source.kind === "literal" && source.cls.known === "str";
    case "tuple": {
      const tuple = source.kind === "paramSpecPart" ? undefined : tupleShapeOf(checker, source);
      return tuple
        ? isTupleAssignable(checker, tuple, target, solver)
        : source.kind === "paramSpecPart" && source.part === "args" && target.variadic === 0;
    }
    case "class":
      return isAssignableToClass(checker, source, target, solver);
    case "function":
    case "overloaded":
      return isAssignableToCallable(checker, source, target, solver);
    case "guard":
      if (source.kind !== "guard" || source.form !== target.form) return false;
      return (target.form === "TypeIs" ? isEquivalent : isAssignable)(checker, source.guarded, target.guarded, solver);
    case "typeForm": {
      const denoted =
        source.kind === "typeForm"
          ? source.denoted
          : source.kind === "class"
            ? source.instance
            : source.kind === "none"
              ? NONE
              : undefined;
      return denoted !== undefined && isAssignable(checker, denoted, target.denoted, solver);
    }
    case "hasMember":
      return memberOf(checker, source, target.name) !== undefined;
    case "property":
      return source.kind === "property" || isInstanceOf(source, "property");
    case "module":
      return source.kind === "module" || isInstanceOf(source, "types.ModuleType");
    default:
      return false;
  }
}

function isAssignableToClass(checker: Checker, source: Type, target: ClassType, solver: Solver | undefined): boolean {
  if (source.kind === "typeForm") {
    // A bare `Callable` is also the class in `collections.abc`, though not one whose instances have a type to solve for.
    return (
      source.runtime !== undefined &&
      (isInstanceOf(source.runtime, "types.GenericAlias") ||
        (isInstanceOf(source.runtime, "type") && isDynamic(target.instance))) &&
      isAssignable(checker, classOfEach(source.denoted), target, solver)
    );
  }
  if (source.kind === "class") {
    const { instance } = source;
    if (instance.kind === "instance" && source.form !== "subclasses") {
      if (instance.cls.factory === "typing.NewType") return false;
      // Only a class that can be instantiated may stand for a protocol's implementations.
      const wanted = target.instance;
      if (
        target.form === "subclasses" &&
        wanted.kind === "instance" &&
        wanted.cls === instance.cls &&
        !wanted.cls.known &&
        shapeOf(checker, wanted.cls).isProtocol
      )
        return false;
    }
    return isAssignable(checker, instance, target.instance, solver);
  }
  const isMetaclass = source.kind === "instance" && derivesFrom(checker, source.cls, checker.standard.get("type"));
  return isMetaclass && isAssignable(checker, source.cls.known === "type" ? ANY : UNKNOWN, target.instance, solver);
}

function isAssignableToInstance(
  checker: Checker,
  source: Type,
  target: InstanceType,
  solver: Solver | undefined,
): boolean {
  const shape = shapeOf(checker, target.cls);
  if (shape.isTypedDict) return isTypedDictAssignable(checker, source, target, solver);
  const instance =
    (source.kind === "instance" && typedDictShape(checker, source)
      ? typedDictAsMapping(checker, source, target.cls)
      : undefined) ?? runtimeInstance(checker, source);
  if (!instance) return source.kind === "class";
  const ancestor = asAncestor(checker, instance, target.cls);
  // A subclass may withdraw a protocol that an ancestor has, as `list` does with `__hash__ = None`.
  if (ancestor && target.cls.known !== "typing.Hashable")
    return areArgumentsAssignable(checker, ancestor, target, solver);
  if (shape.isProtocol) return matchesProtocol(checker, source, target, solver);
  if (
    source.kind === "class" &&
    (source.instance.kind !== "instance" || shapeOf(checker, source.instance.cls).hasUnknownBase)
  ) {
    return (
      (isDynamic(source.instance) || source.instance.kind === "instance") &&
      derivesFrom(checker, target.cls, checker.standard.get("type"))
    );
  }
  return isPromoted(checker, instance, target) || isRuntimeKin(source, target);
}

/** `float` in an annotation means `float | int`, and `complex` means `complex | float | int`. */
function isPromoted(checker: Checker, source: InstanceType, { cls: { known } }: InstanceType): boolean {
  if (known !== "float" && known !== "complex") return false;
  const { standard } = checker;
  return (
    derivesFrom(checker, source.cls, standard.int.cls) ||
    derivesFrom(checker, source.cls, standard.get("float")) ||
    hooks().passesAsFloat.some((hook) => hook(source))
  );
}

/** Classes of `types` that a value has although its type here says something more useful. */
function isRuntimeKin(source: Type, { cls: { known } }: InstanceType): boolean {
  if (source.kind === "class") return source.form === "applied" && known === "types.GenericAlias";
  const isFunction = source.kind === "function" || source.kind === "overloaded";
  return (
    isFunction && ["types.FunctionType", "types.MethodType", "types.BuiltinFunctionType", "function"].includes(known)
  );
}

function areArgumentsAssignable(
  checker: Checker,
  source: InstanceType,
  target: InstanceType,
  solver: Solver | undefined,
): boolean {
  return target.args.every((wanted, i) => {
    const given = source.args[i] ?? UNKNOWN;
    if (given === wanted) return true;
    const variance = varianceOf(checker, target.cls, i);
    if (variance === "invariant")
      return (!solver && isSameType(given, wanted)) || isEquivalent(checker, given, wanted, solver);
    // A parameter list is compared as the callable that takes it, which turns its variance round.
    const isReversed =
      (variance === "contravariant") !==
      (typeParametersOf(checker, target.cls)[i]?.declaration.variety === "paramSpec");
    return isReversed ? isAssignable(checker, wanted, given, solver) : isAssignable(checker, given, wanted, solver);
  });
}
