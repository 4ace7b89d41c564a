/** A `list[A]` that is handed to something which may add a `B` to it has to be a `list[A | B]` from the start. */
import { armsOf } from "../../types/union";
import { annotationText } from "../editing/annotation-text";
import { insertion, replacement } from "../editing/layout";
import { isDeclaredAs } from "../semantics/annotations";
import { declaredBinding } from "../semantics/names";
import { traceAt } from "../semantics/traces";
import { mismatchIn } from "./failing-values";
import { impactOfName, type Problem, type Proposal } from "./proposal";

export function declareWiderCollection({ analysis, finding }: Problem): Proposal[] {
  const { cause, culprit, target } = mismatchIn(finding) ?? {};
  if (cause?.kind !== "invariant" || culprit?.node.kind !== "Name" || !target) return [];
  const symbol = traceAt(analysis, culprit.node.start).symbols.get(culprit.node);
  const binding = symbol && (declaredBinding(symbol) ?? symbol.bindings[0]);
  // In a class body, an annotation can make a field.
  if (binding?.kind !== "variable" || binding.scope !== symbol?.scope || binding.scope.kind === "class") return [];
  const { statement, scope, node } = binding;
  const isPlain = statement.kind === "Assign" && statement.targets.length === 1 && !statement.typeComment;
  const isDeclared =
    statement.kind === "AnnotatedAssign" &&
    statement.annotation.kind === "Subscript" &&
    !isDeclaredAs(analysis.checker, binding, "Final");
  if (scope.module !== analysis.file.scope || !(isDeclared || (isPlain && statement.targets[0] === node))) return [];

  const wanted = armsOf(target).find((arm) => arm.kind === "instance" && arm.cls === cause.cls);
  const written = wanted && annotationText(analysis, scope, node.start, wanted);
  if (!written) return [];
  const { text, imports } = written;
  const edit = isDeclared ? replacement(statement.annotation, text) : insertion(node.end, `: ${text}`);
  return [
    {
      title: `Declare \`${symbol.name}\` as \`${text}\``,
      family: "collection",
      rank: "annotation",
      safety: "unsafe",
      impact: impactOfName(symbol.name, scope),
      changes: [{ path: analysis.file.path, edits: [...imports, edit] }],
    },
  ];
}
