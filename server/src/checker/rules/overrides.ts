/** The members of a class against those that its ancestors have under the same names. */
import type { Location } from "../../diagnostics/finding";
import type { Binding, FunctionBinding, NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo } from "../../types/type";
import { type ClassMember, memberBinding, memberType, ownMember, writtenMember } from "../declarations/class-members";
import { classOfScope, derivesFrom, enclosingScope, shapeOf } from "../declarations/classes";
import { definitionOf, isPrivateName } from "../declarations/signatures";
import { type Body, locationIn, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { isDefinedByDef, overrideFault } from "./override-faults";

/** They belong to one class, and are never reached through a value whose type is an ancestor. */
const UNSUBSTITUTED = new Set([
  "__init__",
  "__new__",
  "__init_subclass__",
  "__post_init__",
  "__attrs_post_init__",
  "__class_getitem__",
  "__slots__",
  "__match_args__",
  "_generate_next_value_",
  "_",
]);

export function checkOverrides(body: Body, cls: ClassInfo): void {
  const { checker } = body;
  const { isTypedDict, hasUnknownBase } = shapeOf(checker, cls);
  if (isTypedDict) return;
  for (const symbol of cls.bodyScope?.symbols.values() ?? []) {
    const { name } = symbol;
    const marked = markedDefinition(checker, symbol, "isOverride");
    const bases = isPrivateName(name) ? [] : overriddenMembers(checker, cls, name);
    if (marked && bases.length === 0 && !hasUnknownBase)
      report(body, "nothingToOverride", marked.node.name, { cls, name, node: marked.node });
    const member = bases.length > 0 ? writtenMember(checker, cls, name) : undefined;
    const binding = member && memberBinding(member);
    // The annotation of a method's `self.x` is checked with that method.
    if (binding?.scope === symbol.scope && member) checkMember(body, member, bases, nameOf(binding), !!marked);
  }
}

/** For `self.x: T`, where the class body says nothing of `x`. */
export function checkAttributeOverride(body: Body, target: ast.Attribute): void {
  const { checker, home } = body;
  const outer = enclosingScope(home);
  const name = target.name.text;
  if (home.kind !== "function" || outer.kind !== "class" || isPrivateName(name)) return;
  const cls = classOfScope(checker, outer);
  const member = writtenMember(checker, cls, name);
  if (!member || memberBinding(member)?.node !== target) return;
  // The assignment itself is checked against a property's setter.
  const bases = overriddenMembers(checker, cls, name).filter((base) => !isDefinedByDef(base));
  checkMember(body, member, bases, target.name, false);
}

/** The nearest member of that name along each line of ancestry. Those further up have been checked against it. */
function overriddenMembers(checker: Checker, cls: ClassInfo, name: string): ClassMember[] {
  const members: ClassMember[] = [];
  for (const { cls: ancestor } of shapeOf(checker, cls).mro) {
    if (ancestor === cls || members.some((each) => each.isDeclared && derivesFrom(checker, each.owner, ancestor)))
      continue;
    const member = ownMember(checker, ancestor, name);
    if (member) members.push(member);
  }
  return members;
}

function checkMember(
  body: Body,
  member: ClassMember,
  bases: readonly ClassMember[],
  span: ast.Span,
  isMarked: boolean,
): void {
  const { checker } = body;
  const { name, owner } = member;
  for (const base of bases) {
    if (base.isFinal || (base.symbol && markedDefinition(checker, base.symbol, "isFinal")))
      return report(body, "finalOverridden", span, inherited(checker, base));
    if (
      !(isComparable(member) || replacesProperty(checker, member, base)) ||
      !isComparable(base) ||
      (UNSUBSTITUTED.has(name) && !isMarked)
    )
      continue;
    if (changesStorage(member, base))
      return report(body, "storageOverridden", span, { ...inherited(checker, base), isClassVar: member.isClassVar });
    const fault = overrideFault(checker, owner, member, base);
    const kind = isDefinedByDef(member) ? "incompatibleOverride" : "incompatibleVariableOverride";
    if (fault) return report(body, kind, span, { ...inherited(checker, base), fault });
  }
}

/** Only written types are promises. A nested class, such as a `Meta`, is by custom a new one in each subclass. */
function isComparable(member: ClassMember): boolean {
  return member.isDeclared && !member.synthesized && memberBinding(member)?.kind !== "class";
}

/** `name = "x"` is a common way to implement an abstract property. `None` is a placeholder that says nothing. */
function replacesProperty(checker: Checker, member: ClassMember, base: ClassMember): boolean {
  return (
    isDefinedByDef(base) &&
    !shapeOf(checker, member.owner).isEnum &&
    memberType(checker, base).kind === "property" &&
    ["instance", "tuple"].includes(memberType(checker, member).kind)
  );
}

function changesStorage(member: ClassMember, base: ClassMember): boolean {
  const isVariable = (each: ClassMember): boolean => memberBinding(each)?.kind === "variable" && !each.isFinal;
  if (member.isClassVar === base.isClassVar || !isVariable(member) || !isVariable(base)) return false;
  // `object` declares `__hash__`, `__doc__` and their kin for every use.
  return base.owner.known !== "object";
}

/** Where two bases both have a member, the one that comes first is all that callers of either will get. */
export function checkInheritedTogether(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const { bases, mro, isTypedDict } = shapeOf(checker, cls);
  if (bases.length < 2 || isTypedDict) return;
  const nearest = new Map<string, ClassInfo>();
  for (const { cls: ancestor } of mro) {
    for (const name of ancestor.bodyScope?.symbols.keys() ?? []) {
      const winner = nearest.get(name);
      if (!winner) nearest.set(name, ancestor);
      if (!winner || winner === cls || UNSUBSTITUTED.has(name) || isPrivateName(name)) continue;
      // A base that has both is answerable itself, and the standard library's classes are made to be mixed.
      const isSettled = ({ cls: base }: { cls: ClassInfo }): boolean =>
        derivesFrom(checker, base, winner) && derivesFrom(checker, base, ancestor);
      if ((winner.known && ancestor.known) || bases.some(isSettled)) continue;
      const [member, base] = [ownMember(checker, winner, name), ownMember(checker, ancestor, name)];
      if (!member || !base || !isComparable(member) || !isComparable(base)) continue;
      if (overriddenMembers(checker, cls, name).every(({ owner }) => owner !== ancestor)) continue;
      const fault = overrideFault(checker, cls, member, base);
      if (fault && fault.kind !== "readOnly")
        return report(body, "incompatibleBases", node.name, { ...inherited(checker, base), winner, fault });
    }
  }
}

/** A decorator on any definition of the name speaks for them all. Where it stands among overloads is checked apart. */
function markedDefinition(
  checker: Checker,
  { bindings }: NameSymbol,
  mark: "isFinal" | "isOverride",
): FunctionBinding | undefined {
  return bindings.findLast(
    (binding): binding is FunctionBinding =>
      binding.kind === "function" && binding.node.decorators.length > 0 && definitionOf(checker, binding)[mark],
  );
}

function nameOf({ node }: Binding): ast.Span {
  return node.kind === "FunctionDef" || node.kind === "ClassDef" ? node.name : node;
}

function inherited(
  checker: Checker,
  member: ClassMember,
): { name: string; base: ClassInfo; declared: Location | undefined } {
  const binding = memberBinding(member);
  return {
    name: member.name,
    base: member.owner,
    declared: binding && locationIn(checker, binding.scope, nameOf(binding)),
  };
}
