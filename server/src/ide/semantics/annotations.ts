/** The annotation that a declaration's type comes from, and what an annotation says. */
import { aliasParameters, applyAlias } from "../../checker/declarations/aliases";
import {
  annotatedMetadata,
  annotationContext,
  hasQualifier,
  typeOfAnnotation,
} from "../../checker/declarations/annotations";
import { subscriptArguments } from "../../checker/declarations/call-syntax";
import { type ClassMember, memberBinding } from "../../checker/declarations/class-members";
import { isSpecial, meaningOf, unionOperands } from "../../checker/declarations/meanings";
import { annotationOf, declaredBinding } from "../../checker/declarations/symbols";
import type { Checker } from "../../checker/engine/checker";
import type { NameSymbol, Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { asArgument } from "../../types/create";
import type { AliasInfo, FunctionType, Type, TypeVariable } from "../../types/type";
import { signatureScopeOf } from "./functions";
import { originalSymbol } from "./modules";

export { isNoneConstant, subscriptArguments } from "../../checker/declarations/call-syntax";
export { unionOperands } from "../../checker/declarations/meanings";

export interface Annotation {
  readonly scope: Scope;
  readonly node: ast.Expression;
}

export function typeSpeltBy(checker: Checker, { scope, node }: Annotation): Type {
  return typeOfAnnotation(annotationContext(checker, scope), node);
}

export function isDeclaredAs(checker: Checker, binding: VariableBinding, qualifier: "Final" | "ClassVar"): boolean {
  return binding.annotation !== undefined && hasQualifier(annotationOf(checker, binding), qualifier);
}

/** What the alias stands for, in terms of its own parameters. */
export function aliasDefinition(
  checker: Checker,
  alias: AliasInfo,
): { parameters: readonly TypeVariable[]; value: Type } {
  const parameters = aliasParameters(checker, alias);
  return { parameters, value: applyAlias(checker, alias, parameters.map(asArgument)) };
}

/** For a function, which matters when it is a property, that is its return annotation. */
export function annotationOfSymbol(checker: Checker, given: NameSymbol): Annotation | undefined {
  const symbol = originalSymbol(checker, given);
  const binding = declaredBinding(symbol) ?? symbol.bindings[0];
  if (binding?.kind === "variable") return binding.annotation && { scope: binding.scope, node: binding.annotation };
  if (binding?.kind === "function")
    return binding.node.returns && { scope: signatureScopeOf(checker, binding), node: binding.node.returns };
  const node = binding?.kind === "parameter" ? binding.node.annotation : undefined;
  return node && symbol.scope.parent && { scope: symbol.scope.parent, node };
}

export function annotationOfMember(checker: Checker, member: ClassMember): Annotation | undefined {
  const binding = memberBinding(member);
  return binding && annotationOfSymbol(checker, binding.symbol);
}

export function returnAnnotationOf(checker: Checker, { definition }: FunctionType): Annotation | undefined {
  const node = definition?.binding.node.returns;
  return node && { scope: signatureScopeOf(checker, definition.binding), node };
}

/** The `Annotated` metadata of the type as a whole, or else that of its arms. */
export function metadataOf(checker: Checker, annotation: Annotation): Annotation[] {
  const seen = new Set<ast.Node>();
  const within = ({ scope, node }: Annotation): Annotation[] => {
    if (seen.has(node)) return [];
    seen.add(node);
    const whole = annotatedMetadata(checker, scope, node);
    if (whole.length > 0) return whole;
    const meaning = meaningOf(checker, scope, node.kind === "Subscript" ? node.value : node);
    if (meaning.kind === "alias") return within({ scope: meaning.alias.scope, node: meaning.alias.valueNode });
    const isUnion = isSpecial(meaning, "Optional") || isSpecial(meaning, "Union");
    const arms =
      node.kind === "Subscript" && isUnion
        ? subscriptArguments(node)
        : node.kind === "String" && node.quoted
          ? [node.quoted.expression]
          : unionOperands(node);
    return arms.flatMap((arm) => within({ scope, node: arm }));
  };
  return within(annotation);
}
