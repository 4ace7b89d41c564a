/** Checks the assignments that declare a variable, an alias or a type variable. */
import type { VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { QualifiedType } from "../declarations/annotations";
import type { Meaning } from "../declarations/meanings";
import type { Body } from "../engine/body";
import { checkAlias } from "./aliases";
import { checkAttributeOverride } from "./overrides";
import { checkQualifiers } from "./qualifiers";
import { checkDeclaredName, checkTypeVariable } from "./type-variables";

/** Named tuples and enums made by a call are often given another name on purpose, to show in their `repr`. */
const NAMED_BY_VARIABLE: ReadonlyMap<string, string> = new Map([
  ["typing.NewType", "NewType"],
  ["typing.TypedDict", "TypedDict"],
]);

/** For `name = value`, once the value has been inferred. */
export function checkDeclaration(body: Body, { value, symbol }: VariableBinding, meaning: Meaning): void {
  if (meaning.kind === "alias" && meaning.alias.node === value) checkAlias(body, meaning.alias);
  else if (meaning.kind === "typeVariable" && meaning.declaration.node === value)
    checkTypeVariable(body, meaning.declaration);
  else if (meaning.kind === "class" && value?.kind === "Call" && meaning.cls.node === value) {
    const callee = NAMED_BY_VARIABLE.get(meaning.cls.factory ?? "");
    if (callee) checkDeclaredName(body, value, symbol.name, callee);
  }
}

export function checkAnnotatedVariable(body: Body, node: ast.AnnotatedAssign, annotation: QualifiedType): void {
  if (annotation.qualifiers.length > 0) checkQualifiers(body, node, annotation);
  if (node.target.kind === "Attribute") checkAttributeOverride(body, node.target);
}
