/** Declarations of type variables, and which class, function or alias each use belongs to. */
import type { Scope, TypeParameterBinding, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { dynamicArgument, UNKNOWN, variableOf } from "../../types/create";
import { substitute } from "../../types/substitute";
import type { Type, TypeVariable, VariableDeclaration, VariableLimits } from "../../types/type";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { quotedAnnotationOf } from "../engine/reads";
import { type AnnotationContext, annotationContext, typeOfAnnotation } from "./annotations";
import { booleanValue, isNoneConstant, keywordArgument, positionalArguments } from "./call-syntax";
import { classOfScope, typeParametersOf } from "./classes";
import { isSpecial, meaningOf } from "./meanings";
import { signatureOfScope } from "./signatures";
import { argumentFor } from "./type-arguments";

const VARIETIES: ReadonlyMap<string, VariableDeclaration["variety"]> = new Map([
  ["typing.TypeVar", "type"],
  ["typing.ParamSpec", "paramSpec"],
  ["typing.TypeVarTuple", "variadic"],
]);

export const NO_LIMITS: VariableLimits = { bound: undefined, constraints: [] };

/** The expressions of a declaration, whichever syntax it has. */
export interface VariableSyntax {
  readonly bound: ast.Expression | undefined;
  readonly constraints: readonly ast.Expression[];
  readonly defaultValue: ast.Expression | undefined;
}

export function variableSyntax({ node }: Pick<VariableDeclaration, "node">): VariableSyntax {
  if (node.kind === "ClassDef") return { bound: undefined, constraints: [], defaultValue: undefined };
  if (node.kind === "TypeParameter") {
    const { bound, defaultValue } = node;
    return bound?.kind === "Tuple"
      ? { bound: undefined, constraints: bound.elements, defaultValue }
      : { bound, constraints: [], defaultValue };
  }
  const bound = keywordArgument(node.args, "bound");
  return {
    bound: isNoneConstant(bound) ? undefined : bound,
    constraints: positionalArguments(node.args).slice(1),
    defaultValue: keywordArgument(node.args, "default"),
  };
}

/** The context in which a declaration's bound, constraints and default are read. */
export function variableContext(checker: Checker, { scope, node }: VariableDeclaration): AnnotationContext {
  return { ...annotationContext(checker, scope), owner: node, isDeferred: node.kind === "TypeParameter" };
}

const LIMITS = defineQuery(
  (checker, declaration: VariableDeclaration): VariableLimits => {
    const { bound, constraints } = variableSyntax(declaration);
    if (!bound && constraints.length < 2) return NO_LIMITS;
    const context = variableContext(checker, declaration);
    // A generic bound is a mistake, reported with the declaration; left in, it could make the variable its own bound.
    const read = (node: ast.Expression): Type =>
      substitute(typeOfAnnotation(context, node), (variable) => dynamicArgument(variable));
    return { bound: bound && read(bound), constraints: constraints.length < 2 ? [] : constraints.map(read) };
  },
  () => NO_LIMITS,
);

const DEFAULT = defineQuery(
  (checker, declaration: VariableDeclaration): Type | undefined => {
    const { defaultValue } = variableSyntax(declaration);
    return defaultValue && argumentFor(variableContext(checker, declaration), declaration.variety, defaultValue);
  },
  () => undefined,
);

function declare(
  checker: Checker,
  parts: Pick<VariableDeclaration, "name" | "variety" | "variance" | "node" | "scope">,
): VariableDeclaration {
  const hasDefault = variableSyntax(parts).defaultValue !== undefined;
  const declaration: VariableDeclaration = {
    name: parts.name,
    variety: parts.variety,
    variance: parts.variance,
    node: parts.node,
    scope: parts.scope,
    hasDefault,
    limits: () => checker.ask(LIMITS, parts.scope, declaration),
    defaultType: () => (hasDefault ? checker.ask(DEFAULT, parts.scope, declaration) : undefined),
    byOwner: new WeakMap(),
  };
  return declaration;
}

export function declarationFromCall(
  checker: Checker,
  binding: VariableBinding,
  node: ast.Call,
  callee: string,
): VariableDeclaration | undefined {
  const variety = VARIETIES.get(callee);
  if (!variety) return undefined;
  const has = (flag: string): boolean => booleanValue(keywordArgument(node.args, flag)) === true;
  const variance = has("infer_variance")
    ? "inferred"
    : has("covariant")
      ? "covariant"
      : has("contravariant")
        ? "contravariant"
        : "invariant";
  return declare(checker, { name: binding.symbol.name, variety, variance, node, scope: binding.scope });
}

const PARAMETER_DECLARATION = defineQuery(declareParameter, declareParameter);

function declareParameter(checker: Checker, { node, scope }: TypeParameterBinding): VariableDeclaration {
  const variety = node.star === "*" ? "variadic" : node.star === "**" ? "paramSpec" : "type";
  return declare(checker, { name: node.name.text, variety, variance: "inferred", node, scope });
}

export function declarationFromParameter(checker: Checker, binding: TypeParameterBinding): VariableDeclaration {
  return checker.ask(PARAMETER_DECLARATION, binding.scope, binding);
}

/** The variables of a `[T, U]` list. `scope` is the annotation scope of the statement that has it. */
export function listedVariables(
  checker: Checker,
  scope: Scope,
  parameters: readonly ast.TypeParameter[],
): TypeVariable[] {
  return parameters.flatMap((node) => {
    const binding = scope.symbols.get(node.name.text)?.bindings[0];
    if (binding?.kind !== "typeParameter" || binding.node !== node) return [];
    return [variableOf(declarationFromParameter(checker, binding), scope.node)];
  });
}

/** The variable that a use of the declaration means in this scope, if an enclosing class or function owns one. */
export function variableInScope(
  checker: Checker,
  scope: Scope,
  declaration: VariableDeclaration,
): TypeVariable | undefined {
  if (declaration.node.kind === "TypeParameter") return variableOf(declaration, declaration.scope.node);
  const isIt = (variable: TypeVariable): boolean => variable.declaration === declaration;
  let seesClass = true;
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    let found: TypeVariable | undefined;
    if (outer.kind === "function") {
      found = signatureOfScope(checker, outer)?.typeParameters.find(isIt);
      seesClass = true;
    } else if (outer.kind === "class") {
      // The variables of a class do not reach into a class nested directly in it.
      if (seesClass) found = typeParametersOf(checker, classOfScope(checker, outer)).find(isIt);
      seesClass = false;
    }
    if (found) return found;
  }
  return undefined;
}

