/** The names that `__all__` lists, any one of which can make `from module import *` fail. */
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { findMember } from "../declarations/class-members";
import { ambientSymbol, hasOpaqueStarImport } from "../declarations/imports";
import { implicitModule } from "../declarations/meanings";
import { type Body, report } from "../engine/body";

export function checkExports(body: Body): void {
  const { checker, file } = body;
  const { scope } = file;
  const steps = scope.exportList ?? [];
  for (const step of steps) {
    if (step.kind !== "add" || scope.symbols.has(step.name)) continue;
    const { name, node } = step;
    if (scope.symbols.has("__getattr__") || hasOpaqueStarImport(checker, file)) return;
    const isDefined =
      findMember(checker, checker.standard.get("types.ModuleType"), name) ??
      ambientSymbol(checker, scope, name) ??
      implicitModule(checker, scope, name) ??
      (file.isPackage ? checker.host.resolveImport(file, 1, [name]) : undefined);
    const isRemoved = steps.some((other) => other.kind === "remove" && other.name === name);
    if (!isDefined && !isRemoved && !mayBeBoundOnAnotherTarget(scope.node, name))
      report(body, "undefinedExport", node, { name, node, scope });
  }
}

/** The binder leaves out what is only for another platform or version. */
function mayBeBoundOnAnotherTarget(module: ast.ModuleNode, name: string): boolean {
  let isFound = false;
  const visit = (node: ast.Node): void => {
    if (node.kind === "Name" || node.kind === "Identifier") isFound ||= node.text === name;
    else if (node.kind === "ImportFrom" && node.isStar) isFound = true;
    else if (node.kind === "FunctionDef" || node.kind === "ClassDef") visit(node.name);
    else forEachChild(node, visit);
  };
  module.body.filter(({ kind }) => kind === "If").forEach(visit);
  return isFound;
}
