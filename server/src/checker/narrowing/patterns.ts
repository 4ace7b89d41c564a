/** What matching a pattern, or failing to, says of a type. */
import { MAX_ARGUMENT_EXPANSIONS } from "../../limits";
import type * as ast from "../../syntax/tree";
import { classOf, NEVER, tupleOf, UNKNOWN } from "../../types/create";
import { anyItemOf, itemsAtLength, shortestLength } from "../../types/tuples";
import { isDynamic, isInstanceOf, stringValueOf, type Type } from "../../types/type";
import { expandAliases, filterArms, mapArms, unionOf } from "../../types/union";
import { findMember } from "../declarations/class-members";
import { asAncestor, derivesFrom, isSubclassOf, shapeOf, tupleShapeOf } from "../declarations/classes";
import { itemFor, typedDictShape } from "../declarations/typed-dicts";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { peek } from "../expressions/infer";
import { memberOf } from "../members/members";
import { joinTypes } from "../relations/join";
import { runtimeInstance } from "../relations/runtime-class";
import { detachedType } from "../summaries/summaries";
import { classTestsOf, narrowByClass } from "./narrow-class";
import { narrowByEquality, narrowByIdentity } from "./narrow-value";

export function narrowByPattern(body: Body, given: Type, pattern: ast.Pattern, branch: boolean): Type {
  const { checker } = body;
  const type = expandAliases(given);
  switch (pattern.kind) {
    case "CapturePattern":
      return pattern.pattern ? narrowByPattern(body, type, pattern.pattern, branch) : branch ? type : NEVER;
    case "StarPattern":
      return branch ? type : NEVER;
    case "ValuePattern":
      return (pattern.value.kind === "Constant" ? narrowByIdentity : narrowByEquality)(
        checker,
        type,
        peek(body, pattern.value),
        branch,
      );
    case "OrPattern":
      if (branch)
        return joinTypes(
          checker,
          pattern.alternatives.map((alternative) => narrowByPattern(body, type, alternative, true)),
        );
      return pattern.alternatives.reduce((rest, alternative) => narrowByPattern(body, rest, alternative, false), type);
    case "SequencePattern":
      return mapArms(type, (arm) => narrowBySequence(body, arm, pattern, branch));
    case "MappingPattern":
      return mapArms(type, (arm) => narrowByMapping(body, arm, pattern, branch));
    case "ClassPattern":
      return narrowByClassPattern(body, type, pattern, branch);
  }
}

function mayMatch(body: Body, types: readonly Type[], patterns: readonly ast.Pattern[]): boolean {
  return patterns.every(
    (pattern, i) =>
      pattern.kind === "StarPattern" ||
      types[i]?.kind === "never" ||
      narrowByPattern(body, types[i] ?? UNKNOWN, pattern, true).kind !== "never",
  );
}

function mustMatch(body: Body, types: readonly Type[], patterns: readonly ast.Pattern[]): boolean {
  return patterns.every((pattern, i) => narrowByPattern(body, types[i] ?? UNKNOWN, pattern, false).kind === "never");
}

/** The arm as an instance of a standard class. Absent if it cannot be one; with `Unknown` arguments if it merely may. */
function argumentsAs(
  checker: Checker,
  arm: Type,
  fullName: string,
): { args: readonly Type[]; isCertain: boolean } | undefined {
  const cls = checker.standard.get(fullName);
  const instance = runtimeInstance(checker, arm);
  const ancestor = instance && asAncestor(checker, instance, cls);
  if (ancestor) return { args: ancestor.args, isCertain: true };
  const shape = instance && shapeOf(checker, instance.cls);
  const isWider = !instance || shape?.hasUnknownBase === true || derivesFrom(checker, cls, instance.cls);
  return isWider
    ? { args: isInstanceOf(arm, "object") ? [arm, arm] : (instance?.args ?? []), isCertain: false }
    : undefined;
}

/** The type that each element of the pattern is matched against. Absent if the arm is no sequence of such a length. */
export function itemTypes(
  { checker }: Body,
  arm: Type,
  { elements }: ast.SequencePattern,
): readonly Type[] | undefined {
  const star = elements.findIndex((element) => element.kind === "StarPattern");
  const tuple = tupleShapeOf(checker, arm);
  if (tuple && star < 0) return itemsAtLength(tuple, elements.length);
  if (tuple) {
    const items = itemsAtLength(
      tuple,
      Math.max(
        elements.length - 1,
        tuple.variadic < 0 ? tuple.elements.length : shortestLength(tuple) + elements.length,
      ),
    );
    const end = (items?.length ?? 0) - (elements.length - star - 1);
    return items && [...items.slice(0, star), anyItemOf(tupleOf(items.slice(star, end))), ...items.slice(end)];
  }
  const cls = runtimeInstance(checker, arm)?.cls;
  if (cls && ["str", "bytes", "bytearray"].some((name) => isSubclassOf(checker, cls, name))) return undefined;
  const sequence = argumentsAs(checker, arm, "typing.Sequence");
  return sequence && elements.map(() => sequence.args[0] ?? UNKNOWN);
}

