import { annotationScopeOf } from "../../scopes/binder";
import type { TypeAliasBinding, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { aliasReferenceOf, UNKNOWN, variableOf } from "../../types/create";
import { nextId } from "../../types/intern";
import { substitute, substitutionOf } from "../../types/substitute";
import type { AliasInfo, Type, TypeVariable } from "../../types/type";
import { armsOf } from "../../types/union";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { type AnnotationContext, annotationContext, typeOfAnnotation } from "./annotations";
import { keywordArgument, positionalArguments } from "./call-syntax";
import { declarationsIn, listedVariables, variableInScope } from "./type-variables";

function createAlias(
  checker: Checker,
  parts: Pick<AliasInfo, "symbol" | "syntax" | "node" | "valueNode" | "scope">,
): AliasInfo {
  const alias: AliasInfo = {
    id: nextId(),
    youth: nextId(),
    derived: undefined,
    name: parts.symbol.name,
    ...parts,
    expand: (args) => {
      const applied = applyAlias(checker, alias, args);
      return applied.kind === "alias" && applied.alias === alias ? UNKNOWN : applied;
    },
  };
  return alias;
}

const STATEMENT_ALIAS = defineQuery(createStatementAlias, createStatementAlias);

function createStatementAlias(checker: Checker, { symbol, node, scope }: TypeAliasBinding): AliasInfo {
  return createAlias(checker, {
    symbol,
    syntax: "statement",
    node,
    valueNode: node.value,
    scope: annotationScopeOf(node, scope),
  });
}

export function aliasFromStatement(checker: Checker, binding: TypeAliasBinding): AliasInfo {
  return checker.ask(STATEMENT_ALIAS, binding.scope, binding);
}

export function aliasFromVariable(
  checker: Checker,
  binding: VariableBinding,
  valueNode: ast.Expression,
  syntax: "implicit" | "explicit",
): AliasInfo {
  return createAlias(checker, { symbol: binding.symbol, syntax, node: binding.node, valueNode, scope: binding.scope });
}

export function aliasFromCall(
  checker: Checker,
  { symbol, scope }: VariableBinding,
  node: ast.Call,
): AliasInfo | undefined {
  const valueNode = positionalArguments(node.args)[1] ?? keywordArgument(node.args, "value");
  return valueNode && createAlias(checker, { symbol, syntax: "call", node, valueNode, scope });
}

const PARAMETERS = defineQuery(computeParameters, (): readonly TypeVariable[] => []);

export function aliasParameters(checker: Checker, alias: AliasInfo): readonly TypeVariable[] {
  return checker.ask(PARAMETERS, alias.scope, alias);
}

function computeParameters(checker: Checker, { node, scope, valueNode }: AliasInfo): readonly TypeVariable[] {
  if (node.kind === "TypeAlias") return listedVariables(checker, scope, node.typeParameters);
  const listing = node.kind === "Call" ? keywordArgument(node.args, "type_params") : valueNode;
  return (listing ? declarationsIn(checker, scope, listing) : [])
    .filter((declaration) => !variableInScope(checker, scope, declaration))
    .map((declaration) => variableOf(declaration, node));
}

/** The context in which the alias's value is read. */
export function aliasContext(checker: Checker, alias: AliasInfo): AnnotationContext {
  return { ...annotationContext(checker, alias.scope), owner: alias.node, isDeferred: alias.syntax === "statement" };
}

// The marker is what makes an alias that leads back to itself keep a reference in place of its value.
const VALUE = defineQuery(
  (checker, alias: AliasInfo): Type | undefined => typeOfAnnotation(aliasContext(checker, alias), alias.valueNode),
  () => undefined,
);

export function applyAlias(checker: Checker, alias: AliasInfo, args: readonly Type[]): Type {
  const value = checker.ask(VALUE, alias.scope, alias);
  if (!value) return aliasReferenceOf(alias, args);
  return args.length === 0 ? value : substitute(value, substitutionOf(aliasParameters(checker, alias), args));
}

/** Whether expanding the alias comes back to it without passing through a type argument. */
export function isCircularAlias(checker: Checker, alias: AliasInfo): boolean {
  const reached = new Set<AliasInfo>();
  const visit = (from: AliasInfo): void => {
    for (const arm of armsOf(checker.ask(VALUE, from.scope, from) ?? UNKNOWN)) {
      if (arm.kind !== "alias" || reached.has(arm.alias)) continue;
      reached.add(arm.alias);
      visit(arm.alias);
    }
  };
  visit(alias);
  return reached.has(alias);
}
