/** The strings that name something, quoted annotations aside. */
import { resolveName } from "../../../checker/declarations/imports";
import { fullNameOf, meaningOfSymbol } from "../../../checker/declarations/meanings";
import { lookupName } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { Site } from "../sites";
import { traceAt } from "../traces";
import { typeOfValue } from "../types";
import type { View } from "../view";
import { referentsOfPytestString } from "./fixtures";
import { keywordPassedOn } from "./keywords";
import { patchesMember } from "./patch-targets";
import { nameIn, type Referent, referentsOfKey, referentsOfMember, referentsOfSymbol } from "./referents";

const ATTRIBUTE_FUNCTIONS = ["getattr", "setattr", "hasattr", "delattr"];
const KEY_METHODS = ["get", "pop", "setdefault"];
const MEMBER_LISTS = ["__slots__", "__match_args__"];

export function referentsOfString(view: View, site: Site, text: string): Referent[] {
  const { checker, file } = view;
  const { node, parent, scope } = site;
  if (!parent) return [];
  const forPytest = referentsOfPytestString(checker, site, text);
  if (forPytest.length > 0) return forPytest;
  if (file.scope.exportList?.some((step) => "node" in step && step.node === node)) {
    const symbol = resolveName(checker, scope, text);
    if (symbol) return referentsOfSymbol(checker, symbol);
    const location = file.isPackage ? checker.host.resolveImport(file, 1, [text]) : undefined;
    return location ? [{ kind: "module", location }] : [];
  }
  if (scope.kind === "class" && (listsMembers(parent.node) || listsMembers(parent.parent?.node)))
    return [nameIn(scope, text)];

  const keyOf = (mapping: ast.Expression) => referentsOfItem(view, scope, mapping, text);
  const owner = parent.node;
  switch (owner.kind) {
    case "Subscript":
      return owner.index === node && !parent.isType ? keyOf(owner.value) : [];
    case "Dict": {
      if (!owner.entries.some(({ key }) => key === node)) return [];
      const expected = traceAt(view, node.start).expected.get(owner);
      const found = keyOf(owner);
      return found.length === 0 && expected ? referentsOfKey(checker, expected, text) : found;
    }
    case "Comparison": {
      const [{ operator, right }] = owner.links;
      return owner.left === node && (operator === "in" || operator === "not in") ? keyOf(right) : [];
    }
    case "MappingPattern": {
      const subject = traceAt(view, node.start).subjects.get(owner);
      return subject ? referentsOfKey(checker, subject, text) : [];
    }
    case "Argument":
      return parent.parent ? referentsOfArgument(view, parent.parent, owner, text) : [];
    default:
      return [];
  }
}

/** The item of a TypedDict, or the parameter that a key of `**kwargs` is on its way to. */
function referentsOfItem(view: View, scope: Scope, mapping: ast.Expression, key: string): Referent[] {
  const items = referentsOfKey(view.checker, typeOfValue(view, scope, mapping), key);
  const [binding] = (mapping.kind === "Name" ? lookupName(scope, mapping.text)?.bindings : undefined) ?? [];
  const isKeywords = binding?.kind === "parameter" && binding.node.mode === "keywords";
  return items.length === 0 && isKeywords ? keywordPassedOn(view, binding, key) : items;
}

function listsMembers(statement: ast.Node | undefined): boolean {
  const target = targetOf(statement);
  return target !== undefined && MEMBER_LISTS.includes(target);
}

function targetOf(node: ast.Node | undefined): string | undefined {
  const target = node?.kind === "Assign" ? node.targets[0] : node?.kind === "AnnotatedAssign" ? node.target : undefined;
  return target?.kind === "Name" ? target.text : undefined;
}

function referentsOfArgument(view: View, call: Site, argument: ast.Argument, text: string): Referent[] {
  const { checker } = view;
  const { node, parent, scope } = call;
  if (node.kind !== "Call" || argument.name) return [];
  const { callee, args } = node;
  const [first, second] = args;
  if (
    first &&
    argument === second &&
    (ATTRIBUTE_FUNCTIONS.includes(fullNameOf(checker, scope, callee)) || patchesMember(node))
  )
    return referentsOfMember(checker, typeOfValue(view, scope, first.value), text);
  if (argument !== first) return [];
  if (callee.kind === "Attribute" && KEY_METHODS.includes(callee.name.text))
    return referentsOfItem(view, scope, callee.value, text);
  // `T = TypeVar("T")` and its kin must repeat the variable's name.
  const symbol = targetOf(parent?.node) === text ? lookupName(scope, text) : undefined;
  const isDeclaration = symbol && ["typeVariable", "class", "alias"].includes(meaningOfSymbol(checker, symbol).kind);
  return isDeclaration ? referentsOfSymbol(checker, symbol) : [];
}