/** The type variables that an expression names, in order, found without reading it as a type. */
export function declarationsIn(checker: Checker, scope: Scope, root: ast.Expression): VariableDeclaration[] {
  const found = new Set<VariableDeclaration>();
  const visit = (node: ast.Node, isDeferred: boolean): void => {
    if (node.kind === "Name" || node.kind === "Attribute") {
      const meaning = meaningOf(checker, scope, node, isDeferred);
      if (meaning.kind === "typeVariable") found.add(meaning.declaration);
    } else if (node.kind === "String") {
      if (!node.isBytes) visit(quotedAnnotationOf(checker, scope, node).expression, true);
    } else if (node.kind === "Subscript") {
      const base = meaningOf(checker, scope, node.value, isDeferred);
      if (node.value.kind === "Subscript") return visit(node.index, isDeferred);
      const isAnnotated = isSpecial(base, "Annotated") && node.index.kind === "Tuple";
      const types = isAnnotated && node.index.kind === "Tuple" ? node.index.elements[0] : node.index;
      if (types && !isSpecial(base, "Literal")) visit(types, isDeferred);
    } else if (node.kind !== "Call" && node.kind !== "Lambda" && node.kind !== "Comprehension") {
      forEachChild(node, (child) => visit(child, isDeferred));
    }
  };
  visit(root, false);
  return [...found];
}

/** The value of a variable that was given none: its default, which may name the variables before it, or `Unknown`. */
export function defaultArgument(
  variable: TypeVariable,
  earlier: readonly TypeVariable[],
  values: readonly Type[],
): Type {
  const fallback = variable.declaration.defaultType();
  if (!fallback) return dynamicArgument(variable, UNKNOWN);
  return substitute(
    fallback,
    (used) => values[earlier.findIndex((other) => other.declaration === used.declaration)] ?? dynamicArgument(used),
  );
}

export function defaultArguments(variables: readonly TypeVariable[]): Type[] {
  const values: Type[] = [];
  for (const variable of variables) values.push(defaultArgument(variable, variables, values));
  return values;
}
