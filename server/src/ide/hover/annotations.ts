/** What an annotation says that its type has lost: the names of aliases, and `Annotated` metadata. */
import { annotatedMetadata, annotationContext, typeOfAnnotation } from "../../checker/declarations/annotations";
import { subscriptArguments } from "../../checker/declarations/call-syntax";
import { isSpecial, meaningOf, unionOperands } from "../../checker/declarations/meanings";
import { MAX_EXPANDED_TYPE_LENGTH } from "../../limits";
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { printType } from "../../types/print";
import type { Type } from "../../types/type";
import { excerptOf, oneLine } from "../display/excerpt";
import { codeSpan } from "../display/markup";
import type { Annotation } from "./subject";

/** Aliases are expanded unless that takes more than `longest` characters. */
export function readableType(
  { checker }: Analysis,
  type: Type,
  annotation: Annotation | undefined,
  longest = MAX_EXPANDED_TYPE_LENGTH,
): string {
  let text = printType(type);
  if (!annotation) return text;
  const { scope } = annotation;
  const contract = (node: ast.Node): void => {
    if (text.length <= longest) return;
    const isApplied = node.kind === "Subscript";
    const isReference = isApplied || node.kind === "Name" || node.kind === "Attribute";
    if (!isReference || meaningOf(checker, scope, isApplied ? node.value : node).kind !== "alias")
      return forEachChild(node, contract);
    const name = oneLine(checker.fileOf(scope), node);
    const expansion = printType(typeOfAnnotation(annotationContext(checker, scope), node));
    if (name.length < expansion.length) text = replaceType(text, expansion, name);
  };
  contract(annotation.node);
  return text;
}

/** Only where the part starts and ends at the edge of a type, so that `int` is not found in `Point`. */
function replaceType(text: string, part: string, name: string): string {
  const escaped = part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return text.replace(new RegExp(`(?<![^[( ])${escaped}(?![^\\]), ])`, "g"), () => name);
}

export function metadataNote(analysis: Analysis, annotation: Annotation): string | undefined {
  const texts = metadataIn(analysis, annotation, new Set()).map(({ scope, node }) =>
    codeSpan(excerptOf(analysis.checker.fileOf(scope), node, MAX_EXPANDED_TYPE_LENGTH)),
  );
  return texts.length > 0 ? `Annotated with ${[...new Set(texts)].join(", ")}` : undefined;
}

/** That of the type as a whole, or else that of its arms. */
function metadataIn(analysis: Analysis, { scope, node }: Annotation, seen: Set<ast.Node>): Annotation[] {
  const { checker } = analysis;
  if (seen.has(node)) return [];
  seen.add(node);
  const whole = annotatedMetadata(checker, scope, node);
  if (whole.length > 0) return whole;
  const meaning = meaningOf(checker, scope, node.kind === "Subscript" ? node.value : node);
  if (meaning.kind === "alias")
    return metadataIn(analysis, { scope: meaning.alias.scope, node: meaning.alias.valueNode }, seen);
  const isUnion = isSpecial(meaning, "Optional") || isSpecial(meaning, "Union");
  const arms =
    node.kind === "Subscript" && isUnion
      ? subscriptArguments(node)
      : node.kind === "String" && node.quoted
        ? [node.quoted.expression]
        : unionOperands(node);
  return arms.flatMap((arm) => metadataIn(analysis, { scope, node: arm }, seen));
}
