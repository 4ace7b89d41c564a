/** What an annotation says that its type has lost: the names of aliases, and `Annotated` metadata. */
import { MAX_EXPANDED_TYPE_LENGTH } from "../../limits";
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { printType } from "../../types/print";
import type { Type } from "../../types/type";
import { type Annotation, metadataOf, typeSpeltBy } from "../semantics/annotations";
import { meaningOf } from "../semantics/names";
import { excerptOf, oneLine } from "./excerpt";
import { codeSpan } from "./markup";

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
    const expansion = printType(typeSpeltBy(checker, { scope, node }));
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
  const texts = metadataOf(analysis.checker, annotation).map(({ scope, node }) =>
    codeSpan(excerptOf(analysis.checker.fileOf(scope), node, MAX_EXPANDED_TYPE_LENGTH)),
  );
  return texts.length > 0 ? `Annotated with ${[...new Set(texts)].join(", ")}` : undefined;
}
