/** A value that nothing defines becomes a parameter of the function that reads it. */
import { code } from "../../diagnostics/wording";
import { pathTo } from "../../syntax/walk";
import { insertion } from "../editing/layout";
import { impactOfName, type Problem, type Proposal } from "./proposal";

/** It has no default, which would only hide the missing value. So the recheck refuses it wherever a call would break. */
export function addParameter({ analysis: { file }, finding }: Problem): Proposal[] {
  if (finding.kind !== "undefinedName") return [];
  const { node, scope } = finding.data;
  const path = pathTo(file.parsed.tree, node.start);
  const holder = path[path.indexOf(node) - 1];
  const owner = path.findLast((each) => each.kind === "FunctionDef");
  // What is called, or has a member read from it, is as likely to be a missing import.
  const mayBeImported = /^[A-Z]/.test(node.text) || holder?.kind === "Call" || holder?.kind === "Attribute";
  if (!owner || mayBeImported || node.start < owner.headerEnd || owner.typeParameters.length > 0) return [];

  const last = owner.parameters.findLast(({ mode }) => mode !== "keywords");
  if (last?.mode === "positionalOnly") return [];
  const opening = file.source.text.indexOf("(", owner.name.end) + 1;
  const separator = owner.parameters.length > 0 ? ", " : "";
  const edit = last ? insertion(last.end, separator + node.text) : insertion(opening, node.text + separator);
  return [
    {
      title: `Add the parameter ${code(node.text)} to ${code(owner.name.text)}`,
      family: "parameter",
      rank: "parameter",
      round: 1,
      changes: [{ path: file.path, edits: [edit] }],
      impact: impactOfName(owner.name.text, scope.module),
    },
  ];
}
