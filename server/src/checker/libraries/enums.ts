import { MAX_STRUCTURAL_ARMS } from "../../limits";
import { classOf, freshLiteral, UNKNOWN } from "../../types/create";
import { type ClassInfo, isDynamic, isEnumLiteral, isInstanceOf, type Type } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { keywordArgument } from "../declarations/call-syntax";
import { findMember, memberType, synthesizedMember } from "../declarations/class-members";
import { baseType, isSubclassOf, shapeOf } from "../declarations/classes";
import { type EnumMember, enumMembers, listedNames, namesArgument } from "../declarations/enums";
import { fullNameOf } from "../declarations/meanings";
import { bindingType } from "../declarations/symbols";
import { report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { infer } from "../expressions/infer";
import { isAssignable } from "../relations/assignable";
import { mismatchOf } from "../relations/mismatch";
import { runtimeInstance } from "../relations/runtime-class";
import type { ClassFactory, Library } from "./library";

/** Whether the class makes its members' values itself, out of what is written. */
function hasCustomValues(checker: Checker, cls: ClassInfo): boolean {
  const isCustom = (name: string): boolean => findMember(checker, cls, name)?.owner.known === "";
  return (
    isCustom("__new__") ||
    isCustom("_generate_next_value_") ||
    findMember(checker, cls, "_value_")?.attribute !== undefined
  );
}

function writtenValue(checker: Checker, cls: ClassInfo, { binding }: EnumMember): Type {
  const type = binding?.kind === "variable" ? bindingType(checker, binding) : UNKNOWN;
  if (isInstanceOf(type, "enum.auto"))
    return isSubclassOf(checker, cls, "str") ? checker.standard.str : checker.standard.int;
  return type.kind === "instance" && type.cls.known === "enum.member" ? (type.args[0] ?? UNKNOWN) : type;
}

function memberAttribute(checker: Checker, receiver: Type, name: string): Type | undefined {
  const isName = name === "name" || name === "_name_";
  if (!isName && name !== "value" && name !== "_value_") return undefined;
  const cls = runtimeInstance(checker, receiver)?.cls;
  const members = cls ? enumMembers(checker, cls) : new Map<string, EnumMember>();
  if (!cls || members.size === 0 || receiver.kind === "class" || findMember(checker, cls, name)?.owner.known === "")
    return undefined;
  const member =
    receiver.kind === "literal" && isEnumLiteral(receiver) ? members.get(String(receiver.value)) : undefined;
  if (isName) return member && checker.standard.literal(member.name);
  if (hasCustomValues(checker, cls)) return undefined;
  const values = unionOf((member ? [member] : [...members.values()]).map((each) => writtenValue(checker, cls, each)));
  return isDynamic(values) || values.kind === "never"
    ? undefined
    : member || armsOf(values).length <= MAX_STRUCTURAL_ARMS
      ? values
      : checker.standard.widen(values);
}

export const ENUMS: Library = {
  member(checker, cls, name, written) {
    const members = enumMembers(checker, cls);
    const member = members.get(name);
    if (member)
      return synthesizedMember(cls, name, freshLiteral(cls, member.name), { symbol: written?.symbol, isFinal: true });
    const type = members.size > 0 && written?.symbol && !written.isDeclared ? memberType(checker, written) : undefined;
    return written && type?.kind === "instance" && type.cls.known === "enum.nonmember"
      ? { ...written, synthesized: type.args[0] }
      : undefined;
  },
  memberNames: (checker, cls) => [...enumMembers(checker, cls).keys()],
  attribute: memberAttribute,
  // An enum with no members is a base for others, and calling it with names makes one.
  call(body, _node, callee, args) {
    const cls =
      callee.kind === "class" && args.length > 1 && callee.instance.kind === "instance"
        ? callee.instance.cls
        : undefined;
    const isBase = cls && shapeOf(body.checker, cls).isEnum && enumMembers(body.checker, cls).size === 0;
    return isBase ? classOf(UNKNOWN) : undefined;
  },
  isFinal: (checker, cls) => enumMembers(checker, cls).size > 0,
  checkClass(body, cls) {
    const { checker } = body;
    const members = enumMembers(checker, cls);
    const declared = members.size > 0 ? findMember(checker, cls, "_value_") : undefined;
    const wanted =
      declared?.isDeclared && !declared.owner.known && !hasCustomValues(checker, cls)
        ? memberType(checker, declared)
        : undefined;
    for (const [name, member] of members) {
      const { binding } = member;
      if (binding?.kind !== "variable" || member.name !== name) continue;
      const isFinal = binding.annotation && fullNameOf(checker, binding.scope, binding.annotation) === "typing.Final";
      if (binding.annotation && !isFinal && binding.statement.kind === "AnnotatedAssign")
        report(body, "annotatedEnumMember", binding.annotation, { name });
      const value = wanted && writtenValue(checker, cls, member);
      if (value && !isAssignable(checker, value, wanted)) {
        report(body, "wrongAssignment", binding.value ?? binding.node, {
          ...mismatchOf(checker, value, wanted, undefined),
          name: "_value_",
          binding: undefined,
          declared: undefined,
        });
      }
    }
  },
};

export const ENUM_FACTORY: ClassFactory = {
  callees: ["enum.Enum", "enum.IntEnum", "enum.StrEnum", "enum.Flag", "enum.IntFlag"],
  accepts: (call) => call.args.length > 1,
  bases: (checker, cls, call) => [
    ...[keywordArgument(call.args, "type") ?? []].flat().map((mixin) => baseType(checker, cls, mixin)),
    checker.standard.instance(cls.factory ?? ""),
    ...(listedNames(namesArgument(call)) ? [] : [UNKNOWN]),
  ],
  check(body, call) {
    for (const { value } of call.args) infer(body, value);
  },
};
