/** What a name can refer to. Navigation compares these by their keys. */
import { type ClassMember, findMember, ownMember } from "../../../checker/declarations/class-members";
import { classOfScope, enclosingScope, shapeOf } from "../../../checker/declarations/classes";
import {
  fullNameIn,
  type ImportTarget,
  importTarget,
  locationOf,
  moduleMember,
} from "../../../checker/declarations/imports";
import { meaningOfSymbol } from "../../../checker/declarations/meanings";
import { typedDictShape } from "../../../checker/declarations/typed-dicts";
import type { Checker } from "../../../checker/engine/checker";
import type { ModuleLocation, SourceFile } from "../../../checker/engine/host";
import type { Member } from "../../../checker/members/members";
import { runtimeInstance } from "../../../checker/relations/runtime-class";
import { assignedAttributes } from "../../../scopes/attributes";
import type { Binding, NameSymbol, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo, Type } from "../../../types/type";
import { constituentsOf } from "../relations";
import { fixturesRequestedBy } from "./fixtures";

/** A name in a scope. In a class's, it covers what the methods assign through `self`. */
export interface ScopedName {
  readonly kind: "name";
  readonly scope: Scope;
  readonly name: string;
  /** For an attribute that only code outside its class assigns: what holds it, and those assignments. `scope` is the first one's. */
  readonly stored?: { readonly holder: string; readonly bindings: readonly Binding[] };
  /** For a member that a library makes: the code in `scope` that asks for it. */
  readonly origin?: ast.Node;
}

export type Referent =
  | ScopedName
  | { readonly kind: "module"; readonly location: ModuleLocation }
  /** A member of a class that a call made, as `namedtuple(…)` does. */
  | { readonly kind: "field"; readonly cls: ClassInfo; readonly name: string };

export function nameIn(scope: Scope, name: string): ScopedName {
  return { kind: "name", scope, name };
}

/** Equal for one thing as two projects see it, and as a stub and the source beside it declare it. */
export function keyOf(checker: Checker, referent: Referent): string {
  if (referent.kind === "module") return stemOf(referent.location.load()) ?? referent.location.name;
  if (referent.kind === "field")
    return `${stemOf(checker.fileOf(referent.cls.outerScope))}@${referent.cls.node.start} ${referent.name}`;
  const { scope, name, stored, origin } = referent;
  if (stored) return `${stored.holder} stored ${name}`;
  const file = checker.fileOf(scope);
  if (origin) return `${file.path}@${origin.start} ${name}`;
  return isReachableByName(scope)
    ? `${stemOf(file)} ${fullNameIn(file, scope, name).slice(file.moduleName === "builtins" ? 0 : file.moduleName.length)}`
    : `${file.path}@${scope.node.start} ${scope.kind} ${name}`;
}

function stemOf(file: SourceFile | undefined): string | undefined {
  return file?.path.replace(/\.pyi?$/, "");
}

function isReachableByName(scope: Scope): boolean {
  return scope.kind === "module" || (scope.kind === "class" && isReachableByName(enclosingScope(scope)));
}

export function fileOfReferent(checker: Checker, referent: Referent): SourceFile | undefined {
  if (referent.kind === "module") return referent.location.load();
  return checker.fileOf(referent.kind === "field" ? referent.cls.outerScope : referent.scope);
}

/** Those of the class body come before those of its methods. */
export function bindingsOf({ scope, name, stored, origin }: ScopedName): readonly Binding[] {
  if (origin) return [];
  if (stored) return stored.bindings;
  const own = scope.symbols.get(name)?.bindings ?? [];
  const assigned = scope.kind === "class" ? assignedAttributes(scope).get(name)?.bindings : undefined;
  return assigned ? [...own, ...assigned] : own;
}

/** The name that a binding writes. */
export function nameNodeOf(binding: Binding): ast.Name | ast.Identifier | ast.ModuleName {
  switch (binding.kind) {
    case "variable":
      return binding.node.kind === "Name" ? binding.node : binding.node.name;
    case "import":
      return binding.node.alias ?? binding.node.module.parts[0] ?? binding.node.module;
    case "importFrom":
      return binding.node.alias ?? binding.node.name;
    default:
      return binding.node.name;
  }
}

/** The symbol, then what it imports under the same name, and so on, or the fixture that it asks for. An `as` makes a name of its own. */
export function referentsOfSymbol(checker: Checker, first: NameSymbol): Referent[] {
  const referents: Referent[] = [];
  const symbols = new Set([first]);
  for (const { scope, name, bindings } of symbols) {
    referents.push(nameIn(scope, name));
    for (const binding of bindings) {
      if (binding.kind === "parameter") referents.push(...fixturesRequestedBy(checker, binding));
      if ((binding.kind !== "import" && binding.kind !== "importFrom") || isRenamingImport(binding.node)) continue;
      const target = importTarget(checker, binding);
      if (target.kind === "symbol") symbols.add(target.symbol);
      else if (target.kind === "module") referents.push(target);
    }
  }
  return referents;
}