function narrowBySequence(body: Body, arm: Type, pattern: ast.SequencePattern, branch: boolean): Type {
  const { checker } = body;
  const { elements } = pattern;
  const items = itemTypes(body, arm, pattern);
  if (!items || !mayMatch(body, items, elements)) return branch ? NEVER : arm;
  const hasStar = elements.some((element) => element.kind === "StarPattern");
  const passing = items.map((item, i) => (elements[i] ? narrowByPattern(body, item, elements[i], true) : item));
  if (branch) {
    if (arm.kind === "tuple" && !hasStar) return tupleOf(passing);
    return isInstanceOf(arm, "object")
      ? checker.standard.instance("typing.Sequence", [unionOf(passing.length > 0 ? passing : [arm])])
      : arm;
  }
  const tuple = tupleShapeOf(checker, arm);
  const isLengthCertain = tuple
    ? tuple.variadic < 0 || (hasStar && shortestLength(tuple) >= elements.length - 1)
    : hasStar && elements.length === 1 && argumentsAs(checker, arm, "typing.Sequence")?.isCertain === true;
  if (!isLengthCertain) return arm;
  if (arm.kind !== "tuple" || hasStar) return mustMatch(body, items, elements) ? NEVER : arm;
  // The tuple fails at its first element that fails, so it splits into one tuple for each element that can.
  const failures = items.flatMap((item, i) => {
    const rest = elements[i] ? narrowByPattern(body, item, elements[i], false) : NEVER;
    return rest.kind === "never"
      ? []
      : [{ isUnchanged: rest === item, tuple: tupleOf([...passing.slice(0, i), rest, ...items.slice(i + 1)]) }];
  });
  return failures.some(({ isUnchanged }) => isUnchanged) || failures.length ** 2 > MAX_ARGUMENT_EXPANSIONS
    ? arm
    : unionOf(failures.map((failure) => failure.tuple));
}

/** The type that each entry of the pattern is matched against. Absent if the arm is no mapping with such keys. */
export function valueTypes(body: Body, arm: Type, { entries }: ast.MappingPattern): readonly Type[] | undefined {
  const { checker } = body;
  const shape = typedDictShape(checker, arm);
  if (shape) {
    const types = entries.map(({ key }) => itemFor(shape, stringValueOf(peek(body, key)) ?? "")?.type);
    return types.every((type) => type !== undefined) ? types : undefined;
  }
  const mapping = argumentsAs(checker, arm, "typing.Mapping");
  return mapping && entries.map(() => mapping.args[1] ?? UNKNOWN);
}

function narrowByMapping(body: Body, arm: Type, pattern: ast.MappingPattern, branch: boolean): Type {
  const { checker } = body;
  const patterns = pattern.entries.map((entry) => entry.pattern);
  const values = valueTypes(body, arm, pattern);
  if (!values || !mayMatch(body, values, patterns)) return branch ? NEVER : arm;
  if (branch) return isInstanceOf(arm, "object") ? checker.standard.instance("typing.Mapping", [UNKNOWN, arm]) : arm;
  const shape = typedDictShape(checker, arm);
  const hasKeys = pattern.entries.every(
    ({ key }) => shape?.items.get(stringValueOf(peek(body, key)) ?? "")?.isRequired,
  );
  return hasKeys && argumentsAs(checker, arm, "typing.Mapping")?.isCertain && mustMatch(body, values, patterns)
    ? NEVER
    : arm;
}

const MATCH_THEMSELVES = [
  "bool",
  "bytearray",
  "bytes",
  "dict",
  "float",
  "frozenset",
  "int",
  "list",
  "set",
  "str",
  "tuple",
];

/** The attributes that positional subpatterns stand for. Absent when that cannot be told. */
export function matchArgumentsOf(checker: Checker, instance: Type): readonly string[] | "self" | undefined {
  const cls = runtimeInstance(checker, instance)?.cls;
  if (!cls) return undefined;
  const member = findMember(checker, cls, "__match_args__");
  if (!member)
    return shapeOf(checker, cls).hasUnknownBase
      ? undefined
      : MATCH_THEMSELVES.some((name) => isSubclassOf(checker, cls, name))
        ? "self"
        : [];
  const binding = member.synthesized ? undefined : member.symbol?.bindings.at(-1);
  const type =
    binding?.kind === "variable" && binding.value
      ? detachedType(checker, binding.scope, binding.value)
      : memberOf(checker, classOf(instance), "__match_args__")?.type;
  const names = type?.kind === "tuple" && type.variadic < 0 ? type.elements.map(stringValueOf) : undefined;
  return names?.every((name) => name !== undefined) ? names : undefined;
}

/** The type that each subpattern is matched against, for an arm that is an instance of the pattern's class. */
export function argumentTypes(body: Body, arm: Type, pattern: ast.ClassPattern): readonly Type[] {
  const { checker } = body;
  const cls = peek(body, pattern.cls);
  const names = cls.kind === "class" ? matchArgumentsOf(checker, cls.instance) : undefined;
  return pattern.args.map(({ name }, i) => {
    if (!name && names === "self") return arm;
    const attribute = name?.text ?? (names === "self" ? undefined : names?.[i]);
    return (
      (attribute !== undefined && !isDynamic(arm) ? memberOf(checker, arm, attribute)?.type : undefined) ?? UNKNOWN
    );
  });
}

function narrowByClassPattern(body: Body, type: Type, pattern: ast.ClassPattern, branch: boolean): Type {
  const { checker } = body;
  const tests = classTestsOf(checker, peek(body, pattern.cls));
  const patterns = pattern.args.map((argument) => argument.pattern);
  if (patterns.length === 0) return narrowByClass(checker, type, tests, branch);
  if (branch)
    return filterArms(narrowByClass(checker, type, tests, true), (arm) =>
      mayMatch(body, argumentTypes(body, arm, pattern), patterns),
    );
  return mapArms(type, (arm) => {
    const rest = narrowByClass(checker, arm, tests, false);
    return rest !== arm && mustMatch(body, argumentTypes(body, arm, pattern), patterns) ? rest : arm;
  });
}
