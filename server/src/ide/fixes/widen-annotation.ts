/** Adds the arms that a value has to the annotation that it does not fit. */
import { subscriptArguments } from "../../checker/declarations/call-syntax";
import { fullNameOf, unionOperands } from "../../checker/declarations/meanings";
import { isAssignable } from "../../checker/relations/assignable";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf, filterArms, mapArms } from "../../types/union";
import {
  areAnnotationsDeferred,
  armTexts,
  literalValueText,
  quotedIfNeeded,
  unionText,
  writesUnionsWithBars,
} from "../annotation-text";
import { replacement } from "../layout";
import { importEdits, standardName, type Writer, writerAt } from "../name-text";
import { mismatchIn } from "./culprits";
import { type Annotation, annotationBehind } from "./declared-annotation";
import type { Problem, Proposal } from "./proposal";

export function widenAnnotation(problem: Problem): Proposal[] {
  const missing = missingArms(problem);
  const annotation = missing.length > 0 ? annotationBehind(problem) : undefined;
  if (!annotation) return [];
  const { analysis, scope, node, subject, reach } = annotation;
  const { path } = analysis.file;
  const writer = writerAt(analysis, scope, node.start);
  const text = widenedText(writer, annotation, missing);
  if (text === undefined) return [];
  const where = path === problem.analysis.file.path ? "" : ` in ${path.split(/[\\/]/).at(-1)}`;
  const { quote } = annotation;
  const written = quote ? text.replaceAll(quote, quote === '"' ? "'" : '"') : text;
  return [
    {
      title: `Widen ${subject}${where} to \`${text.replace(/\s+/g, " ")}\``,
      family: "widen",
      // A string that is not among the literals is more often a slip than a new choice, so "fix all" leaves it.
      touchesOnlyAnnotations: !missing.some((arm) => arm.kind === "literal" && arm.isFresh),
      reach,
      changes: [{ path, edits: [...importEdits(writer), replacement(node, written)] }],
    },
  ];
}

function missingArms({ analysis: { checker }, finding }: Problem): readonly Type[] {
  if (finding.kind === "missingReturn") return finding.data.target.kind === "never" ? [] : [NONE];
  const mismatch = mismatchIn(finding);
  // These have a better explanation than that the annotation is too narrow.
  if (!mismatch || mismatch.cause || mismatch.target.kind === "never") return [];
  const { source, target } = mismatch;
  const isAmongLiterals = (arm: Type): boolean =>
    arm.kind === "literal" && armsOf(target).some((other) => other.kind === "literal" && other.cls === arm.cls);
  const faulty = filterArms(source, (arm) => !isAssignable(checker, arm, target));
  return armsOf(mapArms(faulty, (arm) => (isAmongLiterals(arm) ? arm : checker.standard.widen(arm))));
}

/** The annotation's own text with the arms added, in its own spelling if it is a union already. */
function widenedText(writer: Writer, annotation: Annotation, arms: readonly Type[]): string | undefined {
  const { checker, file } = writer.analysis;
  const { node, scope } = annotation;
  const textOf = (span: ast.Span): string => file.source.slice(span);
  const insert = (offset: number, text: string): string =>
    textOf({ start: node.start, end: offset }) + text + textOf({ start: offset, end: node.end });
  const form = node.kind === "Subscript" ? fullNameOf(checker, scope, node.value) : "";
  const parts = node.kind === "Subscript" && form ? subscriptArguments(node) : unionOperands(node);
  const last = parts.findLast((part) => textOf(part) !== "None") ?? node;

  const literals = arms.filter((arm) => arm.kind === "literal");
  if (form === "typing.Literal" && literals.length === arms.length) {
    const values = literals.map((literal) => literalValueText(writer, literal));
    return values.includes(undefined) ? undefined : insert(last.end, `, ${values.join(", ")}`);
  }
  const texts = armTexts(writer, arms).toSorted((a, b) => Number(a === "None") - Number(b === "None"));
  const added = texts.filter((text) => text !== undefined);
  if (added.length < texts.length) return undefined;
  const needsQuotes = writer.hasUnboundName && annotation.quote === undefined && !areAnnotationsDeferred(file);
  const members = added.map((text) => (needsQuotes && text !== "None" ? quotedIfNeeded(writer, text) : text));
  if (form === "typing.Union") return insert(last.end, `, ${members.join(", ")}`);
  if (form === "typing.Optional" && node.kind === "Subscript") {
    const union = standardName(writer, "typing", "Union");
    return union && `${textOf(node.value)}[${union}[${[textOf(last), ...members].join(", ")}]]`;
  }
  if (node.kind !== "Binary" && !writesUnionsWithBars(file))
    return unionText(writer, [textOf(node), ...members], false);
  const joined =
    textOf(node) === "None"
      ? `${added.join(" | ")} | None`
      : insert(node.kind === "Binary" ? last.end : node.end, ` | ${added.join(" | ")}`);
  return needsQuotes ? quotedIfNeeded(writer, joined) : joined;
}
