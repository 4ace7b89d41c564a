/** Adds the arms that a value has to the annotation that it does not fit. */
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf, filterArms, mapArms } from "../../types/union";
import {
  areAnnotationsDeferred,
  armTexts,
  isClassAtRunTime,
  literalValueText,
  quotedIfNeeded,
  subscriptedUnionText,
  writesUnionsWithBars,
} from "../editing/annotation-text";
import { applyEdits, type TextEdit } from "../editing/edits";
import { replacement } from "../editing/layout";
import { importEdits, standardName, type Writer, writerAt } from "../editing/name-text";
import { subscriptArguments, unionOperands } from "../semantics/annotations";
import { lineageOf } from "../semantics/classes";
import { fullNameOf, meaningOf } from "../semantics/names";
import { asAncestor, isAssignable } from "../semantics/relations";
import { annotationBehind, type DeclaredAnnotation } from "./declared-annotation";
import { mismatchIn } from "./failing-values";
import { doesBodyCopeWithNone, isRefusedByBody } from "./parameter-tests";
import type { Problem, Proposal, Safety } from "./proposal";
import { takesBar } from "./run-time-readers";

export function widenAnnotation(problem: Problem): Proposal[] {
  const { source, target } = typesOf(problem) ?? {};
  const annotation = source && target && annotationBehind(problem);
  if (!annotation || isRefusedByBody(annotation)) return [];
  const { analysis, scope, node, subject, impact } = annotation;
  const { path } = analysis.file;
  const writer = writerAt(analysis, scope, node.start);
  const text = widenedText(writer, annotation, source, target);
  if (text === undefined || (writer.hasUnboundName && annotation.isReadAtRunTime)) return [];
  const where = path === problem.analysis.file.path ? "" : ` in ${path.split(/[\\/]/).at(-1)}`;
  const { quote } = annotation;
  const written = quote ? text.replaceAll(quote, quote === '"' ? "'" : '"') : text;
  return [
    {
      title: `Widen ${subject}${where} to \`${text.replace(/\s+/g, " ")}\``,
      family: "widen",
      rank: armsOf(source).includes(NONE) && doesBodyCopeWithNone(annotation) ? "copingCallee" : "annotation",
      safety: safetyOf(problem, annotation, source, target),
      impact,
      changes: [{ path, edits: [...importEdits(writer), replacement(node, written)] }],
    },
  ];
}

/** `name: str = None` says itself that `None` is meant. Any other value may be the mistake that the annotation caught. */
function safetyOf({ analysis, finding }: Problem, annotation: DeclaredAnnotation, source: Type, target: Type): Safety {
  // A string that is not among the literals is more often a slip than a new choice.
  if (source.kind === "literal" && source.isFresh && isAmongLiterals(source, target)) return "manual";
  const { initialValue, isReadAtRunTime } = annotation;
  const isOwnValue = annotation.analysis.file === analysis.file && initialValue?.start === finding.span.start;
  return isOwnValue && initialValue.kind === "Constant" && source === NONE && !isReadAtRunTime ? "safe" : "unsafe";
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

function widenedText(writer: Writer, annotation: DeclaredAnnotation, source: Type, target: Type): string | undefined {
  const { checker, file } = writer.analysis;
  const faulty = filterArms(source, (arm) => !isAssignable(checker, arm, target));
  if (faulty.kind === "never") return file.source.slice(annotation.node);
  const arms = armsOf(mapArms(faulty, (arm) => (isAmongLiterals(arm, target) ? arm : checker.standard.widen(arm))));
  const items = withWiderItems(writer, annotation, faulty, target);
  const hasSameShape = arms.some((arm) => armsOf(target).some((other) => isSameShape(writer.analysis, arm, other)));
  return items ?? (hasSameShape ? undefined : withArms(writer, annotation, arms));
}

/** A union of two callables, of one generic class twice, or of a class and its own generic base, is of no use to whoever gets it. */
function isSameShape({ checker }: Analysis, left: Type, right: Type): boolean {
  if (left.kind === "instance" && right.kind === "instance")
    return left.cls === right.cls || (left.args.length > 0 && lineageOf(checker, right.cls).includes(left.cls));
  return left.kind === "function" && right.kind === "function";
}

/** `tuple[int, str | None]`, and not `tuple[int, str] | tuple[int, None]`. */
function withWiderItems(
  writer: Writer,
  annotation: DeclaredAnnotation,
  source: Type,
  target: Type,
): string | undefined {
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
function withArms(writer: Writer, annotation: DeclaredAnnotation, arms: readonly Type[]): string | undefined {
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
  const hasNoBars = annotation.isReadAtRunTime && file.scope.target.version < 310;
  const canTakeBars = file.isStub || (takesBar(annotation, node) && arms.every(isClassAtRunTime) && !hasNoBars);
  if (node.kind === "Binary" && !arms.every(isClassAtRunTime)) return undefined;
  if (node.kind !== "Binary" && !(writesUnionsWithBars(file) && canTakeBars))
    return subscriptedUnionText(writer, [textOf(node), ...members]);
  const joined =
    textOf(node) === "None"
      ? `${added.join(" | ")} | None`
      : insert(node.kind === "Binary" ? last.end : node.end, ` | ${added.join(" | ")}`);
  return needsQuotes ? quotedIfNeeded(writer, joined) : joined;
}
