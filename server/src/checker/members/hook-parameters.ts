/** A hook is a method that a base class leaves empty and calls itself. Its overrides get what those calls pass. */
import { enclosingClassScope } from "../../scopes/lookup";
import type { FunctionBinding, ParameterBinding, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { hasVariables, isDynamic, type Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { keywordArgument } from "../declarations/call-syntax";
import { ownMember } from "../declarations/class-members";
import { classOfScope, enclosingScope, shapeOf } from "../declarations/classes";
import type { Checker } from "../engine/checker";
import { fileEntries } from "../project-index/entries";
import { CALLS } from "../project-index/kinds";
import { upperBoundOf } from "../relations/runtime-class";
import { isOnlyToBeOverridden } from "../summaries/returns";
import { oneOf } from "./alternatives";
import { expressionType } from "./expression-types";

export function hookParameterType(checker: Checker, { node, scope }: ParameterBinding): Type | undefined {
  const method = scope.node;
  const classScope = enclosingScope(scope);
  if (method.kind !== "FunctionDef" || classScope.kind !== "class" || method.decorators.length > 0) return undefined;
  const name = method.name.text;
  const position = method.parameters.indexOf(node) - 1;
  if (position < 0 || name.startsWith("__") || node.mode === "variadic" || node.mode === "keywords") return undefined;
  const ancestors = shapeOf(checker, classOfScope(checker, classScope)).mro.slice(1);
  const base = ancestors.flatMap(({ cls }) => ownMember(checker, cls, name) ?? []).at(-1);
  const hook = base?.symbol?.bindings.findLast((binding): binding is FunctionBinding => binding.kind === "function");
  if (!hook || checker.fileOf(hook.scope).isStub || !isOnlyToBeOverridden(checker, hook)) return undefined;
  const types = callsOnSelf(checker, hook.scope, name).map((call) => {
    const given = argumentFor(call.node, node, position);
    return given && withoutNone(upperBoundOf(checker, expressionType(checker, call.scope, given)));
  });
  const isKnown = (type: Type | undefined): type is Type =>
    !!type && !armsOf(type).some(isDynamic) && !hasVariables(type);
  return types.length > 0 && types.every(isKnown) ? oneOf(checker, types.flatMap(armsOf)) : undefined;
}

function callsOnSelf(checker: Checker, classScope: Scope, name: string): { node: ast.Call; scope: Scope }[] {
  return fileEntries(checker, CALLS, name, classScope).filter(
    ({ node: { callee }, scope }) =>
      callee.kind === "Attribute" &&
      callee.value.kind === "Name" &&
      callee.value.text === "self" &&
      enclosingClassScope(scope) === classScope,
  );
}

function argumentFor({ args }: ast.Call, parameter: ast.Parameter, position: number): ast.Expression | undefined {
  if (args.some(({ star }) => star !== "")) return undefined;
  const positional = parameter.mode === "keywordOnly" ? undefined : args[position];
  return positional && !positional.name ? positional.value : keywordArgument(args, parameter.name.text);
}
