/** Checks the assignments that declare a variable, an alias or a type variable. */
import type { VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { QualifiedType } from "../declarations/annotations";
import { meaningOfBinding } from "../declarations/meanings";
import type { Body } from "../engine/body";
import { checkAlias } from "./aliases";
import { checkAttributeOverride } from "./overrides";
import { checkQualifiers } from "./qualifiers";
import type { Rule } from "./rule";
import { checkDeclaredName, checkTypeVariable } from "./type-variables";

export const DECLARATIONS: Rule = { declaration: checkDeclaration, annotatedVariable: checkAnnotatedVariable };

/** Named tuples and enums made by a call are often given another name on purpose, to show in their `repr`. */
const NAMED_BY_VARIABLE: ReadonlyMap<string, string> = new Map([
  ["typing.NewType", "NewType"],
  ["typing.TypedDict", "TypedDict"],
]);

function checkDeclaration(body: Body, binding: VariableBinding): void {
  const { value, symbol } = binding;
  const meaning = meaningOfBinding(body.checker, binding);
  if (meaning.kind === "alias" && meaning.alias.node === value) checkAlias(body, meaning.alias);
  else if (meaning.kind === "typeVariable" && meaning.declaration.node === value)
    checkTypeVariable(body, meaning.declaration);
  else if (meaning.kind === "class" && value?.kind === "Call" && meaning.cls.node === value) {
    const callee = NAMED_BY_VARIABLE.get(meaning.cls.factory ?? "");
    if (callee) checkDeclaredName(body, value, symbol.name, callee);
  }
}

function checkAnnotatedVariable(body: Body, node: ast.AnnotatedAssign, annotation: QualifiedType): void {
  if (annotation.qualifiers.length > 0) checkQualifiers(body, node, annotation);
  if (node.target.kind === "Attribute") checkAttributeOverride(body, node.target);
}
