/** The type parameters of a class, whether a `[T]` list, `Generic[T]`, `Protocol[T]` or its other bases give them. */
import type * as ast from "../../syntax/tree";
import type { ClassInfo, VariableDeclaration } from "../../types/type";
import { type AnnotationContext, meaningIn } from "../declarations/annotations";
import { subscriptArguments } from "../declarations/call-syntax";
import { baseArguments, baseContext, headerScope, markerBase, typeParametersOf } from "../declarations/classes";
import { unpackedOperand } from "../declarations/type-arguments";
import { variableInScope } from "../declarations/type-variables";
import { type Body, report } from "../engine/body";
import { checkOneVariadic, checkParameterOrder, checkTypeParameterList } from "./type-parameters";

export function checkClassParameters(body: Body, cls: ClassInfo, node: ast.ClassDef): void {
  const { checker } = body;
  const hasList = node.typeParameters.length > 0;
  let listed: VariableDeclaration[] | undefined;
  for (const { value } of baseArguments(cls)) {
    const form = markerBase(checker, cls, value);
    if (form === "Generic" && value.kind !== "Subscript") report(body, "bareSpecialForm", value, { form });
    if (!form || value.kind !== "Subscript") continue;
    if (hasList || listed) report(body, "typeParametersListedTwice", value, { form });
    else listed = readListing({ ...baseContext(checker, cls), body }, value, form);
  }
  if (hasList) return checkTypeParameterList(body, headerScope(cls), node);
  const parameters = typeParametersOf(checker, cls);
  for (const { declaration } of parameters) {
    const { name } = declaration;
    if (listed && !listed.includes(declaration))
      report(body, "unlistedTypeVariable", node.name, { name, owner: cls.name });
    else if (variableInScope(checker, cls.outerScope, declaration))
      report(body, "typeParameterInUse", node.name, { name });
  }
  checkOneVariadic(body, parameters, node.name);
  checkParameterOrder(body, parameters, node.name);
}

/** The variables of `Generic[…]` or `Protocol[…]`. Absent when an argument is not one, so that none seems left out. */
function readListing(context: AnnotationContext, node: ast.Subscript, form: string): VariableDeclaration[] | undefined {
  const { body } = context;
  const listed: VariableDeclaration[] = [];
  const args = subscriptArguments(node);
  for (const argument of args) {
    const operand = unpackedOperand(context, argument);
    const meaning = meaningIn(context, operand ?? argument);
    if (meaning.kind !== "typeVariable") {
      if (meaning.kind !== "unknown" && meaning.kind !== "undefined")
        report(body, "notATypeParameter", argument, { form });
      continue;
    }
    const { name, variety } = meaning.declaration;
    if (listed.includes(meaning.declaration)) report(body, "repeatedTypeParameter", argument, { name });
    else if (variety === "variadic" && !operand) report(body, "misplacedVariable", argument, { name, variety });
    else if (variety !== "variadic" && operand) report(body, "notATypeParameter", argument, { form });
    listed.push(meaning.declaration);
  }
  return listed.length === args.length ? listed : undefined;
}
