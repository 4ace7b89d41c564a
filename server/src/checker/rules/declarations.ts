/** Checks the assignments that declare a variable, an alias or a type variable. */
import type { VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Body } from "../body";
import type { QualifiedType } from "../declarations/annotations";
import type { Meaning } from "../declarations/meanings";
import { checkAlias } from "./aliases";
import { checkAttributeOverride } from "./overrides";
import { checkQualifiers } from "./qualifiers";
import { checkTypeVariable } from "./type-variables";

/** For `name = value`, once the value has been inferred. */
export function checkDeclaration(body: Body, { value }: VariableBinding, meaning: Meaning): void {
  if (meaning.kind === "alias" && meaning.alias.node === value) checkAlias(body, meaning.alias);
  else if (meaning.kind === "typeVariable" && meaning.declaration.node === value)
    checkTypeVariable(body, meaning.declaration);
}

export function checkAnnotatedVariable(body: Body, node: ast.AnnotatedAssign, annotation: QualifiedType): void {
  if (annotation.qualifiers.length > 0) checkQualifiers(body, node, annotation);
  if (node.target.kind === "Attribute") checkAttributeOverride(body, node.target);
}
