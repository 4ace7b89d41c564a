import type { Checker } from "../../checker/engine/checker";
import type { Location } from "../../diagnostics/finding";
import type { Workspace } from "../../project/workspace";
import type { Binding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { type ClassInfo, signaturesOf, type Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { classOfScope, classOfValue, ownInstance } from "../semantics/classes";
import { definitionOf } from "../semantics/functions";
import { importTarget, locationOf } from "../semantics/modules";
import { keywordsParameterOf } from "../semantics/referents/keywords";
import { type Occurrence, occurrenceAt, referentsOf } from "../semantics/referents/occurrences";
import { bindingsOf, nameIn, nameNodeOf, type Referent, type ScopedName } from "../semantics/referents/referents";
import { nameInSource } from "../semantics/referents/stub-sources";
import { typedDictShape } from "../semantics/relations";
import { callOfName } from "../semantics/sites";
import { traceAt } from "../semantics/traces";
import { typeAt } from "../semantics/types";
import { type View, viewOf } from "../semantics/view";

/**
 * A `definition` is in the source where a stub has one, a `declaration` stays in the stub, and a `typeDefinition` is
 * the class of each arm of the value's type.
 */
export type DefinitionKind = "definition" | "declaration" | "typeDefinition";

interface Search {
  readonly view: View;
  readonly prefersSource: boolean;
  /** The overload that the call at the cursor takes. */
  readonly chosen: Binding | undefined;
  /** Imports, and the way from a stub to its source, can lead in a circle. */
  readonly visited: Set<Binding>;
}

export const TOP_OF_FILE = { start: 0, end: 0 };

/** Each span is the defining name, or empty at 0 for a module. */
export function definitionsAt(workspace: Workspace, path: string, offset: number, kind: DefinitionKind): Location[] {
  const view = viewOf(workspace, path);
  if (!view) return [];
  const occurrence = occurrenceAt(view, offset);
  const chosen = occurrence && chosenOverload(view, occurrence);
  const search: Search = { view, prefersSource: kind !== "declaration", chosen, visited: new Set() };
  if (kind === "typeDefinition") return distinctLocations(locateTypeAt(search, offset));
  if (!occurrence) return [];
  const referents = referentsOf(view, occurrence);
  const defined = referents.length > 0 ? withoutRequests(referents, occurrence) : keywordsTaking(view, occurrence);
  return distinctLocations(defined.flatMap((referent) => locate(search, referent)));
}

/** A parameter that asks for a fixture leads on to it, as an import does. A use in the body leads to the parameter. */
function withoutRequests(referents: readonly Referent[], { site }: Occurrence): readonly Referent[] {
  const [first, ...fixtures] = referents;
  const isParameter = first?.kind === "name" && bindingsOf(first)[0]?.kind === "parameter";
  if (!isParameter || fixtures.length === 0) return referents;
  if (site.parent?.node.kind === "Parameter" && site.node.kind === "Identifier") return fixtures;
  return site.node.kind === "Name" ? [first] : referents;
}

/** A keyword that no parameter names leads to the `**kwargs` that it lands in. */
function keywordsTaking(view: View, { site: { parent } }: Occurrence): Referent[] {
  const call = parent?.parent?.node;
  if (parent?.node.kind !== "Argument" || !parent.node.name || call?.kind !== "Call") return [];
  const definition = traceAt(view, call.start).calls.get(call)?.chosen.definition;
  const keywords = definition && keywordsParameterOf(definition.binding);
  return keywords ? [nameIn(keywords.scope, keywords.symbol.name)] : [];
}

export function definitionsOf(view: View, referent: Referent): Location[] {
  return locate({ view, prefersSource: true, chosen: undefined, visited: new Set() }, referent);
}

/** Its name, or the call that makes it. */
export function locationOfClass({ checker }: View, { node, outerScope }: ClassInfo): Location {
  return at(checker, outerScope, node.kind === "ClassDef" ? node.name : node);
}

export function distinctLocations(locations: readonly Location[]): Location[] {
  return [...new Map(locations.map((location) => [`${location.path}:${location.span.start}`, location])).values()];
}

function chosenOverload(view: View, { site }: Occurrence): Binding | undefined {
  const call = callOfName(site);
  return call && traceAt(view, call.start).calls.get(call)?.chosen.definition?.binding;
}

function locate(search: Search, referent: Referent): Location[] {
  const { project, checker } = search.view;
  switch (referent.kind) {
    case "module": {
      const file = referent.location.load();
      const source = file && search.prefersSource ? project.sourceBehind(file) : undefined;
      return file ? [{ path: (source ?? file).path, span: TOP_OF_FILE }] : [];
    }
    case "field":
      return [at(checker, referent.cls.outerScope, fieldNode(checker, referent.cls, referent.name))];
    case "name":
      return locateName(search, referent);
  }
}

function locateName(search: Search, referent: ScopedName): Location[] {
  const { view, visited } = search;
  const { project, checker } = view;
  const { scope } = referent;
  if (referent.origin) return [at(checker, scope, referent.origin)];
  const all = bindingsOf(referent);
  if (all.length === 0) return scope.kind === "class" ? locateImplicitMember(search, referent) : [];
  if (all.some((binding) => visited.has(binding))) return [];
  for (const binding of all) visited.add(binding);

  const isImport = ({ kind }: Binding) => kind === "import" || kind === "importFrom";
  const imported = all.flatMap((binding) => locateImported(search, binding));
  const own = principalBindings(
    search,
    all.filter((binding) => !isImport(binding)),
  );
  // Beside an import that works, `name = None` is only a fallback.
  const isFallback = imported.length > 0 && own.every(({ kind }) => kind === "variable");
  const written = isFallback ? [] : own.map((binding) => at(checker, binding.scope, nameNodeOf(binding)));
  const declared = [...imported, ...written];
  if (!search.prefersSource) return declared;

  const isInSource = ({ path }: Location) => !path.endsWith(".pyi");
  const source = checker.fileOf(scope).isStub ? nameInSource(project, referent) : undefined;
  const inSource = declared.some(isInSource) || !source ? declared.filter(isInSource) : locateName(search, source);
  return inSource.some(isInSource) ? inSource : declared;
}

function locateImported(search: Search, binding: Binding): Location[] {
  if (binding.kind !== "import" && binding.kind !== "importFrom") return [];
  const { checker, file } = search.view;
  const target = importTarget(checker, binding);
  if (target.kind === "symbol") return locateName(search, nameIn(target.symbol.scope, target.symbol.name));
  const found = target.kind === "module" ? locate(search, target) : [];
  // Where the trail ends in this file, the import is still what defines the name.
  const isHere = found.length === 0 && binding.scope.module === file.scope;
  return isHere ? [at(checker, binding.scope, nameNodeOf(binding))] : found;
}

/** Of a name's bindings, those that someone who asks for its definition wants to see. */
function principalBindings({ view: { checker }, chosen, prefersSource }: Search, all: readonly Binding[]): Binding[] {
  const annotated = all.find(
    (binding) => binding.kind === "parameter" || (binding.kind === "variable" && binding.annotation),
  );
  if (annotated) return [annotated];
  const definitions = all.filter((binding) => binding.kind !== "variable");
  if (definitions.length === 0) {
    const isInInitializer = ({ scope: { node } }: Binding) =>
      node.kind === "ClassDef" || (node.kind === "FunctionDef" && node.name.text === "__init__");
    const first = (all[0]?.symbol.scope.kind === "class" ? all.find(isInInitializer) : undefined) ?? all[0];
    return first ? [first] : [];
  }
  const factsOf = (binding: Binding) => (binding.kind === "function" ? definitionOf(checker, binding) : undefined);
  const getter = definitions.find((binding) => factsOf(binding)?.accessor === "getter");
  if (getter) return [getter];
  const overloads = definitions.filter((binding) => factsOf(binding)?.isOverload);
  const others = definitions.filter((binding) => !overloads.includes(binding));
  if (overloads.length === 0 || (prefersSource && others.length > 0)) return others;
  return chosen && overloads.some((overload) => overload === chosen) ? [chosen] : overloads;
}

/** A member that `__slots__` lists, or else that a decorator or a metaclass adds, which leads to its class. */
function locateImplicitMember({ view: { checker } }: Search, { scope, name }: ScopedName): Location[] {
  const [slots] = scope.symbols.get("__slots__")?.bindings ?? [];
  const listed = slots?.kind === "variable" && slots.value ? stringNaming(slots.value, name) : undefined;
  const { node } = classOfScope(checker, scope);
  return [at(checker, scope, listed ?? (node.kind === "ClassDef" ? node.name : node))];
}

function fieldNode(checker: Checker, cls: ClassInfo, name: string): ast.Node {
  const item = typedDictShape(checker, ownInstance(checker, cls))?.items.get(name);
  return item?.node ?? stringNaming(cls.node, name) ?? cls.node;
}

function stringNaming(root: ast.Node, name: string): ast.Node | undefined {
  let found: ast.Node | undefined;
  forEachNode(root, (node) => {
    if (node.kind === "String" && node.value.split(/[\s,]+/).includes(name)) found = node;
  });
  return found;
}

function locateTypeAt(search: Search, offset: number): Location[] {
  const type = typeAt(search.view, offset)?.type;
  if (!type) return [];
  // With `None` left out, an optional value leads straight to its class.
  return armsOf(type.kind === "union" ? withoutNone(type) : type).flatMap((arm) => locateType(search, arm));
}

function locateType(search: Search, type: Type): Location[] {
  const { checker } = search.view;
  switch (type.kind) {
    case "class":
      return locateType(search, type.instance);
    case "intersection":
      return type.parts.flatMap((part) => locateType(search, part));
    case "hasMember":
      return [];
    case "module":
      return locate(search, { kind: "module", location: locationOf(type) });
    case "alias":
      return locateName(search, nameIn(type.alias.symbol.scope, type.alias.name));
    case "variable": {
      const { node, scope } = type.declaration;
      return [at(checker, scope, node.kind === "Call" ? node : node.name)];
    }
    case "function":
    case "overloaded": {
      const symbol = signaturesOf(type)[0]?.definition?.binding.symbol;
      return symbol ? locateName(search, nameIn(symbol.scope, symbol.name)) : [];
    }
    default: {
      const cls = classOfValue(checker, type);
      if (!cls) return [];
      const named = locateName(search, nameIn(cls.outerScope, cls.name));
      return named.length > 0 || cls.node.kind !== "Call" ? named : [at(checker, cls.outerScope, cls.node)];
    }
  }
}

function at(checker: Checker, scope: Scope, { start, end }: ast.Span): Location {
  return { path: checker.fileOf(scope).path, span: { start, end } };
}
