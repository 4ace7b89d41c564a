/** A `list[A | B]` that is only read can be a `Sequence[A | B]`, which a `list[A]` fits. */
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { replacement } from "../editing/layout";
import { className, importEdits, writerAt } from "../editing/name-text";
import { subscriptArguments, unionOperands } from "../semantics/annotations";
import { fullNameOf } from "../semantics/names";
import { traceAt } from "../semantics/traces";
import { annotationBehind, type DeclaredAnnotation } from "./declared-annotation";
import { mismatchIn } from "./failing-values";
import type { Problem, Proposal } from "./proposal";

const READ_ONLY_FORMS: ReadonlyMap<string, string> = new Map([
  ["list", "typing.Sequence"],
  ["typing.MutableSequence", "typing.Sequence"],
  ["dict", "typing.Mapping"],
  ["typing.MutableMapping", "typing.Mapping"],
  ["set", "typing.AbstractSet"],
]);

export function useReadOnlyCollection(problem: Problem): Proposal[] {
  const cause = mismatchIn(problem.finding)?.cause;
  const readOnly = cause?.kind === "invariant" && READ_ONLY_FORMS.get(cause.cls.known);
  const annotation = readOnly && annotationBehind(problem);
  if (!annotation || escapesUnseen(annotation)) return [];
  const { analysis, scope, node, subject, impact } = annotation;
  const { checker, file } = analysis;
  const collection = armsWritten(annotation, node).find(
    (arm): arm is ast.Subscript =>
      arm.kind === "Subscript" && fullNameOf(checker, scope, arm.value) === cause.cls.known,
  );
  const writer = writerAt(analysis, scope, node.start);
  const name = className(writer, checker.standard.get(readOnly));
  if (!collection || !name) return [];
  return [
    {
      title: `Declare ${subject} as \`${name}\`, since it is only read`,
      family: "read-only",
      rank: "annotation",
      safety: annotation.isReadAtRunTime ? "unsafe" : "safe",
      impact,
      changes: [{ path: file.path, edits: [...importEdits(writer), replacement(collection.value, name)] }],
    },
  ];
}

function armsWritten(annotation: DeclaredAnnotation, node: ast.Expression): ast.Expression[] {
  const form = node.kind === "Subscript" ? fullNameOf(annotation.analysis.checker, annotation.scope, node.value) : "";
  return node.kind === "Subscript" && (form === "typing.Optional" || form === "typing.Union")
    ? subscriptArguments(node).flatMap((arm) => armsWritten(annotation, arm))
    : unionOperands(node);
}

/** Verifying finds the writes that have types. This finds a parameter handed to code that has none. */
function escapesUnseen({ analysis, parameter }: DeclaredAnnotation): boolean {
  const definition =
    parameter && pathTo(analysis.file.parsed.tree, parameter.start).findLast((node) => node.kind === "FunctionDef");
  if (!parameter || !definition) return false;
  const { calls } = traceAt(analysis, definition.headerEnd);
  return [...calls.values()].some(({ parameters }) =>
    [...parameters].some(
      ([{ value }, { type }]) => value.kind === "Name" && value.text === parameter.name.text && type.kind === "unknown",
    ),
  );
}
