/**
 * Calls whose result does not depend on their arguments. With no findings wanted, those need not be looked at, nor what
 * they rest on. That keeps a summary out of the long computations whose values only end up inside its result.
 */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { type FunctionType, Has, isDynamic, isInstanceOf, returnTypeOf, type Type } from "../../types/type";
import { meaningOf } from "../declarations/meanings";
import { classObject } from "../declarations/classes";
import { declaredSignature } from "../declarations/signatures";
import type { Body } from "../engine/body";
import type { Checker } from "../engine/checker";
import { hooks } from "../libraries/registry";
import { fixedInstanceOf } from "./constructors";
import { followedCall, mayDependOnArguments } from "./follow";
import { followedFunction } from "./given";

export function fixedResultOf(body: Body, callee: Type, node: ast.Call): Type | undefined {
  if (callee.kind === "class") return hasWalrus(body.home, node) ? undefined : fixedInstanceOf(body.checker, callee);
  const isFixed = isDynamic(callee) || (callee.kind === "function" && hasFixedResult(body, callee, node));
  if (!isFixed || hasWalrus(body.home, node)) return undefined;
  return callee.kind === "function" ? returnTypeOf(callee) : callee;
}

function hasFixedResult(body: Body, callee: FunctionType, node: ast.Call): boolean {
  if (callee.typeParameters.length > 0 || hooks().refines.some((hook) => hook(callee))) return false;
  if (typeof callee.returns === "function")
    return !followedCall(body, callee, [], node) || !mayDependOnArguments(callee.returns());
  return (
    (callee.returns.flags & Has.OpenOnTop) === 0 &&
    (callee.definition !== undefined || !followedCall(body, callee, [], node))
  );
}

/** Whether declarations alone show that `fixedResultOf` will give something, and that the call narrows nothing. */
export function isDeclaredFixed(checker: Checker, scope: Scope, node: ast.Call): boolean {
  if (node.args.length === 0 || hasWalrus(scope, node)) return false;
  const meaning = meaningOf(checker, scope, node.callee);
  const cls = meaning.kind === "class" ? classObject(checker, meaning.cls) : undefined;
  if (cls?.kind === "class") return fixedInstanceOf(checker, cls) !== undefined;
  if (meaning.kind !== "function") return false;
  const { binding } = meaning;
  if (binding.symbol.bindings.length > 1 || binding.node.decorators.length > 0) return false;
  const signature = declaredSignature(checker, binding);
  const { returns, typeParameters, definition } = signature;
  const isPredicate = typeof returns !== "function" && (returns.kind === "guard" || isInstanceOf(returns, "bool"));
  if (isPredicate || typeParameters.length > 0 || definition?.known.startsWith("typing.")) return false;
  return (
    (typeof returns !== "function" || !followedFunction(checker, signature)) &&
    !hooks().refines.some((hook) => hook(signature))
  );
}

function hasWalrus({ module }: Scope, node: ast.Call): boolean {
  let isFound = false;
  if (module.node.hasWalrus) forEachNode(node, ({ kind }) => (isFound ||= kind === "Walrus"));
  return isFound;
}
