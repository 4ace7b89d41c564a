/** The type parameters of one class, function or alias, taken together. */
import { lookupOutside } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { variablesIn } from "../../types/substitute";
import { isVariadicVariable, type TypeVariable, type VariableDeclaration } from "../../types/type";
import { listedVariables } from "../declarations/type-variables";
import { type Body, report } from "../engine/body";
import { checkTypeVariable } from "./type-variables";

/** A `[T, U]` list. `scope` is the annotation scope of the statement that has it. */
export function checkTypeParameterList(
  body: Body,
  scope: Scope,
  node: ast.ClassDef | ast.FunctionDef | ast.TypeAlias,
): void {
  const variables = listedVariables(body.checker, scope, node.typeParameters);
  for (const { declaration } of variables) {
    checkTypeVariable(body, declaration);
    const { name } = declaration;
    if (isOuterTypeParameter(scope, name)) report(body, "typeParameterInUse", declaration.node, { name });
  }
  checkParameterOrder(body, variables, node.name);
  if (node.kind !== "FunctionDef") checkOneVariadic(body, variables, node.name);
}

/** A class variable of the same name hides the class's type parameter from annotations, but does not free the name. */
function isOuterTypeParameter(scope: Scope, name: string): boolean {
  const outer = lookupOutside(scope, name)?.scope;
  const owner = outer?.kind === "class" ? outer.parent : outer;
  return owner?.kind === "typeParameters" && owner.symbols.has(name);
}

/** A variable that is declared elsewhere is pointed at through its owner. */
function spanOf({ node }: VariableDeclaration, owner: ast.Span): ast.Span {
  return node.kind === "TypeParameter" ? node : owner;
}

export function checkOneVariadic(body: Body, variables: readonly TypeVariable[], owner: ast.Span): void {
  const second = variables.filter(isVariadicVariable)[1];
  if (second) report(body, "secondVariadicParameter", spanOf(second.declaration, owner), {});
}

/** Type arguments are matched by position, so the parameters that may be left out come last. */
export function checkParameterOrder(body: Body, variables: readonly TypeVariable[], owner: ast.Span): void {
  const declarations = variables.map(({ declaration }) => declaration);
  const first = declarations.find(({ hasDefault }) => hasDefault);
  if (!first) return;
  for (const [i, declaration] of declarations.entries()) {
    const { name, variety, hasDefault } = declaration;
    const span = spanOf(declaration, owner);
    const earlier = declarations.slice(0, i);
    const previous = earlier.at(-1);
    if (!hasDefault && earlier.includes(first) && variety !== "variadic")
      return report(body, "defaultMissing", span, { name, earlier: first.name });
    if (hasDefault && variety === "type" && previous?.variety === "variadic")
      return report(body, "defaultAfterVariadic", span, { name, variadic: previous.name });
    const fallback = declaration.defaultType();
    const stray = fallback && variablesIn(fallback).find((used) => !earlier.includes(used.declaration));
    if (stray && stray.declaration.variety !== "self")
      return report(body, "defaultOutOfScope", span, { name, used: stray.declaration.name });
  }
}

/** What lists its type parameters has no others: a `TypeVar` that it mentions must belong to something around it. */
export function checkAllListed(
  body: Body,
  used: readonly TypeVariable[],
  listed: readonly TypeVariable[],
  owner: { readonly node: ast.Node; readonly name: string },
  span: ast.Span,
): void {
  for (const variable of used) {
    if (variable.owner === owner.node && variable.declaration.variety !== "self" && !listed.includes(variable))
      report(body, "unlistedTypeVariable", span, { name: variable.declaration.name, owner: owner.name });
  }
}
