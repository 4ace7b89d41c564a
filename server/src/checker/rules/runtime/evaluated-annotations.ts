/** Annotations that are right as types, and that fail when the target version evaluates them. */
import { annotationScopeOf } from "../../../scopes/binder";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { forEachChild, pathTo } from "../../../syntax/walk";
import { ambientSymbol } from "../../declarations/imports";
import { declaredSymbolOf, isBoundBefore, meaningOf } from "../../declarations/meanings";
import { nameIn } from "../../declarations/written-names";
import { type Body, report } from "../../engine/body";
import type { Rule } from "../rule";
import { annotationsOf, evaluatesAnnotations, evaluatesVariableAnnotations, isForCheckersOnly } from "./evaluation";

export const EVALUATED_ANNOTATIONS: Rule = {
  function(body, { node, scope }) {
    if (!evaluatesAnnotations(body)) return;
    for (const annotation of annotationsOf(node)) checkAnnotation(body, annotationScopeOf(node, scope), annotation);
  },
  annotatedVariable(body, { annotation }) {
    if (evaluatesVariableAnnotations(body)) checkAnnotation(body, body.scope, annotation);
  },
};

/** Until 3.13 the aliases in `typing` take exactly this many arguments, although their stubs have defaults. */
const OLD_ARGUMENT_COUNTS: ReadonlyMap<string, number> = new Map([
  ["Generator", 3],
  ["AsyncGenerator", 2],
  ["ContextManager", 1],
  ["AsyncContextManager", 1],
]);

const GENERIC_BUILTINS = new Set(["list", "dict", "set", "frozenset", "tuple", "type"]);

function checkAnnotation(body: Body, scope: Scope, node: ast.Node): void {
  const { version } = scope.module.target;
  if (node.kind === "Name") return checkDefined(body, scope, node);
  if (node.kind === "String" || node.kind === "Call" || node.kind === "Lambda" || node.kind === "Comprehension") return;
  if (node.kind === "Subscript" && version < 313) checkSubscript(body, scope, node);
  if (node.kind === "Binary" && node.operator === "|" && version < 310 && !isForCheckersOnly(body, node))
    return report(body, "annotationTooNew", node, { what: "`|` between types", version: "3.10" });
  forEachChild(node, (child) => checkAnnotation(body, scope, child));
}

function checkDefined(body: Body, scope: Scope, node: ast.Name): void {
  const { checker, file } = body;
  const symbol = declaredSymbolOf(checker, scope, node, false);
  if (!symbol || symbol.scope.module !== file.scope || symbol.bindings.length === 0) return;
  const isLater = symbol.bindings.every(
    (binding) =>
      binding.scope === symbol.scope &&
      (binding.kind === "class" ||
        binding.kind === "import" ||
        binding.kind === "importFrom" ||
        binding.kind === "typeAlias" ||
        (binding.kind === "variable" && binding.value)) &&
      !isBoundBefore(binding, node),
  );
  if (!isLater || ambientSymbol(checker, scope, node.text) || isForCheckersOnly(body, node)) return;
  // The body of a function runs later, and that of a loop runs again.
  const mayRunLater = pathTo(symbol.scope.node, node.start).some((outer) =>
    outer.kind === "FunctionDef"
      ? outer !== symbol.scope.node && outer.headerEnd <= node.start
      : outer.kind === "For" || outer.kind === "While",
  );
  if (!mayRunLater) report(body, "annotationTooEarly", node, { name: node.text });
}

function checkSubscript(body: Body, scope: Scope, node: ast.Subscript): void {
  const { checker } = body;
  const name = nameIn(checker, scope, node.value, "typing") ?? "";
  const wanted = OLD_ARGUMENT_COUNTS.get(name);
  const given = node.index.kind === "Tuple" ? node.index.elements.length : 1;
  if (wanted !== undefined && wanted !== given && !isForCheckersOnly(body, node))
    report(body, "oldArgumentCount", node, { name, wanted });
  if (scope.module.target.version >= 309 || node.value.kind !== "Name" || !GENERIC_BUILTINS.has(node.value.text))
    return;
  const meaning = meaningOf(checker, scope, node.value);
  if (meaning.kind === "class" && meaning.cls.known === node.value.text && !isForCheckersOnly(body, node))
    report(body, "annotationTooNew", node, { what: `\`${node.value.text}[…]\``, version: "3.9" });
}
