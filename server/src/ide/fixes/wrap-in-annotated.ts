/** `store: Inject("store")` becomes `store: Annotated[Any, Inject("store")]`. */
import { pathTo } from "../../syntax/walk";
import { ANY } from "../../types/create";
import { typeText } from "../editing/annotation-text";
import { insertion } from "../editing/layout";
import { importEdits, standardName, writerAt } from "../editing/name-text";
import { bodyScopeAt } from "../semantics/traces";
import { typeWithoutFlow } from "../semantics/types";
import type { Problem, Proposal } from "./proposal";

export function wrapInAnnotated({ analysis, finding }: Problem): Proposal[] {
  if (finding.kind !== "notAType" || finding.data.node.kind !== "Call") return [];
  const { checker, file } = analysis;
  const { node } = finding.data;
  const path = pathTo(file.parsed.tree, node.start);
  const holder = path[path.indexOf(node) - 1];
  if (holder?.kind !== "Parameter" && holder?.kind !== "AnnotatedAssign" && holder?.kind !== "FunctionDef") return [];
  const scope = bodyScopeAt(file, node.start);
  // A call that makes a type is no marker: as metadata, it would no longer say what the value is.
  const made = typeWithoutFlow(analysis, scope, node);
  if (made.kind === "class" || made.kind === "typeForm") return [];

  const value =
    holder.kind === "Parameter" ? holder.defaultValue : holder.kind === "AnnotatedAssign" ? holder.value : undefined;
  const isTelling = value?.kind === "String" || value?.kind === "Number";
  const writer = writerAt(analysis, scope, node.start);
  const annotated = standardName(writer, "typing", "Annotated");
  const type = typeText(writer, isTelling ? checker.standard.widen(typeWithoutFlow(analysis, scope, value)) : ANY);
  if (!annotated || !type) return [];
  const edits = [...importEdits(writer), insertion(node.start, `${annotated}[${type}, `), insertion(node.end, "]")];
  const title = `Wrap in \`Annotated[${type}, …]\``;
  return [{ title, family: "annotated", rank: "annotation", safety: "unsafe", changes: [{ path: file.path, edits }] }];
}
