/** Where a class's members are declared, and their types in terms of the class that declares them. */
import { assignedAttributes } from "../../scopes/attributes";
import type { Binding, NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { nominalInstance, NONE, UNKNOWN } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import { optionalOf } from "../../types/union";
import type { Checker } from "../engine/checker";
import { cached, defineSlot } from "../engine/type-cache";
import { assignedInSeveralWays, inferredIn, reliedOn } from "../leniency";
import { hooks } from "../libraries/registry";
import { typesWithPlaceholder } from "../members/placeholders";
import { isReliedOn } from "../members/relied-on";
import { joinTypes, widenKeepingFalse } from "../relations/join";
import { hasQualifier } from "./annotations";
import { shapeOf } from "./classes";
import { annotationOf, bindingTypes, declaredBinding, symbolType } from "./symbols";

export interface ClassMember {
  readonly name: string;
  readonly owner: ClassInfo;
  /** The name in the class body. A library may name a member after it, as `town_id` is after `town`. */
  readonly symbol: NameSymbol | undefined;
  /** The attribute that the class's methods assign. */
  readonly attribute: NameSymbol | undefined;
  /** For a member that a library makes under a name of its own: the code that asks for it, which may spell that name. */
  readonly origin?: { readonly scope: Scope; readonly node: ast.Node } | undefined;
  /** Set when a library, not a statement, gives the member its type. */
  readonly synthesized: Type | undefined;
  /** What reading it from the class gives, where a library makes that differ from what an instance holds. */
  readonly classValue?: Type | undefined;
  /** Its type is written down, as an annotation, a `def` or a `class`, rather than inferred from assignments. */
  readonly isDeclared: boolean;
  /**
   * `class`: the class holds it, so a function or descriptor binds. `instance`: each instance holds its own.
   * `either`: an annotation in the class body, which stands for both.
   */
  readonly storage: "class" | "instance" | "either";
  readonly isClassVar: boolean;
  readonly isFinal: boolean;
  /** Why instances cannot assign it, such as "a field of a frozen dataclass". */
  readonly readOnly: string | undefined;
}

/** A member that no statement declares. A function given as `type` binds like a method. */
export function synthesizedMember(
  owner: ClassInfo,
  name: string,
  type: Type,
  rest?: Partial<ClassMember>,
): ClassMember {
  return {
    name,
    owner,
    symbol: undefined,
    attribute: undefined,
    synthesized: type,
    isDeclared: true,
    storage: "class",
    isClassVar: false,
    isFinal: false,
    readOnly: undefined,
    ...rest,
  };
}

/** The member as this class itself has it, ancestors aside. */
export function ownMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  return cached(checker, OWN_MEMBERS, nominalInstance(cls), name);
}

const OWN_MEMBERS = defineSlot((checker, type, name: string) =>
  type.kind === "instance" ? computeOwnMember(checker, type.cls, name) : undefined,
);

function computeOwnMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  let member = writtenMember(checker, cls, name);
  for (const hook of hooks().member) {
    const changed = hook(checker, cls, name, member);
    if (changed !== undefined) member = changed ?? undefined;
  }
  return member;
}

/** The member as the class's statements declare it, before any library has its say. */
export function writtenMember(checker: Checker, owner: ClassInfo, name: string): ClassMember | undefined {
  const scope = owner.bodyScope;
  if (!scope) return undefined;
  let symbol = scope.symbols.get(name);
  if (symbol?.bindings.length === 0 || (symbol && shapeOf(checker, owner).isTypedDict)) symbol = undefined;
  const isMethod = symbol?.bindings.some((binding) => binding.kind === "function") ?? false;
  const attribute = isMethod || checker.fileOf(scope).isStub ? undefined : assignedAttributes(scope).get(name);
  if (!symbol && !attribute?.bindings.length) {
    return slotNames(owner)?.includes(name)
      ? synthesizedMember(owner, name, UNKNOWN, { isDeclared: false, storage: "either" })
      : undefined;
  }
  const declared = (symbol && declaredBinding(symbol)) ?? (attribute && declaredBinding(attribute));
  const annotation = declared?.kind === "variable" ? annotationOf(checker, declared) : undefined;
  const isClassVar = symbol !== undefined && annotation !== undefined && hasQualifier(annotation, "ClassVar");
  const isFinal = annotation !== undefined && hasQualifier(annotation, "Final");
  return {
    name,
    owner,
    symbol,
    attribute,
    synthesized: undefined,
    isDeclared:
      annotation !== undefined ||
      (symbol?.bindings.some((binding) => binding.kind === "function" || binding.kind === "class") ?? false),
    storage: !symbol ? "instance" : annotation?.type && !isClassVar ? "either" : "class",
    isClassVar,
    isFinal,
    readOnly: undefined,
  };
}

