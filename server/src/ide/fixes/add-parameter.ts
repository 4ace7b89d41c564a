/** A value that nothing defines becomes a parameter of the function that reads it. */
import { bodyScopeAt } from "../../checker/check/check-file";
import { code } from "../../diagnostics/wording";
import { pathTo } from "../../syntax/walk";
import { ANY } from "../../types/create";
import { typeText } from "../editing/annotation-text";
import { insertion } from "../editing/layout";
import { importEdits, writerAt } from "../editing/name-text";
import { type Problem, type Proposal, reachOfName } from "./proposal";

export function addParameter({ analysis, finding }: Problem): Proposal[] {
  const { file } = analysis;
  if (finding.kind !== "undefinedName") return [];
  const { node, scope } = finding.data;
  const path = pathTo(file.parsed.tree, node.start);
  const holder = path[path.indexOf(node) - 1];
  const owner = path.findLast((each) => each.kind === "FunctionDef");
  const isValue = !/^[A-Z]/.test(node.text) && !(holder?.kind === "Call" && holder.callee === node);
  if (!owner || !isValue || node.start < owner.headerEnd || owner.typeParameters.length > 0) return [];

  const last = owner.parameters.findLast(({ mode }) => mode !== "keywords");
  if (last?.mode === "positionalOnly") return [];
  const opening = file.source.text.indexOf("(", owner.name.end) + 1;
  // With a default, the calls that there are go on working.
  const writer = writerAt(analysis, bodyScopeAt(file, owner.name.start), owner.name.start);
  const open = typeText(writer, ANY);
  const forms = [node.text, `${node.text}=None`, ...(open ? [`${node.text}: ${open} = None`] : [])];
  return forms.map((parameter, i) => {
    const separator = owner.parameters.length > 0 ? ", " : "";
    const edit = last ? insertion(last.end, separator + parameter) : insertion(opening, parameter + separator);
    return {
      title: `Add the parameter ${code(parameter)} to ${code(owner.name.text)}`,
      family: "parameter",
      resort: 1,
      changes: [{ path: file.path, edits: i === 2 ? [...importEdits(writer), edit] : [edit] }],
      reach: reachOfName(owner.name.text, scope.module),
    };
  });
}
