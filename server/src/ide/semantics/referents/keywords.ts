/** What the name of a keyword argument refers to: a parameter, a field, or the item of a TypedDict. */
import { findMember, ownMember } from "../../../checker/declarations/class-members";
import { classInfoOf, shapeOf } from "../../../checker/declarations/classes";
import { fullNameOf, meaningOf } from "../../../checker/declarations/meanings";
import type { Checker } from "../../../checker/engine/checker";
import { callableOf } from "../../../checker/members/callees";
import { runtimeInstance } from "../../../checker/relations/runtime-class";
import { scopeOf } from "../../../scopes/binder";
import type { Binding, FunctionBinding, ParameterBinding, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { type ClassInfo, type FunctionType, signaturesOf, takesKeyword, type Type } from "../../../types/type";
import { armsOf } from "../../../types/union";
import { constituentsOf } from "../relations";
import { type Site, siteAt, siteOf } from "../sites";
import { typeOfValue } from "../types";
import type { View } from "../view";
import { referentsOfAttribute } from "./occurrences";
import { bindingsOf, membersNamed, nameIn, type Referent, referentsOfKey, referentsOfMember } from "./referents";

const REPLACING_FUNCTIONS = ["dataclasses.replace", "copy.replace", "attr.evolve", "attrs.evolve"];
const REPLACING_METHODS = ["_replace", "__replace__"];

interface Search extends View {
  /** The `**kwargs` that the keyword has come through, since functions may pass it on in a circle. */
  readonly passed?: readonly ParameterBinding[];
}

/** `owner` is the call or the class statement that has the argument. */
export function referentsOfKeyword(view: Search, owner: Site, name: string): Referent[] {
  const { checker } = view;
  const { node, scope } = owner;
  if (node.kind === "ClassDef") {
    const ancestors = shapeOf(checker, classInfoOf(checker, scope, node)).mro.slice(1);
    const hooks = ancestors.flatMap(({ cls }) => cls.bodyScope?.symbols.get("__init_subclass__")?.bindings ?? []);
    return parametersNamed(hooks, name).slice(0, 1);
  }
  if (node.kind !== "Call") return [];
  const { callee, args } = node;
  const first = args[0]?.name ? undefined : args[0]?.value;
  const calleeName = fullNameOf(checker, scope, callee);
  if (first && calleeName === "functools.partial") return keywordOfCallee(view, scope, first, name);
  const copied = REPLACING_FUNCTIONS.includes(calleeName)
    ? first
    : callee.kind === "Attribute" && REPLACING_METHODS.includes(callee.name.text)
      ? callee.value
      : undefined;
  const fields = copied ? referentsOfMember(checker, typeOfValue(view, scope, copied), name) : [];
  return fields.length > 0 ? fields : keywordOfCallee(view, scope, callee, name);
}

function keywordOfCallee(view: Search, scope: Scope, callee: ast.Expression, name: string): Referent[] {
  const { checker } = view;
  const found = constituentsOf(checker, typeOfValue(view, scope, callee)).flatMap((part) =>
    part.kind === "class"
      ? keywordOfClass(view, part.instance, name)
      : armsOf(callableOf(checker, part) ?? part).flatMap((arm) =>
          arm.kind === "function" || arm.kind === "overloaded"
            ? signaturesOf(arm).flatMap((signature) => keywordOfSignature(view, signature, name))
            : [],
        ),
  );
  if (found.length > 0) return found;
  // A decorator such as `lru_cache` hides the signature, and passes the arguments on.
  if (callee.kind === "Attribute") {
    const members = referentsOfAttribute(view, scope, callee);
    const bindings = members.flatMap((member) => (member.kind === "name" ? bindingsOf(member) : []));
    const parameters = parametersNamed(bindings, name);
    if (parameters.length > 0) return parameters;
  }
  const meaning = meaningOf(checker, scope, callee);
  return meaning.kind === "function" ? parametersNamed(meaning.binding.symbol.bindings, name) : [];
}

function keywordOfSignature(view: Search, signature: FunctionType, name: string): Referent[] {
  const { checker, file } = view;
  const { definition, parameters } = signature;
  const parameter = parameters.find((each) => each.name === name && takesKeyword(each));
  if (!parameter) {
    const rest = parameters.find(({ mode, isUnpacked }) => mode === "keywords" && isUnpacked);
    if (rest) return referentsOfKey(checker, rest.type, name);
    const keywords = definition && keywordsParameterOf(definition.binding);
    const later = keywords ? keywordPassedOn(view, keywords, name) : [];
    if (later.length > 0) return later;
  } else if (definition) {
    const written = parametersNamed([definition.binding], name);
    if (written.length > 0) return written;
  } else if (parameter.node) {
    const site = siteAt(file, parameter.node.name.start);
    if (site.node === parameter.node.name) return [nameIn(site.scope, name)];
  }
  const isConstructor = definition?.name === "__init__" || definition?.name === "__new__";
  return isConstructor && definition.owner ? keywordOfConstructor(checker, definition.owner, name) : [];
}

/** The `**kwargs` of a `def`. */
export function keywordsParameterOf({ node, scope }: FunctionBinding): ParameterBinding | undefined {
  const last = node.parameters.at(-1);
  const [binding] = last?.mode === "keywords" ? (scopeOf(node, scope).symbols.get(last.name.text)?.bindings ?? []) : [];
  return binding?.kind === "parameter" ? binding : undefined;
}

/** What takes a keyword that lands in `**kwargs`, in the calls that the workspace's function passes those on to. */
export function keywordPassedOn(search: Search, keywords: ParameterBinding, name: string): Referent[] {
  const { checker, passed = [] } = search;
  const file = checker.fileOf(keywords.scope);
  if (file.origin !== "workspace" || passed.includes(keywords)) return [];
  const isKeywords = (node: ast.Expression): boolean => node.kind === "Name" && node.text === keywords.symbol.name;
  const calls: ast.Call[] = [];
  let isTaken = false;
  forEachNode(keywords.scope.node, (node) => {
    if (node.kind !== "Call") return;
    const { callee, args } = node;
    const key = args[0]?.value;
    if (callee.kind === "Attribute" && callee.name.text === "pop" && isKeywords(callee.value))
      isTaken ||= key?.kind === "String" && key.value === name;
    if (args.some(({ star, value }) => star === "**" && isKeywords(value))) calls.push(node);
  });
  const inner = { ...search, file, passed: [...passed, keywords] };
  return (isTaken ? [] : calls).flatMap((call) => {
    const site = siteOf(inner, call);
    return site ? referentsOfKeyword(inner, site, name) : [];
  });
}

function keywordOfClass(view: Search, instance: Type, name: string): Referent[] {
  const { checker } = view;
  return constituentsOf(checker, instance).flatMap((part) => {
    const cls = runtimeInstance(checker, part)?.cls;
    if (!cls) return [];
    if (shapeOf(checker, cls).isTypedDict) return referentsOfKey(checker, part, name);
    const found = keywordOfConstructor(checker, cls, name);
    const initializer = found.length === 0 ? findMember(checker, cls, "__init__")?.symbol?.bindings.at(-1) : undefined;
    const keywords = initializer?.kind === "function" ? keywordsParameterOf(initializer) : undefined;
    return keywords ? keywordPassedOn(view, keywords, name) : found;
  });
}

/** A constructor with `**kwargs` is taken to pass them on to its ancestors', and in the end to set fields with them. */
function keywordOfConstructor(checker: Checker, cls: ClassInfo, name: string): Referent[] {
  for (const ancestor of shapeOf(checker, cls).mro) {
    const members = ["__init__", "__new__"].flatMap((method) => ownMember(checker, ancestor.cls, method) ?? []);
    const bindings = members.flatMap(({ symbol, synthesized }) => (synthesized ? [] : (symbol?.bindings ?? [])));
    const parameters = parametersNamed(bindings, name);
    if (parameters.length > 0) return parameters;
    if (members.some(({ synthesized }) => synthesized)) break;
  }
  return membersNamed(checker, cls, name);
}

/** The parameter of that name in each `def` among the bindings, where a keyword can set it. */
export function parametersNamed(bindings: readonly Binding[], name: string): Referent[] {
  return bindings.flatMap((binding) => {
    if (binding.kind !== "function") return [];
    const mode = binding.node.parameters.find((parameter) => parameter.name.text === name)?.mode;
    return mode === "standard" || mode === "keywordOnly" ? [nameIn(scopeOf(binding.node, binding.scope), name)] : [];
  });
}
