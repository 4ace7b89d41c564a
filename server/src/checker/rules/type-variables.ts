/** The declaration of one type variable, in either syntax: its name, variance, bound, constraints and default. */
import type * as ast from "../../syntax/tree";
import { eraseVariables, variablesIn } from "../../types/substitute";
import { isDynamic, type Type, type VariableDeclaration } from "../../types/type";
import { type AnnotationContext, typeOfAnnotation } from "../declarations/annotations";
import { booleanValue, keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { argumentFor } from "../declarations/type-arguments";
import { variableContext, variableSyntax } from "../declarations/type-variables";
import { type Body, report } from "../engine/body";
import { isAssignable, isEquivalent } from "../relations/assignable";
import { upperBoundOf } from "../relations/runtime-class";

const CALLEES = { type: "TypeVar", paramSpec: "ParamSpec", variadic: "TypeVarTuple", self: "Self" };
const VARIANCE_FLAGS = ["covariant", "contravariant", "infer_variance"];

export function checkTypeVariable(body: Body, declaration: VariableDeclaration): void {
  const { node, name, variety } = declaration;
  const context = { ...variableContext(body.checker, declaration), body };
  const { bound, constraints, defaultValue } = variableSyntax(declaration);
  if (node.kind === "Call") {
    checkDeclaredName(body, node, name, CALLEES[variety]);
    const flags = VARIANCE_FLAGS.filter((flag) => booleanValue(keywordArgument(node.args, flag)));
    if (flags.length > 1) report(body, "conflictingVariance", node, { flags });
    if (bound && constraints.length > 0) report(body, "boundWithConstraints", bound, {});
    else if (variety === "type" && constraints.length === 1 && node.args.every(({ star }) => !star))
      report(body, "tooFewConstraints", constraints[0] ?? node, { name });
  } else if (node.kind === "TypeParameter" && node.bound?.kind === "Tuple" && constraints.length < 2) {
    report(body, "tooFewConstraints", node.bound, { name });
  }
  for (const limit of bound ? [bound, ...constraints] : constraints) checkLimit(context, limit);
  if (!defaultValue) return;
  const type = argumentFor(context, variety, defaultValue);
  if (variety === "type" && !isDynamic(type)) checkDefault(body, declaration, type, defaultValue);
}

/** What a call declares is known at run time by the name that the call is given. */
export function checkDeclaredName(body: Body, call: ast.Call, name: string, callee: string): void {
  const given = positionalArguments(call.args)[0] ?? keywordArgument(call.args, "name");
  // A function that passes a name on is building types at run time, not declaring one.
  if (given && (given.kind === "String" ? given.value !== name : body.home.kind !== "function"))
    report(body, "misnamedDeclaration", given, { name, callee });
}

function checkLimit(context: AnnotationContext, node: ast.Expression): void {
  const variable = variablesIn(typeOfAnnotation(context, node)).find((each) => each.declaration.variety !== "self");
  if (variable) report(context.body, "genericLimit", node, { name: variable.declaration.name });
}

/** A default that is itself a variable must fit for every value that it can have. */
function checkDefault(body: Body, declaration: VariableDeclaration, type: Type, node: ast.Expression): void {
  const { checker } = body;
  const { name } = declaration;
  const { bound, constraints } = declaration.limits();
  const widest = eraseVariables(upperBoundOf(checker, type));
  if (bound && !isAssignable(checker, widest, bound)) report(body, "defaultOutsideBound", node, { name, type, bound });
  if (constraints.length === 0) return;
  const choices = type.kind === "variable" ? type.declaration.limits().constraints : [widest];
  const isListed = (choice: Type): boolean => constraints.some((each) => isEquivalent(checker, choice, each));
  if (choices.length === 0 || !choices.every(isListed))
    report(body, "defaultOutsideConstraints", node, { name, type, constraints });
}