export function isRenamingImport(node: ast.ImportedModule | ast.ImportedName): boolean {
  const original = node.kind === "ImportedName" ? node.name : node.module.parts.at(-1);
  return node.alias !== undefined && node.alias.text !== original?.text;
}

export function referentsOfImport(checker: Checker, target: ImportTarget): Referent[] {
  return target.kind === "symbol"
    ? referentsOfSymbol(checker, target.symbol)
    : target.kind === "module"
      ? [target]
      : [];
}

/** What `value.name` is, for each arm of the value's type. */
export function referentsOfMember(checker: Checker, receiver: Type, name: string): Referent[] {
  return constituentsOf(checker, receiver).flatMap((part) => {
    const inModule =
      part.kind === "module" ? referentsOfImport(checker, moduleMember(checker, locationOf(part), name)) : [];
    if (inModule.length > 0) return inModule;
    // A class's own members come before those of its metaclass.
    for (const value of part.kind === "class" ? [part.instance, part] : [part]) {
      const found = constituentsOf(checker, value).flatMap((each) => {
        const cls = runtimeInstance(checker, each)?.cls;
        return cls ? membersNamed(checker, cls, name) : [];
      });
      if (found.length > 0) return found;
    }
    return [];
  });
}

/** What an attribute is when other code supplies it. */
export function referentsOfSupplied(checker: Checker, { declaration, supplier }: Member, name: string): Referent[] {
  if (supplier?.members) return supplier.members.flatMap((member) => referentsOfSupplied(checker, member, name));
  const storedThroughLibrary = declaration?.synthesized && !declaration.isDeclared ? declaration.attribute : undefined;
  const bindings = supplier?.bindings ?? storedThroughLibrary?.bindings ?? [];
  const [first] = bindings;
  if (!first) return declaration ? referentsOfDeclaration(checker, declaration) : [];
  const holder = declaration?.owner.fullName ?? `${checker.fileOf(first.scope).path}@${first.node.start}`;
  return [{ ...nameIn(first.scope, name), stored: { holder, bindings } }];
}

export function referentsOfDeclaration(checker: Checker, { owner, name, symbol, origin }: ClassMember): Referent[] {
  if (origin) return [{ ...nameIn(origin.scope, name), origin: origin.node }];
  return symbol?.scope.kind === "module"
    ? referentsOfSymbol(checker, symbol)
    : [memberOfClass(owner, symbol?.name ?? name)];
}

/** The member that the class's instances see. It is a list so that there may be none. */
export function membersNamed(checker: Checker, cls: ClassInfo, name: string, after?: ClassInfo): Referent[] {
  const member = findMember(checker, cls, name, after && { after });
  return member ? [memberOfClass(member.owner, member.name)] : [];
}

export function memberOfClass(cls: ClassInfo, name: string): Referent {
  return cls.bodyScope ? nameIn(cls.bodyScope, name) : { kind: "field", cls, name };
}

/** The item of each TypedDict among the arms. */
export function referentsOfKey(checker: Checker, type: Type, key: string): Referent[] {
  return constituentsOf(checker, type).flatMap((part) => {
    const item = typedDictShape(checker, part)?.items.get(key);
    if (!item || part.kind !== "instance") return [];
    if (item.node.kind !== "String") return [nameIn(item.scope, key)];
    const owner = shapeOf(checker, part.cls).mro.find(({ cls }) => !cls.bodyScope)?.cls;
    return owner ? [memberOfClass(owner, key)] : [];
  });
}

/** The class that a member belongs to. */
export function ownerOf(checker: Checker, referent: Referent): ClassInfo | undefined {
  if (referent.kind === "field") return referent.cls;
  return referent.kind === "name" && referent.scope.kind === "class"
    ? classOfScope(checker, referent.scope)
    : undefined;
}

/** Whether the class itself, ancestors aside, has the member or the TypedDict item. */
export function declaresMember(checker: Checker, cls: ClassInfo, name: string): boolean {
  return cls.bodyScope?.symbols.has(name) === true || ownMember(checker, cls, name) !== undefined;
}

/** The class that the referent names, under its own name or another. */
export function classNamedBy(checker: Checker, referent: Referent): ClassInfo | undefined {
  const symbol = referent.kind === "name" ? referent.scope.symbols.get(referent.name) : undefined;
  const meaning = symbol && meaningOfSymbol(checker, symbol);
  return meaning?.kind === "class" ? meaning.cls : undefined;
}
