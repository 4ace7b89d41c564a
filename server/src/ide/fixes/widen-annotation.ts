/** Adds the arms that a value has to the annotation that it does not fit. */
import { subscriptArguments } from "../../checker/declarations/call-syntax";
import { asAncestor } from "../../checker/declarations/classes";
import { fullNameOf, meaningOf, unionOperands } from "../../checker/declarations/meanings";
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
} from "../editing/annotation-text";
import { applyEdits, type TextEdit } from "../editing/edits";
import { replacement } from "../editing/layout";
import { importEdits, standardName, type Writer, writerAt } from "../editing/name-text";
import { mismatchIn } from "./culprits";
import { type Annotation, annotationBehind } from "./declared-annotation";
import type { Problem, Proposal } from "./proposal";

export function widenAnnotation(problem: Problem): Proposal[] {
  const { source, target } = typesOf(problem) ?? {};
  const annotation = source && target && annotationBehind(problem);
  if (!annotation) return [];
  const { analysis, scope, node, subject, reach } = annotation;
  const { path } = analysis.file;
  const writer = writerAt(analysis, scope, node.start);
  const text = widenedText(writer, annotation, source, target);
  if (text === undefined) return [];
  const where = path === problem.analysis.file.path ? "" : ` in ${path.split(/[\\/]/).at(-1)}`;
  const { quote } = annotation;
  const written = quote ? text.replaceAll(quote, quote === '"' ? "'" : '"') : text;
  return [
    {
      title: `Widen ${subject}${where} to \`${text.replace(/\s+/g, " ")}\``,
      family: "widen",
      // A string that is not among the literals is more often a slip than a new choice, so "fix all" leaves it.
      touchesOnlyAnnotations: !(source.kind === "literal" && source.isFresh && isAmongLiterals(source, target)),
      reach,
      changes: [{ path, edits: [...importEdits(writer), replacement(node, written)] }],
    },
  ];
}

function typesOf({ finding }: Problem): { source: Type; target: Type } | undefined {
  const mismatch =
    finding.kind === "missingReturn" ? { ...finding.data, source: NONE, cause: undefined } : mismatchIn(finding);
  // One with a cause has a better explanation than that the annotation is too narrow.
  return mismatch && !mismatch.cause && mismatch.target.kind !== "never" ? mismatch : undefined;
}

function isAmongLiterals(arm: Type, target: Type): boolean {
  return arm.kind === "literal" && armsOf(target).some((other) => other.kind === "literal" && other.cls === arm.cls);
}

function widenedText(writer: Writer, annotation: Annotation, source: Type, target: Type): string | undefined {
  const { checker, file } = writer.analysis;
  const faulty = filterArms(source, (arm) => !isAssignable(checker, arm, target));
  if (faulty.kind === "never") return file.source.slice(annotation.node);
  const arms = armsOf(mapArms(faulty, (arm) => (isAmongLiterals(arm, target) ? arm : checker.standard.widen(arm))));
  const items = withWiderItems(writer, annotation, faulty, target);
  const hasTwin = arms.some((arm) => armsOf(target).some((other) => isSameShape(arm, other)));
  return items ?? (hasTwin ? undefined : withArms(writer, annotation, arms));
}

/** A union of two callables, or of one generic class twice, is of no use to whoever gets it. */
function isSameShape(left: Type, right: Type): boolean {
  if (left.kind === "instance" && right.kind === "instance") return left.cls === right.cls;
  return left.kind === "function" && right.kind === "function";
}

/** `tuple[int, str | None]`, and not `tuple[int, str] | tuple[int, None]`. */
function withWiderItems(writer: Writer, annotation: Annotation, source: Type, target: Type): string | undefined {
  const { checker, file } = writer.analysis;
  const { node, scope } = annotation;
  if (node.kind !== "Subscript" || meaningOf(checker, scope, node.value).kind !== "class") return undefined;
  const written = subscriptArguments(node);
  const isTuples = source.kind === "tuple" && target.kind === "tuple" && source.variadic < 0 && target.variadic < 0;
  const given =
    source.kind === "instance" && target.kind === "instance"
      ? asAncestor(checker, source, target.cls)?.args
      : isTuples
        ? source.elements
        : undefined;
  const wanted = target.kind === "instance" ? target.args : isTuples ? target.elements : [];
  if (given?.length !== written.length || wanted.length !== written.length) return undefined;
  const edits: TextEdit[] = [];
  for (const [i, item] of written.entries()) {
    const [from, to] = [given[i], wanted[i]];
    const text =
      from && to && item.kind !== "String" ? widenedText(writer, { ...annotation, node: item }, from, to) : undefined;
    if (text === undefined) return undefined;
    edits.push(replacement({ start: item.start - node.start, end: item.end - node.start }, text));
  }
  return applyEdits(file.source.slice(node), edits);
}

/** The annotation's own text with the arms added, in its own spelling if it is a union already. */
function withArms(writer: Writer, annotation: Annotation, arms: readonly Type[]): string | undefined {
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
