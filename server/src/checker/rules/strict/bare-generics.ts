import type * as ast from "../../../syntax/tree";
import type { ClassInfo, TypeVariable } from "../../../types/type";
import { aliasParameters } from "../../declarations/aliases";
import { baseArguments, baseContext, typeParametersOf } from "../../declarations/classes";
import { type Meaning, meaningOf } from "../../declarations/meanings";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";

export function checkBareGeneric(body: Body, node: ast.Expression, meaning: Meaning): void {
  const name = node.kind === "Name" ? node.text : node.kind === "Attribute" ? node.name.text : undefined;
  const placeholders = impliedArguments(body.checker, meaning);
  if (name && placeholders.length > 0)
    report(body, "bareGeneric", node, { node, scope: body.scope, name, placeholders });
}

/** A base with no subscript is read as a value, not as an annotation. */
export function checkBareBases(body: Body, cls: ClassInfo): void {
  const { scope } = baseContext(body.checker, cls);
  for (const { value } of baseArguments(cls)) checkBareGeneric(body, value, meaningOf(body.checker, scope, value));
}

/** What the missing arguments stand for, as they would be written. */
function impliedArguments(checker: Checker, meaning: Meaning): string[] {
  switch (meaning.kind) {
    case "special":
      return meaning.form === "Callable" ? ["...", "Any"] : [];
    case "class":
      return meaning.cls.known === "tuple" ? ["Any", "..."] : placeholdersFor(typeParametersOf(checker, meaning.cls));
    case "alias":
      return placeholdersFor(aliasParameters(checker, meaning.alias));
    default:
      return [];
  }
}

function placeholdersFor(parameters: readonly TypeVariable[]): string[] {
  return parameters
    .filter(({ declaration }) => !declaration.hasDefault)
    .map(({ declaration: { variety } }) =>
      variety === "paramSpec" ? "..." : variety === "variadic" ? "*tuple[Any, ...]" : "Any",
    );
}
