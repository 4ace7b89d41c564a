import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, FunctionDefinition, Type } from "../../types/type";
import { deprecationIn } from "../declarations/meanings";
import { type Body, report } from "../engine/body";

export function checkDeprecatedFunction(body: Body, span: ast.Span, definition: FunctionDefinition | undefined): void {
  if (definition?.deprecation === undefined) return;
  reportDeprecated(body, span, definition.name, definition.deprecation, definition.known !== "");
}

export function checkDeprecatedClass(body: Body, span: ast.Span, cls: ClassInfo): void {
  const { node, outerScope } = cls;
  if (!body.findings || node.kind !== "ClassDef" || node.decorators.length === 0) return;
  const message = deprecationIn(body.checker, outerScope, node.decorators);
  // The module that deprecates a class still has to implement it.
  if (message !== undefined && outerScope.module !== body.home.module)
    reportDeprecated(body, span, cls.name, message, cls.known !== "");
}

/** A use of a function or a class by name. An overload is judged when a call picks it. */
export function checkDeprecatedValue(body: Body, span: ast.Span, type: Type, symbol: NameSymbol | undefined): void {
  const kind = symbol?.bindings[0]?.kind;
  if (kind === "variable" || kind === "parameter") return;
  if (type.kind === "function" && !type.definition?.isOverload) checkDeprecatedFunction(body, span, type.definition);
  else if (type.kind === "class" && type.form === "bare" && type.instance.kind === "instance")
    checkDeprecatedClass(body, span, type.instance.cls);
}

function reportDeprecated(body: Body, span: ast.Span, name: string, message: string, isStandard: boolean): void {
  if (!body.findings || isInDeprecatedCode(body)) return;
  report(body, isStandard ? "deprecatedInStandardLibrary" : "deprecated", span, { name, message });
}

function isInDeprecatedCode({ checker, home }: Body): boolean {
  for (let scope = home; scope.parent; scope = scope.parent) {
    const { node, parent } = scope;
    if (
      (node.kind === "FunctionDef" || node.kind === "ClassDef") &&
      deprecationIn(checker, parent, node.decorators) !== undefined
    )
      return true;
  }
  return false;
}
