/** Aliases that say that they are: `type X = …`, `X: TypeAlias = …` and `X = TypeAliasType(…)`. */
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { variablesIn } from "../../types/substitute";
import type { AliasInfo } from "../../types/type";
import { aliasContext, aliasParameters, isCircularAlias } from "../declarations/aliases";
import { typeOfAnnotation } from "../declarations/annotations";
import { keywordArgument } from "../declarations/call-syntax";
import { meaningOf } from "../declarations/meanings";
import { type Body, report } from "../engine/body";
import type { Rule } from "./rule";
import { checkAllListed, checkOneVariadic, checkParameterOrder, checkTypeParameterList } from "./type-parameters";
import { checkDeclaredName } from "./type-variables";

export const ALIASES: Rule = { alias: checkAlias };

export function checkAlias(body: Body, alias: AliasInfo): void {
  const { checker } = body;
  const { node, valueNode, name, syntax } = alias;
  const used = variablesIn(typeOfAnnotation({ ...aliasContext(checker, alias), body }, valueNode));
  if (isCircularAlias(checker, alias)) report(body, "circularAlias", valueNode, { name });
  const parameters = aliasParameters(checker, alias);
  if (node.kind === "TypeAlias") checkTypeParameterList(body, alias.scope, node);
  else checkOneVariadic(body, parameters, valueNode);
  if (node.kind === "Call") {
    checkAliasCall(body, alias, node);
    checkParameterOrder(body, parameters, node);
  }
  if (syntax !== "explicit") return checkAllListed(body, used, parameters, alias, valueNode);
  const borrowed = used.find(({ owner, declaration }) => owner === alias.scope.node && declaration.variety !== "self");
  if (borrowed && alias.scope.kind === "class")
    report(body, "classVariableInAlias", valueNode, { name: borrowed.declaration.name });
}

function checkAliasCall(body: Body, alias: AliasInfo, call: ast.Call): void {
  const { checker } = body;
  checkDeclaredName(body, call, alias.name, "TypeAliasType");
  const listing = keywordArgument(call.args, "type_params");
  if (listing && listing.kind !== "Tuple") report(body, "typeParametersNotLiteral", listing, {});
  if (body.file.isStub) return;
  // Unlike the value of a `type` statement, an argument is evaluated at once, before the alias exists.
  const visit = (node: ast.Node): void => {
    const meaning = node.kind === "Name" ? meaningOf(checker, alias.scope, node) : undefined;
    if (meaning?.kind === "alias" && meaning.alias === alias)
      report(body, "unboundName", node, { symbol: alias.symbol });
    else if (node.kind !== "String") forEachChild(node, visit);
  };
  visit(alias.valueNode);
}