/** The names that `__slots__` lists, if the class has one that can be read. */
export function slotNames(cls: ClassInfo): string[] | undefined {
  const bindings = cls.bodyScope?.symbols.get("__slots__")?.bindings;
  const value = bindings?.length === 1 && bindings[0]?.kind === "variable" ? bindings[0].value : undefined;
  if (!value) return undefined;
  const isSequence = value.kind === "Tuple" || value.kind === "List" || value.kind === "Set";
  const items: readonly (ast.Expression | undefined)[] = isSequence
    ? value.elements
    : value.kind === "Dict"
      ? value.entries.map(({ key }) => key)
      : [value];
  const names = items.flatMap((item) => (item?.kind === "String" ? [item.value] : []));
  return names.length === items.length ? names : undefined;
}

export interface MemberSearch {
  /** Start after this class in the MRO, as `super()` does. */
  readonly after?: ClassInfo;
  /** Leave out what only instances hold, as the look-up of an operator's method does. */
  readonly onClass?: boolean;
}

/** Searches the MRO. A variable that a subclass only assigns keeps the type that an ancestor declares for it. */
export function findMember(
  checker: Checker,
  cls: ClassInfo,
  name: string,
  search: MemberSearch = {},
): ClassMember | undefined {
  let found: ClassMember | undefined;
  let isStarted = !search.after;
  for (const ancestor of shapeOf(checker, cls).mro) {
    if (!isStarted) {
      isStarted = ancestor.cls === search.after;
      continue;
    }
    const member = ownMember(checker, ancestor.cls, name);
    if (!member || (search.onClass && member.storage === "instance")) continue;
    if (!found) {
      if (member.isDeclared) return member;
      found = member;
    } else if (member.isDeclared) {
      return declaresFor(member, found) ? member : found;
    } else if (found.synthesized) found = member;
  }
  return found ?? unmangledMember(checker, cls, name);
}

function declaresFor(inherited: ClassMember, assigned: ClassMember): boolean {
  const isDefinition = inherited.symbol?.bindings.some((binding) => binding.kind !== "variable") ?? true;
  if (inherited.name.startsWith("__") && !inherited.name.endsWith("__")) return false;
  // A class body that assigns over a method or a property replaces it; `self.x = …` goes through it.
  // So it is with what a library says that each instance holds.
  return (isDefinition && inherited.symbol) || (inherited.synthesized && inherited.storage === "instance")
    ? !assigned.symbol
    : inherited.owner.known !== "object" && !inherited.isFinal && !inherited.synthesized;
}

/** `obj._Class__name` reaches what the class calls `__name`. */
function unmangledMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  if (!name.startsWith("_") || name.startsWith("__") || !name.includes("__")) return undefined;
  for (const ancestor of shapeOf(checker, cls).mro) {
    const prefix = `_${ancestor.cls.name.replace(/^_+/, "")}`;
    if (name.startsWith(`${prefix}__`)) return ownMember(checker, ancestor.cls, name.slice(prefix.length));
  }
  return undefined;
}

/** In terms of the owner's type parameters and `Self`, and not bound to anything. */
export function memberType(checker: Checker, member: ClassMember): Type {
  const { symbol, attribute, synthesized } = member;
  if (synthesized) return synthesized;
  const declaring = [symbol, attribute].find((candidate) => candidate && declaredBinding(candidate));
  if (declaring) return symbolType(checker, declaring);
  const types =
    typesWithPlaceholder(checker, symbol, attribute) ??
    [symbol, attribute].flatMap((each) => (each ? bindingTypes(checker, each) : []));
  // The only value that it is ever given keeps what is known of it, as a `partial` does its signature.
  const [only, other] = types;
  const joined = only?.kind === "instance" && !other ? only : widenKeepingFalse(checker, joinTypes(checker, types));
  // Inside a cycle, the assignments that replace an initial `None` may be the very ones left out.
  if (joined.kind === "none" && types.some(({ kind }) => kind === "never")) return optionalOf(UNKNOWN);
  if (joined.kind === "union" && joined.arms.includes(NONE) && isReliedOn(checker, member)) return reliedOn(joined);
  if (joined.kind === "never") return UNKNOWN;
  return inferredIn(checker, member.owner.outerScope, other ? assignedInSeveralWays(joined) : joined);
}

/** The binding that best stands for the member, for pointing at it. */
export function memberBinding({ symbol, attribute }: ClassMember): Binding | undefined {
  return (
    (symbol && declaredBinding(symbol)) ??
    (attribute && declaredBinding(attribute)) ??
    symbol?.bindings[0] ??
    attribute?.bindings[0]
  );
}

/** The names that the class itself gives members, in written order. */
export function ownMemberNames(checker: Checker, cls: ClassInfo): string[] {
  const scope = cls.bodyScope;
  const written =
    scope && !shapeOf(checker, cls).isTypedDict
      ? [...scope.symbols.keys(), ...assignedAttributes(scope).keys(), ...(slotNames(cls) ?? [])]
      : [];
  return [...new Set([...written, ...hooks().memberNames.flatMap((hook) => hook(checker, cls) ?? [])])];
}
