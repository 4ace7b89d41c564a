/** Checks the statements that declare a variable, an alias or a type variable. */
import type { VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { AliasInfo } from "../../types/type";
import { type Body, report } from "../body";
import { aliasContext, isCircularAlias } from "../declarations/aliases";
import { type QualifiedType, typeOfAnnotation } from "../declarations/annotations";
import type { Meaning } from "../declarations/meanings";

/** For `name = value`, once the value has been inferred. */
export function checkDeclaration(body: Body, binding: VariableBinding, meaning: Meaning): void {
  if (meaning.kind === "alias" && meaning.alias.syntax === "call" && meaning.alias.symbol === binding.symbol)
    checkAlias(body, meaning.alias);
}

export function checkAlias(body: Body, alias: AliasInfo): void {
  typeOfAnnotation({ ...aliasContext(body.checker, alias), body }, alias.valueNode);
  if (isCircularAlias(body.checker, alias)) report(body, "circularAlias", alias.valueNode, { name: alias.name });
}

export function checkAnnotatedVariable(body: Body, _node: ast.AnnotatedAssign, { qualifiers }: QualifiedType): void {
  for (const { name, node } of qualifiers) {
    if (name !== "Final" && name !== "TypeAlias" && body.home.kind !== "class")
      report(body, "misplacedSpecialForm", node, { form: name });
  }
}
