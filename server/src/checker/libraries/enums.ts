import { MAX_STRUCTURAL_ARMS } from "../../limits";
import type { Binding, NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { classOf, freshLiteral, literalOf, UNKNOWN } from "../../types/create";
import {
  type ClassInfo,
  type InstanceType,
  isDynamic,
  isEnumLiteral,
  isInstanceOf,
  type LiteralType,
  type Type,
} from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { findMember, memberType, synthesizedMember } from "../declarations/class-members";
import { baseType, isSubclassOf, shapeOf } from "../declarations/classes";
import { decoratorName, fullNameOf, meaningOf } from "../declarations/meanings";
import { isPrivateName } from "../declarations/signatures";
import { bindingType } from "../declarations/symbols";
import { report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { cached, defineSlot } from "../engine/type-cache";
import { infer } from "../expressions/infer";
import { isAssignable } from "../relations/assignable";
import { mismatchOf } from "../relations/mismatch";
import { runtimeInstance } from "../relations/runtime-class";
import type { ClassFactory, Library } from "./library";

export interface EnumMember {
  /** For an alias, the name of the member that it stands for. */
  readonly name: string;
  readonly binding: Binding | undefined;
}

const NO_MEMBERS: ReadonlyMap<string, EnumMember> = new Map();
const MEMBERS = defineQuery(computeMembers, () => NO_MEMBERS);

/** By name, in written order, aliases included. Empty for a class that is not an enum. */
export function enumMembers(checker: Checker, cls: ClassInfo): ReadonlyMap<string, EnumMember> {
  return shapeOf(checker, cls).isEnum ? checker.ask(MEMBERS, cls.outerScope, cls) : NO_MEMBERS;
}

function computeMembers(checker: Checker, { node, bodyScope }: ClassInfo): ReadonlyMap<string, EnumMember> {
  if (node.kind === "Call")
    return new Map(listedNames(namesArgument(node))?.map((name) => [name, { name, binding: undefined }]));
  const members = new Map<string, EnumMember>();
  const ignoring = bodyScope?.symbols.get("_ignore_")?.bindings[0];
  const ignored = (ignoring?.kind === "variable" ? listedNames(ignoring.value) : undefined) ?? [];
  for (const [name, symbol] of bodyScope?.symbols ?? []) {
    const binding = symbol.bindings.at(-1);
    if (!binding || ignored.includes(name) || !isMember(checker, symbol, binding)) continue;
    const original =
      binding.kind === "variable" && binding.value?.kind === "Name" ? members.get(binding.value.text) : undefined;
    members.set(name, original ?? { name, binding });
  }
  return members;
}

const NOT_MEMBERS = new Set(["enum.nonmember", "staticmethod", "classmethod", "property", "enum.property"]);

function isMember(checker: Checker, { name, scope }: NameSymbol, binding: Binding): boolean {
  if (isPrivateName(name) || (name.length > 2 && name.startsWith("_") && name.endsWith("_"))) return false;
  if (binding.kind === "function")
    return binding.node.decorators.some((decorator) => decoratorName(checker, scope, decorator) === "enum.member");
  if (binding.kind !== "variable" || (binding.statement.kind !== "Assign" && !binding.value)) return false;
  const { value } = binding;
  if (value?.kind === "Call") return !NOT_MEMBERS.has(fullNameOf(checker, scope, value.callee));
  return value?.kind !== "Lambda" && !(value?.kind === "Name" && meaningOf(checker, scope, value).kind === "function");
}

function namesArgument({ args }: ast.Call): ast.Expression | undefined {
  return positionalArguments(args)[1] ?? keywordArgument(args, "names");
}

/** The names in `"A B"`, `["A", "B"]`, `[("A", 1)]` or `{"A": 1}`. */
function listedNames(node: ast.Expression | undefined): string[] | undefined {
  if (node?.kind === "String") return node.value.split(/[\s,]+/).filter((name) => name !== "");
  const items =
    node?.kind === "List" || node?.kind === "Tuple"
      ? node.elements
      : node?.kind === "Dict"
        ? node.entries.map(({ key }) => key)
        : undefined;
  const names = items
    ?.map((item) => (item?.kind === "Tuple" ? item.elements[0] : item))
    .map((item) => (item?.kind === "String" ? item.value : undefined));
  return names?.every((name) => name !== undefined) ? names : undefined;
}

const LITERAL_ARMS = defineSlot<undefined, readonly LiteralType[] | undefined>((checker, type) => {
  if (type.kind !== "instance") return undefined;
  const { cls } = type;
  if (cls.known === "bool") return [literalOf(cls, true), literalOf(cls, false)];
  const names = new Set([...enumMembers(checker, cls).values()].map(({ name }) => name));
  return names.size === 0 || isSubclassOf(checker, cls, "enum.Flag")
    ? undefined
    : [...names].map((name) => literalOf(cls, name));
});

/** Every value of `bool` or of an enum. Flags combine, so they have no such list. */
export function literalArms(checker: Checker, type: InstanceType): readonly LiteralType[] | undefined {
  return cached(checker, LITERAL_ARMS, type, undefined);
}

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
  const members = cls ? enumMembers(checker, cls) : NO_MEMBERS;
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
