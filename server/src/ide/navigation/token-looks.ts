/** The type and modifiers of a name's semantic token. */
import type { Checker } from "../../checker/engine/checker";
import type { FunctionBinding, ParameterBinding } from "../../scopes/scope";
import type { ClassInfo } from "../../types/type";
import { isDeclaredAs } from "../semantics/annotations";
import { classOfScope, enumMembers, shapeOf } from "../semantics/classes";
import { definitionOf, hasReceiver, signatureOfScope } from "../semantics/functions";
import { deprecationIn, meaningOfSymbol } from "../semantics/names";
import { type Occurrence, referentsOf } from "../semantics/referents/occurrences";
import { bindingsOf, nameNodeOf, type Referent, type ScopedName } from "../semantics/referents/referents";
import { isDecorator } from "../semantics/sites";
import type { View } from "../semantics/view";
import type { SemanticToken } from "./semantic-tokens";

export type Look = Pick<SemanticToken, "type" | "modifiers">;
type Modifier = Look["modifiers"][number];

/** Absent where the grammar's colour should stay. */
export function lookOf(view: View, occurrence: Occurrence): Look | undefined {
  const { site } = occurrence;
  const referents = referentsOf(view, occurrence);
  const [first] = referents;
  if (site.parent?.node.kind === "ModuleName") return look("namespace");
  if (site.node.kind === "Identifier" && site.parent?.node.kind === "Argument") return look("parameter");
  const found = first && lookOfReferent(view.checker, first, referents.at(-1) ?? first);
  if (!found) return undefined;
  const bindings = first.kind === "name" ? bindingsOf(first) : [];
  const binding = bindings.find((each) => nameNodeOf(each) === site.node);
  const isDeclaration = binding && (binding.kind === "variable" ? binding === bindings[0] : !("statement" in binding));
  return {
    type: isDecorator(site) ? "decorator" : found.type,
    modifiers: isDeclaration ? ["declaration", ...found.modifiers] : found.modifiers,
  };
}

function look(type: Look["type"], modifiers: Partial<Record<Modifier, boolean>> = {}): Look {
  return { type, modifiers: (Object.keys(modifiers) as Modifier[]).filter((modifier) => modifiers[modifier]) };
}

/** `origin` is what the referent imports, or else the referent again. */
function lookOfReferent(checker: Checker, referent: Referent, origin: Referent): Look | undefined {
  if (referent.kind === "module") return look("namespace");
  if (referent.kind === "field") return look(shapeOf(checker, referent.cls).isEnum ? "enumMember" : "property");
  const { scope, name } = referent;
  if (scope.kind === "class" && enumMembers(checker, classOfScope(checker, scope)).has(name))
    return look("enumMember", { readonly: true });
  const symbol = scope.symbols.get(name);
  if (!symbol) return scope.kind === "class" ? lookOfVariable(checker, referent) : undefined;
  const [binding] = symbol.bindings;
  if (binding?.kind === "parameter") return isReceiver(checker, binding) ? undefined : look("parameter");
  const meaning = meaningOfSymbol(checker, symbol);
  switch (meaning.kind) {
    case "module":
      return look("namespace");
    case "class":
      return lookOfClass(checker, meaning.cls);
    case "function":
      return lookOfFunction(checker, meaning.binding);
    case "alias":
      return look("type");
    case "special":
      return look("type", { defaultLibrary: true });
    case "typeVariable":
      return look("typeParameter");
    case "variable":
      return lookOfVariable(checker, origin.kind === "name" ? origin : referent);
    default:
      return binding?.kind === "variable" ? lookOfVariable(checker, referent) : undefined;
  }
}

/** Themes have a colour of their own for `self` and `cls`, which a token would cover. */
function isReceiver(checker: Checker, { scope, node }: ParameterBinding): boolean {
  if (scope.node.kind !== "FunctionDef" || scope.node.parameters[0] !== node) return false;
  const definition = signatureOfScope(checker, scope)?.definition;
  return definition !== undefined && hasReceiver(definition) && ["self", "cls"].includes(node.name.text);
}

function lookOfClass(checker: Checker, cls: ClassInfo): Look {
  const { node, outerScope, known } = cls;
  return look(shapeOf(checker, cls).isEnum ? "enum" : "class", {
    deprecated: node.kind === "ClassDef" && deprecationIn(checker, outerScope, node.decorators) !== undefined,
    defaultLibrary: known !== "",
  });
}

function lookOfFunction(checker: Checker, binding: FunctionBinding): Look {
  const { owner, accessor, role, isAbstract, isOverload, deprecation, known } = definitionOf(checker, binding);
  return look(accessor ? "property" : owner ? "method" : "function", {
    readonly: accessor === "getter",
    static: role !== "function",
    abstract: isAbstract,
    async: binding.node.isAsync,
    deprecated: deprecation !== undefined && !isOverload && (accessor ?? "getter") === "getter",
    defaultLibrary: known !== "",
  });
}

function lookOfVariable(checker: Checker, referent: ScopedName): Look {
  const { scope, name } = referent;
  const declared = bindingsOf(referent).find((binding) => binding.kind === "variable" && binding.annotation);
  const is = (qualifier: "Final" | "ClassVar") =>
    declared?.kind === "variable" && isDeclaredAs(checker, declared, qualifier);
  return look(scope.kind === "class" ? "property" : "variable", {
    readonly: /^_*[A-Z][A-Z\d_]+$/.test(name) || is("Final"),
    static: is("ClassVar"),
    defaultLibrary: checker.fileOf(scope).origin === "standardLibrary",
  });
}
