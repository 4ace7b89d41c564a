/** The members of an enum, which are also the arms that its type splits into. */
import type { Binding, NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { literalOf } from "../../types/create";
import type { ClassInfo, InstanceType, LiteralType } from "../../types/type";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { cached, defineSlot } from "../engine/type-cache";
import { keywordArgument, positionalArguments } from "./call-syntax";
import { isSubclassOf, shapeOf } from "./classes";
import { decoratorName, fullNameOf, meaningOf } from "./meanings";
import { isPrivateName } from "./signatures";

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

export function namesArgument({ args }: ast.Call): ast.Expression | undefined {
  return positionalArguments(args)[1] ?? keywordArgument(args, "names");
}

/** The names in `"A B"`, `["A", "B"]`, `[("A", 1)]` or `{"A": 1}`. */
export function listedNames(node: ast.Expression | undefined): string[] | undefined {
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
